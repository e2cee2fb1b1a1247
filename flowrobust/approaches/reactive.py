"""Reactive: the nominal solution is given, and each scenario is repaired alone."""

import math
from contextlib import suppress
from dataclasses import replace

from flowrobust import clock
from flowrobust.approaches.protocol import Plan, Progress, Request, RobustProblem, weighted_sum
from flowrobust.approaches.search import improve
from flowrobust.arrays import Ints
from flowrobust.exact import Number


def solve(problem: RobustProblem, request: Request, progress: Progress, given: Ints | None) -> None:
    if given is None:
        given = progress.optimum = problem.optimum()
    progress.plan = repaired(problem, given, request)
    perfect(problem, progress.plan, request, progress)


def repaired(problem: RobustProblem, nominal: Ints, request: Request) -> Plan:
    repairs = []
    for index in range(len(problem.weights)):
        clock.check()
        clock.report(f"repairing scenario {index + 1} of {len(problem.weights)}")
        repairs.append(problem.repair(index, nominal))
    return Plan.of(nominal, repairs, problem.weights, request.distance)


def perfect(problem: RobustProblem, start: Plan, request: Request, progress: Progress) -> None:
    """Make every repair of `start`, which is the plan in `progress`, a nearest one."""
    if request.distance == "val" and problem.repairs_are_nearest:
        progress.bound = start.cost
        return
    search = _ScenarioSearch(problem, start, request, progress)
    while not progress.settles(request.threshold):
        unproved = [i for i, bound in enumerate(search.bounds) if bound < search.plan.distances[i]]
        for done, index in enumerate(unproved):
            if progress.settles(request.threshold):
                return
            clock.check()
            clock.report(f"searching scenario {index + 1} of {len(problem.weights)}")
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
        weights = self.problem.weights

        def found(better: Plan | None, bound: Number) -> None:
            if better and better.distances[0] < self.plan.distances[index]:
                repairs, distances = list(self.plan.repairs), list(self.plan.distances)
                repairs[index], distances[index] = better.repairs[0], better.distances[0]
                cost = weighted_sum(weights, distances)
                self.plan = self.progress.plan = Plan(self.plan.nominal, repairs, distances, cost)
            self.bounds[index] = max(self.bounds[index], math.ceil(bound))
            self.progress.bound = weighted_sum(weights, self.bounds)

        threshold = None
        if last and self.request.threshold is not None:
            others = self.plan.cost - weights[index] * self.plan.distances[index]
            threshold = (self.request.threshold - others) // weights[index]
        request = replace(self.request, threshold=threshold)
        improve(self.problem, self.plan, None, {index: 1}, request, found)
