import json
import unicodedata
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given

import flowrobust
from flowrobust import InputError, InputWarning
from tests import brute

ROADS = [("s", "a", 2, 1), ("a", "t", 3, 1), ("s", "t", 1, 5)]
TABLE = "source,target,capacity,cost / s,a,2,1 / a,t,3,1 / s,t,1,5"


def roads(capacity="capacity", cost="weight", **nodes):
    graph = nx.DiGraph((u, v, {capacity: most, cost: price}) for u, v, most, price in ROADS)
    for name, amount in nodes.items():
        nx.set_node_attributes(graph, {"s": amount, "t": -amount}, name)
    return graph


def objective(instance):
    return flowrobust.nominal(instance).objective


def node_link(graph):
    return [json.dumps(nx.node_link_data(graph, edges="links"))]


@pytest.mark.parametrize("lines", [nx.generate_graphml, nx.generate_gml, node_link])
def test_a_network_in_a_graph_s_format(command, file, lines):
    usual = file("\n".join(lines(roads(demand=-3))), "usual")
    own = file("\n".join(lines(roads("lanes", "km", stock=3))), "own")
    names = ["--capacity=lanes", "--cost=km", "--supply=stock"]
    for words in ([usual], [own, *names]):
        run = command("flowrobust", "nominal", *words, "--json")
        assert (run.err, run.json["objective"]) == ("", 9)
    assert "'lanes', 'km' are ignored" in command("flowrobust", "nominal", own).err


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        ",From,To,Capacity,Weight / 0,s,a,2.0,1 / 1,a,t,,1 / 2,s,t,1.0,5",
        "cost;capacity;origin;destination / 1,0;2;s;a / 1;3;a;t / 5;1;s;t",
    ],
)
def test_an_edge_table(file, text):
    assert objective(flowrobust.read(file(text), source="s", sink="t", amount=3)) == 9
    nodes = file("Node;Supply / s;3 / t;-3", "nodes.csv")
    assert objective(flowrobust.read(file(text), nodes=nodes)) == 9
    with pytest.warns(InputWarning, match="no use for the arcs' costs"):
        assert objective(flowrobust.read(file(text), source="s", sink="t")) == 3
    with pytest.warns(InputWarning, match="nothing flows"):
        flowrobust.read(file(text))


def test_an_undirected_network_needs_saying_so(file):
    path = file("\n".join(nx.generate_gml(nx.Graph([("t", "s", {"capacity": 4})]))))
    with pytest.raises(InputError, match="--undirected"):
        flowrobust.read(path, source="s", sink="t")
    assert objective(flowrobust.read(path, source="s", sink="t", undirected=True)) == 4


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TABLE, {"source": "s", "sink": "T"}, "did you mean 't'"),
        (TABLE, {"source": "s"}, "needs a sink"),
        (TABLE, {"amount": 2}, "--amount needs"),
        (TABLE, {"capacity": "capcity"}, "did you mean 'capacity'"),
        (TABLE.replace("3", "2.5"), {}, "line 3: edge 'a->t': .*flows are integers"),
        ("source;target;capacity / s;t;1.000", {}, "line 2: .*two ways"),
        ("Source,Target,Type,capacity / s,t,Undirected,1", {}, "--undirected"),
        ("1 2 / 2 3", {}, "expected JSON"),
        ("digraph { a -> b }", {}, "DOT"),
        ("p max 2 0 / n 1 s / n 2 t", {"source": "2"}, "takes no --source"),
    ],
)
def test_bad_networks(file, text, options, message):
    with pytest.raises(InputError, match=message):
        flowrobust.read(file(text), **options)


@pytest.mark.parametrize(
    ("graph", "ignored", "names"),
    [
        (roads(cost="length", demand=-3), "'length'", {"cost": "length"}),
        (
            roads("Capacity", "Weight", demand=-3),
            "'Capacity', 'Weight'",
            {"capacity": "Capacity", "cost": "Weight"},
        ),
        (roads(supply=3), "'supply'", {"supply": "supply"}),
    ],
)
def test_from_networkx_names_what_it_ignores_and_takes_other_names(graph, ignored, names):
    with pytest.warns(InputWarning, match=ignored):
        assert objective(flowrobust.from_networkx(graph)) == 0
    assert objective(flowrobust.from_networkx(graph, **names)) == 9


