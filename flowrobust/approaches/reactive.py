"""Reactive: the nominal solution is given, and each scenario is repaired alone."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flowrobust.approaches.protocol import (
    Plan,
    Progress,
    Request,
    RobustProblem,
    weighted_sum,
    worst_distance,
)
from flowrobust.approaches.search import least_solution_cost
from flowrobust.base import clock
from flowrobust.base.arrays import Ints


def solve(problem: RobustProblem, request: Request, progress: Progress, given: Ints | None) -> None:
    if request.worst_case:
        progress.score = worst_distance
    if given is None:
        given = progress.optimum = problem.optimum(progress, request.seed)
    progress.plan = repaired(problem, given, request)
    perfect(problem, progress.plan, request, progress)


def nearest(problem: RobustProblem, nominal: Ints, request: Request) -> Plan:
    progress = Progress()
    solve(problem, request, progress, nominal)
    assert progress.plan
    return progress.plan


def from_the_optimum(problem: RobustProblem, request: Request, progress: Progress) -> Plan:
    """A first plan, with no search for its repairs."""
    progress.optimum = problem.optimum(progress, request.seed)
    return repaired(problem, progress.optimum, request)


def repaired(problem: RobustProblem, nominal: Ints, request: Request) -> Plan:
    repairs = []
    for index in range(len(problem.weights)):
        clock.check()
        clock.report(f"repairing scenario {index + 1} of {len(problem.weights)}")
        repairs.append(problem.repair(index, nominal))
    return Plan.of(nominal, repairs, problem.weights, request.distance)


def perfect(problem: RobustProblem, start: Plan, request: Request, progress: Progress) -> None:
    """Make every repair of `start` a nearest one. The bound is for its nominal solution only."""
    if request.distance == "val" and problem.repairs_are_nearest:
        progress.offer(start, progress.score(start))
        return
    search = _ScenarioSearch(problem, start, request, progress)
    while unproved := [
        i for i, bound in enumerate(search.bounds) if bound < search.plan.distances[i]
    ]:
        for done, index in enumerate(unproved):
            if request.threshold is not None and progress.settles(request.threshold):
                return
            clock.check()
            # An equal share of the time, so that one hard scenario does not starve the rest.
            with suppress(clock.OutOfTime), clock.limit(clock.remaining() / (len(unproved) - done)):
                search.run(index, last=len(unproved) == 1)


class _ScenarioSearch:
    def __init__(
        self, problem: RobustProblem, plan: Plan, request: Request, progress: Progress
    ) -> None:
        self.problem, self.plan, self.request, self.progress = problem, plan, request, progress
        self.bounds = [0] * len(problem.weights)

    def run(self, index: int, last: bool) -> None:
        plan, weight, threshold = self.plan, self.problem.weights[index], None
        own = weight * plan.distances[index]
        if last and self.request.threshold is not None and not self.request.worst_case:
            threshold = self.request.threshold - (plan.cost - own)
        alone = Progress(
            plan=Plan(plan.nominal, [plan.repairs[index]], [plan.distances[index]], own)
        )
        request = replace(self.request, threshold=threshold, worst_case=False)
        try:
            least_solution_cost(self.problem, plan, None, [index], request, alone)
        finally:
            self._keep(index, alone)

    def _keep(self, index: int, alone: Progress) -> None:
        assert alone.plan
        weights, nominal = self.problem.weights, self.plan.nominal
        repairs, distances = list(self.plan.repairs), list(self.plan.distances)
        repairs[index], distances[index] = alone.plan.repairs[0], alone.plan.distances[0]
        self.plan = self.progress.plan = Plan(
            nominal, repairs, distances, weighted_sum(weights, distances)
        )
        self.bounds[index] = max(
            self.bounds[index], math.ceil(Fraction(alone.bound) / weights[index])
        )
        at_best = Plan(nominal, repairs, self.bounds, weighted_sum(weights, self.bounds))
        self.progress.offer(None, self.progress.score(at_best))
