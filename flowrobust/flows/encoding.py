"""Between an instance, with its names, and networks, with their positions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from flowrobust.base.arrays import Ints, Mask, assigned, integers, zeros
from flowrobust.base.exact import Number, scale_to_integers
from flowrobust.data.columns import NO_CAPACITY
from flowrobust.data.flow_instance import FlowInstance, Scenario, columns_of
from flowrobust.data.result import Cut, Obstacle
from flowrobust.flows.network import Network, total_supply
from flowrobust.flows.solve import Blocked


class Encoding:
    """An instance's networks. A max-flow gets one more arc, from the sink back to the source."""

    def __init__(self, instance: FlowInstance) -> None:
        self.instance = instance
        self.visible = len(instance.arcs)
        columns = self._columns = columns_of(instance)
        arrays = [*map(_view, (columns.tails, columns.heads, columns.lower, columns.capacity))]
        if instance.source and instance.sink:
            ends = [columns.node_position[end] for end in (instance.sink, instance.source)]
            returning = *ends, 0, NO_CAPACITY
            arrays = [np.append(a, x) for a, x in zip(arrays, returning, strict=True)]
        tails, heads, lower, capacity = arrays
        supply = integers(columns.supply)
        unbounded = capacity == NO_CAPACITY
        self.network = Network(tails, heads, lower, capacity, unbounded, supply)
        costs, self.cost_unit = _scaled(columns.cost)
        self.costs = np.append(costs, 0) if instance.source else costs
        self._changes: dict[str, tuple[Ints, ...]] = {}

    def _arc_ids(self, positions: Ints | Sequence[int]) -> tuple[str, ...]:
        return tuple(map(self._columns.ids.__getitem__, integers(positions).tolist()))

    def _positions(self, by_arc: Mapping[str, object]) -> Ints:
        return np.fromiter(map(self._columns.position.__getitem__, by_arc), np.int32, len(by_arc))

    def scenario_network(self, scenario: Scenario) -> Network:
        if scenario.name not in self._changes:
            capacities = [NO_CAPACITY if c is None else c for c in scenario.capacity.values()]
            self._changes[scenario.name] = (
                self._positions(scenario.lower),
                integers([*scenario.lower.values()]),
                self._positions(scenario.capacity),
                integers(capacities),
            )
        raised, lower, capped, capacity = self._changes[scenario.name]
        network = self.network
        unbounded = network.unbounded.copy()
        unbounded[capped] = capacity == NO_CAPACITY
        lower = assigned(network.lower, raised, lower) if len(lower) else network.lower
        upper = assigned(network.upper, capped, capacity)
        return replace(network, lower=lower, upper=upper, unbounded=unbounded)

    def vector(self, flow: Mapping[str, int]) -> Ints:
        return assigned(zeros(self.visible), self._positions(flow), [*flow.values()])

    def named(self, vector: Ints) -> dict[str, int]:
        used = np.flatnonzero(vector)
        return dict(zip(self._arc_ids(used), vector[used].tolist(), strict=True))

    def closed(self, vector: Ints) -> Ints:
        """A flow on the user's arcs, with its value on the return arc if there is one."""
        if self.visible == self.network.arc_count:
            return vector
        arrived = self.network.subnetwork(slice(-1)).excess(vector)
        return np.append(vector, arrived[self.network.tails[-1:]])

    def _border(self, inside: Mask) -> tuple[Ints, Ints]:
        ends = self.network.tails, self.network.heads
        tail_in, head_in = (inside[end[: self.visible]] for end in ends)
        return np.flatnonzero(tail_in & ~head_in), np.flatnonzero(head_in & ~tail_in)

    def _node_ids(self, inside: Mask) -> tuple[str, ...]:
        return tuple(self.instance.nodes[index].id for index in np.flatnonzero(inside).tolist())

    def cut(self, inside: Mask) -> Cut:
        leaving, entering = self._border(inside)
        capacity = int(self.network.upper[leaving].sum()) - int(self.network.lower[entering].sum())
        return Cut(nodes=self._node_ids(inside), arcs=self._arc_ids(leaving), capacity=capacity)

    def obstacle(self, blocked: Blocked, network: Network, scenario: str | None) -> Obstacle:
        obstacle = Obstacle(kind=blocked.kind, scenario=scenario, arcs=self._arc_ids(blocked.arcs))
        if blocked.kind == "bounds":
            lower, upper = network.lower[blocked.arcs[0]], network.upper[blocked.arcs[0]]
            return replace(obstacle, required=int(lower), available=int(upper))
        if blocked.kind == "balance":
            supply, demand = total_supply(network.supply), total_supply(-network.supply)
            return replace(obstacle, required=demand, available=supply)
        if (inside := blocked.nodes) is None:
            return obstacle
        leaving, entering = self._border(inside)
        # What cannot leave one side cannot enter the other: name the smaller.
        smaller = 2 * inside.sum() <= len(inside)
        return replace(
            obstacle,
            nodes=self._node_ids(inside if smaller else ~inside),
            arcs=self._arc_ids(leaving),
            direction="out" if smaller else "in",
            required=int(network.supply[inside].sum()) + int(network.lower[entering].sum()),
            available=int(network.upper[leaving].sum()),
        )


def _view(column: Sequence[Number]) -> Ints:
    """Read-only, as it may be the instance's own memory, which the checker reads too."""
    view = integers(column)
    view.setflags(write=False)
    return view


def _scaled(costs: Sequence[Number]) -> tuple[Ints, Fraction]:
    if isinstance(costs, list):
        scaled, unit = scale_to_integers(costs)
        return integers(scaled), unit
    whole = _view(costs)
    divisor = int(np.gcd.reduce(whole, initial=0)) or 1
    return whole if divisor == 1 else whole // divisor, Fraction(divisor)
