"""The searches that take turns with CP-SAT, against brute force and the plain model."""

from dataclasses import replace
from fractions import Fraction
from itertools import count, product
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import flowrobust
from benchmarks.instances import disguised, street_grid
from flowrobust.approaches import neighbourhoods
from flowrobust.base import clock
from flowrobust.flows.network import Network
from flowrobust.robust_flows import problem
from flowrobust.robust_flows.branch_and_bound import branching
from flowrobust.robust_flows.branch_and_bound.coupled import CoupledFlows
from flowrobust.robust_flows.branch_and_bound.pricing import Pricing
from flowrobust.robust_flows.branch_and_bound.relaxation import Relaxation
from tests import brute

pytestmark = pytest.mark.usefixtures("highs_in_process")
always_branching = patch.multiple(
    problem, _CELLS_FOR_BRANCHING=range(1, 10**6), _LEAST_SHARE_OF_FREE_ARCS=0
)
without_cp_sat = patch("flowrobust.modelling.cpsat.minimise", lambda *_, **__: None)


def numbers(draw, least, most, *shape):
    size = int(np.prod(shape))
    return np.reshape(draw(st.lists(st.integers(least, most), min_size=size, max_size=size)), shape)


@st.composite
def coupled_flows(draw):
    hidden, ends = numbers(draw, 0, 2, 4), numbers(draw, 0, 2, 2, 4)
    lower, upper = hidden // numbers(draw, 1, 3, 3, 4), hidden + numbers(draw, 0, 2, 3, 4)
    network = Network(*ends, lower[0], upper[0], np.zeros(4, bool), np.zeros(3, int))
    network = replace(network, supply=-network.excess(hidden))
    prices = numbers(draw, -2, 2, 4)
    budget = int(prices @ hidden) + draw(st.integers(0, 3))
    upper[1:] = np.maximum(lower[1:], upper[1:] - numbers(draw, 0, 1, 2, 4))
    return CoupledFlows(network, prices, budget, lower[1:], upper[1:], numbers(draw, 0, 3, 2, 4))


def every_flow(network, lower, upper):
    vectors = map(np.array, product(*map(range, lower, upper + 1)))
    return [flow for flow in vectors if not network.excess(flow).any()]


@given(coupled_flows(), st.data())
def test_any_potentials_give_a_true_bound_and_lose_no_cheap_plan(flows, data):
    network = flows.nominal
    repairs = [
        every_flow(network, *bounds) for bounds in zip(flows.lower, flows.upper, strict=True)
    ]
    assume(all(repairs))
    potentials = numbers(data.draw, -9, 9, 3, 3) * data.draw(st.sampled_from([0, 0.37, 1, 1e30]))
    price = data.draw(st.sampled_from([0, 0.6, -1, 1e30, float("nan")]))
    pricing = Pricing(flows, potentials, price, network.lower, network.upper)
    for x in every_flow(network, network.lower, network.upper):
        if flows.prices @ x <= flows.budget:
            pairs = zip(flows.weights, repairs, strict=True)
            cost = sum(min(int(weights @ abs(y - x)) for y in ys) for weights, ys in pairs)
            assert pricing.bound <= cost
            lower, upper = pricing.narrowed(cost)
            assert ((lower <= x) & (x <= upper)).all()


@given(brute.instances(), st.sampled_from([0, Fraction(1, 4), 1, 3]))
def test_branching_matches_brute_force(instance, epsilon):
    expected = brute.least_solution_cost(instance, brute.near_optimal(instance, epsilon), "val")
    with always_branching, without_cp_sat:
        result = flowrobust.proactive(instance, "val", epsilon=epsilon)
    assert result.solution_cost == result.bound == expected


