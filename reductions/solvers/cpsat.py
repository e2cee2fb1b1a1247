"""The back end that hands a circuit to CP-SAT."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from random import Random
from typing import Any

from flowrobust.base import host, limits
from flowrobust.base.errors import SolverError
from flowrobust.modelling import attempt
from reductions.core.randomness import shuffled
from reductions.language.circuit import TRUE, Circuit, Node, Part, Sum, Terms, Values
from reductions.solvers.disjunctions import groups_apart
from reductions.solvers.encoder import Encoder, Finding

_DETERMINISTIC_SECONDS_PER_EFFORT = 0.05
_MOST_VALUES_WITH_LITERALS = 64
_WIDE = 10_000
_ENDLESS = 2**62

Row = Sequence[tuple[int, int]]
"""Variables, from 1, with their coefficients. A negative one is a negated literal."""


def can_take(circuit: Circuit, objective: Sum | None) -> bool:
    """Whether it is here, and every number and every sum on the way is small enough to be exact."""
    if not host.has("ortools"):
        return False

    def magnitude(total: Sum) -> int:
        sizes = (abs(t) * max(-nodes[n].low, nodes[n].high, 1) for n, t in total.terms)
        return sum(sizes) + abs(total.constant)

    nodes, sums = circuit.nodes, [Sum(objective.terms if objective else ())]
    for node in nodes:
        if node.kind in ("at most", "equal"):
            sums.append(Sum(node.parts[0]))
        elif node.kind in ("max", "product"):
            sums += node.parts
        elif node.kind == "quotient":
            sums += [node.parts[0], Sum((), node.parts[1])]
    most = limits.MODEL_MAGNITUDE.most
    widths = [max(-node.low, node.high) for node in nodes]
    return max(widths) < most and sum(widths) < 64 * most and max(map(magnitude, sums)) < most


class CpSat(Encoder):
    name = "CP-SAT"

    def __init__(self, circuit: Circuit, seed: int) -> None:
        super().__init__(circuit, seed)
        self._model = attempt.empty_problem()
        self._count, self._widest = 0, 0
        self._variables: dict[int, int] = {}
        self._at_value: dict[int, list[int]] = {}
        self._befores: dict[tuple[int, int], int] = {}
        self._variable(1, 1)
        self._choices_done = self._orders_done = 0
        self._complete()

    def _complete(self) -> None:
        """Give variables to the choices that are new."""
        circuit = self.circuit
        choices, orders = circuit.choices[self._choices_done :], circuit.orders[self._orders_done :]
        self._choices_done, self._orders_done = len(circuit.choices), len(circuit.orders)
        self._prepare(choices)
        for choice in filter(circuit.is_truth, choices):
            self._variables[choice] = self.implying(choice)
        for order in orders:
            different = self._model.constraints.add().all_diff
            for position in order:
                self._write(different.exprs.add(), Sum(((position, 1),)))

    def fresh(self) -> int:
        return self._variable(0, 1)

    def _variable(self, low: int, high: int) -> int:
        self._model.variables.add().domain.extend([low, high])
        self._count, self._widest = self._count + 1, max(self._widest, high - low)
        return self._count

    def clause(self, literals: list[int]) -> None:
        self._model.constraints.add().bool_or.literals.extend([*map(_reference, literals)])

    def _row(self, guards: Iterable[int], row: Row, *domain: int) -> None:
        constraint = self._model.constraints.add()
        constraint.enforcement_literal.extend([_reference(g) for g in guards if g != TRUE])
        shift = _fill(constraint.linear, row)
        constraint.linear.domain.extend([end - shift for end in domain])

    def _write(self, expression: Any, total: Sum) -> None:
        expression.offset = total.constant + _fill(expression, self._exact(total.terms))

    def _exact(self, terms: Terms) -> Row:
        return [(self._variables.get(n) or self.equivalent(n), times) for n, times in terms]

    def find(
        self, also: int, effort: float, *, lowering: Sum | None = None, rng: Random | None = None
    ) -> Finding | None:
        self._complete()
        assumed = self._assumable(also)
        if lowering:
            self._prepare(number for number, _ in lowering.terms)
        objective = self._exact(lowering.terms) if lowering else []
        self._encode_waiting()
        model = attempt.copy_of(self._model)
        model.constraints.add().bool_or.literals.append(_reference(assumed))
        if objective:
            _fill(model.objective, objective)
        if rng:
            hints = self._random_values(rng)
            model.solution_hint.vars.extend([self._variables[choice] - 1 for choice in hints])
            model.solution_hint.values.extend([*hints.values()])
        seconds = effort * _DETERMINISTIC_SECONDS_PER_EFFORT
        run = attempt.Attempt(model, self._strategy(effort), seconds, self.seed, None).finish()
        if run.has_solution:
            solution = [*run.response.solution]
            values = {c: solution[self._variables[c] - 1] for c in self.circuit.choices}
            return Finding(values, is_least=bool(lowering) and run.status == "OPTIMAL")
        if run.status not in ("INFEASIBLE", "UNKNOWN"):
            raise SolverError(f"CP-SAT failed: {run.status}")
        return Finding(None) if run.status == "INFEASIBLE" else None

    def _strategy(self, effort: float) -> attempt.Strategy:
        """Presolve costs more than a small model does, so it waits for a second turn."""
        quick = {"cp_model_presolve": False, "cp_model_probing_level": 0, "symmetry_level": 0}
        # The bound on a tree's cost lies in clauses, which the LP leaves out by default.
        is_a_tree = any(node.kind == "connected" for node in self.circuit.nodes)
        return {
            **(quick if effort <= 1 else {}),
            **(attempt.LP if is_a_tree else {}),
            **(attempt.OLD_PROPAGATOR if self._widest > _WIDE else {}),
        }

    def _random_values(self, rng: Random) -> dict[int, int]:
        values = {c: rng.randint(0, self.circuit.nodes[c].high) for c in self.circuit.choices}
        for order in self.circuit.orders:
            values |= {choice: place for place, choice in enumerate(shuffled(rng, order))}
        return values

    def require(self, truth: int) -> None:
        super().require(truth)
        for group in groups_apart(self.circuit, self.circuit.conjuncts(truth)):
            intervals = []
            for number, length in group.items():
                intervals.append(len(self._model.constraints))
                interval = self._model.constraints.add().interval
                self._write(interval.start, Sum(((number, 1),)))
                self._write(interval.size, Sum((), length))
                self._write(interval.end, Sum(((number, 1),), length))
            self._model.constraints.add().no_overlap.intervals.extend(intervals)

    def exclude(self, values: Values) -> None:
        circuit = self.circuit
        same = [
            circuit.equal(((choice, 1),), value)
            for choice, value in values.items()
            if circuit.nodes[choice].kind != "position"
        ]
        for order in circuit.orders:
            same += [
                circuit.before(a, b) for a, b in pairwise(sorted(order, key=values.__getitem__))
            ]
        self.require(-circuit.all(same))

    def _define(self, number: int, node: Node) -> None:
        own = self._variables[number] = self._variable(node.low, node.high)
        if node.kind in ("max", "product"):
            constraint = self._model.constraints.add()
            function = constraint.lin_max if node.kind == "max" else constraint.int_prod
            self._write(function.target, Sum(((number, 1),)))
            for operand in node.parts:
                self._write(
                    function.exprs.add(), operand if node.kind == "max" else self._affine(operand)
                )
        elif node.kind == "quotient":
            (terms, constant), divisor = node.parts
            self._row((), [*self._exact(terms), (own, -divisor)], -constant, divisor - 1 - constant)

    def _affine(self, total: Sum) -> Sum:
        """A factor may have one variable only. A new one goes by a name that no node has."""
        if len(total.terms) == 1:
            return total
        own = self._variable(*self.circuit.span(total.terms))
        self._row((), [*self._exact(total.terms), (own, -1)], 0, 0)
        self._variables[-own] = own
        return Sum(((-own, 1),), total.constant)

    def _native(self, node: Node) -> int | None:
        if node.kind == "before":
            if node.parts not in self._befores:
                own = self._befores[node.parts] = self.fresh()
                gap = self._exact(((node.parts[0], -1), (node.parts[1], 1)))
                self._row([own], gap, 1, _ENDLESS)
                self._row([-own], gap, -_ENDLESS, -1)
            return self._befores[node.parts]
        if node.kind != "equal" or len(node.parts[0]) > 1:
            return None
        ((number, _),), value = node.parts
        _, _, low, high = self.circuit.nodes[number]
        if high - low >= _MOST_VALUES_WITH_LITERALS:
            return None
        if number not in self._at_value:
            literals = self._at_value[number] = [self.fresh() for _ in range(low, high + 1)]
            self._model.constraints.add().exactly_one.literals.extend([*map(_reference, literals)])
            for each, literal in enumerate(literals, start=low):
                self._row([literal], [(self._variables[number], 1)], each, each)
                self._row(
                    [-literal],
                    [(self._variables[number], 1)],
                    -_ENDLESS,
                    each - 1,
                    each + 1,
                    _ENDLESS,
                )
        return self._at_value[number][int(value - low)]

    def _at_most(self, guard: int, terms: Terms, bound: int) -> None:
        row = [
            (self._variables.get(n) or (self.implied_by if times > 0 else self.implying)(n), times)
            for n, times in terms
        ]
        self._row([guard], row, -_ENDLESS, bound)

    def _equal(self, guard: int, terms: Terms, value: int, holds: bool) -> None:
        domain = (value, value) if holds else (-_ENDLESS, value - 1, value + 1, _ENDLESS)
        self._row([guard], self._exact(terms), *domain)

    def _connected(self, guard: int, part: Part) -> None:
        """Each kept vertex but one hangs by a kept edge from a vertex that is nearer that root."""
        part, parents = self.circuit.with_ends(part), self._parents(part)
        sure = (v for v, kept in enumerate(part.vertices) if kept == TRUE or kept in self.certain)
        root = next(sure, None)
        roots = [
            self.fresh() if root is None else TRUE if vertex == root else -TRUE
            for vertex in range(len(part.vertices))
        ]
        self._row((), [(each, 1) for each in roots], 0, 1)
        for edge, (_, _, kept) in enumerate(part.edges):
            self._row(
                (), [*((arc, 1) for arc in parents.of_edge[edge]), (self.implying(kept), -1)], -1, 0
            )
        for vertex, kept in enumerate(part.vertices):
            holders = [(each, 1) for each in (roots[vertex], *parents.of_vertex[vertex])]
            self._row([guard], [*holders, (self.implied_by(kept), -1)], 0, _ENDLESS)

    def _acyclic(self, guard: int, part: Part) -> None:
        part = self.circuit.with_ends(part)
        if part.directed:
            depths = [self._variable(0, len(part.vertices)) for _ in part.vertices]
            for u, v, kept in part.edges:
                self._row(
                    [guard, self.implied_by(kept)], [(depths[v], 1), (depths[u], -1)], 1, _ENDLESS
                )
            return
        # In a forest, each edge is the one by which one of its ends hangs.
        parents = self._parents(part)
        for edge, (_, _, kept) in enumerate(part.edges):
            self.clause([-guard, self.implying(-kept), *parents.of_edge[edge]])

    def _parents(self, part: Part) -> "_Parents":
        """Arcs along the edges that form no cycle, with at most one into each vertex."""
        depths = [self._variable(0, len(part.vertices)) for _ in part.vertices]
        parents = _Parents()
        for edge, (u, v, _) in enumerate(part.edges):
            for parent, child in ((u, v), (v, u)) if u != v else ():
                arc = self.fresh()
                self._row([arc], [(depths[child], 1), (depths[parent], -1)], 1, _ENDLESS)
                parents.of_edge[edge].append(arc)
                parents.of_vertex[child].append(arc)
        for arcs in parents.of_vertex.values():
            self._row((), [(arc, 1) for arc in arcs], 0, 1)
        return parents


class _Parents:
    def __init__(self) -> None:
        self.of_edge: defaultdict[int, list[int]] = defaultdict(list)
        self.of_vertex: defaultdict[int, list[int]] = defaultdict(list)


def _reference(literal: int) -> int:
    return literal - 1 if literal > 0 else literal


def _fill(linear: Any, row: Row) -> int:
    """Returns the constant that the negated literals leave."""
    merged: defaultdict[int, int] = defaultdict(int)
    shift = 0
    for variable, times in row:
        merged[abs(variable) - 1] += times if variable > 0 else -times
        shift += times * (variable < 0)
    kept = {variable: times for variable, times in merged.items() if times}
    linear.vars.extend([*kept])
    linear.coeffs.extend([*kept.values()])
    return shift
