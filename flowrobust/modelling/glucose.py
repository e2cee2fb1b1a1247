"""Glucose, through PySAT. `reductions` answers formulas with CaDiCaL, so the two sides of a check
share no engine.
"""

from collections.abc import Iterator, Sequence
from random import Random
from threading import Thread
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import SolverError
from flowrobust.modelling import cardinality

_POLL_SECONDS = 0.05
# A search among so few is over in a moment, and needs no thread.
_FEW_VARIABLES = 32


def models(
    count: int,
    clauses: Sequence[Sequence[int]],
    counted: Sequence[int],
    most: int,
    rng: Random | None = None,
) -> Iterator[list[int]]:
    """Values for the first `count` variables, with which the clauses can be kept with at `most` of
    `counted` true. Each comes once, in an order that `rng` scatters.
    """
    clock.check()
    if not all(clauses):
        return
    from pysat.solvers import Glucose42

    # PySAT counts variables from 1, so the complement of a variable is already its negation.
    numbered = [[literal + 1 if literal >= 0 else literal for literal in each] for each in clauses]
    if most < len(counted):
        literals = [variable + 1 for variable in counted]
        numbered += cardinality.at_most(most, literals, max(count, *literals))[0]
    solver, variables = Glucose42(bootstrap_with=numbered), range(1, count + 1)
    while True:
        if rng:
            solver.set_phases(random_literals(variables, rng))
        if not _is_satisfiable(solver):
            return
        true = set(solver.get_model() or ())
        yield [int(v in true) for v in variables]
        if not count:
            return
        solver.add_clause([-v if v in true else v for v in variables])


def random_literals(variables: range, rng: Random) -> list[int]:
    """One for each variable. The share of true ones is drawn too, so that extremes occur."""
    lean = rng.choice([0, 0.2, 0.5, 0.5, 0.8, 1])
    return [v if rng.random() < lean else -v for v in variables]


def _is_satisfiable(solver: Any) -> bool:
    clock.check()
    answer: list[bool | None] = []

    def search() -> None:
        # With `expect_interrupt`, PySAT leaves SIGINT alone and lets other threads run.
        answer.append(solver.solve_limited(expect_interrupt=True))

    if solver.nof_vars() <= _FEW_VARIABLES:
        search()
    else:
        thread = Thread(target=search, daemon=True)
        try:
            thread.start()
            while thread.is_alive():
                clock.check()
                thread.join(min(_POLL_SECONDS, clock.remaining()))
        except BaseException:
            # Glucose may take seconds to notice, so it is left behind to end by itself.
            solver.interrupt()
            raise
    if answer not in ([True], [False]):
        raise SolverError("Glucose ended without an answer")
    return answer == [True]
