"""Each rule that narrows ranges, against a list of all the flows of the network as it was."""

from dataclasses import replace
from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from flowrobust.flows.network import Network
from flowrobust.robust_flows import tighten


@st.composite
def networks(draw):
    def column(most):
        return np.array(draw(st.lists(st.integers(0, most), min_size=5, max_size=5)))

    hidden, bounded = column(2), np.zeros(5, bool)
    lower, upper = hidden * (column(3) == 0), hidden + column(2)
    network = Network(column(3), column(3), lower, upper, bounded, np.zeros(4, int))
    return replace(network, supply=-network.excess(hidden)), column(4) - 2


def flows(network):
    vectors = product(*map(range, network.lower, network.upper + 1))
    return [flow for flow in vectors if not network.excess(np.array(flow)).any()]


@given(networks())
def test_propagation_and_fixing_lose_no_flow(drawn):
    network, _ = drawn
    every = flows(network)
    assert flows(tighten.propagate(network)) == every
    assert flows(tighten.fix_acyclic_arcs(network, np.array(every[-1]))) == every


@given(networks(), st.integers(0, 3))
def test_reduced_costs_keep_the_flows_within_the_slack(drawn, slack):
    network, costs = drawn
    optimal = np.array(min(flows(network), key=costs.dot))
    reduced = tighten.reduced_costs(network, costs, optimal)
    kept = set(flows(tighten.within_budget(network, reduced, optimal, slack)))
    wanted = {flow for flow in flows(network) if costs @ (flow - optimal) <= slack}
    assert kept >= wanted if slack else kept == wanted


@given(networks())
def test_without_spare_cycles_every_support_keeps_a_flow(drawn):
    def supports(network):
        return {tuple(amount > 0 for amount in flow) for flow in flows(network)}

    network = replace(drawn[0], upper=drawn[0].upper + np.array([5, 5, 0, 0, 0]))
    assert supports(tighten.without_spare_cycles(network, np.ones(5, int), 0)) == supports(network)
