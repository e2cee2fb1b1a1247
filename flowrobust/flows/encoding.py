"""Between an instance, with its names, and networks, with their positions."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from flowrobust.arrays import Ints, Mask, assigned, integers, zeros
from flowrobust.exact import scale_to_integers
from flowrobust.flows.network import Network, total_supply
from flowrobust.flows.solve import Blocked
from flowrobust.instance import Arc, FlowInstance, Scenario
from flowrobust.result import Cut, Obstacle


class Encoding:
    """An instance's networks. A max-flow gets one more arc, from the sink back to the source."""

    def __init__(self, instance: FlowInstance) -> None:
        self.instance = instance
        self.visible = len(instance.arcs)
        arcs = list(instance.arcs)
        if instance.source is not None and instance.sink is not None:
            arcs.append(Arc(instance.sink, instance.source))
        position = {node.id: index for index, node in enumerate(instance.nodes)}
        self.network = Network(
            tails=integers([position[arc.source] for arc in arcs]),
            heads=integers([position[arc.target] for arc in arcs]),
            lower=integers([arc.lower for arc in arcs]),
            upper=integers([arc.capacity or 0 for arc in arcs]),
            unbounded=np.array([arc.capacity is None for arc in arcs], dtype=bool),
            supply=integers([node.supply for node in instance.nodes]),
        )
        costs, self.cost_unit = scale_to_integers([arc.cost for arc in arcs])
        self.costs = integers(costs)

    @cached_property
    def _arc_ids(self) -> Ints:
        return np.array([arc.id for arc in self.instance.arcs], dtype=object)

    @cached_property
    def _arc_position(self) -> dict[str, int]:
        return {arc.id: index for index, arc in enumerate(self.instance.arcs)}

    def _positions(self, by_arc: Mapping[str, object]) -> Ints:
        return np.fromiter(map(self._arc_position.__getitem__, by_arc), np.int64, len(by_arc))

    def scenario_network(self, scenario: Scenario) -> Network:
        network = self.network
        lower = assigned(network.lower, self._positions(scenario.lower), [*scenario.lower.values()])
        changed = self._positions(scenario.capacity)
        capacities = integers(
            [-1 if value is None else value for value in scenario.capacity.values()]
        )
        unbounded = network.unbounded.copy()
        unbounded[changed] = capacities < 0
        upper = assigned(network.upper, changed, capacities)
        return replace(network, lower=lower, upper=upper, unbounded=unbounded)

    def vector(self, flow: Mapping[str, int]) -> Ints:
        return assigned(zeros(self.visible), self._positions(flow), [*flow.values()])

    def named(self, vector: Ints) -> dict[str, int]:
        used = np.flatnonzero(vector)
        return dict(zip(self._arc_ids[used].tolist(), vector[used].tolist(), strict=True))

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
        return Cut(
            nodes=self._node_ids(inside), arcs=tuple(self._arc_ids[leaving]), capacity=capacity
        )

    def obstacle(self, blocked: Blocked, network: Network, scenario: str | None) -> Obstacle:
        obstacle = Obstacle(
            kind=blocked.kind, scenario=scenario, arcs=tuple(self._arc_ids[blocked.arcs])
        )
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
            arcs=tuple(self._arc_ids[leaving]),
            direction="out" if smaller else "in",
            required=int(network.supply[inside].sum()) + int(network.lower[entering].sum()),
            available=int(network.upper[leaving].sum()),
        )
