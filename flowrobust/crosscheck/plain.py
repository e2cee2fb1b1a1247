"""The textbook model: a variable for every arc or line, nominally and in each scenario."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from flowrobust.base.exact import Number
from flowrobust.crosscheck.program import Program, Sum, total
from flowrobust.data.flow_instance import FlowInstance, Scenario
from flowrobust.data.line_instance import Instance, LineInstance, Link, links_of
from flowrobust.data.result import Distance

Vector = Sequence[int]
_NOMINAL = Scenario("nominal")


class PlainModel:
    """A big M is at least `known_most`, so that a known solution stays feasible."""

    def __init__(self, instance: Instance, known_most: int = 0) -> None:
        self.instance, self.program = instance, Program()
        self.ceiling = known_most
        if isinstance(instance, FlowInstance):
            self.ceiling = max(known_most, _ceiling(instance))
        self._supports: dict[int, int] = {}

    @property
    def ids(self) -> list[str]:
        instance = self.instance
        return [
            x.id for x in (instance.arcs if isinstance(instance, FlowInstance) else instance.lines)
        ]

    def solution(self, scenario: Scenario | None = None, integral: bool = True) -> Vector:
        if isinstance(self.instance, FlowInstance):
            return self._flow(self.instance, scenario or _NOMINAL, integral)
        return self._line_plan(self.instance, scenario)

    def fixed(self, values: Mapping[str, int]) -> Vector:
        return [self.program.variable(values.get(i, 0), values.get(i, 0)) for i in self.ids]

    def _flow(self, instance: FlowInstance, scenario: Scenario, integral: bool) -> Vector:
        flow = [
            self.program.variable(
                scenario.lower.get(arc.id, arc.lower),
                scenario.capacity.get(arc.id, arc.capacity),
                integral,
            )
            for arc in instance.arcs
        ]
        outflows = _outflows(instance, flow)
        for node in instance.nodes:
            if node.id != instance.sink:
                most = None if node.id == instance.source else node.supply
                self.program.row(outflows[node.id], node.supply, most)
        return flow

    def _line_plan(self, instance: LineInstance, scenario: Scenario | None) -> Vector:
        plan = [self.program.variable(0, line.max_frequency) for line in instance.lines]
        seats: defaultdict[Link, dict[int, int]] = defaultdict(dict)
        for frequency, line in zip(plan, instance.lines, strict=True):
            for link in links_of(line.route):
                seats[link][frequency] = -line.train_capacity
        loads: dict[Link, Number] = dict.fromkeys(map(frozenset, instance.links), 0)
        for demand in instance.demands:
            for link in links_of(demand.route):
                loads[link] += demand.scenarios[scenario.name] if scenario else demand.nominal
        for link, load in loads.items():
            self.program.at_most(seats[link], -load)
        return plan

    def loss(self, x: Vector) -> Sum:
        """The nominal objective, with the sign that makes less better."""
        instance = self.instance
        if isinstance(instance, LineInstance):
            pairs = list(zip(x, instance.lines, strict=True))
            fixed = {self._support(f): line.fixed_cost for f, line in pairs}
            return fixed | {f: line.frequency_cost for f, line in pairs}
        if instance.source is not None:
            return total([(-1, _outflows(instance, x)[instance.source])])
        return {amount: arc.cost for amount, arc in zip(x, instance.arcs, strict=True)}

    def _most(self, variable: int) -> int:
        upper = self.program.upper[variable]
        return self.ceiling if upper is None else upper

    def _support(self, variable: int) -> int:
        if variable not in self._supports:
            used = self._supports[variable] = self.program.variable(0, 1)
            self.program.row({variable: 1, used: -self._most(variable)}, None, 0)
            self.program.row({variable: 1, used: -1}, 0, None)
        return self._supports[variable]

    def compared(self, x: Vector, distance: Distance) -> Vector:
        return x if distance == "val" else [*map(self._support, x)]

    def distance(self, x: Vector, y: Vector, distance: Distance) -> Sum:
        """At least the distance, and equal to it at best."""
        gaps = {}
        for a, b in zip(self.compared(x, distance), self.compared(y, distance), strict=True):
            gap = self.program.variable(0, None, integral=False)
            self.program.row({gap: 1, a: 1, b: -1}, 0, None)
            self.program.row({gap: 1, a: -1, b: 1}, 0, None)
            gaps[gap] = 1
        return gaps

    def solution_cost(self, x: Vector, distance: Distance, worst_case: bool = False) -> Sum:
        scenarios = self.instance.scenarios
        distances = [self.distance(x, self.solution(each), distance) for each in scenarios]
        if not worst_case:
            return total(zip((each.weight for each in scenarios), distances, strict=True))
        worst = self.program.variable(0, None)
        for each in distances:
            self.program.at_most({**each, worst: -1}, 0)
        return {worst: 1}

    def changes(self, x: Vector, scenarios: Sequence[Scenario], distance: Distance) -> Sum:
        """At least the number of variables that one of these scenarios changes."""
        changed = [self.program.variable(0, 1) for _ in x]
        for scenario in scenarios:
            y = self.compared(self.solution(scenario), distance)
            for flag, a, b in zip(changed, self.compared(x, distance), y, strict=True):
                self.program.row({a: 1, b: -1, flag: -self._most(a)}, None, 0)
                self.program.row({b: 1, a: -1, flag: -self._most(b)}, None, 0)
        return dict.fromkeys(changed, 1)

    def separation(self, x: Vector, others: Sequence[Mapping[str, int]], distance: Distance) -> int:
        """A variable that is at most the distance from each of the others."""
        nearest = self.program.variable(0, None)
        for other in others:
            gaps, point = {}, self.compared(self.fixed(other), distance)
            for a, b in zip(self.compared(x, distance), point, strict=True):
                big = 2 * max(self._most(a), self._most(b))
                gap, above = self.program.variable(0, big), self.program.variable(0, 1)
                self.program.row({gap: 1, a: -1, b: 1, above: big}, None, big)
                self.program.row({gap: 1, a: 1, b: -1, above: -big}, None, 0)
                gaps[gap] = -1
            self.program.row({nearest: 1, **gaps}, None, 0)
        return nearest


def _outflows(instance: FlowInstance, flow: Vector) -> Mapping[str, Counter[int]]:
    outflows: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for amount, arc in zip(flow, instance.arcs, strict=True):
        outflows[arc.source][amount] += 1
        outflows[arc.target][amount] -= 1
    return outflows


def _ceiling(instance: FlowInstance) -> int:
    """A big M for arcs with no capacity: all supplies, and each arc's largest bound, or else 1.

    More than that goes round a cycle that no bound asks for. Should a better plan need it after
    all, the second opinion misses that plan; it cannot make a false alarm.
    """
    largest = {arc.id: max(1, arc.lower, arc.capacity or 0) for arc in instance.arcs}
    for scenario in instance.scenarios:
        for arc, bound in (*scenario.lower.items(), *scenario.capacity.items()):
            if bound and bound > largest[arc]:
                largest[arc] = bound
    return sum(largest.values()) + sum(max(node.supply, 0) for node in instance.nodes)
