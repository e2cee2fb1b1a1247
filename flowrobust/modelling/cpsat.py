"""Solve a model with CP-SAT, the same way on every run.

CP-SAT's own parallel search is not repeatable, and on two workers it leaves out the strategies that
matter here. So single-threaded strategies run side by side, in rounds that are measured in CP-SAT's
deterministic time. The first strategy in the list that finishes within a round wins, whatever the
wall clock says.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from random import Random
from typing import Any

import numpy as np

from flowrobust import clock
from flowrobust.arrays import Ints
from flowrobust.errors import SolverError
from flowrobust.modelling.model import Model

Strategy = Mapping[str, object]

_CORES: Strategy = {"optimize_with_core": True, "linearization_level": 0}
_LP: Strategy = {"linearization_level": 2}
# On wide ranges CP-SAT's newer propagator can creep round a cycle one unit at a time, deaf to
# every limit. Its presolve often brings that about, and sometimes saves the day.
_OLD_PROPAGATOR: Strategy = {"new_linear_propagation": False}
_WIDE_LP: Strategy = {**_LP, **_OLD_PROPAGATOR}
_WIDE_LP_AS_GIVEN: Strategy = {**_WIDE_LP, "cp_model_presolve": False}
_WIDE = 10_000
_LISTING: Strategy = {
    **_OLD_PROPAGATOR,
    "enumerate_all_solutions": True,
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "hint_conflict_limit": 1000,
}
_FIRST_BATCH = 32
_FRESH_STARTS = 3
_WARM_UP = 0.02
_BINARY_SHARE = 0.8
_GROWTH = 4
_SECONDS_TO_STOP = 1.0
_POLL_SECONDS = 0.05


def minimise(
    model: Model,
    at_most: int,
    found: Callable[[Ints | None, int], None],
    *,
    seed: int,
    any_will_do: bool = False,
) -> None:
    """Find the best solution that costs `at_most` or less, or with `any_will_do` the first.

    `found` gets each better solution, or None, with a proved bound on the optimum, also when the
    search ends by OutOfTime or KeyboardInterrupt. A bound above `at_most` says that there is none.
    """
    least, most = model.span(model.objective)
    low, high = least, min(most, at_most - model.constant)
    if low > high:
        found(None, low + model.constant)
        return
    problem = _translate(model)
    portfolio, first_round = _portfolio(model)
    strategies, effort = portfolio[:1], _WARM_UP
    while low <= high:
        clock.check()
        # A copy for each round, as an attempt that was left behind may still read its own.
        bounded = problem.clone()
        bounded.proto.objective.domain.extend([low, high])
        attempts = [_Attempt(bounded, each, effort, seed, any_will_do) for each in strategies]
        try:
            attempts = _race(attempts)
        finally:
            solution, low, high = _harvest(attempts, model, low, high)
            found(solution, low + model.constant)
        if any_will_do and solution is not None:
            return
        strategies, effort = portfolio, max(first_round, effort * _GROWTH)


def solutions(model: Model, at_most: int, seed: int) -> Iterator[Ints]:
    """Every solution that costs `at_most` or less, with repeats. The first ones are far apart."""
    model.add_row({v: c for v, c in model.objective.items() if c}, None, at_most - model.constant)
    problem, rng = _translate(model), Random(seed)
    problem.proto.clear_objective()
    batch, complete = _list_solutions(problem, _FIRST_BATCH, seed)
    for _ in range(0 if complete else _FRESH_STARTS):
        problem.proto.clear_solution_hint()
        problem.proto.solution_hint.vars.extend(range(len(model.upper)))
        problem.proto.solution_hint.values.extend([rng.randint(0, upper) for upper in model.upper])
        yield from _list_solutions(problem, 2, rng.getrandbits(30))[0]
    yield from batch
    while not complete:
        batch, complete = _list_solutions(problem, 8 * len(batch), seed)
        yield from batch


def _list_solutions(problem: Any, most: int, seed: int) -> tuple[list[Ints], bool]:
    """Up to `most` solutions, and whether those are all."""
    from ortools.sat.python.cp_model import CpSolverSolutionCallback

    found: list[Ints] = []

    class Collector(CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            found.append(np.array(list(self.response_proto.solution), dtype=np.int64))
            if len(found) >= most:
                self.stop_search()

    clock.check()
    attempt = _Attempt(problem, _LISTING, math.inf, seed, first=False, callback=Collector())
    _race([attempt])
    if attempt.status not in ("OPTIMAL", "INFEASIBLE") and len(found) < most:
        raise SolverError(f"CP-SAT failed: {attempt.status}")
    return found, len(found) < most


def _portfolio(model: Model) -> tuple[tuple[Strategy, ...], float]:
    """The strategies in order of precedence, and the effort of their first round together.

    Cores are far ahead on a model of 0/1 variables, and lose much by a restart. On wider ranges
    they make little headway without the LP.
    """
    if max(model.upper, default=0) > _WIDE:
        return (_WIDE_LP_AS_GIVEN, _WIDE_LP), 0.1
    if model.upper.count(1) >= _BINARY_SHARE * len(model.upper):
        return (_CORES, _LP), 32.0
    return (_LP, _CORES), 1.0


def _translate(model: Model) -> Any:
    from ortools.sat.python.cp_model import CpModel

    problem = CpModel()
    proto = problem.proto
    for upper in model.upper:
        proto.variables.add().domain.extend([0, upper])
    for row in model.rows:
        clock.check()
        constraint = proto.constraints.add()
        if row.when is not None:
            constraint.enforcement_literal.append(row.when)
        constraint.linear.vars.extend(list(row.terms))
        constraint.linear.coeffs.extend(list(row.terms.values()))
        constraint.linear.domain.extend([row.lower, row.upper])
    for clause in model.clauses:
        proto.constraints.add().bool_or.literals.extend(clause)
    costs = {variable: cost for variable, cost in model.objective.items() if cost}
    proto.objective.vars.extend(list(costs))
    proto.objective.coeffs.extend(list(costs.values()))
    return problem


class _Attempt(threading.Thread):
    """One strategy for one round. It runs off the main thread, which stays free for Ctrl-C."""

    def __init__(
        self,
        problem: Any,
        strategy: Strategy,
        effort: float,
        seed: int,
        first: bool,
        callback: Any = None,
    ) -> None:
        from ortools.sat.python.cp_model import CpSolver

        super().__init__(daemon=True)
        self._problem = problem
        self._solver = CpSolver()
        self._first = first
        self._callback = callback
        self._ended = threading.Event()
        self._began = False
        self.status = "UNKNOWN"
        self.response: Any = None
        settings = {
            "num_workers": 1,
            "random_seed": seed % 2**31,
            "max_deterministic_time": effort,
            "absolute_gap_limit": 0.0,
            "catch_sigint_signal": False,
            "stop_after_first_solution": first,
            **strategy,
        }
        for name, value in settings.items():
            setattr(self._solver.parameters, name, value)

    def run(self) -> None:
        self._began = True
        try:
            status = self._solver.solve(self._problem, self._callback).name
            self.response = self._solver.response_proto
            self.status = status
        except Exception as error:
            self.status = repr(error)
        finally:
            self._ended.set()

    def wait(self) -> None:
        while not self._ended.wait(min(_POLL_SECONDS, clock.remaining())):
            clock.check()

    def ask_to_stop(self) -> bool:
        """Whether it is still running."""
        if (self._began or self.is_alive()) and not self._ended.is_set():
            self._solver.stop_search()
            return not self._ended.wait(0.002)
        return False

    @property
    def settled(self) -> bool:
        return self.status != "UNKNOWN" and (self.status != "FEASIBLE" or self._first)


def _race(attempts: list[_Attempt]) -> list[_Attempt]:
    """Run all the attempts, and return those whose work does not depend on timing."""
    for attempt in attempts:
        attempt.start()
    try:
        for count, attempt in enumerate(attempts, start=1):
            attempt.wait()
            if attempt.settled:
                return attempts[:count]
        return attempts
    finally:
        # Ask more than once: a request that arrives before the search starts is lost. One that
        # does not listen is left behind, so that time limits and Ctrl-C still hold.
        patience = time.monotonic() + _SECONDS_TO_STOP
        running = attempts
        while running and time.monotonic() < patience:
            running = [attempt for attempt in running if attempt.ask_to_stop()]


def _harvest(
    attempts: list[_Attempt], model: Model, low: int, high: int
) -> tuple[Ints | None, int, int]:
    """The best solution, a bound on the optimum, and the most that a better solution may cost."""
    best, cost, bound = None, high + 1, low
    for attempt in attempts:
        if attempt.status in ("OPTIMAL", "FEASIBLE"):
            values = list(attempt.response.solution)
            value = sum(weight * values[variable] for variable, weight in model.objective.items())
            if value < cost:
                best, cost = np.array(values, dtype=np.int64), value
            if attempt.status == "OPTIMAL":
                bound = max(bound, value)
        elif attempt.status == "INFEASIBLE":
            bound = high + 1
        elif attempt.status != "UNKNOWN":
            raise SolverError(f"CP-SAT failed: {attempt.status}")
        # CP-SAT leaves the field at 0 when it stops before it has a bound.
        if attempt.response and (proved := attempt.response.inner_objective_lower_bound):
            bound = max(bound, min(proved, high + 1))
    if best is not None and bound > cost:
        raise SolverError("two CP-SAT strategies contradict each other")
    return best, bound, cost - 1
