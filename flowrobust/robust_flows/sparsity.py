"""How few arcs a flow can use: the partition bound of fixed-charge flows, and a flow to match.

The arcs in use join the nodes into groups, and the supplies in each group sum to zero. A group of k
nodes needs k - 1 arcs. So a flow uses at least as many arcs as there are nodes with a supply, less
the most zero-sum groups that those supplies can be split into.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from flowrobust.base.arrays import Ints, Mask, integers, sum_by
from flowrobust.flows.engines import cheapest_flow
from flowrobust.flows.graph_search import weak_components
from flowrobust.flows.network import Network
from flowrobust.robust_flows.zero_sums import best_split

_MOST_ARCS_FOR_A_GUESS = 20_000


class Sparsity:
    """The bound for a network with finite bounds, of which only the `optional` arcs are counted."""

    def __init__(self, network: Network, optional: Mask) -> None:
        self._network = network
        # Free arcs that are not counted pool the supplies at their two ends.
        uncounted = network.subnetwork(~optional & (network.lower < network.upper))
        self._pool = weak_components(network.node_count, uncounted.tails, uncounted.heads)
        self.counted = optional & (self._pool[network.tails] != self._pool[network.heads])
        supplies = sum_by(self._pool, network.excess(network.lower), network.node_count)
        self._holders = np.flatnonzero(supplies)
        self._amounts = supplies[self._holders].tolist()
        # Where the flow must pass other nodes on its way, the bound is too weak to search for.
        ends = self._pool[network.tails[self.counted]], self._pool[network.heads[self.counted]]
        direct = (supplies[ends[0]] != 0) & (supplies[ends[1]] != 0)
        self._groups, most = best_split(self._amounts, search=2 * direct.sum() > len(direct))
        self.fewest_arcs = len(self._amounts) - most

    def flow(self) -> Ints | None:
        """A flow that keeps the groups apart, if there is one. It need not meet the bound."""
        network = self._network
        if self.fewest_arcs < 2 or network.arc_count > _MOST_ARCS_FOR_A_GUESS:
            return None
        group = np.full(network.node_count, -1)
        numbers = defaultdict(list)
        for number, amounts in enumerate(self._groups):
            for amount in amounts:
                numbers[amount].append(number)
        group[self._holders] = [numbers[amount].pop() for amount in self._amounts]
        start, end = group[self._pool[network.tails]], group[self._pool[network.heads]]
        between = (start != end) & (start >= 0) & (end >= 0)
        apart = replace(network, upper=np.where(between, network.lower, network.upper))
        # The network simplex ends on a forest, which OR-Tools' cost scaling does not promise.
        return cheapest_flow(apart, integers(self.counted), "networkx")
