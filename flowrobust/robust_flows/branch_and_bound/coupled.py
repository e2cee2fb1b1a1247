"""The proactive `val` problem of a flow network, as arrays."""

from dataclasses import dataclass

from flowrobust.base.arrays import Ints
from flowrobust.flows.network import Network


@dataclass(frozen=True)
class CoupledFlows:
    """Minimise the sum of `weights * |y - x|`, which has a row for each scenario.

    x is a flow of `nominal` with `prices . x <= budget`. Each row of y is a flow with the same
    supplies, between `lower` and `upper`. All bounds are finite.
    """

    nominal: Network
    prices: Ints
    budget: int
    lower: Ints
    upper: Ints
    weights: Ints
