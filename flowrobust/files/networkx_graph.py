"""networkx graphs in and out, with networkx's own attribute names."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flowrobust.base import limits
from flowrobust.base.errors import InputError
from flowrobust.base.exact import show
from flowrobust.base.graphs.sketch import Edge, Sketch
from flowrobust.base.text import json_text
from flowrobust.data.flow_instance import FlowInstance, Scenario, require_instance
from flowrobust.data.result import Result
from flowrobust.files import instance_json
from flowrobust.files.attributed_graph import Names, instance_of

if TYPE_CHECKING:
    import networkx as nx

_USUAL = Names(capacity="capacity", cost="weight", lower="lower", arc_id="id", demand="demand")


def from_networkx(
    graph: "nx.DiGraph[Any]",
    source: Hashable = None,
    sink: Hashable = None,
    *,
    scenarios: Iterable[Scenario] | None = None,
    flow: Mapping[str, int] | None = None,
    capacity: str | None = None,
    cost: str | None = None,
    lower: str | None = None,
    arc_id: str | None = None,
    supply: str | None = None,
    demand: str | None = None,
) -> FlowInstance:
    """Make an instance from a `DiGraph` or `MultiDiGraph`.

    Edges may have `capacity`, `weight`, `lower` and `id`; nodes may have `demand`, negative for a
    supply. An edge without an `id` is called by its key, if all keys are distinct strings, and
    otherwise `u->v`, with further parallel ones `u->v#2` and so on.

    Parameters
    ----------
    source, sink
        Give both for a max-flow problem.
    scenarios, flow
        They name arcs by id. Like the terminals, they default to the graph's attributes of the same
        names, which `to_networkx` sets.
    capacity, cost, lower, arc_id, supply, demand
        The attribute that holds each, in place of the usual one. An attribute that looks like data
        and is not read gets a warning.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph([("s", "a", {"capacity": 2}), ("a", "t", {"capacity": 1})])
    >>> [arc.id for arc in from_networkx(graph, "s", "t").arcs]
    ['s->a', 'a->t']
    """
    import networkx as nx

    if not isinstance(graph, nx.DiGraph):
        raise InputError("a flow needs a DiGraph or MultiDiGraph; to_directed() makes one")
    # networkx's GraphML reader keeps the file's default values apart.
    on_nodes, on_edges = (graph.graph.get(f"{kind}_default", {}) for kind in ("node", "edge"))
    sketch = Sketch(limits.NODES, data=graph.graph)
    sketch.vertices = {node: on_nodes | data for node, data in graph.nodes(data=True)}
    sketch.edges = [Edge(u, v, on_edges | data) for u, v, data in graph.edges(data=True)]
    keys = [key for *_, key in graph.edges] if graph.is_multigraph() else []
    if all(key and isinstance(key, str) for key in keys) and len(set(keys)) == len(sketch.edges):
        pairs = zip(sketch.edges, keys, strict=True)
        sketch.edges = [edge._replace(data={"id": key, **edge.data}) for edge, key in pairs]
    names = Names(
        capacity=capacity, cost=cost, lower=lower, arc_id=arc_id, supply=supply, demand=demand
    )
    return instance_of(
        sketch,
        names,
        _USUAL,
        spelt="{}={!r}",
        source=source,
        sink=sink,
        scenarios=scenarios,
        flow=flow,
    )


def to_networkx(
    instance: FlowInstance, result: Result | None = None, *, plain: bool = False
) -> "nx.MultiDiGraph[Any]":
    """Make a `MultiDiGraph` whose edge keys are the arc ids.

    With a `result`, each edge also has its nominal `flow`, and `scenario_flows` by scenario name.
    With `plain`, every attribute is a string or a number that networkx's writers take: tables
    become JSON, which `from_networkx` and `read` take back.
    """
    import networkx as nx

    require_instance(instance)
    original = {
        node.id: node.id if node.original is None else node.original for node in instance.nodes
    }
    graph: nx.MultiDiGraph[Any] = nx.MultiDiGraph(scenarios=instance.scenarios, flow=instance.flow)
    if instance.source is not None and instance.sink is not None:
        graph.graph.update(source=original[instance.source], sink=original[instance.sink])
    graph.add_nodes_from((original[node.id], {"demand": -node.supply}) for node in instance.nodes)
    for arc in instance.arcs:
        data: dict[str, Any] = {"id": arc.id, "lower": arc.lower, "weight": arc.cost}
        if arc.capacity is not None:
            data["capacity"] = arc.capacity
        if result:
            data["flow"] = result.values.get(arc.id, 0)
            data["scenario_flows"] = {s.name: s.values.get(arc.id, 0) for s in result.scenarios}
        graph.add_edge(original[arc.source], original[arc.target], arc.id, **data)
    if plain:
        graph.graph["scenarios"] = instance_json.to_data(instance)["scenarios"]
        if instance.problem == "max-flow":
            graph.graph.update(source=instance.source, sink=instance.sink)
        for attributes in (graph.graph, *(data for *_, data in graph.edges(data=True))):
            kept = {key: _plain(value) for key, value in attributes.items() if value is not None}
            attributes.clear()
            attributes.update(kept)
    return graph


def _plain(value: object) -> object:
    """A float stands for the decimal that it prints as; any other fraction is text."""
    if isinstance(value, Fraction):
        text = show(value)
        return float(text) if "/" not in text and repr(float(text)) == text else text
    return value if isinstance(value, str | int) else json_text.dumps(value)
