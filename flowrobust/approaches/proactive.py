"""Proactive: among the best nominal solutions, the one that the scenarios disturb least."""

from flowrobust.approaches import reactive
from flowrobust.approaches.plan_model import keep_for
from flowrobust.approaches.protocol import (
    Progress,
    Request,
    RobustProblem,
    slack_for,
    worst_distance,
)
from flowrobust.approaches.search import least_solution_cost, reaches_within
from flowrobust.base import clock


def solve(problem: RobustProblem, request: Request, progress: Progress) -> None:
    if request.worst_case:
        progress.score = worst_distance
    start = progress.plan = reactive.from_the_optimum(problem, request, progress)
    if progress.settles(request.threshold):
        return
    clock.report("reducing the model")
    scenarios = range(len(problem.weights))
    reach = max(
        reaches_within(problem, scenarios, progress.score(start), request.worst_case).values()
    )
    slack = slack_for(problem, start.nominal, request.epsilon)
    region = problem.nominal_region(start.nominal, slack, keep_for(request.distance), reach)
    if (region.lower == region.upper).all() and (region.lower == start.nominal).all():
        # With one nominal solution to choose from, nothing ties the scenarios together.
        reactive.perfect(problem, start, request, progress)
        return
    least_solution_cost(problem, start, region, scenarios, request, progress)
    if request.worst_case and request.threshold is None:
        # The search had no reason to keep any repair but the worst one near.
        progress.plan = reactive.nearest(problem, progress.plan.nominal, request)
