from itertools import accumulate, chain, compress, pairwise, permutations, product
from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import milp

import flowrobust
import reductions
from benchmarks import near_gadgets
from benchmarks.instances import disguised, partition
from flowrobust import Arc, FlowInstance, Node, Scenario
from flowrobust.flows.network import Network
from flowrobust.robust_flows import zero_sums
from flowrobust.robust_flows.sparsity import Sparsity
from flowrobust.robust_flows.tighten import propagate
from flowrobust.robust_flows.zero_sums import Span
from flowrobust.robust_flows.zero_sums import best_split as split_spans
from tests import brute


def best_split(amounts, search):
    split = split_spans([Span(amount, amount) for amount in amounts], search)
    return split._replace(groups=[[span.low for span in group] for group in split.groups])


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


def most_groups(spans):
    if not spans:
        return 0
    first, *rest = spans
    options = [-len(spans) - 99]
    for kept in product((0, 1), repeat=len(rest)):
        group = [first, *compress(rest, kept)]
        if sum(span.low for span in group) <= 0 <= sum(span.high for span in group):
            options.append(1 + most_groups([*compress(rest, [not k for k in kept])]))
    return max(options)


@given(st.lists(st.tuples(st.integers(-6, 6), st.integers(0, 2), st.integers(0, 2)), max_size=6))
def test_groups_of_amounts_with_leeway_are_the_most_possible(drawn):
    drawn = [*drawn, (-sum(amount for amount, _, _ in drawn), 0, 0)]
    spans = [Span(a - min(down, abs(a) - 1), a + min(up, abs(a) - 1)) for a, down, up in drawn if a]
    split = split_spans(spans, search=True)
    assert sorted(chain(*split.groups)) == sorted(spans)
    assert len(split.groups) <= most_groups(spans) == split.most


@pytest.mark.parametrize("change", near_gadgets.OF_PARTITIONS, ids=lambda change: change.__name__)
@pytest.mark.parametrize("seed", range(4))
def test_changed_gadgets_agree_with_the_plain_model(change, seed, highs_in_process):
    source = partition(2, ("yes", "no")[seed % 2], bound=40, seed=seed)
    instance = change(reductions.build("3partition-to-mcf-struct", source).instance, Random(seed))
    result = flowrobust.proactive(disguised(instance, seed), "struct", cross_check=True)
    status = "infeasible" if (change, seed) == (near_gadgets.arcs_closed, 3) else "optimal"
    assert (result.status, result.cross_check) == (status, "agrees")


@given(st.data())
def test_no_flow_has_fewer_arcs_than_the_bound(data):
    """Three supplies, two sinks with leeway towards a hub, and perhaps a node on one arc."""
    supplies = data.draw(st.lists(st.integers(1, 3), min_size=3, max_size=3))
    arcs = [(u, v, 0, supplies[u]) for u in range(3) for v in (3, 4)]
    arcs += [(v, 5, data.draw(st.integers(0, 3)), data.draw(st.integers(3, 6))) for v in (3, 4)]
    if data.draw(st.booleans()):
        arcs[:1] = [(0, 6, 0, 3), (6, 3, 0, 3)]
    tails, heads, lower, upper = map(np.array, zip(*arcs, strict=True))
    supply = np.array([*supplies, 0, 0, -sum(supplies), 0])
    network, flows = Network(tails, heads, lower, upper, lower < 0, supply), []
    for left in product(*(range(amount + 1) for amount in supplies)):
        parts = [n for part, all_ in zip(left, supplies, strict=True) for n in (part, all_ - part)]
        flow = np.array([*parts[: len(arcs) - 8], *parts, sum(left), sum(supplies) - sum(left)])
        flows += [flow] * bool(((lower <= flow) & (flow <= upper)).all())
    assume(flows)
    network = propagate(network)
    sparsity = Sparsity(network, (network.lower == 0) & (network.upper > 0))
    assert sparsity.fewest_arcs <= min((flow[sparsity.counted] > 0).sum() for flow in flows)
    assert (guess := sparsity.flow()) is None or any((guess == flow).all() for flow in flows)


def sparse_transport(seed):
    """Few arcs, some through a node that holds nothing, and amounts that fall into many groups."""
    rng = Random(seed)
    hidden = [(rng.randrange(6), 6 + rng.randrange(4), rng.randint(1, 2)) for _ in range(8)]
    supply = [0] * 12
    for giver, taker, amount in hidden:
        supply[giver] += amount
        supply[taker] -= amount
    pairs = {(u, v) for u, v, _ in hidden}
    pairs |= {(u, v) for u in range(6) for v in range(6, 10) if rng.random() < 0.25}
    for path in [(0, 10, 6), (1, 10, 11, 7), (8, 2)]:
        pairs |= {*pairwise(path)} if rng.random() < 0.4 else set()
    return supply, sorted(pairs)


def fewest_arcs_by_highs(supply, pairs):
    ends, most = np.zeros((len(supply), len(pairs))), np.eye(len(pairs))
    for arc, (tail, head) in enumerate(pairs):
        ends[tail, arc], ends[head, arc] = 1, -1
    rows = [
        (np.hstack([ends, 0 * ends]), supply, supply),
        (np.hstack([most, -16 * most]), -np.inf, 0),
    ]
    costs = np.repeat([0, 1], len(pairs))
    return round(milp(costs, constraints=rows, integrality=costs).fun)


def test_the_bound_knows_which_arcs_are_open():
    sharper = 0
    for supply, pairs in map(sparse_transport, range(120)):
        (tails, heads), none = np.array(pairs).T, np.zeros(len(pairs), dtype=np.int64)
        network = Network(tails, heads, none, none + 16, none > 0, np.array(supply))
        sparsity = Sparsity(network, none == 0)
        assert sparsity.fewest_arcs <= fewest_arcs_by_highs(supply, pairs)
        assert not network.excess(sparsity.flow()).any()
        amounts = [*filter(None, supply)]
        sharper += sparsity.fewest_arcs > len(amounts) - best_split(amounts, search=False).most
    assert sharper >= 10


@pytest.mark.parametrize(("answer", "above"), [("yes", 0), ("no", 1)])
def test_ten_triples_with_arcs_closed_are_settled_at_the_first_try(monkeypatch, answer, above):
    monkeypatch.setattr("flowrobust.approaches.neighbourhoods.Subproblems", pytest.fail)
    built = reductions.build("3partition-to-mcf-struct", partition(10, answer)).instance
    closed = near_gadgets.arcs_closed(built, Random(0), percent=20)
    result = flowrobust.proactive(disguised(closed), "struct")
    assert (result.status, result.solution_cost) == ("optimal", 70 + above)
