"""Solve a model with some of its variables held fixed, several such choices side by side."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints
from flowrobust.modelling.attempt import LP, OLD_PROPAGATOR, Attempt, copy_of, running, translate
from flowrobust.modelling.model import Model


class Outcome(NamedTuple):
    solution: Ints | None
    is_exhausted: bool


class Subproblems:
    def __init__(self, model: Model) -> None:
        self._problem, self._constant = translate(model), model.constant
        self._least = model.span(model.objective)[0]
        self._strategy = {**LP, **OLD_PROPAGATOR} if model.has_wide_ranges else LP

    def solve(
        self, choices: Sequence[Mapping[int, int]], at_most: int, effort: float, seed: int
    ) -> list[Outcome]:
        """For each choice of held values, the best solution found that costs `at_most` or less."""
        clock.check()
        attempts = []
        for held in choices:
            problem = copy_of(self._problem)
            problem.objective.domain.extend(
                [self._least, max(self._least, at_most - self._constant)]
            )
            for variable, value in held.items():
                domain = problem.variables[variable].domain
                domain[0] = domain[1] = value
            attempts.append(Attempt(problem, self._strategy, effort, seed, None))
        with running(attempts):
            for attempt in attempts:
                while not attempt.wait():
                    pass
        return [
            Outcome(
                np.array(list(each.response.solution)) if each.has_solution else None,
                each.status in ("OPTIMAL", "INFEASIBLE"),
            )
            for each in attempts
        ]