def test_a_multigraph_that_went_through_graphml_is_solved():
    graph = nx.parse_graphml("\n".join(nx.generate_graphml(nx.MultiDiGraph(roads(demand=-3)))))
    assert {name for *_, name in graph.edges(data="id")} == {"0"}
    assert objective(flowrobust.from_networkx(graph)) == 9


def test_graphml_s_default_values_count():
    graph = nx.DiGraph([("s", "t")], edge_default={"capacity": 4})
    assert objective(flowrobust.from_networkx(graph, "s", "t")) == 4


@pytest.mark.filterwarnings("ignore::flowrobust.InputWarning")
@pytest.mark.parametrize(
    ("write", "read"), [(nx.write_graphml, nx.read_graphml), (nx.write_gml, nx.read_gml)]
)
@given(instance=brute.instances(unbounded=True))
def test_a_plain_graph_is_saved_and_comes_back(tmp_path_factory, write, read, instance):
    path = tmp_path_factory.getbasetemp() / "network"
    write(flowrobust.to_networkx(instance, flowrobust.reactive(instance, "val"), plain=True), path)
    for back in (flowrobust.read(path), flowrobust.from_networkx(read(path))):
        assert set(back.arcs) == set(instance.arcs)
        assert replace(back, arcs=instance.arcs) == instance


def test_pandas_index_column_is_passed_over(file):
    network = file("p min 2 1 / n 1 1 / n 2 -1 / a 1 2 0 2 1", "n.min")
    (leak,) = flowrobust.read(
        network, scenarios=file(",scenario,arc,capacity / 0,leak,1,1")
    ).scenarios
    assert (leak.name, leak.capacity) == ("leak", {"1": 1})


def test_both_unicode_forms_of_a_name_are_one(file):
    joined, apart = (unicodedata.normalize(form, "é") for form in ("NFC", "NFD"))
    arcs = [{"id": name, "source": "s", "target": "t"} for name in (apart, "b")]
    document = {"format": "flowrobust/1", "problem": "min-cost-flow", "arcs": arcs}
    network = file(json.dumps(document), "n.json")
    table = f"scenario,arc,capacity / {joined},{joined},1 / {apart},b,0"
    listed = json.dumps([{"name": joined, "capacity": {joined: 1, "b": 0}}])
    for text in (table, listed):
        instance = flowrobust.read(network, scenarios=file(text))
        assert [each.capacity for each in instance.only(apart).scenarios] == [{apart: 1, "b": 0}]


def test_names_that_only_look_alike_are_spelt_out(file):
    with pytest.raises(InputError, match=r"'road\\u200b' differs from 'road'"):
        flowrobust.read(
            "examples/commute.json", scenarios=file("scenario,arc,lower / a,road\u200b,1")
        )


def test_a_scenario_file_that_names_parallel_arcs_is_announced(file):
    network = file("source,target,capacity / s,t,1 / s,t,2", "n.csv")
    with pytest.warns(InputWarning, match="first of several parallel arcs"):
        flowrobust.read(
            network, source="s", sink="t", scenarios=file("scenario,arc,lower / a,s->t,1")
        )


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (TABLE.removesuffix("5"), "line 4: s->t has no 'cost'"),
        (TABLE + " / ,t,3,1", "numbers but no edge"),
        ("# source target capacity / s a 2 / a t 3", "third column is read as costs"),
        ("from,to,price / s,t,$1.50", "'price' is ignored"),
    ],
)
def test_numbers_are_not_lost_in_silence(file, text, warning):
    with pytest.warns(InputWarning, match=warning):
        flowrobust.read(file(text), source="s", sink="t", amount=1)


def test_attributes_one_level_down_are_read(file):
    text = '{"links": [{"source": "s", "target": "t", "data": {"capacity": 2}}]}'
    assert objective(flowrobust.read(file(text), source="s", sink="t")) == 2
