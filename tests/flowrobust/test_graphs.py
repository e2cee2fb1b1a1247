import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import flowrobust
from tests import brute


def test_networkx_conventions_give_networkx_s_answer():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([((0, 0), {"demand": np.int64(-3)}), (7, {"demand": 3})])
    graph.add_edge((0, 0), 7, capacity=2.0, weight=1)
    graph.add_edge((0, 0), 7, capacity=float("inf"), weight=np.float64(5))
    instance = flowrobust.from_networkx(graph)
    result = flowrobust.nominal(instance)
    assert result.objective == nx.min_cost_flow_cost(graph) == 7
    back = flowrobust.to_networkx(instance, result)
    assert [*back.edges(data="flow")] == [((0, 0), 7, 2), ((0, 0), 7, 1)]


@given(brute.instances(unbounded=True))
def test_round_trip(instance):
    back = flowrobust.from_networkx(flowrobust.to_networkx(instance))
    assert set(back.arcs) == set(instance.arcs)
    assert {**vars(back), "arcs": None} == {**vars(instance), "arcs": None}


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.path_graph(2), "to_directed"),
        (nx.DiGraph([(1, "1")]), "two nodes have the id '1'"),
        (nx.DiGraph([(1, 2, {"capacity": 0.5})]), "edge '1->2': .*flows are integers"),
    ],
)
def test_bad_graphs(graph, message):
    with pytest.raises(flowrobust.InputError, match=message):
        flowrobust.from_networkx(graph)


def test_parallel_edges_are_told_apart_by_their_keys_or_refused():
    graph = nx.MultiDiGraph([("s", "t", "road", {}), ("s", "t", "rail", {})])
    assert [arc.id for arc in flowrobust.from_networkx(graph).arcs] == ["road", "rail"]
    closure = flowrobust.Scenario("closure", capacity={"s->t": 0})
    with pytest.raises(flowrobust.InputError, match="several parallel arcs"):
        flowrobust.from_networkx(nx.MultiDiGraph([("s", "t")] * 2), scenarios=[closure])


def test_a_cost_that_is_not_read_is_announced():
    with pytest.warns(flowrobust.InputWarning, match="only `weight` is read"):
        flowrobust.from_networkx(nx.DiGraph([(1, 2, {"cost": 5})]))
