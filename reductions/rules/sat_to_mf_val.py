"""Proactive max-flow under `val` is NP-hard."""

from collections.abc import Mapping

from flowrobust import Scenario
from flowrobust.instance import enforce_size
from reductions.gadget import Costs, Gadget, along, arc
from reductions.problems import Flows, RobustFlow, Sat
from reductions.problems.sat import Assignment
from reductions.rules.formula_gadget import (
    FormulaReduction,
    add_literals,
    assignment_of,
    literal,
    true_literal,
)
from reductions.rules.formulas import clauses, occurrences, variables


class SatToMfVal(FormulaReduction):
    """A maximum flow picks a literal of each variable, and each clause is a scenario.

    The scenario of a clause closes every way into the sink but the clause's own, and lets only its
    literals feed it. Sending nothing costs 3n + 2m. Sending one unit costs one less, but only
    through a literal that the nominal flow picked.
    """

    name = "3sat-to-mf-val"
    distance = "val"

    def gadget(self, formula: Sat) -> Gadget:
        enforce_size(**self.target_size(formula))
        g = Gadget(terminals=("s", "t"))
        g.node("s", "source")
        for i in variables(formula):
            add_literals(g, i, f"x{i}", capacity=None)
            g.node(f"x{i}", "variable", ("variable", i))
            g.arc(f"x{i}", "t", "variable-sink", ("variable", i), capacity=1)
        for p, clause in clauses(formula):
            g.node(f"C{p}", "clause", ("clause", p))
            g.arc("s", f"C{p}", "source-clause", ("clause", p))
            for signed in clause:
                g.arc(literal(signed), f"C{p}", "literal-clause", ("clause", p), capacity=0)
            g.arc(f"C{p}", "t", "clause-sink", ("clause", p), capacity=1)
        g.node("t", "sink")
        opened = dict.fromkeys(g.family("literal-clause"), None)
        closed = dict.fromkeys(g.family("variable-sink", "source-clause", "clause-sink"), 0)
        for p, _ in clauses(formula):
            capacities = {**opened, **closed}
            del capacities[arc(f"C{p}", "t")]
            g.scenarios.append(Scenario(f"C{p}", capacity=capacities))
        return g

    def threshold(self, formula: Sat) -> int:
        n, m = formula.variables, len(formula.clauses)
        return m * (3 * n + 2 * m - 1)

    def forward(self, formula: Sat, assignment: Assignment) -> Flows:
        nominal = along(("s", f"C{p}", "t") for p, _ in clauses(formula)) + along(
            ("s", true_literal([i, -i], assignment), f"x{i}", "t") for i in variables(formula)
        )
        repairs = [
            along([("s", true_literal(clause, assignment), f"C{p}", "t")])
            for p, clause in clauses(formula)
        ]
        return Flows(nominal, repairs)

    def backward(self, formula: Sat, flows: Flows) -> Assignment:
        return assignment_of(formula, flows.nominal)

    def target_size(self, formula: Sat) -> Mapping[str, int]:
        n, m = formula.variables, len(formula.clauses)
        return {
            "nodes": 3 * n + m + 2,
            "arcs": 5 * n + 2 * m + occurrences(formula),
            "scenarios": m,
        }

    def optimum(self, formula: Sat) -> int:
        return self.threshold(formula) + formula.fewest_unsatisfied()

    def lemmas(self, formula: Sat, target: RobustFlow) -> Mapping[str, bool]:
        n, m = formula.variables, len(formula.clauses)
        return {"the nominal optimum is n + m": target.nominal_optimum == n + m}

    def costs(self, formula: Sat) -> Costs:
        n, m = formula.variables, len(formula.clauses)
        return {
            "source-literal": ("m(n - 1)", m * (n - 1)),
            "literal-variable": ("mn", m * n),
            "variable-sink": ("mn", m * n),
            "source-clause": ("m^2", m * m),
            "literal-clause": ("m", m),
            "clause-sink": ("m(m - 1)", m * (m - 1)),
            "total": ("m(3n + 2m - 1)", self.threshold(formula)),
        }
