"""Under `struct`, two opposite arcs need only one flow variable: what one carries more.

That takes the cycles of two arcs out of the LP, which then solves about twice as fast.
"""

from dataclasses import dataclass, replace

import numpy as np

from flowrobust.base.arrays import Ints, Mask, assigned
from flowrobust.flows.network import Network
from flowrobust.modelling.model import Model, Quantities

# The capacities become coefficients. Large ones would weaken the search.
_LARGEST_CAPACITY = 1_000


@dataclass(frozen=True)
class TwoWayArcs:
    """Arc `forward[i]` is opposite to `backward[i]`. Both have the lower bound 0."""

    network: Network
    forward: Ints
    backward: Ints

    @classmethod
    def among(cls, network: Network, allowed: Mask) -> "TwoWayArcs":
        fits = (network.lower == 0) & (network.upper > 1) & (network.upper <= _LARGEST_CAPACITY)
        arcs = np.flatnonzero(allowed & fits & (network.tails != network.heads))
        waiting: dict[tuple[int, int], int] = {}
        pairs = []
        ends = network.tails[arcs].tolist(), network.heads[arcs].tolist()
        for arc, tail, head in zip(arcs.tolist(), *ends, strict=True):
            if (head, tail) in waiting:
                pairs.append((waiting.pop((head, tail)), arc))
            else:
                waiting[tail, head] = arc
        return cls(network, *np.array(pairs, dtype=np.int64).reshape(-1, 2).T)

    @property
    def netted(self) -> Network:
        """The forward arc carries the difference, which may be negative."""
        network = self.network
        return replace(
            network,
            lower=assigned(network.lower, self.forward, -network.upper[self.backward]),
            upper=assigned(network.upper, self.backward, 0),
        )

    def unnetted(self, net: Quantities) -> Quantities:
        """The arcs' own ranges. Those in pairs have no variable."""
        variable = assigned(net.variable, self.forward, -1)
        return Quantities(self.network.lower, self.network.upper, variable)

    def add_supports(self, model: Model, net: Quantities, used: Quantities) -> Quantities:
        """Each arc in use carries from 1 to its capacity, and that bounds the difference."""
        variable, upper = used.variable.copy(), self.network.upper.tolist()
        for there, back in zip(self.forward.tolist(), self.backward.tolist(), strict=True):
            variable[there], variable[back] = a, b = model.add_variables([1, 1])
            difference, offset = int(net.variable[there]), upper[back]
            model.add_row({difference: 1, a: -upper[there], b: 1}, None, offset)
            model.add_row({difference: 1, a: -1, b: upper[back]}, offset, None)
        return replace(used, variable=variable)

    def flow(self, net: Ints, used: Ints) -> Ints:
        """The least flow with these differences and supports."""
        difference = net[self.forward]
        back = used[self.backward] * np.maximum(1, used[self.forward] - difference)
        return assigned(assigned(net, self.forward, difference + back), self.backward, back)
