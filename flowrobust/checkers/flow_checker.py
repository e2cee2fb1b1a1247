"""The exact checker that every result passes before it is returned.

It reads the instance as the user gave it, in Python's own integers and fractions, and shares no
code with the solvers. Each `*_flaw` function says what is wrong, or returns None.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress, repeat

from flowrobust.base.errors import InputError, quote
from flowrobust.base.exact import Number, magnitude, show, simplest
from flowrobust.data.columns import NO_CAPACITY
from flowrobust.data.flow_instance import Arc, FlowInstance, Scenario, columns_of
from flowrobust.data.result import Cut, Distance, Obstacle, Result

Flow = Mapping[str, int]
_NOMINAL = Scenario("nominal")


def changed_arcs(first: Flow, second: Flow, distance: Distance) -> set[str]:
    return (_used(first) | _used(second)) - _kept(first, second, distance)


def _used(flow: Flow) -> set[str]:
    return set(compress(flow, flow.values()))


def _kept(first: Flow, second: Flow, distance: Distance) -> set[str]:
    """The arcs in use in both that count as unchanged. This costs no more than the smaller flow."""
    few, many = sorted((first, second), key=len)
    if distance == "val":
        return {arc for arc, value in few.items() if value and many.get(arc) == value}
    return {arc for arc, value in few.items() if value and many.get(arc)}


def distance_between(first: Flow, second: Flow, distance: Distance) -> int:
    if distance == "struct":
        return len(changed_arcs(first, second, distance))
    few, many = sorted((first, second), key=len)
    shared = sum(map(min, few.values(), map(many.get, few, repeat(0))))
    return sum(first.values()) + sum(second.values()) - 2 * shared


class BaseChecker(ABC):
    """What holds of the results of any kind of problem."""

    def __init__(self, scenarios: Sequence[Scenario], variables: int, maximises: bool) -> None:
        self._scenarios, self._variables, self._maximises = scenarios, variables, maximises
        self._given: Flow | None = None

    @abstractmethod
    def flow_flaw(self, flow: Flow, scenario: Scenario | None = None) -> str | None: ...

    @abstractmethod
    def objective(self, flow: Flow) -> Number: ...

    @abstractmethod
    def proves(self, obstacle: Obstacle) -> bool: ...

    def require_nominal(self, flow: Flow) -> None:
        if flaw := self.flow_flaw(flow):
            raise InputError(f"the given flow is not feasible for the nominal problem: {flaw}")
        self._given = {name: value for name, value in flow.items() if value}

    def solution_cost(self, nominal: Flow, flows: Sequence[Flow], distance: Distance) -> Number:
        pairs = zip(self._scenarios, flows, strict=True)
        return simplest(sum(s.weight * distance_between(nominal, f, distance) for s, f in pairs))

    def flows_flaw(self, nominal: Flow, flows: Sequence[Flow]) -> str | None:
        """Whether there is a feasible flow for the nominal problem and for each scenario."""
        if len(flows) != len(self._scenarios):
            return f"{len(flows)} flows are given for {len(self._scenarios)} scenarios"
        is_given = nominal == self._given and {*map(type, nominal.values())} <= {int}
        if not is_given and (flaw := self.flow_flaw(nominal)):
            return f"in the nominal flow, {flaw}"
        for scenario, flow in zip(self._scenarios, flows, strict=True):
            if flaw := self.flow_flaw(flow, scenario):
                return f"in scenario {quote(scenario.name)}, {flaw}"
        return None

    def optimality_flaw(self, flow: Flow, optimum: Number, epsilon: Number = 0) -> str | None:
        objective = self.objective(flow)
        loss = optimum - objective if self._maximises else objective - optimum
        if 0 <= loss <= epsilon * magnitude(optimum):
            return None
        return (
            f"the nominal flow's objective is {show(objective)}, but the optimum is {show(optimum)}"
        )

    def result_flaw(self, result: Result) -> str | None:
        if result.obstacle:
            # That no plan has few enough changes is, like any NP-hard optimum, the search's word.
            proved = result.obstacle.kind == "changes" or self.proves(result.obstacle)
            return None if proved else f"this does not hold: {result.obstacle}"
        if result.objective is None:
            return None if result.status == "unknown" else "the solution is missing"
        flows = [scenario.values for scenario in result.scenarios]
        if result.solution_cost is None or result.distance is None:
            flaw = self.flow_flaw(result.values)
        else:
            flaw = self.flows_flaw(result.values, flows) or self._cost_flaw(result, result.distance)
        if not flaw and result.objective != self.objective(result.values):
            return "the objective is not that of the nominal flow"
        return flaw or (self._cut_flaw(result.cut, result.objective) if result.cut else None)

    def _cost_flaw(self, result: Result, distance: Distance) -> str | None:
        total: Number = 0
        for scenario, repaired in zip(self._scenarios, result.scenarios, strict=True):
            if repaired.solution_cost != distance_between(result.values, repaired.values, distance):
                return f"the distance of scenario {quote(scenario.name)} is wrong"
            total += scenario.weight * repaired.solution_cost
        if result.solution_cost != total:
            return "the solution cost is not the weighted sum of the distances"
        return self._claim_flaw(result, distance)

    def _claim_flaw(self, result: Result, distance: Distance) -> str | None:
        nominal, repairs = result.values, [each.values for each in result.scenarios]
        used = _used(nominal)
        always_kept = used.intersection(*(_kept(nominal, each, distance) for each in repairs))
        changed = len(used.union(*map(_used, repairs))) - len(always_kept)
        if result.anchored not in (None, self._variables - changed):
            return "the count of anchored variables is wrong"
        if result.k is not None and any(
            len(changed_arcs(nominal, each, distance)) > result.k for each in repairs
        ):
            return f"a scenario changes more than {result.k} variables"
        worst = max((each.solution_cost for each in result.scenarios), default=0)
        if result.worst_case not in (None, worst):
            return "the worst case is not the largest distance"
        value, bound = result.optimised, result.bound
        more_is_better = result.approach == "anchored" or (result.k is not None and self._maximises)
        if value is None or bound is None or (bound < value if more_is_better else bound > value):
            return "the bound is above the cost of a feasible solution"
        if result.status == "optimal" and bound != value:
            return "the solution is called optimal, but does not meet the bound"
        return None

    def _cut_flaw(self, cut: Cut, value: Number) -> str | None:
        return "this kind of problem has no cut"


class Checker(BaseChecker):
    def __init__(self, instance: FlowInstance) -> None:
        super().__init__(instance.scenarios, len(instance.arcs), instance.problem == "max-flow")
        self.instance = instance
        self._columns = columns_of(instance)

    @cached_property
    def _supplies(self) -> dict[str, int]:
        return {node.id: node.supply for node in self.instance.nodes if node.supply}

    @cached_property
    def _terminals(self) -> list[int]:
        """The positions of a max-flow's source and sink."""
        ends = filter(None, (self.instance.source, self.instance.sink))
        return [self._columns.node_position[end] for end in ends]

    def flow_flaw(self, flow: Flow, scenario: Scenario | None = None) -> str | None:
        scenario, columns = scenario or _NOMINAL, self._columns
        position_of, tails, heads = columns.position.get, columns.tails, columns.heads
        capacities, changed = columns.capacity, scenario.capacity
        outflow = [0] * len(columns.nodes)
        for name, value in flow.items():
            if (position := position_of(name)) is None:
                return f"there is no arc {quote(name)}"
            if type(value) is not int or value < 0:
                return f"arc {name} carries {value!r}, which is not a whole number of units"
            capacity = changed[name] if name in changed else capacities[position]
            if capacity is not None and NO_CAPACITY != capacity < value:
                return f"arc {name} carries {value}, above its capacity {capacity}"
            outflow[tails[position]] += value
            outflow[heads[position]] -= value
        for name, lower in {**columns.demanding, **scenario.lower}.items():
            if lower and flow.get(name, 0) < lower:
                return f"arc {name} carries {flow.get(name, 0)}, below its lower bound {lower}"
        return self._conservation_flaw(outflow)

    def _conservation_flaw(self, outflow: list[int]) -> str | None:
        if self._terminals:
            source, sink = self._terminals
            if outflow[source] < 0:
                return f"the flow's value is {outflow[source]}, which is negative"
            outflow[source] = outflow[sink] = 0
        if outflow == self._columns.supply:
            return None
        pairs = zip(self.instance.nodes, outflow, strict=True)
        node, sent = next((node, sent) for node, sent in pairs if sent != node.supply)
        return f"node {node.id} has a net outflow of {sent}, but its supply is {node.supply}"

    def objective(self, flow: Flow) -> Number:
        columns = self._columns
        positions = map(columns.position.__getitem__, flow)
        worth: Iterable[Number] = map(columns.cost.__getitem__, positions)
        if self._terminals:
            source = self._terminals[0]
            worth = ((columns.tails[p] == source) - (columns.heads[p] == source) for p in positions)
        return simplest(sum(map(operator.mul, worth, flow.values())))

    def _border(self, nodes: Sequence[str]) -> tuple[list[Arc], list[Arc]]:
        """The arcs that leave a set of nodes, and those that enter it."""
        inside = set(nodes)
        across = [a for a in self.instance.arcs if (a.source in inside) != (a.target in inside)]
        return [a for a in across if a.source in inside], [a for a in across if a.target in inside]

    def _cut_flaw(self, cut: Cut, value: Number) -> str | None:
        leaving, entering = self._border(cut.nodes)
        capacity = _total_capacity(leaving, _NOMINAL)
        proves = (
            self.instance.source in cut.nodes
            and self.instance.sink not in cut.nodes
            and cut.arcs == tuple(arc.id for arc in leaving)
            and capacity is not None
            and capacity - sum(arc.lower for arc in entering) == cut.capacity == value
        )
        return None if proves else "the cut does not prove the flow maximum"

    def proves(self, obstacle: Obstacle) -> bool:
        by_name: dict[str | None, Scenario] = {s.name: s for s in self.instance.scenarios}
        scenario = by_name.get(obstacle.scenario, _NOMINAL)
        arcs = [self.instance.arcs[self._columns.position[name]] for name in obstacle.arcs]
        stated = (obstacle.required, obstacle.available)
        if obstacle.kind in ("cycle", "path"):
            proves = self._is_unbounded_walk(arcs, closed=obstacle.kind == "cycle")
        elif obstacle.kind == "balance":
            supply = sum(amount for amount in self._supplies.values() if amount > 0)
            demand = supply - sum(self._supplies.values())
            proves = stated == (demand, supply) and demand != supply
        else:
            if obstacle.kind == "cut":
                required = self._forced_across(obstacle, scenario)
            else:
                required = sum(scenario.lower.get(arc.id, arc.lower) for arc in arcs)
            available = _total_capacity(arcs, scenario)
            proves = (
                stated == (required, available) and available is not None and required > available
            )
        return proves

    def _forced_across(self, obstacle: Obstacle, scenario: Scenario) -> int:
        """How much must cross the stated arcs, or 0 if they are not the whole border."""
        forward, backward = self._border(obstacle.nodes)
        supply = sum(self._supplies.get(node, 0) for node in obstacle.nodes)
        source, sink = self.instance.source, self.instance.sink
        if obstacle.direction == "in":
            forward, backward, supply, source, sink = backward, forward, -supply, sink, source
        sink_absorbs_it = sink in obstacle.nodes and source not in obstacle.nodes
        if sink_absorbs_it or obstacle.arcs != tuple(arc.id for arc in forward):
            return 0
        return supply + sum(scenario.lower.get(arc.id, arc.lower) for arc in backward)

    def _is_unbounded_walk(self, arcs: Sequence[Arc], closed: bool) -> bool:
        if not arcs or any(arc.capacity is not None for arc in arcs):
            return False
        starts, ends = [arc.source for arc in arcs], [arc.target for arc in arcs]
        if starts[1:] != ends[:-1]:
            return False
        if closed:
            return starts[0] == ends[-1] and sum(arc.cost for arc in arcs) < 0
        return (starts[0], ends[-1]) == (self.instance.source, self.instance.sink)


def _total_capacity(arcs: Sequence[Arc], scenario: Scenario) -> int | None:
    capacities = [scenario.capacity.get(arc.id, arc.capacity) for arc in arcs]
    return None if None in capacities else sum(filter(None, capacities))
