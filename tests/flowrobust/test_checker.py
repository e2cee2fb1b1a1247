"""The checker must refuse each kind of wrong result."""

from dataclasses import replace

import pytest

import flowrobust
from flowrobust import Arc, FlowInstance, Node, Scenario, SolverError
from flowrobust.checkers.flow_checker import Checker
from flowrobust.flows import ortools_engine

INSTANCE = FlowInstance(
    "max-flow",
    [Node(v) for v in "svt"],
    [Arc("s", "v", capacity=2), Arc("v", "t", lower=1, capacity=3), Arc("t", "s")],
    [Scenario("narrow", weight=2, capacity={"s->v": 1})],
    source="s",
    sink="t",
)
GOOD = flowrobust.proactive(INSTANCE, "val")


@pytest.mark.parametrize(
    ("change", "flaw"),
    [
        ({"values": {"s->v": 3, "v->t": 3}}, "above its capacity 2"),
        ({"values": {}}, "below its lower bound 1"),
        ({"values": {"s->v": 1, "v->t": 2}}, "node v has a net outflow of 1"),
        ({"values": {"s->v": 2, "v->t": 2, "t->s": 3}}, "negative"),
        ({"values": {"s->v": 1.5, "v->t": 1.5}}, "not a whole number"),
        ({"values": {"s->t": 1}}, "no arc"),
        ({"objective": 3}, "objective"),
        ({"solution_cost": 2}, "weighted sum"),
        ({"bound": 5}, "bound is above"),
        ({"bound": 3}, "called optimal"),
        ({"scenarios": ()}, "0 flows"),
        ({"scenarios": (replace(GOOD.scenarios[0], solution_cost=1),)}, "distance"),
        ({"scenarios": (replace(GOOD.scenarios[0], values=GOOD.values),)}, "scenario 'narrow'"),
    ],
)
def test_wrong_solutions(change, flaw):
    assert Checker(INSTANCE).result_flaw(GOOD) is None
    assert flaw in Checker(INSTANCE).result_flaw(replace(GOOD, **change))


@pytest.mark.parametrize("change", [{"nodes": ("s", "v"), "arcs": ("v->t",)}, {"capacity": 3}])
def test_wrong_cuts(change):
    result = flowrobust.nominal(INSTANCE)
    assert "cut" in Checker(INSTANCE).result_flaw(
        replace(result, cut=replace(result.cut, **change))
    )


@pytest.mark.parametrize(
    "change",
    [
        {"scenario": None},
        {"required": 2},
        {"nodes": ("t",)},
        {"kind": "bounds"},
        {"kind": "balance"},
        {"kind": "cycle"},
        {"kind": "path"},
    ],
)
def test_wrong_obstacles(change):
    shut = replace(INSTANCE, scenarios=[Scenario("shut", capacity={"s->v": 0})])
    result = flowrobust.reactive(shut, "val")
    wrong = replace(result, obstacle=replace(result.obstacle, **change))
    assert "does not hold" in Checker(shut).result_flaw(wrong)


def test_a_wrong_engine_gives_an_error_and_no_result(monkeypatch):
    monkeypatch.setattr(ortools_engine, "max_flow", lambda tails, *_: tails * 0)
    with pytest.raises(SolverError):
        flowrobust.nominal(replace(INSTANCE, arcs=[Arc("s", "v", capacity=2), Arc("v", "t")]))
