"""Improve a `struct` plan by solving again in one part of the network at a time.

A tree search is slow to find good plans, and cuts off little without one. This proves nothing.
"""

from collections.abc import Callable
from itertools import count
from random import Random

from flowrobust.approaches.plan_model import PlanModel
from flowrobust.approaches.protocol import Progress, Request, Turns
from flowrobust.base.arrays import Mask
from flowrobust.base.exact import Number
from flowrobust.modelling.subproblems import Subproblems

_SIDE_BY_SIDE = 2
_FIRST_SIZE, _SMALLEST_SIZE, _LARGEST_SHARE = 30.0, 8, 0.75
_EFFORT_OF_A_PART = 0.15
_STEPS, _SWEEPS_IN_VAIN = 100, 6
# An easy model is solved at the first try. After that, the tree search loses much by a restart.
_FIRST_TRY, _FIRST_TREE, _GROWTH = 0.25, 64.0, 4


def turns(
    plans: PlanModel,
    unit: Number,
    nearby: Callable[[Random, int], Mask],
    request: Request,
    progress: Progress,
) -> Turns:
    """The model's objective times `unit` is the score in `progress`."""
    yield _FIRST_TRY
    rng, subproblems, size = Random(request.seed), Subproblems(plans.model), _FIRST_SIZE
    for scale in (_GROWTH**index for index in count()):
        in_vain = 0.0
        for _ in range(_STEPS * scale):
            plan = progress.plan
            assert plan
            if progress.settles(request.threshold) or size > _LARGEST_SHARE * len(plan.nominal):
                break
            parts = [plans.supports_of(plan, ~nearby(rng, int(size))) for _ in range(_SIDE_BY_SIDE)]
            better = progress.at_most(unit)
            for outcome in subproblems.solve(parts, better, _EFFORT_OF_A_PART, rng.getrandbits(30)):
                size = max(_SMALLEST_SIZE, size * (1.1 if outcome.is_exhausted else 0.85))
                if outcome.solution is not None:
                    progress.offer(plans.plan(outcome.solution))
            progress.report()
            swept = _SIDE_BY_SIDE * size / len(plan.nominal)
            in_vain = in_vain + swept if progress.plan is plan else 0
            if in_vain > _SWEEPS_IN_VAIN * scale:
                break
        yield _FIRST_TREE * scale
