from itertools import accumulate, permutations

from hypothesis import given
from hypothesis import strategies as st

import flowrobust
from flowrobust import Arc, FlowInstance, Node, Scenario
from flowrobust.flows.sparsity import zero_sum_groups
from tests import brute


@given(st.lists(st.integers(-4, 4), max_size=6), st.sampled_from([1, 10**30]))
def test_groups_sum_to_zero_and_are_the_most_possible(drawn, scale):
    amounts = [amount * scale for amount in [*drawn, -sum(drawn)] if amount]
    groups = zero_sum_groups(amounts)
    for group in groups:
        assert sum(a for a, g in zip(amounts, groups, strict=True) if g == group) == 0
    assert len(set(groups)) == max([*accumulate(order)].count(0) for order in permutations(amounts))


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
