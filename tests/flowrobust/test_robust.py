import json
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import flowrobust
from flowrobust import Arc, FlowInstance, InputError, LimitError, Node, Scenario
from flowrobust.files import instance_json
from tests import brute

both_distances = pytest.mark.parametrize("distance", ["val", "struct"])
EPSILONS = st.sampled_from([0, 0, Fraction(1, 4), 1, 3])
CASES = (brute.DATA / "robust-flows.jsonl").read_text().splitlines()


def assert_optimum(result, expected):
    assert result.status == ("infeasible" if expected is None else "optimal")
    assert result.solution_cost == result.bound == expected


@pytest.mark.parametrize("number", range(len(CASES)))
def test_reference_values(number):
    case = json.loads(CASES[number], parse_float=Decimal)
    instance = instance_json.from_data(case["instance"])
    assert flowrobust.nominal(instance).objective == case["expected"].pop("nominal")
    for key, value in case["expected"].items():
        approach, distance, *epsilon = key.split("-")
        options = {"epsilon": epsilon[1]} if epsilon else {}
        result = getattr(flowrobust, approach)(instance, distance, **options)
        assert_optimum(result, None if value == "infeasible" else value)


@both_distances
@given(instance=brute.instances(), data=st.data())
def test_reactive_matches_brute_force(distance, instance, data):
    feasible = brute.flows(instance)
    assume(feasible)
    flow = data.draw(st.sampled_from(feasible))
    result = flowrobust.reactive(instance, distance, flow=brute.named(instance, flow))
    assert_optimum(result, brute.least_solution_cost(instance, [flow], distance))


@both_distances
@given(instance=brute.instances(), epsilon=EPSILONS)
def test_proactive_matches_brute_force(distance, instance, epsilon):
    expected = brute.least_solution_cost(instance, brute.near_optimal(instance, epsilon), distance)
    assert_optimum(flowrobust.proactive(instance, distance, epsilon=epsilon), expected)


@both_distances
@given(
    instance=brute.instances(most_nodes=3, most_arcs=3, most_flow=2, unbounded=True),
    epsilon=EPSILONS,
)
def test_stand_ins_for_unbounded_capacities_lose_nothing(distance, instance, epsilon):
    assume(flowrobust.nominal(instance).status == "optimal")
    candidates = brute.near_optimal(instance, epsilon, unbounded_as=8)
    expected = brute.least_solution_cost(instance, candidates, distance, unbounded_as=10)
    assert_optimum(flowrobust.proactive(instance, distance, epsilon=epsilon), expected)


@both_distances
@pytest.mark.parametrize("approach", [flowrobust.reactive, flowrobust.proactive])
@given(
    instance=brute.instances(most_arcs=10, unbounded=True),
    offset=st.sampled_from([-1, Fraction(-1, 100), 0, 1]),
)
def test_a_threshold_is_settled_on_the_right_side(distance, approach, instance, offset):
    optimum = approach(instance, distance).solution_cost
    assume(optimum is not None)
    result = approach(instance, distance, threshold=optimum + offset)
    assert result.bound <= optimum <= result.solution_cost
    assert (
        result.bound > optimum + offset if offset < 0 else result.solution_cost <= optimum + offset
    )


def ring(capacity, scenarios):
    arcs = [Arc(u, v, capacity=capacity) for u, v in ("ab", "bc", "ca")]
    return FlowInstance("min-cost-flow", [Node(v) for v in "abc"], arcs, scenarios)


@both_distances
@pytest.mark.parametrize("capacity", [None, 10**30])
def test_a_free_circulation_lowers_the_distance(distance, capacity):
    scenarios = [
        Scenario("idle", capacity={"a->b": 0}),
        Scenario("busy", weight=2, lower={"b->c": 7}),
    ]
    result = flowrobust.proactive(ring(capacity, scenarios), distance)
    assert_optimum(result, {"val": 21, "struct": 3}[distance])
    assert result.scenarios[1].solution_cost == 0
    assert result.anchored == 0


def test_a_max_flow_scenario_needs_no_maximum_flow():
    wider = Scenario("wider", capacity={"s->t": 9})
    nodes, arcs = [Node("s"), Node("t")], [Arc("s", "t", capacity=2)]
    instance = FlowInstance("max-flow", nodes, arcs, [wider], source="s", sink="t")
    assert flowrobust.proactive(instance, "val").scenarios[0].values == {"s->t": 2}


def test_reactive_val_takes_any_size_and_never_searches(monkeypatch):
    monkeypatch.delattr("flowrobust.modelling.cpsat.minimise")
    instance = ring(None, [Scenario("huge", lower={"a->b": 10**30})])
    assert_optimum(flowrobust.reactive(instance, "val"), 3 * 10**30)


def test_a_search_refuses_numbers_past_its_limit():
    with pytest.raises(LimitError, match="9,007,199,254,740,992"):
        flowrobust.proactive(ring(None, [Scenario("huge", lower={"a->b": 10**30})]), "val")


def test_one_scenario_and_a_result_as_the_flow():
    instance = ring(5, [Scenario("one", lower={"a->b": 1}), Scenario("two", lower={"a->b": 2})])
    planned = flowrobust.proactive(instance.only("one"), "val")
    given_flow = replace(planned, values=dict.fromkeys(["a->b", "b->c", "c->a"], 1))
    result = flowrobust.reactive(instance, "val", flow=given_flow, scenario="two")
    assert [(s.name, s.solution_cost) for s in result.scenarios] == [("two", 3)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"distance": "value"}, "did you mean 'val'"),
        ({"flow": {"a->b": 1}}, "node a has a net outflow of 1"),
        ({"flow": {"a->d": 1}}, "unknown arc 'a->d'"),
        ({"scenario": "cal"}, "did you mean 'calm'"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"engine": "lemon"}, "unknown engine"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(InputError, match=message):
        flowrobust.reactive(ring(5, [Scenario("calm")]), **{"distance": "val", **options})


def test_a_small_repair_of_a_huge_flow_fits_the_fast_engine():
    arcs = [Arc("s", "t", id="a"), Arc("s", "t", id="b")]
    nodes = [Node("s", 10**19), Node("t", -(10**19))]
    instance = FlowInstance("min-cost-flow", nodes, arcs, [Scenario("x", lower={"b": 1})])
    assert (
        flowrobust.reactive(instance, "val", flow={"a": 10**19}, engine="ortools").solution_cost
        == 2
    )
