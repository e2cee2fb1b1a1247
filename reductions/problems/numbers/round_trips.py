"""Round trips by a choice of arcs, which is far quicker than a choice of positions."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, permutations
from random import Random
from typing import Any

from flowrobust.base import clock, host, limits
from flowrobust.base.errors import SolverError
from flowrobust.modelling import attempt
from reductions.core.problem import Answer, YesNo
from reductions.core.randomness import shuffled

Distances = Sequence[Sequence[int]]
_FEW_CITIES = 7


def can_take(distances: Distances) -> bool:
    total = sum(abs(each) for row in distances for each in row)
    suits_cp_sat = total < limits.MODEL_MAGNITUDE.most and host.has("ortools")
    return len(distances) > 1 and (len(distances) <= _FEW_CITIES or suits_cp_sat)


def length(distances: Distances, tour: Sequence[int]) -> int:
    return sum(distances[i][j] for i, j in pairwise([*tour, tour[0]]))


def shortest(distances: Distances, k: int, seed: int, decide: bool) -> Answer[Any]:
    if len(distances) <= _FEW_CITIES:
        best = min(_every(distances), key=lambda tour: length(distances, tour))
        return _answer(distances, k, best, length(distances, best), None)
    model = _Model(distances)
    if decide:
        return replace(Answer.of(model.tour_within(k, seed)), engine="CP-SAT")
    model.lower()
    run = attempt.Attempt(model.proto, attempt.LP, math.inf, seed, None)
    with suppress(clock.OutOfTime):
        run.finish()
    if not run.has_solution:
        return Answer("unknown")
    tour = model.tour(run)
    proved = length(distances, tour) if run.status == "OPTIMAL" else None
    return _answer(distances, k, tour, proved or run.response.inner_objective_lower_bound, "CP-SAT")


def _answer(
    distances: Distances, k: int, tour: list[int], bound: int, engine: str | None
) -> Answer[Any]:
    cost = length(distances, tour)
    said: YesNo = "yes" if cost <= k else "no" if bound > k else "unknown"
    return Answer(
        said, tour if said == "yes" else None, cost=cost, bound=bound, engine=engine, best=tour
    )


def within(distances: Distances, k: int, rng: Random) -> Iterator[list[int]]:
    """Every round trip that is short enough, from city 0."""
    if len(distances) <= _FEW_CITIES:
        yield from shuffled(rng, (t for t in _every(distances) if length(distances, t) <= k))
        return
    model = _Model(distances)
    while tour := model.tour_within(k, rng.getrandbits(30)):
        yield tour
        taken = (model.arcs[arc] for arc in pairwise([*tour, 0]))
        model.proto.constraints.add().bool_or.literals.extend([~each for each in taken])


def _every(distances: Distances) -> Iterator[list[int]]:
    return ([0, *rest] for rest in permutations(range(1, len(distances))))


class _Model:
    def __init__(self, distances: Distances) -> None:
        self.arcs = {arc: n for n, arc in enumerate(permutations(range(len(distances)), 2))}
        self.costs = [distances[i][j] for i, j in self.arcs]
        self.proto = attempt.empty_problem()
        for _ in self.arcs:
            self.proto.variables.add().domain.extend([0, 1])
        circuit = self.proto.constraints.add().circuit
        circuit.tails.extend([i for i, _ in self.arcs])
        circuit.heads.extend([j for _, j in self.arcs])
        circuit.literals.extend([*self.arcs.values()])

    def lower(self) -> None:
        self.proto.objective.vars.extend([*self.arcs.values()])
        self.proto.objective.coeffs.extend(self.costs)

    def tour_within(self, k: int, seed: int) -> list[int] | None:
        most = sum(map(abs, self.costs))
        if k < -most:
            return None
        bounded = attempt.copy_of(self.proto)
        row = bounded.constraints.add().linear
        row.vars.extend([*self.arcs.values()])
        row.coeffs.extend(self.costs)
        row.domain.extend([-most, min(k, most)])
        run = attempt.Attempt(bounded, attempt.LP, math.inf, seed, None).finish()
        if not run.has_solution and run.status != "INFEASIBLE":
            raise SolverError(f"CP-SAT failed: {run.status}")
        return self.tour(run) if run.has_solution else None

    def tour(self, run: attempt.Attempt) -> list[int]:
        after = dict(arc for arc, x in zip(self.arcs, run.response.solution, strict=True) if x)
        tour = [0]
        while after[tour[-1]]:
            tour.append(after[tour[-1]])
        return tour
