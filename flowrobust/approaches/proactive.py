"""Proactive: among the best nominal solutions, the one that the scenarios disturb least."""

from flowrobust import clock
from flowrobust.approaches import reactive
from flowrobust.approaches.protocol import Plan, Progress, Request, RobustProblem
from flowrobust.approaches.search import improve
from flowrobust.exact import Number, show


def solve(problem: RobustProblem, request: Request, progress: Progress) -> None:
    progress.optimum = problem.optimum()
    start = progress.plan = reactive.repaired(problem, progress.optimum, request)
    if progress.settles(request.threshold):
        return
    clock.report("reducing the model")
    region = problem.nominal_region(start, request.epsilon, request.distance)
    if (region.lower == region.upper).all() and (region.lower == start.nominal).all():
        # With one nominal solution to choose from, nothing ties the scenarios together.
        reactive.perfect(problem, start, request, progress)
        return

    def found(plan: Plan | None, bound: Number) -> None:
        best = progress.plan or start
        if plan and plan.cost < best.cost:
            best = progress.plan = plan
        progress.bound = max(progress.bound, bound)
        clock.report(f"searching: best {show(best.cost)}, bound {show(progress.bound)}")

    improve(problem, start, region, dict(enumerate(problem.weights)), request, found)
