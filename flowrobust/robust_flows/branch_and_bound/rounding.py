"""Whole flows near a fractional one."""

from dataclasses import replace

import numpy as np

from flowrobust.base.arrays import Ints, filled, integers, zeros
from flowrobust.flows.engines import cheapest_flow
from flowrobust.flows.network import Network
from flowrobust.robust_flows.branch_and_bound.relaxation import Floats

_STEPS = 1000


def around(network: Network, fractional: Floats) -> Network:
    """With each arc between the floor and the ceiling of its fractional flow."""
    within = np.clip(np.nan_to_num(fractional), network.lower, network.upper)
    return replace(network, lower=integers(np.floor(within)), upper=integers(np.ceil(within)))


def nearest_whole_flow(network: Network, fractional: Floats) -> Ints | None:
    """Each arc in three pieces: up to its floor, from there to its ceiling, and beyond."""
    near, count = around(network, fractional), network.arc_count
    pieces = replace(
        network.subnetwork(np.tile(np.arange(count), 3)),
        lower=np.concatenate([network.lower, zeros(2 * count)]),
        upper=np.concatenate([near.lower, near.upper - near.lower, network.upper - near.upper]),
    )
    share = np.clip(np.nan_to_num(fractional) - near.lower, 0, 1)
    steep, between = filled(count, _STEPS), integers(_STEPS * (1 - 2 * share))
    flow = cheapest_flow(pieces, np.concatenate([-steep, between, steep]), "auto")
    return None if flow is None else flow.reshape(3, count).sum(axis=0)
