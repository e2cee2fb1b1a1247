import copy
import pickle
from dataclasses import asdict, replace
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowrobust
from flowrobust import InputError, Node
from flowrobust.base.text.files import Text
from flowrobust.data.flow_instance import columns_of
from flowrobust.files import dimacs
from tests import brute


def assert_columns_match(instance):
    columns, ids = columns_of(instance), [node.id for node in instance.nodes]
    assert columns.supply == [node.supply for node in instance.nodes]
    assert columns.node_position == {name: index for index, name in enumerate(ids)}
    assert columns.demanding == {arc.id: arc.lower for arc in instance.arcs if arc.lower}
    for arc in instance.arcs:
        at = columns.position[arc.id]
        ends = ids[columns.tails[at]], ids[columns.heads[at]]
        assert (columns.ids[at], *ends) == (arc.id, arc.source, arc.target)
        assert (columns.lower[at], columns.cost[at]) == (arc.lower, arc.cost)
        assert columns.capacity[at] == (-1 if arc.capacity is None else arc.capacity)


@given(st.sampled_from([1, 10**30]).flatmap(lambda s: brute.instances(unbounded=True, scale=s)))
def test_columns_follow_every_change_of_an_instance(instance):
    plain = replace(instance, scenarios=[])
    for changed in (
        plain,
        replace(plain, nodes=instance.nodes[::-1]),
        replace(plain, nodes=[Node("new"), *instance.nodes]),
        replace(plain, arcs=instance.arcs[1:]),
        copy.deepcopy(instance),
        pickle.loads(pickle.dumps(instance)),
    ):
        assert_columns_match(changed)
    assert instance.arcs == tuple(instance.arcs)
    assert len(asdict(instance)["arcs"]) == len(instance.arcs)


def lines_of(kind, seed):
    rng = Random(seed)
    lines = [f"p {kind} 9 60", *(["n 1 s", "n 2 t"] if kind == "max" else ["n 1 0"])]
    for _ in range(60):
        numbers = [rng.randint(1, 9), rng.randint(1, 9), rng.choice([0, 7, 10**17])]
        numbers += [rng.randint(0, 99), rng.randint(-5, 5)] * (kind == "min")
        lines.append(rng.choice(" \t").join(map(str, ["a", *numbers])))
    return lines


@pytest.mark.parametrize("kind", ["min", "max"])
@pytest.mark.parametrize(
    "odd", ["", "c a 1 2 3", "a 01 2 {}5", "a 1 2 {}1e2", f"a 1 2 {{}}{10**19}"]
)
def test_arcs_in_bulk_are_those_read_line_by_line(kind, odd):
    lines = lines_of(kind, odd)
    lines[30 : 30 + odd.startswith("a")] = [odd.format("0 3 " * (kind == "min"))]
    in_bulk = dimacs.parse(Text("\n".join(lines)))
    assert in_bulk == dimacs.parse(Text("\n\n".join(lines)))
    assert {type(x) for arc in in_bulk.arcs for x in (arc.lower, arc.capacity, arc.cost)} == {int}
    assert_columns_match(in_bulk)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a 1 10 0 1 1", "node 10"),
        ("a 0 1 0 1 1", "node 0"),
        ("a 1 2 -1 1 1", "negative"),
        ("p min 1 1", "second"),
    ],
)
def test_a_fault_among_many_arcs_has_its_line(file, line, cause):
    lines = lines_of("min", 0)
    lines[40] = line
    with pytest.raises(InputError, match=f"line 41: .*{cause}"):
        flowrobust.read(file("\n".join(lines)))
