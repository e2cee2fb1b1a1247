"""The paper's gadgets, each with one slip."""

from dataclasses import replace

from reductions.problems import Flows, ThreePartition, ThreeSat
from reductions.reduction import Reduction
from reductions.rules.flow_gadget import along
from reductions.rules.from_formulas.sat_to_mcf_val import SatToMcfVal
from reductions.rules.from_formulas.sat_to_mf_struct import SatToMfStruct
from reductions.rules.from_formulas.sat_to_mf_val import SatToMfVal
from reductions.rules.from_numbers.partition_to_mcf_struct import PartitionToMcfStruct


class SizesNotPadded(Reduction[ThreePartition, PartitionToMcfStruct.target]):
    """Without B/4 < size < B/2, a subset can be filled by two items or four."""

    witness = ThreePartition([7, 1, 2, 2, 2, 2], 8)

    def build(self, problem):
        padded = PartitionToMcfStruct().build(problem)
        (scenario,) = padded.instance.scenarios
        arcs = [replace(arc, capacity=problem.bound) for arc in padded.instance.arcs]
        demands = replace(scenario, lower=dict(zip(scenario.lower, problem.sizes, strict=True)))
        return replace(padded, instance=replace(padded.instance, arcs=arcs, scenarios=[demands]))


class LiteralsCarryFour(SatToMfStruct):
    """A literal's arc holds 4 units, enough only while it is needed by three clauses."""

    witness = ThreeSat(1, [(1,)] * 4)

    def gadget(self, formula):
        g = super().gadget(formula)
        capacities = {**g.scenarios[0].capacity, **dict.fromkeys(g.family("source-literal"), 4)}
        g.scenarios[0] = replace(g.scenarios[0], capacity=capacities)
        return g


class DirectArcsStayOpen(SatToMfVal):
    """A free shortcut: the scenario does not close the arc from the source to its clause."""

    witness = ThreeSat(1, [(1,), (-1,)])

    def gadget(self, formula):
        g = super().gadget(formula)
        for scenario in g.scenarios:
            del scenario.capacity[f"s->{scenario.name}"]
        return g


class ReadsOnlyTheScenarios(SatToMcfVal):
    """Backward takes a variable for false unless the first scenario uses its literal."""

    witness = ThreeSat(2, [(1, 2), (2,)])
    bad_certificate = (
        "backward",
        Flows(
            along([("s", "l1", "x1", "t"), ("s", "l2", "x2", "t")]),
            [along([("s", "t"), ("s", f"l{p}", f"C{p}", "t")]) for p in (1, 2)],
        ),
    )

    def backward(self, formula, flows):
        return super().backward(formula, Flows([*flows.scenarios, {}][0], []))


class IdentityForgetsTheFactor(SatToMcfVal):
    """Claims T + u, where each false clause costs 2."""

    witness = ThreeSat(1, [(1,), (-1,)])

    def optimum(self, formula):
        return (
            self.threshold(formula) + formula.fewest_unsatisfied() if all(formula.clauses) else None
        )
