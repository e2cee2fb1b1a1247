"""Substitution, elimination and weighted clauses, against every assignment of the whole model."""

from collections import Counter
from itertools import islice, product
from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import flowrobust
import reductions
from benchmarks.instances import disguised, planted_formula
from flowrobust.base import clock
from flowrobust.modelling import glucose, tables
from flowrobust.modelling.maxsat import WeightedClauses
from flowrobust.modelling.model import Model
from reductions.problems import Sat


@st.composite
def models(draw):
    model = Model()
    bits = list(model.add_variables([1] * draw(st.integers(2, 7))))

    def some(least, most):
        return draw(st.lists(st.sampled_from(bits), min_size=least, max_size=most, unique=True))

    def literal(variable):
        return draw(st.sampled_from([variable, ~variable]))

    for _ in range(draw(st.integers(0, 2))):
        (total,) = model.add_variables([draw(st.integers(2, 3))])
        model.add_row(
            {total: 1, **dict.fromkeys(some(1, 4), -1)}, *[draw(st.sampled_from([0, 0, 1]))] * 2
        )
        if draw(st.booleans()):
            (model.supports[total],) = model.add_variables([1])
            bits.append(model.supports[total])
    for _ in range(draw(st.integers(0, 4))):
        terms = {v: draw(st.sampled_from([1, 1, -1, 2])) for v in some(2, 3)}
        lower = draw(st.integers(0, 1))
        when = draw(st.none() | st.none() | st.sampled_from(bits).map(literal))
        model.add_row(terms, lower, lower + draw(st.integers(0, 1)), when)
    for _ in range(draw(st.integers(0, 5))):
        model.add_clause([*map(literal, some(1, 3))])
    for variable in range(len(model.upper)):
        model.objective[variable] = draw(st.integers(-3, 4))
    model.constant = draw(st.integers(0, 5))
    return model


def admits(model, values):
    def holds(literal):
        return values[literal] if literal >= 0 else not values[~literal]

    return (
        all(0 <= value <= upper for value, upper in zip(values, model.upper, strict=True))
        and all(any(map(holds, clause)) for clause in model.clauses)
        and all(values[used] == (values[total] > 0) for total, used in model.supports.items())
        and all(
            row.lower <= sum(c * values[v] for v, c in row.terms.items()) <= row.upper
            for row in model.rows
            if row.when is None or holds(row.when)
        )
    )


def cost(model, values):
    return model.constant + sum(c * values[v] for v, c in model.objective.items())


def assert_solved(model, clauses, at_most):
    every = product(*(range(upper + 1) for upper in model.upper))
    optimum = min((cost(model, each) for each in every if admits(model, each)), default=None)
    heard = []
    clauses.minimise(at_most, lambda *news: heard.append(news), seed=0, any_will_do=False)
    solutions = [solution.tolist() for solution, _ in heard if solution is not None]
    bound = max(bound for _, bound in heard)
    assert all(admits(model, solution) for solution in solutions)
    if optimum is None or optimum > at_most:
        assert not solutions
        assert at_most < bound <= (bound if optimum is None else optimum)
    else:
        assert cost(model, solutions[-1]) == bound == optimum


@settings(max_examples=3 * settings.default.max_examples)
@given(models(), st.sampled_from([-3, 0, 3, 100, 100]))
def test_weighted_clauses_have_the_optimum_of_the_model(model, at_most):
    assume(clauses := WeightedClauses.of(model))
    assert_solved(model, clauses, at_most)


