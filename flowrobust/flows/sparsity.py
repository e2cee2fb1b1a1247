"""How few arcs a flow can use: the partition bound of fixed-charge flows, and a flow to match.

The arcs in use join the nodes into groups, and the supplies in each group sum to zero. A group of k
nodes needs k - 1 arcs. So a flow uses at least as many arcs as there are nodes with a supply, less
the most zero-sum groups that those supplies can be split into.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from flowrobust import clock
from flowrobust.arrays import Ints, Mask, integers, sum_by
from flowrobust.flows.engines import cheapest_flow
from flowrobust.flows.graph_search import weak_components
from flowrobust.flows.network import Network

# The exact split looks at every sub-multiset of the supplies.
_MOST_SUBSETS = 4_000_000
_MOST_ARCS_FOR_A_GUESS = 5_000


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
        amounts = supplies[self._holders].tolist()
        self._groups = zero_sum_groups(amounts)
        if self._groups is None:
            most_groups = min(sum(a > 0 for a in amounts), sum(a < 0 for a in amounts))
        else:
            most_groups = len(set(self._groups))
        self.fewest_arcs = len(amounts) - most_groups

    def flow(self) -> Ints | None:
        """A flow that keeps the groups apart, if there is one. It need not meet the bound."""
        network = self._network
        if self.fewest_arcs < 2 or not self._groups or network.arc_count > _MOST_ARCS_FOR_A_GUESS:
            return None
        group = np.full(network.node_count, -1)
        group[self._holders] = self._groups
        start, end = group[self._pool[network.tails]], group[self._pool[network.heads]]
        between = (start != end) & (start >= 0) & (end >= 0)
        apart = replace(network, upper=np.where(between, network.lower, network.upper))
        # The network simplex ends on a forest, which OR-Tools' cost scaling does not promise.
        return cheapest_flow(apart, integers(self.counted), "networkx")


def zero_sum_groups(amounts: Sequence[int]) -> list[int] | None:
    """A group number for each amount, in a split into the most groups; None if there are too many.

    The amounts are not zero and sum to zero. Such a split is a longest chain of zero-sum subsets.
    """
    if min(sum(a > 0 for a in amounts), sum(a < 0 for a in amounts)) <= 1:
        return [0] * len(amounts)
    counts = Counter(amounts)
    shape = [count + 1 for count in counts.values()]
    if math.prod(shape) > _MOST_SUBSETS:
        return None
    sums = np.zeros((), dtype=integers(amounts).dtype)
    for amount, count in counts.items():
        sums = np.add.outer(sums, integers([taken * amount for taken in range(count + 1)]))
    balanced = sums == 0
    # chain_ends[k] marks the subsets that split into k zero-sum groups or more.
    chain_ends = [balanced]
    while (longer := _strict_supersets(chain_ends[-1]) & balanced).any():
        clock.check()
        chain_ends.append(longer)
    groups: dict[int, list[int]] = {amount: [] for amount in counts}
    left = np.array(shape) - 1
    for number, ends in enumerate(reversed(chain_ends[:-1])):
        rest = np.argwhere(ends[tuple(slice(count + 1) for count in left)])[0]
        for amount, taken in zip(counts, left - rest, strict=True):
            groups[amount] += [number] * taken
        left = rest
    return [groups[amount].pop() for amount in amounts]


def _strict_supersets(marked: Mask) -> Mask:
    above, stride = np.zeros_like(marked), marked.size
    for choices in marked.shape:
        stride //= choices
        reached, start = above.reshape(-1, choices, stride), marked.reshape(-1, choices, stride)
        for taken in range(choices - 1):
            reached[:, taken + 1] |= reached[:, taken] | start[:, taken]
    return above
