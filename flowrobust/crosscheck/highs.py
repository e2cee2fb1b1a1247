"""HiGHS, through SciPy. It counts in floats, so its solutions are checked again exactly."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from flowrobust.base.exact import Number, scale_to_integers
from flowrobust.base.processes.stoppable import call_stoppably
from flowrobust.crosscheck.program import Program, Sum, value_of

NoOptimum = Literal["infeasible", "unbounded"]

# Past this, HiGHS's tolerances are as large as a unit.
_LARGEST_NUMBER = 10**8
_OPTIMAL, _INFEASIBLE, _UNBOUNDED = 0, 2, 3


class NoOpinion(Exception):
    """HiGHS cannot tell, for this reason."""


def optimum(program: Program, goal: Sum, presolve: bool) -> Number | NoOptimum:
    """The least that `goal` can be."""
    if any(b is not None and a > b for a, b in zip(program.lower, program.upper, strict=True)):
        return "infeasible"
    if not program.lower:
        return 0 if program.admits([]) else "infeasible"
    # In a child process: HiGHS does not hear Ctrl-C, and sometimes prints on standard output.
    status, found = call_stoppably(_solve, as_arrays(program, goal), presolve)
    if status in (_INFEASIBLE, _UNBOUNDED):
        return "infeasible" if status == _INFEASIBLE else "unbounded"
    if status != _OPTIMAL:
        raise NoOpinion("HiGHS ended without an answer")
    if not program.admits(solution := [round(value) for value in found.tolist()]):
        raise NoOpinion("HiGHS's solution holds only within its tolerances")
    return value_of(goal, solution)


def as_arrays(program: Program, goal: Sum) -> dict[str, Any]:
    """The arguments of `scipy.optimize.milp`, with the goal scaled to integers."""
    from scipy.sparse import csr_array

    costs = np.zeros(len(program.lower))
    costs[list(goal)] = _floats(scale_to_integers([*goal.values()])[0])
    # Before SciPy 1.15, HiGHS takes only 32-bit indices.
    columns, starts = (np.array(each, dtype=np.int32) for each in (program.columns, program.starts))
    matrix = csr_array(
        (_floats(program.coefficients), columns, starts),
        shape=(len(program.row_lower), len(costs)),
    )
    row_bounds = _floats(program.row_lower, -math.inf), _floats(program.row_upper, math.inf)
    return {
        "c": costs,
        "integrality": np.array(program.integral, dtype=int),
        "bounds": (_floats(program.lower), _floats(program.upper, math.inf)),
        "constraints": [(matrix, *row_bounds)],
    }


def _floats(values: Sequence[int | None], missing: float = 0) -> Any:
    if max(map(abs, filter(None, values)), default=0) > _LARGEST_NUMBER:
        raise NoOpinion(f"HiGHS cannot count exactly with numbers above {_LARGEST_NUMBER:,}")
    return np.array([missing if value is None else value for value in values], dtype=float)


def _solve(problem: dict[str, Any], presolve: bool) -> tuple[int, Any]:
    from scipy.optimize import milp

    found = milp(**problem, options={"presolve": presolve, "mip_rel_gap": 0})
    return found.status, found.x
