"""Glucose, through PySAT. `reductions` answers formulas with CaDiCaL, so the two sides of a check
share no engine.
"""

from collections.abc import Sequence
from threading import Thread

from flowrobust.base import clock
from flowrobust.base.errors import SolverError
from flowrobust.modelling import cardinality

_POLL_SECONDS = 0.05


def satisfy(
    count: int, clauses: Sequence[Sequence[int]], counted: Sequence[int], most: int
) -> list[int] | None:
    """Values for `count` variables that keep the clauses, with at `most` of `counted` true."""
    clock.check()
    if not all(clauses):
        return None
    if not clauses:
        return [0] * count
    from pysat.solvers import Glucose42

    # PySAT counts variables from 1, so the complement of a variable is already its negation.
    numbered = [[literal + 1 if literal >= 0 else literal for literal in each] for each in clauses]
    if most < len(counted):
        literals = [variable + 1 for variable in counted]
        numbered += cardinality.at_most(most, literals, count)[0]
    solver, answer = Glucose42(bootstrap_with=numbered), list[bool | None]()
    search = Thread(
        target=lambda: answer.append(solver.solve_limited(expect_interrupt=True)), daemon=True
    )
    try:
        search.start()
        while search.is_alive():
            clock.check()
            search.join(min(_POLL_SECONDS, clock.remaining()))
    finally:
        # Glucose may take seconds to notice, so it is left behind to end by itself.
        solver.interrupt()
    if answer == [False]:
        return None
    if answer != [True]:
        raise SolverError("Glucose ended without an answer")
    true = {literal for literal in solver.get_model() if literal > 0}
    return [int(variable + 1 in true) for variable in range(count)]
