"""Every approach on both kinds of problem, against trying every solution."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import flowrobust
from flowrobust import Arc, FlowInstance, InputError, InputWarning, LineInstance, Node, Scenario
from flowrobust.data.line_instance import Demand, Line, Station
from tests import brute

pytestmark = [pytest.mark.parametrize("distance", ["val", "struct"])]
fewer = settings(max_examples=settings.default.max_examples * 2 // 5)
ROUTES = ["ab", "bc", "cd", "abc", "bcd", "abcd"]


@dataclass
class Truth:
    instance: object
    names: list
    losses: dict
    repairs: list
    sign: int = 1

    def within(self, epsilon):
        best = min(self.losses.values())
        return [x for x, loss in self.losses.items() if loss <= best + epsilon * abs(best)]

    def nearest(self, x, distance):
        return [min(brute.distance(x, y, distance) for y in options) for options in self.repairs]

    def cost(self, x, distance, worst_case=False):
        nearest = self.nearest(x, distance)
        weighted = sum(s.weight * d for s, d in zip(self.instance.scenarios, nearest, strict=True))
        return max(nearest) if worst_case else weighted

    def vector(self, result):
        return tuple(result.values.get(name, 0) for name in self.names)


def flow_truth(instance, room=None):
    losses = {x: brute.loss(instance, x) for x in brute.flows(instance, None, room)}
    repairs = [brute.flows(instance, s, room and room + 2) for s in instance.scenarios]
    return Truth(
        instance, [arc.id for arc in instance.arcs], losses, repairs, -1 if instance.source else 1
    )


@st.composite
def line_truths(draw):
    costs = st.sampled_from([0, 1, 2, 5, Fraction(5, 2)])
    routes = [ROUTES[-1], *draw(st.lists(st.sampled_from(ROUTES), min_size=1, max_size=3))]
    lines = [
        Line(
            f"L{i}",
            tuple(route),
            draw(costs),
            draw(costs),
            draw(st.sampled_from([10, 10, 20, 15])),
            draw(st.integers(i == 0, 3)),
        )
        for i, route in enumerate(routes)
    ]
    names = [f"s{i}" for i in range(draw(st.integers(1, 2)))]
    demands = [
        Demand(
            tuple(route),
            draw(st.integers(0, 12)),
            {name: draw(st.integers(0, 25)) for name in names},
        )
        for route in draw(st.lists(st.sampled_from(ROUTES), min_size=1, max_size=3))
    ]
    stations = [Station(v, v, None) for v in "abcd"]
    instance = LineInstance(
        stations, [tuple(r) for r in ROUTES[:3]], lines, demands, [*map(Scenario, names)]
    )

    def plans(passengers):
        return [
            fs
            for fs in product(*(range(line.max_frequency + 1) for line in lines))
            if all(
                sum(
                    f * line.train_capacity
                    for f, line, route in zip(fs, lines, routes, strict=True)
                    if link in route
                )
                >= sum(passengers(d) for d in demands if link in "".join(d.route))
                for link in ROUTES[:3]
            )
        ]

    losses = {
        fs: sum(
            line.fixed_cost + line.frequency_cost * f
            for f, line in zip(fs, lines, strict=True)
            if f
        )
        for fs in plans(lambda demand: demand.nominal)
    }
    repairs = [plans(lambda demand, name=name: demand.scenarios[name]) for name in names]
    return Truth(instance, [line.id for line in lines], losses, repairs)


KINDS = {"flows": brute.instances(most_arcs=5).map(flow_truth), "lines": line_truths()}
both_kinds = pytest.mark.parametrize("kind", KINDS)
EPSILONS = st.sampled_from([0, Fraction(1, 2), 2])


def feasible(data, kind):
    return data.draw(KINDS[kind].filter(lambda truth: truth.losses and all(truth.repairs)))


def changed(x, y, distance):
    return {
        j
        for j, pair in enumerate(zip(x, y, strict=True))
        if brute.distance(pair[:1], pair[1:], distance)
    }


def assert_nearest(truth, result, may_change):
    x, distance = truth.vector(result), result.distance
    assert [each.solution_cost for each in result.scenarios] == [
        min(brute.distance(x, y, distance) for y in ys if may_change(changed(x, y, distance)))
        for ys in truth.repairs
    ]


def most_anchored(truth, epsilon, distance):
    def fewest(x):
        patterns = [
            {frozenset(changed(x, y, distance)) for y in options} for options in truth.repairs
        ]
        return min(len(frozenset().union(*choice)) for choice in product(*patterns))

    return len(truth.names) - min(map(fewest, truth.within(epsilon)))


def best_within(truth, k, distance):
    fits = (
        x
        for x in truth.losses
        if all(any(len(changed(x, y, distance)) <= k for y in ys) for ys in truth.repairs)
    )
    best = min((truth.losses[x] for x in fits), default=None)
    return best and truth.sign * best


@fewer
@given(truth=line_truths(), data=st.data())
def test_nominal_and_reactive_line_plans(distance, truth, data):
    result = flowrobust.nominal(truth.instance)
    assert result.objective == min(truth.losses.values(), default=None)
    assume(truth.losses)
    x = data.draw(st.sampled_from(list(truth.losses)))
    repaired = flowrobust.reactive(
        truth.instance, distance, flow=dict(zip(truth.names, x, strict=True))
    )
    expected = ("optimal", truth.cost(x, distance)) if all(truth.repairs) else ("infeasible", None)
    assert (repaired.status, repaired.solution_cost) == expected


@both_kinds
@fewer
@given(data=st.data())
def test_reactive_in_the_worst_case(distance, kind, data):
    truth = feasible(data, kind)
    result = flowrobust.reactive(truth.instance, distance, worst_case=True)
    worst = truth.cost(truth.vector(result), distance, worst_case=True)
    assert (result.status, result.worst_case, result.bound) == ("optimal", worst, worst)


@both_kinds
@fewer
@given(data=st.data(), epsilon=EPSILONS, worst_case=st.booleans())
def test_proactive(distance, kind, data, epsilon, worst_case):
    truth = feasible(data, kind)
    result = flowrobust.proactive(truth.instance, distance, epsilon=epsilon, worst_case=worst_case)
    expected = min(truth.cost(x, distance, worst_case) for x in truth.within(epsilon))
    assert (result.status, result.worst_case if worst_case else result.solution_cost) == (
        "optimal",
        expected,
    )
    assert result.solution_cost == truth.cost(truth.vector(result), distance)


@both_kinds
@fewer
@given(data=st.data(), epsilon=EPSILONS)
def test_anchored(distance, kind, data, epsilon):
    truth = feasible(data, kind)
    result = flowrobust.anchored(truth.instance, distance, epsilon=epsilon)
    assert (result.status, result.anchored) == ("optimal", most_anchored(truth, epsilon, distance))
    x = truth.vector(result)
    moved = set().union(*(changed(x, truth.vector(each), distance) for each in result.scenarios))
    assert_nearest(truth, result, moved.issuperset)


@both_kinds
@fewer
@given(data=st.data(), k=st.integers(0, 2))
def test_k_distance(distance, kind, data, k):
    truth = feasible(data, kind)
    result, expected = (
        flowrobust.k_distance(truth.instance, distance, k),
        best_within(truth, k, distance),
    )
    assert (result.status, result.objective) == (
        "infeasible" if expected is None else "optimal",
        expected,
    )
    if expected is not None:
        assert_nearest(truth, result, lambda variables: len(variables) <= k)


@both_kinds
@fewer
@given(data=st.data())
def test_diverse(distance, kind, data):
    truth = feasible(data, kind)
    series = flowrobust.diverse(truth.instance, distance, count=3)
    found = [*map(truth.vector, series.results)]

    def farthest(earlier):
        return max(min(brute.distance(x, y, distance) for y in earlier) for x in truth.within(0))

    assert set(found) <= set(truth.within(0))
    assert series.separations[1:] == tuple(farthest(found[:n]) for n in range(1, len(found)))
    assert 0 not in series.separations
    assert len(found) == 3 or farthest(found) == 0


@both_kinds
@fewer
@given(data=st.data(), worst_case=st.booleans())
def test_pareto(distance, kind, data, worst_case):
    truth, front = feasible(data, kind), []
    for loss, cost in sorted(
        (loss, truth.cost(x, distance, worst_case)) for x, loss in truth.losses.items()
    ):
        if not front or cost < front[-1][1]:
            front.append((truth.sign * loss, cost))
    series = flowrobust.pareto(truth.instance, distance, worst_case=worst_case)
    assert (series.status, [(each.objective, each.optimised) for each in series.results]) == (
        "optimal",
        front,
    )
    for point in series.results:
        assert_nearest(truth, point, lambda _: True)


@pytest.mark.filterwarnings("ignore:.*proves nothing")
@fewer
@given(
    instance=brute.instances(most_nodes=3, most_arcs=3, most_flow=2, unbounded=True),
    k=st.integers(0, 2),
)
def test_counting_on_unbounded_arcs_is_right_or_says_that_it_is_unproved(distance, instance, k):
    assume(flowrobust.reactive(instance, "val").status == "optimal")
    truth = flow_truth(instance, room=7)
    anchored, expected = flowrobust.anchored(instance, distance), most_anchored(truth, 0, distance)
    assert anchored.anchored <= expected <= anchored.bound
    result, expected = flowrobust.k_distance(instance, distance, k), best_within(truth, k, distance)
    if result.status in ("optimal", "infeasible") or distance == "struct":
        assert result.objective == expected


def test_a_free_cycle(distance):
    arcs = [Arc("a", "b"), Arc("b", "a")]
    scenarios = [Scenario("shut", capacity={"a->b": 0}), Scenario("busy", lower={"a->b": 1})]
    ring = FlowInstance("min-cost-flow", [Node("a"), Node("b")], arcs, scenarios)
    if distance == "struct":
        assert flowrobust.diverse(ring, distance).separations == (None, 2)
        return
    with pytest.raises(InputError, match="any distance apart"):
        flowrobust.diverse(ring, distance)
    with pytest.warns(InputWarning, match="proves nothing"):
        assert flowrobust.anchored(ring, distance).status == "feasible"
    assert flowrobust.anchored(replace(ring, scenarios=scenarios[1:]), distance).anchored == 2


def test_k_distance_does_not_repair_what_still_works(distance):
    arcs = [
        Arc("s", "s", id="own", capacity=2, cost=-1),
        Arc("s", "t", id="main", capacity=1),
        Arc("u", "u", id="loop", capacity=3, cost=-1),
        Arc("t", "u", id="out", capacity=3, cost=1),
        Arc("u", "t", id="back", capacity=3, cost=2),
    ]
    scenarios = [
        Scenario("forced", lower={"back": 2}, capacity={"own": None}),
        Scenario("wider", weight=2, capacity={"main": 3, "own": 3}),
    ]
    instance = FlowInstance(
        "min-cost-flow", [Node("s", 1), Node("t", -1), Node("u")], arcs, scenarios
    )
    truth, result = flow_truth(instance, room=5), flowrobust.k_distance(instance, distance, 1)
    assert result.objective == best_within(truth, 1, distance)
    assert_nearest(truth, result, lambda variables: len(variables) <= 1)
