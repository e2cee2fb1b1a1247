"""CaDiCaL, through PySAT, in slices short enough for a time limit and Ctrl-C."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from flowrobust import clock

Clause = Sequence[int]

_CONFLICTS_PER_SLICE = 2_000


class SatEngine:
    def __init__(self, solver: Any, thread: Executor) -> None:
        self._thread = thread
        self._solver = solver
        self._refuted = False

    def add(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            self._refuted |= not clause
            if clause:
                self._solver.add_clause(list(clause))

    def true_variables(self, assumptions: Clause = ()) -> set[int] | None:
        """The true variables of a model, or None if there is no model."""
        while not self._refuted:
            clock.check()
            self._solver.conf_budget(_CONFLICTS_PER_SLICE)
            satisfiable = self._thread.submit(self._solver.solve_limited, [*assumptions]).result()
            if satisfiable:
                return {literal for literal in self._solver.get_model() if literal > 0}
            if satisfiable is not None:
                break
        return None


@contextmanager
def sat_engine(clauses: Iterable[Clause]) -> Iterator[SatEngine]:
    from pysat.solvers import Cadical195

    # On the main thread PySAT takes over SIGINT, and jumps out of the solver when it comes.
    with Cadical195() as solver, ThreadPoolExecutor(1) as thread:
        engine = SatEngine(solver, thread)
        engine.add(clauses)
        yield engine


def fewest_unsatisfied(variables: int, clauses: Sequence[Clause]) -> int:
    """The least number of clauses that any assignment leaves unsatisfied."""
    from pysat.card import ITotalizer

    with sat_engine(clauses) as engine:
        if engine.true_variables() is not None:
            return 0
    waived = list(range(variables + 1, variables + 1 + len(clauses)))
    relaxed = [[*clause, waiver] for clause, waiver in zip(clauses, waived, strict=True)]
    with sat_engine(relaxed) as engine, ITotalizer(waived, ubound=1, top_id=waived[-1]) as counter:
        added = 0
        for allowed in range(1, len(clauses)):
            counter.increase(ubound=allowed)
            engine.add(counter.cnf.clauses[added:])
            added = len(counter.cnf.clauses)
            if engine.true_variables([-counter.rhs[allowed]]) is not None:
                return allowed
    return len(clauses)