@settings(max_examples=3 * settings.default.max_examples)
@given(models(), st.integers(-1, 6), st.booleans(), st.integers(0, 9))
def test_weighted_clauses_list_just_the_solutions_of_the_model(model, slack, has_ties, seed):
    if has_ties:
        model.objective = Counter({v: c // 3 for v, c in model.objective.items()})
    assume(clauses := WeightedClauses.of(model))
    at_most = clauses.least + slack
    every = product(*(range(upper + 1) for upper in model.upper))
    wanted = {each for each in every if admits(model, each) and cost(model, each) <= at_most}
    assert {tuple(each.tolist()) for each in clauses.solutions(at_most, Random(seed))} == wanted


@pytest.mark.parametrize("width", [2, 12])
def test_the_first_few_of_a_listing_vary_every_choice(width):
    """Narrow clauses are eliminated, and wide ones go to Glucose."""
    model = Model()
    bits = model.add_variables([1] * 48)
    model.clauses = [bits[start : start + width] for start in range(0, 48, width)]
    first = np.array([*islice(WeightedClauses.of(model).solutions(0, Random(0)), 40)])
    assert len({*map(tuple, first)}) == 40
    assert (first.min(axis=0) < first.max(axis=0)).all()


@settings(max_examples=3 * settings.default.max_examples)
@given(models(), st.data())
def test_a_sum_of_fixed_parity_has_it_in_every_solution(model, data):
    rows = data.draw(st.lists(st.sampled_from(model.rows), max_size=3)) if model.rows else []
    odd = Counter(v for row in rows for v, c in row.terms.items() if c % 2)
    chosen = [variable for variable, times in odd.items() if times % 2]
    every = product(*(range(upper + 1) for upper in model.upper))
    parities = {sum(each[v] for v in chosen) % 2 for each in every if admits(model, each)}
    if model.has_fixed_parity(chosen):
        assert len(parities) <= 1
    else:
        assert any(row.when is not None or row.lower < row.upper for row in rows)


@given(st.lists(st.integers(1, 3), min_size=5, max_size=8), st.integers(2, 6))
def test_an_optimum_far_above_the_first_bound(weights, most_left_out):
    """A vertex cover of a complete graph, and one long clause."""
    model = Model()
    nodes = model.add_variables([1] * (len(weights) + 2))
    model.objective.update(dict(enumerate([*weights, 1, 2])))
    model.clauses = [[u, v] for u in nodes[most_left_out:] for v in nodes[:u]] + [
        [~v for v in nodes]
    ]
    assert_solved(model, WeightedClauses.of(model), 100)


@given(
    st.integers(0, 4).flatmap(
        lambda width: st.tuples(*[st.sampled_from([0, 1, 5, tables.FORBIDDEN])] * 2**width)
    )
)
def test_a_table_and_its_clauses_cost_the_same(table):
    assume(min(table) < tables.FORBIDDEN)
    for index, expected in enumerate(table):
        true = {place if index >> place & 1 else ~place for place in range(4)}
        steps = tables.as_clauses(table)
        broken = [weight for weight, group in steps if any(map(true.isdisjoint, group))]
        assert expected == (tables.FORBIDDEN if None in broken else min(table) + sum(broken))


@pytest.mark.parametrize("rule", ["3sat-to-mcf-val", "3sat-to-mf-val", "3sat-to-mf-struct"])
@pytest.mark.parametrize("broken", [[], [[1, 2], [1, -2], [-1, 2], [-1, -2]]])
def test_disguised_gadgets_need_no_general_search(monkeypatch, rule, broken):
    monkeypatch.setattr("flowrobust.modelling.cpsat.minimise", pytest.fail)
    formula = Sat(30, [*planted_formula(30).clauses, *broken])
    question = reductions.build(rule, formula)
    result = flowrobust.proactive(disguised(question.instance), question.distance)
    assert result.status == "optimal"
    assert (result.solution_cost > question.threshold) == bool(broken)


def test_glucose_stops_at_the_time_limit():
    pigeons, holes = range(15), range(14)
    clauses = [[14 * p + h for h in holes] for p in pigeons]
    clauses += [[~(14 * p + h), ~(14 * q + h)] for h in holes for p in pigeons for q in range(p)]
    with pytest.raises(clock.OutOfTime), clock.limit(0.2):
        next(glucose.models(15 * 14, clauses, [], 0))


@pytest.mark.parametrize("constant", [10**24, -(10**24), 2**80])
@settings(max_examples=settings.default.max_examples // 5)
@given(model=models())
def test_a_huge_constant_is_only_a_cost(constant, model):
    model.constant = constant
    assume(clauses := WeightedClauses.of(model))
    assert_solved(model, clauses, constant + 100)
