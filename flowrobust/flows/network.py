"""A flow network as arrays."""

from dataclasses import dataclass, replace

import numpy as np

from flowrobust.base.arrays import Ints, Mask, filled, integers, sum_by, zeros


@dataclass(frozen=True)
class Network:
    """Arcs with bounds, and nodes with supplies. `upper` means nothing where `unbounded`."""

    tails: Ints
    heads: Ints
    lower: Ints
    upper: Ints
    unbounded: Mask
    supply: Ints

    @property
    def node_count(self) -> int:
        return len(self.supply)

    @property
    def arc_count(self) -> int:
        return len(self.tails)

    def excess(self, flow: Ints) -> Ints:
        """What each node has left to send once `flow` is sent."""
        used = np.flatnonzero(flow != 0)
        arrived = sum_by(self.heads[used], flow[used], self.node_count)
        return integers(
            self.supply + arrived - sum_by(self.tails[used], flow[used], self.node_count)
        )

    def has_room(self, flow: Ints) -> Mask:
        room: Mask = self.unbounded | (flow < self.upper)
        return room

    def capped(self, ceiling: Ints) -> "Network":
        """The same network with no arc above its `ceiling`."""
        upper = np.where(self.unbounded, ceiling, np.minimum(self.upper, ceiling))
        return replace(self, upper=integers(upper), unbounded=np.zeros(self.arc_count, dtype=bool))

    def capped_above_lower(self, amount: int) -> "Network":
        return self.capped(self.lower + filled(self.arc_count, amount))

    def residual(self, flow: Ints) -> "Network":
        """Each arc forward with the room left, then each arc backward with what it can give up."""
        return Network(
            tails=np.concatenate([self.tails, self.heads]),
            heads=np.concatenate([self.heads, self.tails]),
            lower=zeros(2 * self.arc_count),
            upper=np.concatenate([self.upper - flow, flow - self.lower]),
            unbounded=np.concatenate([self.unbounded, np.zeros(self.arc_count, dtype=bool)]),
            supply=self.excess(flow),
        )

    def augmented(self, flow: Ints, residual_flow: Ints) -> Ints:
        return integers(flow + residual_flow[: self.arc_count] - residual_flow[self.arc_count :])

    def residual_arcs(self, flow: Ints) -> tuple[Ints, Ints]:
        """Tails and heads of the steps along which `flow` can change."""
        forward, backward = self.has_room(flow), flow > self.lower
        tails = np.concatenate([self.tails[forward], self.heads[backward]])
        return tails, np.concatenate([self.heads[forward], self.tails[backward]])

    def subnetwork(self, arcs: Mask | Ints | slice) -> "Network":
        return Network(
            self.tails[arcs],
            self.heads[arcs],
            self.lower[arcs],
            self.upper[arcs],
            self.unbounded[arcs],
            self.supply,
        )


def total_supply(excess: Ints) -> int:
    return int(excess[excess > 0].sum())
