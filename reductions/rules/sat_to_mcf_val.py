"""Proactive min-cost flow under `val` is NP-hard."""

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


class SatToMcfVal(FormulaReduction):
    """The nominal flow picks a literal of each variable, and each clause is a scenario.

    The source has n units, and every variable must get one, through one of its two literals.
    The scenario of a clause sends n - 1 units straight to the sink and one through the clause.
    That costs 4n if the unit can use a literal that the nominal flow picked, and 4n + 2 if not.
    """

    name = "3sat-to-mcf-val"
    distance = "val"

    def capacity(self, formula: Sat) -> int:
        return max(len(formula.clauses), formula.variables)

    def gadget(self, formula: Sat) -> Gadget:
        enforce_size(**self.target_size(formula))
        n, capacity = formula.variables, self.capacity(formula)
        g = Gadget()
        g.node("s", "source", supply=n)
        for i in variables(formula):
            add_literals(g, i, f"x{i}", capacity)
            g.node(f"x{i}", "variable", ("variable", i))
            g.arc(f"x{i}", "t", "variable-sink", ("variable", i), lower=1, capacity=capacity)
        released = dict.fromkeys(g.family("variable-sink"), 0)
        for p, clause in clauses(formula):
            g.node(f"C{p}", "clause", ("clause", p))
            for signed in clause:
                g.arc(literal(signed), f"C{p}", "literal-clause", ("clause", p), capacity=capacity)
            g.arc(f"C{p}", "t", "clause-sink", ("clause", p), capacity=capacity)
            demands = {arc("s", "t"): max(n - 1, 0), arc(f"C{p}", "t"): 1}
            g.scenarios.append(Scenario(f"C{p}", lower=released | demands))
        g.node("t", "sink", supply=-n)
        g.arc("s", "t", "source-sink", capacity=capacity)
        return g

    def threshold(self, formula: Sat) -> int:
        return 4 * len(formula.clauses) * formula.variables

    def forward(self, formula: Sat, assignment: Assignment) -> Flows:
        nominal = along(
            ("s", true_literal([i, -i], assignment), f"x{i}", "t") for i in variables(formula)
        )
        bypass = along([("s", "t")], formula.variables - 1)
        repairs = [
            bypass + along([("s", true_literal(clause, assignment), f"C{p}", "t")])
            for p, clause in clauses(formula)
        ]
        return Flows(nominal, repairs)

    def backward(self, formula: Sat, flows: Flows) -> Assignment:
        return assignment_of(formula, flows.nominal)

    def target_size(self, formula: Sat) -> Mapping[str, int]:
        n, m = formula.variables, len(formula.clauses)
        return {
            "nodes": 3 * n + m + 2,
            "arcs": 5 * n + m + occurrences(formula) + 1,
            "scenarios": m,
        }

    def optimum(self, formula: Sat) -> int | None:
        if not all(formula.clauses):
            return None  # No unit can reach an empty clause, so its scenario is infeasible.
        return self.threshold(formula) + 2 * formula.fewest_unsatisfied()

    def lemmas(self, formula: Sat, target: RobustFlow) -> Mapping[str, bool]:
        return {"the nominal optimum is 0": target.nominal_optimum == 0}

    def costs(self, formula: Sat) -> Costs:
        n, m = formula.variables, len(formula.clauses)
        return {
            "source-literal": ("m(n - 1)", m * (n - 1)),
            "literal-variable": ("mn", m * n),
            "variable-sink": ("mn", m * n),
            "literal-clause": ("m", m),
            "clause-sink": ("m", m),
            "source-sink": ("m(n - 1)", m * (n - 1)),
            "total": ("4mn", self.threshold(formula)),
        }


class SatToMcfValAsPrinted(SatToMcfVal):
    """Wrong on purpose: the paper's capacity m cannot carry the n - 1 units from s to t."""

    name = "3sat-to-mcf-val-as-printed"
    example = "(x1 | x2 | x3)"

    def precondition(self, formula: Sat) -> bool:
        """The paper speaks of formulas that have a clause."""
        return bool(formula.clauses)

    def capacity(self, formula: Sat) -> int:
        return len(formula.clauses)
