"""Either strategy's proof ends a race, and the speed of the threads decides nothing."""

import math
import time
from random import Random

import pytest

from flowrobust.base import clock
from flowrobust.modelling import race as racing
from flowrobust.modelling.attempt import CORES, LP, Attempt, translate
from flowrobust.modelling.model import Model

BARE_CORES = {**CORES, "cp_model_presolve": False, "symmetry_level": 0}


def vertex_cover(seed):
    """It has many optima, and the strategies come to different ones."""
    rng, model = Random(seed), Model()
    nodes = model.add_variables([1] * 40)
    model.objective.update(nodes)
    model.clauses = [rng.sample(nodes, 2) for _ in range(130)]
    return translate(model)


@pytest.mark.parametrize("wanted", [None, 1])
def test_the_solution_is_the_same_whichever_thread_is_held_up(monkeypatch, wanted):
    monkeypatch.setattr(racing, "_HEAD_START", 1e-9)
    monkeypatch.setattr(racing, "_ODDS", 1.0)
    run, winners = Attempt.run, set()

    def late_or_not(attempt):
        time.sleep(0.12 * (attempt is late))
        run(attempt)

    monkeypatch.setattr(Attempt, "run", late_or_not)
    for seed in range(4):
        problem, solutions = vertex_cover(seed), set()
        strategies = [BARE_CORES, LP][:: 1 if seed % 2 else -1]
        for place in range(3):
            pair = [Attempt(problem, each, 8.0, 0, wanted) for each in strategies]
            late = [*pair, None][place]
            winner = racing.race(*pair)[0]
            solutions.add(tuple(winner.response.solution))
            winners.add(strategies.index(winner._strategy))
        assert len(solutions) == 1
    assert winners == {0, 1}


def test_a_hopeless_favourite_does_not_hold_back_the_others_proof():
    """Cores first try to fit all the pigeons in, and only an LP can see that they do not fit."""
    model, holes = Model(), 24
    cells = [model.add_variables([1] * holes) for _ in range(holes + 1)]
    (one_stays_out,) = model.add_variables([1])
    for pigeon, row in enumerate(cells):
        model.add_clause([*row, *[one_stays_out] * (pigeon == 0)])
    for column in zip(*cells, strict=True):
        model.add_row(dict.fromkeys(column, 1), None, 1)
    model.objective[one_stays_out] = 1
    problem = translate(model)
    favourite, other = (Attempt(problem, each, math.inf, 0, None) for each in (BARE_CORES, LP))
    with clock.limit(100):
        counted = racing.race(favourite, other)
    assert not favourite.has_solution
    assert [(each.status, each.response.objective_value) for each in counted] == [("OPTIMAL", 1)]
