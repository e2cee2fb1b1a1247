"""Gadgets for a target with a count, by CP-SAT: the allowed rows alone reach the least cost."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from flowrobust.base.errors import SolverError
from flowrobust.modelling import attempt
from reductions.gadgets.search import membership
from reductions.gadgets.search.space import Space

MOST_TIMES = 4
_ENDLESS = 2**40


def may_repeat(space: Space) -> bool:
    return space.form.tie_word == "clause" or getattr(space.form, "weighted", False)


def ever_smaller(space: Space) -> Iterator[dict[int, int]]:
    """Gadgets with fewer and fewer ties. If it ends, the last one has the fewest."""
    model = _Model(space)
    while (times := model.solve()) is not None:
        if objection := membership.objection(space, times):
            model.exclude(*objection)
            continue
        yield times
        is_weighted = getattr(space.form, "weighted", False)
        sizes = model.used if is_weighted else model.times
        model.row(
            dict.fromkeys(sizes, 1), 0, (len(times) if is_weighted else sum(times.values())) - 1
        )


class _Model:
    def __init__(self, space: Space) -> None:
        self.proto = attempt.empty_problem()
        self.times = [self.variable(0, MOST_TIMES if may_repeat(space) else 1) for _ in space.ties]
        self.used = [self.variable(0, 1) for _ in space.ties]
        for times, used in zip(self.times, self.used, strict=True):
            self.row({times: 1}, 1, _ENDLESS, [used])
            self.row({times: 1}, 0, 0, [~used])
        budget = self.variable(-(2**20), 2**20)
        for row in space.wanted.every_row:
            is_allowed, witnesses = row in space.wanted.rows, []
            for own, costs in space.extensions(row):
                terms = {t: cost for t, cost in zip(self.times, costs, strict=True) if cost}
                terms[budget] = -1
                unused = [~u for u, cost in zip(self.used, costs, strict=True) if cost is None]
                self.row(terms, (not is_allowed) - own, _ENDLESS, unused)
                if is_allowed:
                    witnesses.append(self.variable(0, 1))
                    self.row(terms, -own, -own, witnesses[-1:])
                    for each in unused:
                        self.clause([~witnesses[-1], each])
            if is_allowed:
                self.clause(witnesses)

    def variable(self, low: int, high: int) -> int:
        self.proto.variables.add().domain.extend([low, high])
        return len(self.proto.variables) - 1

    def row(self, terms: Mapping[int, int], low: int, high: int, when: Sequence[int] = ()) -> None:
        if low > high:
            self.clause([])
            return
        constraint = self.proto.constraints.add()
        constraint.enforcement_literal.extend([*when])
        constraint.linear.vars.extend([*terms])
        constraint.linear.coeffs.extend([*terms.values()])
        constraint.linear.domain.extend([low, high])

    def clause(self, literals: Sequence[int]) -> None:
        self.proto.constraints.add().bool_or.literals.extend([*literals])

    def exclude(self, core: Mapping[int, int], is_final: bool) -> None:
        ways = []
        for number, times in enumerate(self.times):
            had = core.get(number, 0)
            for low, high in [(0, had - 1), *[(had + 1, _ENDLESS)] * (not is_final)]:
                if low <= high:
                    ways.append(self.variable(0, 1))
                    self.row({times: 1}, low, high, ways[-1:])
        self.clause(ways)

    def solve(self) -> dict[int, int] | None:
        problem: Any = attempt.copy_of(self.proto)
        run = attempt.Attempt(problem, {}, math.inf, 0, None).finish()
        if not run.has_solution and run.status != "INFEASIBLE":
            raise SolverError(f"CP-SAT failed: {run.status}")
        solution = [*run.response.solution]
        return (
            {n: solution[t] for n, t in enumerate(self.times) if solution[t]} if solution else None
        )
