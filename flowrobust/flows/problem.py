"""Flows as a `RobustProblem`."""

import math
from dataclasses import replace

import numpy as np

from flowrobust.approaches.protocol import NoSolution, Plan
from flowrobust.arrays import Ints, assigned, dot, filled, integers
from flowrobust.exact import Number, magnitude, simplest
from flowrobust.flows import solve, tighten
from flowrobust.flows.encoding import Encoding
from flowrobust.flows.engines import Engine
from flowrobust.flows.network import Network
from flowrobust.flows.region import Budget, FlowRegion
from flowrobust.instance import FlowInstance
from flowrobust.result import Cut, Distance


class FlowProblem:
    repairs_are_nearest = True

    def __init__(self, instance: FlowInstance, engine: Engine, spare_laps: int = 0) -> None:
        """Regions leave out flows that go round a cycle needlessly, beyond `spare_laps` times."""
        self._spare_laps = spare_laps
        self.encoding = Encoding(instance)
        self.weights = [scenario.weight for scenario in instance.scenarios]
        self._scenarios = instance.scenarios
        self._maximises = instance.problem == "max-flow"
        self._engine = engine
        self._network = self.encoding.network
        self._visible = self.encoding.visible

    def optimum(self) -> Ints:
        try:
            if self._maximises:
                return solve.max_flow(self._network, self._engine)[:-1]
            return solve.min_cost_flow(self._network, self.encoding.costs, self._engine)
        except solve.Blocked as blocked:
            raise NoSolution(self.encoding.obstacle(blocked, self._network, None)) from None

    def objective(self, solution: Ints) -> Number:
        if self._maximises:
            return int(self.encoding.closed(solution)[-1])
        return simplest(dot(self.encoding.costs, solution) * self.encoding.cost_unit)

    def minimum_cut(self, optimum: Ints) -> Cut | None:
        if not self._maximises:
            return None
        return self.encoding.cut(solve.source_side(self._network, self.encoding.closed(optimum)))

    def repair(self, scenario: int, nominal: Ints) -> Ints:
        network = self.encoding.scenario_network(self._scenarios[scenario])
        # The return arc is free: a scenario's flow may have any value.
        weights = integers(np.arange(network.arc_count) < self._visible)
        try:
            flow = solve.nearest_flow(network, self.encoding.closed(nominal), weights, self._engine)
        except solve.Blocked as blocked:
            name = self._scenarios[scenario].name
            raise NoSolution(self.encoding.obstacle(blocked, network, name)) from None
        return flow[: self._visible]

    def nominal_region(self, known: Plan, epsilon: Number, distance: Distance) -> FlowRegion:
        optimal = self.encoding.closed(known.nominal)
        network, budget = self._near_optimal(
            optimal, epsilon * magnitude(self.objective(known.nominal))
        )
        network = tighten.fix_acyclic_arcs(network, optimal)
        if distance == "struct":
            needed = filled(network.arc_count, 1)
        else:
            # In a plan no worse than the known one, no scenario is further than `reach` from the
            # nominal flow. A cycle that far above every lower bound can leave all flows at once.
            reach = known.cost // min(self.weights, default=1)
            needed = integers(self._highest_lower_bounds() + filled(network.arc_count, reach))
        if budget:
            # Removing a cycle through such an arc could cost more than the budget has left.
            needed = np.where(budget.reduced < 0, network.upper, needed)
        network = tighten.propagate(tighten.without_spare_cycles(network, needed, self._spare_laps))
        return FlowRegion(network, self._visible, budget)

    def _near_optimal(self, optimal: Ints, loss: Number) -> tuple[Network, Budget | None]:
        network = self._network
        if self._maximises:
            value = int(optimal[-1])
            return replace(
                network,
                lower=assigned(network.lower, [-1], [max(0, math.ceil(value - loss))]),
                upper=assigned(network.upper, [-1], [value]),
                unbounded=np.append(network.unbounded[:-1], False),
            ), None
        slack = math.floor(loss / self.encoding.cost_unit)
        reduced = tighten.reduced_costs(network, self.encoding.costs, optimal)
        budget = Budget(reduced, optimal, slack) if slack else None
        return tighten.within_budget(network, reduced, optimal, slack), budget

    def _highest_lower_bounds(self) -> Ints:
        highest: dict[str, int] = {}
        for scenario in self._scenarios:
            for arc, lower in scenario.lower.items():
                highest[arc] = max(lower, highest.get(arc, 0))
        padding = filled(self._network.arc_count - self._visible, 0)
        in_scenarios = np.concatenate([self.encoding.vector(highest), padding])
        return integers(np.maximum(self._network.lower, in_scenarios))

    def scenario_region(self, scenario: int, feasible: Ints, ceiling: Ints | None) -> FlowRegion:
        network = self.encoding.scenario_network(self._scenarios[scenario])
        network = tighten.fix_acyclic_arcs(network, self.encoding.closed(feasible))
        if ceiling is None:
            needed = filled(network.arc_count, 1)
            network = tighten.without_spare_cycles(network, needed, self._spare_laps)
        else:
            returned = filled(network.arc_count - self._visible, int(ceiling.sum()))
            network = network.capped(np.concatenate([ceiling, returned]))
        return FlowRegion(tighten.propagate(network), self._visible)
