"""Choose the arc to branch on, by how much branching on each has raised the cost before."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flowrobust.base.arrays import Ints
from flowrobust.robust_flows.branch_and_bound.relaxation import Estimate

_PROBES = 2
_NEARLY_WHOLE = 0.1
_TRUST_IN_UNTRIED = 0.4


class Branch(NamedTuple):
    """The bounds that push `arc` down or up by `distance`, from an estimate of this `cost`."""

    lower: Ints
    upper: Ints
    arc: int
    is_up: int
    distance: float
    cost: float


class PseudoCosts:
    def __init__(self, arc_count: int) -> None:
        self._gains, self._counts = np.zeros((2, arc_count)), np.zeros((2, arc_count))

    def learn(self, branch: Branch, cost: float) -> None:
        gain = max(0.0, cost - branch.cost) / max(branch.distance, _NEARLY_WHOLE)
        self._gains[branch.is_up, branch.arc] += gain
        self._counts[branch.is_up, branch.arc] += 1

    def split(
        self, lower: Ints, upper: Ints, estimate: Estimate, probe: Callable[[Branch], float]
    ) -> list[Branch]:
        """Two halves of these bounds, the more promising last. `probe` guesses a half's cost."""
        flow, is_free = np.clip(np.nan_to_num(estimate.flow), lower, upper), lower < upper
        cut = np.minimum(flow.astype(np.int64), upper - 1)
        distances = np.array([flow - cut, cut + 1 - flow])
        is_fractional = is_free & (distances.min(axis=0) > _NEARLY_WHOLE)

        def halves(arc: int) -> list[Branch]:
            below, above = upper.copy(), lower.copy()
            below[arc], above[arc] = cut[arc], cut[arc] + 1
            return [
                Branch(*bounds, arc, is_up, float(distances[is_up, arc]), estimate.cost)
                for is_up, bounds in enumerate([(lower, below), (above, upper)])
            ]

        # Until an arc has a record, it counts for as much as the scenarios that follow it.
        following = (1 + estimate.followers) / (1 + estimate.followers.max())
        promise = distances.min(axis=0) * following
        untried = np.flatnonzero(is_fractional & ~self._counts.all(axis=0))
        for arc in untried[np.argsort(-promise[untried], kind="stable")][:_PROBES].tolist():
            for branch in halves(arc):
                self.learn(branch, probe(branch))
        tried, rates = self._counts > 0, self._gains / np.maximum(self._counts, 1)
        usual = rates[tried].mean() if tried.any() else 1.0
        gains = np.where(tried, rates, _TRUST_IN_UNTRIED * usual * following) * distances
        score = (gains + 0.01).prod(axis=0) if is_fractional.any() else promise
        arc = int(np.where(is_fractional if is_fractional.any() else is_free, score, -1).argmax())
        return halves(arc)[:: 1 if gains[1, arc] < gains[0, arc] else -1]
