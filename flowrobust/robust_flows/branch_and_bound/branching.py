"""Branch and bound for proactive `val`. Once the nominal flow is whole the repairs are min-cost
flows, so only its arcs are branched on.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count, islice

from flowrobust.approaches.protocol import Plan, Progress, Turns
from flowrobust.base.arrays import Ints, dot
from flowrobust.base.exact import Number, simplest
from flowrobust.flows.engines import cheapest_flow
from flowrobust.flows.network import Network
from flowrobust.robust_flows.branch_and_bound import rounding
from flowrobust.robust_flows.branch_and_bound.coupled import CoupledFlows
from flowrobust.robust_flows.branch_and_bound.pricing import Pricing
from flowrobust.robust_flows.branch_and_bound.pseudo_costs import Branch, PseudoCosts
from flowrobust.robust_flows.branch_and_bound.relaxation import (
    STEPS_PER_ESTIMATE,
    Estimate,
    Floats,
    Relaxation,
)

_ESTIMATES_AT_THE_ROOT, _ESTIMATES_BELOW = 80, 8
_SETTLED_GAP, _SETTLED_VIOLATION = 0.1, 0.05
# Work is counted in arcs times scenarios times steps, so that every run stops at the same place.
_WORK_PER_SECOND, _OVERHEAD_OF_A_STEP = 6e7, 3000
_FIRST_TURN, _GROWTH, _CELLS_FOR_A_FULL_TURN = 1.0, 4, 4000
_MOST_NUMBERS_KEPT = 3e7


@dataclass(frozen=True)
class _Node:
    lower: Ints
    upper: Ints
    bound: int
    state: Floats | None = None
    branch: Branch | None = None


class BranchAndBound:
    """Improves `progress`, whose costs are `unit` times those of `flows`.

    `plan_for` repairs a nominal flow. `start` holds the first plan's flows, the nominal one first.
    """

    def __init__(
        self,
        flows: CoupledFlows,
        unit: Fraction,
        start: Ints,
        plan_for: Callable[[Ints], Plan],
        progress: Progress,
        threshold: Number | None,
    ) -> None:
        self._flows, self._unit, self._plan_for = flows, unit, plan_for
        self._progress, self._threshold = progress, threshold
        changes = abs(start[1:] - start[0])
        self._relaxation = Relaxation(flows, max(1, changes.sum() / max(1, (changes > 0).sum())))
        self._state = self._relaxation.start(start[0], start[1:])
        self._open = [_Node(flows.nominal.lower, flows.nominal.upper, 0)]
        self._pseudo_costs = PseudoCosts(flows.nominal.arc_count)
        self._tried: set[bytes] = set()
        self._work = 0

    def turns(self) -> Turns:
        # On a budget, which is a knapsack, CP-SAT's cuts often do better.
        lead = 1 if self._flows.prices.any() else _GROWTH
        first = _FIRST_TURN * min(1, self._flows.weights.size / _CELLS_FOR_A_FULL_TURN)
        for effort in (first * _GROWTH**index for index in count()):
            self._advance(lead * effort)
            yield effort

    def _advance(self, effort: float) -> None:
        """Search for about so many seconds, or until the question is settled."""
        enough = self._work + effort * _WORK_PER_SECOND
        while self._open and self._work < enough and not self._progress.settles(self._threshold):
            if children := self._children(self._open.pop()):
                self._open += children
            else:
                # At the end of a dive, go on from the most promising node.
                self._open.sort(key=lambda node: -node.branch.cost if node.branch else 0)
            self._report()

    @property
    def _at_most(self) -> int:
        return self._progress.at_most(self._unit, self._threshold)

    def _report(self, *bounds: int) -> None:
        bound = min([self._at_most + 1, *bounds, *(node.bound for node in self._open)])
        self._progress.offer(None, simplest(bound * self._unit))
        self._progress.report()

    def _children(self, node: _Node) -> list[_Node]:
        network = replace(self._flows.nominal, lower=node.lower, upper=node.upper)
        if node.bound > self._at_most or (cheapest := self._cheapest(network)) is None:
            return []
        if (node.lower == node.upper).all():
            self._try(cheapest)
            return []
        estimate, pricing = self._relax(node, network)
        if node.branch:
            self._pseudo_costs.learn(node.branch, min(estimate.cost, self._at_most + 1))
        if (bound := max(node.bound, pricing.bound)) <= self._at_most:
            self._round(network, estimate.flow)
        if bound > self._at_most:
            return []
        self._state = estimate.state
        lower, upper = pricing.narrowed(self._at_most)
        if (lower == upper).all():
            return [_Node(lower, upper, bound)]
        has_room = len(self._open) * estimate.state.size < _MOST_NUMBERS_KEPT
        return [
            _Node(half.lower, half.upper, bound, estimate.state if has_room else None, half)
            for half in self._pseudo_costs.split(lower, upper, estimate, self._probe)
        ]

    def _estimates(self, start: Floats, lower: Ints, upper: Ints) -> Iterator[Estimate]:
        for estimate in self._relaxation.estimates(start, lower, upper):
            self._work += STEPS_PER_ESTIMATE * (self._flows.weights.size + _OVERHEAD_OF_A_STEP)
            yield estimate

    def _probe(self, branch: Branch) -> float:
        estimate = next(self._estimates(self._state, branch.lower, branch.upper))
        return min(estimate.cost, self._at_most + 1)

    def _relax(self, node: _Node, network: Network) -> tuple[Estimate, Pricing]:
        is_root = not self._work
        start = self._state if node.state is None else node.state
        estimates = self._estimates(start, node.lower, node.upper)
        most = _ESTIMATES_AT_THE_ROOT if is_root else _ESTIMATES_BELOW
        for number, estimate in enumerate(islice(estimates, most), start=1):
            pricing = Pricing(
                self._flows, estimate.potentials, estimate.budget_price, node.lower, node.upper
            )
            # A large root takes long, and its early estimates already give good plans.
            if is_root and number.bit_count() == 1:
                self._round(network, estimate.flow)
            self._report(max(node.bound, pricing.bound))
            is_tight = abs(estimate.cost - pricing.fractional_bound) < _SETTLED_GAP
            if pricing.bound > self._at_most or (
                is_tight and estimate.violation < _SETTLED_VIOLATION
            ):
                break
        return estimate, pricing

    def _cheapest(self, network: Network) -> Ints | None:
        """A flow within the budget, if there is one."""
        flow = cheapest_flow(network, self._flows.prices, "auto")
        return flow if flow is not None and self._affordable(flow) else None

    def _affordable(self, flow: Ints) -> bool:
        return dot(self._flows.prices, flow) <= self._flows.budget

    def _round(self, network: Network, fractional: Floats) -> None:
        nearest = rounding.nearest_whole_flow(network, fractional)
        if nearest is not None and not self._affordable(nearest):
            # Between the floors and the ceilings, some flow is as cheap as the fractional one.
            nearest = self._cheapest(rounding.around(network, fractional))
        if nearest is not None:
            self._try(nearest)

    def _try(self, flow: Ints) -> None:
        if (key := flow.tobytes()) not in self._tried:
            if len(self._tried) * len(flow) < _MOST_NUMBERS_KEPT / 10:
                self._tried.add(key)
            self._progress.offer(self._plan_for(flow))
