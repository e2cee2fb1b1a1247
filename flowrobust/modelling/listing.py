"""List a model's solutions, starting with some that are far apart."""

import math
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints
from flowrobust.base.errors import SolverError
from flowrobust.modelling.attempt import (
    CORES,
    LP,
    OLD_PROPAGATOR,
    Attempt,
    Strategy,
    translate,
)
from flowrobust.modelling.maxsat import WeightedClauses
from flowrobust.modelling.model import Model

_RANDOM_POLARITY = 2
_EVERY_SOLUTION: Strategy = {**OLD_PROPAGATOR, "symmetry_level": 0}
_FRESH_START: Strategy = {
    **_EVERY_SOLUTION,
    **CORES,
    "keep_all_feasible_solutions_in_presolve": True,
    "permute_variable_randomly": True,
    "initial_polarity": _RANDOM_POLARITY,
}
_LISTING: Strategy = {**_EVERY_SOLUTION, **LP, "enumerate_all_solutions": True}
# In a small model these often take longer than the search that they are to shorten.
_UNPREPARED: Strategy = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
}
_EFFORT_UNPREPARED = 0.03
_FEW_VARIABLES, _SMALL = 40, 1_000
_FIRST_BATCH = 80
_FRESH_STARTS = 16
_REPEATS_TO_GIVE_UP = 2


def solutions(model: Model, at_most: int, seed: int) -> Iterator[Ints]:
    """Every solution that costs `at_most` or less, some of them more than once."""
    least, most = model.span(model.objective)
    if least > (most := min(most, at_most - model.constant)):
        return
    rng, clauses = Random(seed), WeightedClauses.of(model)
    if clauses and clauses.is_near(at_most):
        yield from clauses.solutions(at_most, rng)
        return
    problem = translate(model)
    objective = problem.objective
    objective.domain.extend([least, most])
    # A listing varies only its last choices for a long time.
    if len(model.upper) > _FEW_VARIABLES:
        yield from _fresh_starts(problem, rng)
    budget = problem.constraints.add().linear
    for part in ("vars", "coeffs", "domain"):
        getattr(budget, part).extend(list(getattr(objective, part)))
    problem.clear_objective()
    wanted = _FIRST_BATCH
    while True:
        batch = _run(problem, _LISTING, wanted, seed)
        rng.shuffle(batch)
        yield from batch
        if len(batch) < wanted:
            return
        wanted *= 8


def _fresh_starts(problem: Any, rng: Random) -> Iterator[Ints]:
    seen: set[bytes] = set()
    for start in range(_FRESH_STARTS):
        if start - len(seen) >= _REPEATS_TO_GIVE_UP:
            return
        for solution in _run(problem, _FRESH_START, 1, rng.getrandbits(30)):
            seen.add(solution.tobytes())
            yield solution


def _run(problem: Any, strategy: Strategy, wanted: int, seed: int) -> list[Ints]:
    """So many solutions, or all there are."""
    first = [({**strategy, **_UNPREPARED}, _EFFORT_UNPREPARED)] * (len(problem.variables) <= _SMALL)
    for settings, effort in (*first, (strategy, math.inf)):
        clock.check()
        attempt = Attempt(problem, settings, effort, seed, wanted).finish()
        if attempt.status in ("OPTIMAL", "INFEASIBLE") or len(attempt.solutions) == wanted:
            return [np.array(solution, dtype=np.int64) for solution in attempt.solutions]
    raise SolverError(f"CP-SAT failed: {attempt.status}")
