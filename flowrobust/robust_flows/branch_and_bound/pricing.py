"""An exact bound on coupled flows from any node potentials, good or bad.

Potential differences sum to nothing over a circulation, and to a constant over a flow. So they can
be added to the costs, as can a price on the budget. After that, dropping conservation and the
budget only lowers the optimum, and leaves one convex function of x for each arc.
"""

from collections.abc import Callable

import numpy as np

from flowrobust.base.arrays import Ints, Mask, dot
from flowrobust.robust_flows.branch_and_bound.coupled import CoupledFlows
from flowrobust.robust_flows.branch_and_bound.relaxation import Floats

_FINEST, _COARSEST = 2**24, 2**8


def _largest_price(flows: CoupledFlows) -> int:
    """With weights, potentials and prices up to this, no sum below passes 64 bits."""
    widest = max(int(flows.upper.max()), int(flows.nominal.upper.max())) + 1
    return 2**59 // (widest * (flows.weights.size + flows.nominal.arc_count))


def _resolution(flows: CoupledFlows) -> int:
    """Into how many steps a unit of cost is cut."""
    largest_potential = int(flows.weights.max()) * len(flows.weights) * flows.nominal.node_count
    return min(_FINEST, _largest_price(flows) // max(1, largest_potential))


def can_price(flows: CoupledFlows) -> bool:
    arrays = flows.nominal.upper, flows.prices, flows.upper, flows.weights
    return all(each.dtype != object for each in arrays) and _resolution(flows) >= _COARSEST


class Pricing:
    """`bound` holds for all plans whose x lies between `lower` and `upper`."""

    def __init__(
        self, flows: CoupledFlows, potentials: Floats, budget_price: float, lower: Ints, upper: Ints
    ) -> None:
        network, self._unit, largest = flows.nominal, _resolution(flows), _largest_price(flows)
        self._lower, self._upper = lower, upper
        levels = _whole(potentials * self._unit, -largest, largest)
        dearest = max(1, int(abs(flows.prices).max()))
        price = int(_whole(np.array(budget_price * self._unit), 0, largest // dearest))
        costs = levels[:, network.tails] - levels[:, network.heads]
        self._nominal_costs, self._costs = costs[0] + price * flows.prices, costs[1:]
        self._weights = flows.weights * self._unit
        # The best y is the nearest to x, unless its cost outweighs the distance.
        self._low = np.where(self._costs < -self._weights, flows.upper, flows.lower)
        self._high = np.where(self._costs > self._weights, flows.lower, flows.upper)
        self._best = _first(lambda x: self._slope(x) >= 0, lower, upper)
        self._least = self._value(self._best)
        paid = dot(levels[0], network.supply) + price * flows.budget
        self._total = int(self._least.sum()) - paid
        self.bound = -(-self._total // self._unit)
        self.fractional_bound = self._total / self._unit

    def _value(self, x: Ints) -> Ints:
        change = np.minimum(np.maximum(x, self._low), self._high) - x
        repairs = (self._weights * abs(change) + self._costs * change).sum(axis=0)
        value: Ints = repairs + self._nominal_costs * x
        return value

    def _slope(self, x: Ints) -> Ints:
        below = (x < self._low) * (-self._weights - self._costs)
        above = (x >= self._high) * (self._weights - self._costs)
        slope: Ints = (below + above).sum(axis=0) + self._nominal_costs
        return slope

    def narrowed(self, at_most: int) -> tuple[Ints, Ints]:
        """The bounds on x in plans that cost `at_most`: no one arc can use up more than the gap."""
        ceiling = self._least + min(at_most * self._unit - self._total, 2**62)
        return (
            _first(lambda x: self._value(x) <= ceiling, self._lower, self._best),
            _first(lambda x: self._value(x + 1) > ceiling, self._best, self._upper),
        )


def _whole(values: Floats, least: int, most: int) -> Ints:
    rounded = np.rint(np.clip(np.nan_to_num(values), -(2.0**62), 2.0**62)).astype(np.int64)
    return np.clip(rounded, least, most)


def _first(holds: Callable[[Ints], Mask], low: Ints, high: Ints) -> Ints:
    """For each entry, the least value from `low` on at which `holds` turns true, or else `high`."""
    while (is_open := low < high).any():
        middle = (low + high) // 2
        found = holds(middle)
        low, high = np.where(is_open & ~found, middle + 1, low), np.where(found, middle, high)
    return low
