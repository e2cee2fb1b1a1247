"""How few arcs a flow can use: the partition bound of fixed-charge flows, and a flow to match.

The arcs in use join the nodes into groups, and the supplies in each group sum to zero. A group of k
nodes needs k - 1 arcs. So a flow uses at least as many arcs as there are nodes with a supply, less
the most zero-sum groups that those supplies can be split into.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from flowrobust.base.arrays import Ints, Mask, assigned, filled, integers, sum_by
from flowrobust.flows.engines import cheapest_flow
from flowrobust.flows.graph_search import weak_components
from flowrobust.flows.network import Network
from flowrobust.robust_flows.seating import connected_split
from flowrobust.robust_flows.tighten import propagate
from flowrobust.robust_flows.zero_sums import Span

_MOST_ARCS_FOR_A_GUESS = 20_000


class _Bound(NamedTuple):
    """The nodes of a `pool` count as one. Each seating gives the `holders` among them a group."""

    fewest_arcs: int
    counted: Mask
    pool: Ints
    holders: Ints
    seatings: list[Ints]


class Sparsity:
    """The bound for a network with finite bounds, of which only the `optional` arcs are counted."""

    def __init__(self, network: Network, optional: Mask) -> None:
        self._network, self._optional = network, optional
        uncounted = ~optional & (network.lower < network.upper)
        later = _later_in_a_chain(network, optional)
        # A free arc that is not counted can pool the supplies at its ends. Or it can be cut, and
        # give each end leeway of its own. Both only add flows, and neither bound is always better.
        may_cut = bool(uncounted.any() and (network.upper[optional] > 1).any())
        ways = [
            (uncounted | later, np.zeros_like(later)),
            *[(later, uncounted)] * may_cut,
        ]
        bounds = filter(None, (self._bound(pooled, cut) for pooled, cut in ways))
        self._best = max(bounds, key=lambda bound: bound.fewest_arcs)
        self.fewest_arcs, self.counted = self._best.fewest_arcs, self._best.counted

    def _bound(self, pooled: Mask, cut: Mask) -> _Bound | None:
        network, nodes = self._network, self._network.node_count
        pool = weak_components(nodes, network.tails[pooled], network.heads[pooled])
        tails, heads = pool[network.tails], pool[network.heads]
        counted = self._optional & (tails != heads)
        low = high = sum_by(pool, network.excess(network.lower), nodes)
        if cut.any():
            room = (network.upper - network.lower)[cut]
            low, high = (
                low - sum_by(tails[cut], room, nodes),
                high + sum_by(heads[cut], room, nodes),
            )
        is_holder = np.zeros(nodes, dtype=bool)
        is_holder[tails[counted]] = is_holder[heads[counted]] = True
        is_holder &= (low != 0) | (high != 0)
        # Where the flow must pass other nodes on its way, the bound is too weak to search for.
        is_direct = (
            2 * (is_holder[tails[counted]] & is_holder[heads[counted]]).sum() > counted.sum()
        )
        if cut.any() and (not is_direct or ((low <= 0) & (high >= 0))[is_holder].any()):
            return None
        holders = np.flatnonzero(is_holder)
        amounts = [*map(Span, low[holders].tolist(), high[holders].tolist())]
        links = partial(_links, holders, is_holder, tails[counted], heads[counted])
        seatings, most = connected_split(amounts, links if is_direct else None)
        return _Bound(len(amounts) - most, counted, pool, holders, seatings)

    def flow(self) -> Ints | None:
        """A flow with few arcs, if one is found. It need not meet the bound."""
        if self._network.arc_count > _MOST_ARCS_FOR_A_GUESS:
            return None
        flows = self._flows_in_groups()
        if not any(each.any() for each in self._best.seatings) and (
            narrowed := self._through_the_widest()
        ):
            optional = self._optional & (narrowed.lower == 0) & (narrowed.upper > 0)
            flows += Sparsity(narrowed, optional)._flows_in_groups()
        return min(flows, key=np.count_nonzero, default=None)

    def _through_the_widest(self) -> Network | None:
        """A guess: the largest amount takes as few arcs as will carry it. Their far ends then have
        amounts of their own, which may form groups.
        """
        network = self._network
        excess, free = network.excess(network.lower), network.lower < network.upper
        hub = int(np.argmax(abs(excess)))
        near = network.tails if excess[hub] > 0 else network.heads
        arcs = np.flatnonzero(free & (near == hub))
        if len(arcs) < 2 or not self._optional[arcs].all():
            return None
        arcs = arcs[np.argsort(-network.upper[arcs], kind="stable")]
        needed = 1 + int((np.cumsum(network.upper[arcs]) < abs(excess[hub])).sum())
        if needed < 2:
            return None
        narrowed = replace(
            network,
            lower=assigned(network.lower, arcs[:needed], 1),
            upper=assigned(network.upper, arcs[needed:], 0),
        )
        is_feasible = cheapest_flow(narrowed, integers(free), "auto") is not None
        return propagate(narrowed) if is_feasible else None

    def _flows_in_groups(self) -> list[Ints]:
        flows = map(self._flow_within, self._best.seatings if self.fewest_arcs >= 2 else [])
        return [flow for flow in flows if flow is not None]

    def _flow_within(self, seating: Ints) -> Ints | None:
        """If the groups cannot keep to themselves, as little as can be passes between them."""
        network, pool = self._network, self._best.pool
        group = assigned(filled(network.node_count, -1), self._best.holders, seating)
        start, end = group[pool[network.tails]], group[pool[network.heads]]
        between = self.counted & (start != end) & (start >= 0) & (end >= 0)
        apart = replace(network, upper=np.where(between, network.lower, network.upper))
        # The network simplex ends on a forest, which OR-Tools' cost scaling does not promise.
        if (flow := cheapest_flow(apart, integers(self._optional), "networkx")) is not None:
            return flow
        dear = integers(self._optional + between * network.node_count)
        return cheapest_flow(network, dear, "networkx")


def _links(holders: Ints, is_holder: Mask, tails: Ints, heads: Ints) -> Mask:
    """Which holders these arcs can join, directly or through nodes that hold nothing."""
    between_others = ~is_holder[tails] & ~is_holder[heads]
    blob = weak_components(len(is_holder), tails[between_others], heads[between_others])
    ends, far = np.append(tails, heads), blob[np.append(heads, tails)]
    touches = np.zeros((len(holders), len(is_holder)), dtype=bool)
    touches[np.searchsorted(holders, ends[is_holder[ends]]), far[is_holder[ends]]] = True
    others = touches[:, np.setdiff1d(far, blob[holders])]
    links: Mask = touches[:, blob[holders]] | others @ others.T
    return links


def _later_in_a_chain(network: Network, optional: Mask) -> Mask:
    """Arcs that carry just what one other arc brings, so that only the first of a chain counts."""
    free = network.lower < network.upper
    entering, leaving = (
        np.bincount(ends[free], minlength=network.node_count)
        for ends in (network.heads, network.tails)
    )
    passes_on = (entering == 1) & (leaving == 1) & (network.excess(network.lower) == 0)
    passes_on[network.heads[free & ~optional]] = False
    later: Mask = optional & passes_on[network.tails]
    return later
