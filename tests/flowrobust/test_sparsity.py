from itertools import accumulate, chain, permutations
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowrobust
import reductions
from benchmarks.instances import disguised, partition
from flowrobust import Arc, FlowInstance, Node, Scenario
from flowrobust.robust_flows import zero_sums
from flowrobust.robust_flows.zero_sums import best_split
from tests import brute


def assert_splits(split, amounts):
    assert sorted(chain(*split.groups)) == sorted(amounts)
    assert all(group and sum(group) == 0 for group in split.groups)


@given(st.lists(st.integers(-4, 4), max_size=6), st.sampled_from([1, 10**30]))
def test_groups_sum_to_zero_and_are_the_most_possible(drawn, scale):
    amounts = [amount * scale for amount in [*drawn, -sum(drawn)] if amount]
    split = best_split(amounts, search=False)
    assert_splits(split, amounts)
    most = max([*accumulate(order)].count(0) for order in permutations(amounts))
    assert len(split.groups) == split.most == most


@given(st.lists(st.integers(-12, 12), min_size=4, max_size=13), st.sampled_from([0, 3, 10**6]))
def test_packing_groups_agrees_with_looking_at_every_subset(drawn, most_groups):
    amounts = [amount for amount in [*drawn, -sum(drawn)] if amount]
    with patch.multiple(zero_sums, _MOST_SUBSETS_AT_ONCE=0, _MOST_GROUPS=most_groups):
        packed = best_split(amounts, search=True)
    assert_splits(packed, amounts)
    assert len(packed.groups) <= best_split(amounts, search=False).most <= packed.most
    assert most_groups < 10**6 or len(packed.groups) == packed.most


@pytest.mark.parametrize(("answer", "above"), [("yes", 0), ("no", 1)])
def test_ten_triples_in_disguise(answer, above):
    question = reductions.build("3partition-to-mcf-struct", partition(10, answer))
    result = flowrobust.proactive(disguised(question.instance), "struct")
    assert (result.status, result.solution_cost) == ("optimal", 70 + above)


@given(st.lists(st.integers(0, 2), min_size=6, max_size=6), st.data())
def test_transport_problems_match_brute_force(hidden, data):
    pairs = [(u, v) for u in "abc" for v in "xy"]
    supply = dict.fromkeys("abcxy", 0)
    for (u, v), amount in zip(pairs, hidden, strict=True):
        supply[u] += amount
        supply[v] -= amount
    arcs = [Arc(u, v, capacity=0) for u, v in pairs]
    arcs += [
        Arc(u, v, id=f"old {u}{v}", capacity=x) for (u, v), x in zip(pairs, hidden, strict=True)
    ]
    capacity = {
        arc.id: 0 if arc.id.startswith("old") else data.draw(st.integers(1, 3)) for arc in arcs
    }
    nodes = [Node(*item) for item in supply.items()]
    instance = FlowInstance("min-cost-flow", nodes, arcs, [Scenario("move", capacity=capacity)])
    expected = brute.least_solution_cost(instance, brute.near_optimal(instance), "struct")
    assert flowrobust.proactive(instance, "struct").solution_cost == expected


def test_many_equal_demands_are_not_listed():
    demands = [-1 - customer % 6 for customer in range(3000)]
    split = best_split([5000, 5500, *demands], search=True)
    assert (len(split.groups), split.most) == (1, 2)
