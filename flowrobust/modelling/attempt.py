"""One run of CP-SAT, on one thread, that can be stopped."""

import threading
import time
from collections.abc import Mapping
from typing import Any

from flowrobust import clock
from flowrobust.modelling.model import Model, Row

Strategy = Mapping[str, object]

CORES: Strategy = {"optimize_with_core": True, "linearization_level": 0}
LP: Strategy = {"linearization_level": 2}
# On wide ranges CP-SAT's newer propagator can creep round a cycle one unit at a time, deaf to
# every limit.
OLD_PROPAGATOR: Strategy = {"new_linear_propagation": False}

_SECONDS_TO_STOP = 1.0
_POLL_SECONDS = 0.05


def translate(model: Model) -> Any:
    from ortools.sat.python.cp_model import CpModel

    problem = CpModel()
    proto = problem.proto
    for upper in model.upper:
        proto.variables.add().domain.extend([0, upper])
    links = [
        row
        for value, used in model.supports.items()
        for row in (Row({value: 1}, 1, model.upper[value], used), Row({value: 1}, 0, 0, ~used))
    ]
    for row in (*model.rows, *links):
        clock.check()
        constraint = proto.constraints.add()
        if row.when is not None:
            constraint.enforcement_literal.append(row.when)
        constraint.linear.vars.extend(list(row.terms))
        constraint.linear.coeffs.extend(list(row.terms.values()))
        constraint.linear.domain.extend([row.lower, row.upper])
    for clause in (*model.clauses, *model.implied_clauses):
        proto.constraints.add().bool_or.literals.extend(clause)
    costs = {variable: cost for variable, cost in model.objective.items() if cost}
    proto.objective.vars.extend(list(costs))
    proto.objective.coeffs.extend(list(costs.values()))
    return problem


class Attempt(threading.Thread):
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
            kind = type(getattr(self._solver.parameters, name))
            setattr(self._solver.parameters, name, kind(value))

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


def race(attempts: list[Attempt]) -> list[Attempt]:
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
