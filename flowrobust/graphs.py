"""networkx graphs in and out, with networkx's own attribute names."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from flowrobust.errors import InputError, quote, warn
from flowrobust.instance import (
    Arc,
    FlowInstance,
    Node,
    Scenario,
    numbered,
    refuse_ambiguous_ids,
    require_instance,
    to_supply,
)
from flowrobust.result import Result

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: "nx.DiGraph[Any]",
    source: Hashable = None,
    sink: Hashable = None,
    *,
    scenarios: Iterable[Scenario] | None = None,
    flow: Mapping[str, int] | None = None,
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
    nodes = []
    for node, demand in graph.nodes(data="demand", default=0):
        supply = -to_supply(demand, f"the demand of node {quote(node)}")
        nodes.append(Node(str(node), supply, original=node))
    edges = list(graph.edges(data=True))
    if any("cost" in data and "weight" not in data for _, _, data in edges):
        warn("an edge has `cost` but no `weight`; as in networkx, only `weight` is read")
    keys = [key for *_, key in graph.edges] if graph.is_multigraph() else []
    if not all(isinstance(key, str) for key in keys) or len(set(keys)) < len(edges):
        keys = [None] * len(edges)
    arcs, seen = [], Counter[str]()
    for (tail, head, data), key in zip(edges, keys, strict=True):
        name = data["id"] if "id" in data else key or numbered(f"{tail}->{head}", seen)
        numbers = {"lower": data.get("lower", 0), "capacity": data.get("capacity")}
        try:
            arcs.append(Arc(str(tail), str(head), id=name, cost=data.get("weight", 0), **numbers))
        except InputError as error:
            raise type(error)(f"edge {quote(name)}: {error}") from None
    source, sink = _either(source, graph.graph, "source"), _either(sink, graph.graph, "sink")
    instance = FlowInstance(
        "min-cost-flow" if source is None and sink is None else "max-flow",
        nodes,
        arcs,
        _either(scenarios, graph.graph, "scenarios") or (),
        source=None if source is None else str(source),
        sink=None if sink is None else str(sink),
        flow=_either(flow, graph.graph, "flow"),
    )
    refuse_ambiguous_ids(instance, seen)
    return instance


def _either(given: object, attributes: Mapping[str, Any], name: str) -> Any:
    return attributes.get(name) if given is None else given


def to_networkx(instance: FlowInstance, result: Result | None = None) -> "nx.MultiDiGraph[Any]":
    """Make a `MultiDiGraph` whose edge keys are the arc ids.

    With a `result`, each edge also has its nominal `flow`, and `scenario_flows` by scenario name.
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
    return graph
