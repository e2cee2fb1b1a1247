"""Narrow each arc's range before a search. No step looks at anything but the network."""

from dataclasses import replace

import numpy as np

from flowrobust.base.arrays import Ints, assigned, integers, sum_by
from flowrobust.base.errors import SolverError
from flowrobust.flows import graph_search
from flowrobust.flows.network import Network, total_supply

# Round a cycle, propagation may gain one unit a round for ever; stopping early is always sound.
_PROPAGATION_ROUNDS = 30


def reduced_costs(network: Network, costs: Ints, optimal: Ints) -> Ints:
    """Costs shifted so that no step away from `optimal` has a negative one."""
    lengths = np.concatenate([costs[network.has_room(optimal)], -costs[optimal > network.lower]])
    try:
        potential = graph_search.potentials(
            network.node_count, *network.residual_arcs(optimal), lengths
        )
    except ArithmeticError:
        raise SolverError("the flow engine called a flow optimal that can be improved") from None
    return integers(costs + potential[network.tails] - potential[network.heads])


def within_budget(network: Network, reduced: Ints, optimal: Ints, slack: int) -> Network:
    """Bounds for flows that cost at most `slack` more than `optimal`.

    A flow's extra cost is the sum of |reduced cost| * |flow - optimal| over the arcs, so no single
    term may pass the slack. With no slack this is exactly the set of optimal flows.
    """
    priced = np.flatnonzero(reduced != 0)
    reach = integers([slack // price for price in np.abs(reduced[priced]).tolist()])
    near = network.subnetwork(priced).capped(optimal[priced] + reach)
    lower = np.maximum(near.lower, optimal[priced] - reach)
    return replace(
        network,
        lower=assigned(network.lower, priced, lower),
        upper=assigned(network.upper, priced, near.upper),
        unbounded=network.unbounded & (reduced == 0),
    )


def fix_acyclic_arcs(network: Network, feasible: Ints) -> Network:
    """Two feasible flows differ by residual cycles, so an arc on none of them never changes."""
    component = graph_search.strong_components(network.node_count, *network.residual_arcs(feasible))
    fixed = component[network.tails] != component[network.heads]
    return replace(
        network,
        lower=np.where(fixed, feasible, network.lower),
        upper=np.where(fixed, feasible, network.upper),
        unbounded=network.unbounded & ~fixed,
    )


def bound_off_free_cycles(network: Network) -> Network:
    """Finite bounds for all arcs but those on a cycle of unbounded ones. No flow is lost.

    Every unit on any other arc comes from a supply, or goes round a cycle with a bounded arc.
    """
    free = network.subnetwork(network.unbounded)
    component = graph_search.strong_components(network.node_count, free.tails, free.heads)
    on_cycle = network.unbounded & (component[network.tails] == component[network.heads])
    room = int((network.upper - network.lower)[~network.unbounded].sum())
    capped = network.capped_above_lower(total_supply(network.excess(network.lower)) + room)
    return replace(capped, unbounded=on_cycle)


def without_spare_cycles(network: Network, needed: Ints, spare: int) -> Network:
    """Finite bounds, given that a cycle may be removed when all its arcs are above `needed`.

    Above the lower bounds, a flow splits into unit paths, as many as there is supply left, and unit
    cycles. Remove cycles while possible. Each one left has an arc at `needed` or below, and an arc
    can be that for at most `needed - lower` of them.
    """
    free = network.has_room(network.lower)
    cycles = spare + int(np.maximum(needed - network.lower, 0)[free].sum())
    return network.capped_above_lower(total_supply(network.excess(network.lower)) + cycles)


def propagate(network: Network) -> Network:
    """Narrow finite bounds by conservation: an arc carries what the others at its ends leave it."""
    free = np.flatnonzero((network.lower < network.upper) & (network.tails != network.heads))
    tails, heads, base = network.tails[free], network.heads[free], network.lower[free]
    supply, count = network.excess(network.lower), network.node_count
    high = network.upper[free] - base
    low = np.zeros_like(high)
    for _ in range(_PROPAGATION_ROUNDS):
        spare_out = supply + sum_by(heads, high, count) - sum_by(tails, low, count)
        spare_in = sum_by(tails, high, count) - sum_by(heads, low, count) - supply
        new_high = np.minimum(high, low + np.minimum(spare_out[tails], spare_in[heads]))
        new_low = np.maximum(low, high - np.minimum(spare_in[tails], spare_out[heads]))
        if (new_low == low).all() and (new_high == high).all():
            break
        low, high = new_low, new_high
    return replace(
        network,
        lower=assigned(network.lower, free, base + low),
        upper=assigned(network.upper, free, base + high),
    )