def test_a_useless_relaxation_costs_only_time(monkeypatch):
    estimate = Relaxation._estimate

    def garbled(*arguments):
        good = estimate(*arguments)
        return replace(good, flow=good.flow[::-1] + 0.5, potentials=good.potentials * np.nan)

    instance = street_grid(2, 3)
    instance = replace(instance, arcs=[replace(a, capacity=a.capacity // 3) for a in instance.arcs])
    instance = replace(
        instance,
        scenarios=[
            replace(s, capacity=dict([*s.capacity.items()][:2])) for s in instance.scenarios
        ],
    )
    monkeypatch.setattr(Relaxation, "_estimate", garbled)
    monkeypatch.setattr(branching, "_ESTIMATES_BELOW", 1)
    with always_branching, without_cp_sat:
        result = flowrobust.proactive(instance, "val", cross_check=True)
    assert (result.status, result.cross_check) == ("optimal", "agrees")


@pytest.mark.parametrize(("seed", "epsilon"), [(0, 0), (1, 0), (2, "0.1"), (3, "0.3")])
def test_weighted_grids_agree_with_the_plain_model(seed, epsilon):
    grid = street_grid(5, 4, seed)
    weighted = [replace(s, weight=Fraction(n, 3)) for n, s in enumerate(grid.scenarios, start=1)]
    instance = disguised(replace(grid, scenarios=weighted))
    with always_branching, without_cp_sat:
        result = flowrobust.proactive(instance, "val", epsilon=epsilon, cross_check=True)
    assert (result.status, result.cross_check) == ("optimal", "agrees")


def test_a_grid_whose_relaxation_falls_short():
    instance = flowrobust.read(brute.DATA / "mf-10x10-10.json")
    with without_cp_sat:
        result = flowrobust.proactive(instance, "val")
        assert (result.status, result.solution_cost) == ("optimal", 1075)
        assert flowrobust.proactive(instance, "val", threshold=1074).bound == 1075
        assert flowrobust.proactive(instance, "val", threshold=1080).solution_cost <= 1080


def test_a_budget_that_cannot_bind():
    grid = street_grid(5, 6)
    assert flowrobust.proactive(grid, "val", epsilon="1e400").solution_cost == 0


def test_short_turns_and_time_limits_leave_true_results(monkeypatch):
    instance, statuses = street_grid(5, 6, seed=4), set()
    optimum = flowrobust.proactive(instance, "val").solution_cost
    monkeypatch.setattr(branching, "_FIRST_TURN", 1e-4)
    monkeypatch.setattr(branching, "_ESTIMATES_AT_THE_ROOT", 1)
    for readings in (60, 100, 200, 400, 10**9):
        monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=count().__next__))
        result = flowrobust.proactive(instance, "val", time_limit=readings)
        assert result.bound <= optimum <= result.solution_cost
        statuses.add(result.status)
    assert statuses == {"feasible", "optimal"}


def test_neighbourhoods_improve_the_plan_the_same_way_each_time(monkeypatch):
    instance = flowrobust.read(brute.DATA / "mf-5x5-3.json")
    monkeypatch.setattr("flowrobust.modelling.cpsat.minimise", lambda *_, **__: None)
    monkeypatch.setattr(neighbourhoods, "_STEPS", 5)
    first, second = (flowrobust.proactive(instance, "struct", threshold=25) for _ in range(2))
    assert first == second
    assert (first.status, first.bound) == ("feasible", 0)
    assert 17 <= first.solution_cost <= 25


@given(st.lists(st.integers(0, 3), min_size=6, max_size=6), st.integers(0, 3), st.data())
def test_opposite_arcs_lose_no_support(capacities, supply, data):
    ends = ["ab", "ba", "bc", "cb", "ac", "ca"]
    costs = data.draw(st.lists(st.integers(0, 1), min_size=6, max_size=6))
    arcs = [
        flowrobust.Arc(*pair, capacity=capacity, cost=cost)
        for pair, capacity, cost in zip(ends, capacities, costs, strict=True)
    ]
    bounds = st.dictionaries(st.sampled_from([a.id for a in arcs]), st.integers(0, 2), max_size=2)
    scenarios = [
        flowrobust.Scenario(name, lower=data.draw(bounds), capacity=data.draw(bounds))
        for name in "xy"
    ]
    nodes = map(flowrobust.Node, "abc", (supply, 0, -supply))
    instance = flowrobust.FlowInstance("min-cost-flow", nodes, arcs, scenarios)
    epsilon = data.draw(st.integers(0, 1))
    expected = brute.least_solution_cost(instance, brute.near_optimal(instance, epsilon), "struct")
    assert flowrobust.proactive(instance, "struct", epsilon=epsilon).solution_cost == expected
