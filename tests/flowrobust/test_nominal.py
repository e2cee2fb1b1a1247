import csv
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowrobust
from flowrobust import Arc, FlowInstance, LimitError, Node, Scenario
from flowrobust.flows import engines
from tests import brute

ENGINES = ["networkx", "ortools"]


@pytest.mark.parametrize("engine", ENGINES)
@given(instance=brute.instances())
def test_optimum_matches_brute_force(engine, instance):
    result = flowrobust.nominal(instance, engine=engine)
    best = brute.near_optimal(instance)
    assert result.status == ("optimal" if best else "infeasible")
    assert not best or result.values in [brute.named(instance, flow) for flow in best]
    if best and instance.problem == "max-flow":
        assert result.cut.capacity == -brute.loss(instance, best[0])


@given(brute.instances(most_nodes=8, most_arcs=25, most_flow=50, unbounded=True))
def test_engines_agree(instance):
    first, second = (flowrobust.nominal(instance, engine=engine) for engine in ENGINES)
    assert (first.status, first.objective) == (second.status, second.objective)


@given(brute.instances(most_nodes=3, most_arcs=3, most_flow=2, unbounded=True))
def test_unbounded_exactly_when_more_room_always_helps(instance):
    losses = [
        min(
            (brute.loss(instance, flow) for flow in brute.flows(instance, None, room)), default=None
        )
        for room in (8, 10)
    ]
    expected = (
        "infeasible" if losses[0] is None else "optimal" if len(set(losses)) == 1 else "unbounded"
    )
    assert flowrobust.nominal(instance).status == expected


@given(
    st.sampled_from([2**31, 2**35, 2**40, 2**61, 10**30]).flatmap(
        lambda k: st.tuples(st.just(k), brute.instances(scale=k))
    )
)
def test_large_numbers_scale_the_optimum(scaled):
    scale, instance = scaled
    small = FlowInstance(
        instance.problem,
        [Node(node.id, node.supply // scale) for node in instance.nodes],
        [
            Arc(
                a.source,
                a.target,
                id=a.id,
                lower=a.lower // scale,
                capacity=a.capacity // scale,
                cost=a.cost,
            )
            for a in instance.arcs
        ],
        source=instance.source,
        sink=instance.sink,
    )
    expected = flowrobust.nominal(small).objective
    assert flowrobust.nominal(instance).objective == (expected and expected * scale)


def two_nodes(*arcs, supply=2, scenarios=()):
    return FlowInstance("min-cost-flow", [Node("s", supply), Node("t", -supply)], arcs, scenarios)


def test_a_forced_engine_refuses_numbers_that_do_not_fit():
    instance = two_nodes(Arc("s", "t", cost=1), supply=10**30)
    assert flowrobust.nominal(instance).objective == 10**30
    with pytest.raises(LimitError, match="64 bits"):
        flowrobust.nominal(instance, engine="ortools")


def test_a_float_cost_means_its_decimal():
    assert flowrobust.nominal(two_nodes(Arc("s", "t", cost=0.1), supply=3)).objective == Fraction(
        3, 10
    )


def test_an_infeasible_scenario_is_named_with_its_cut():
    arcs = Arc("s", "t", id="road"), Arc("s", "t", id="rail", capacity=1)
    scenarios = Scenario("calm"), Scenario("flood", capacity={"road": 2})
    result = flowrobust.proactive(two_nodes(*arcs, supply=5, scenarios=scenarios), "struct")
    assert result.status == "infeasible"
    assert str(result.obstacle) == (
        "in scenario 'flood', 5 units must leave {s}, "
        "but the arcs across that cut (road, rail) carry at most 3"
    )


def test_an_unbounded_problem_names_its_cycle():
    arcs = Arc("s", "t", cost=1), Arc("t", "s", cost=-2), Arc("t", "t", cost=3)
    obstacle = flowrobust.nominal(two_nodes(*arcs)).obstacle
    assert (obstacle.kind, set(obstacle.arcs)) == ("cycle", {"s->t", "t->s"})


@pytest.mark.parametrize("engine", ENGINES)
def test_a_large_network_is_solved_in_a_child_process(monkeypatch, engine):
    instance = flowrobust.read(brute.DATA / "mf-5x5-3.json")
    expected = flowrobust.nominal(instance, engine=engine)
    monkeypatch.setattr(engines, "_QUICK_FOR_ORTOOLS", 0)
    monkeypatch.setattr(engines, "_QUICK_FOR_NETWORKX", 0)
    assert flowrobust.nominal(instance, engine=engine, time_limit=600) == expected


def test_public_files_give_their_known_optima(corpus):
    with (corpus / "SOURCES.tsv").open() as table:
        rows = [r for r in csv.DictReader(table, delimiter="\t") if r["file"][:3] in ("min", "max")]
    found = [flowrobust.nominal(flowrobust.read(corpus / row["file"])).objective for row in rows]
    assert rows
    assert found == [int(row["known_answer"]) for row in rows]
