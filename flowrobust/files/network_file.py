"""Flow networks in the formats of graphs: an edge CSV, GraphML, GML or node-link JSON."""

import re
from collections.abc import Hashable
from dataclasses import replace

from flowrobust.base import limits
from flowrobust.base.errors import InputError, located, quote, unknown_name, warn
from flowrobust.base.exact import to_count
from flowrobust.base.graphs import formats, marks
from flowrobust.base.graphs.sketch import Edge, Sketch, label
from flowrobust.base.spelling import Spellings
from flowrobust.base.text import csv_table
from flowrobust.base.text.files import PathLike, Text, load
from flowrobust.base.text.reading import option
from flowrobust.data.flow_instance import FlowInstance, to_supply
from flowrobust.files.attributed_graph import Names, instance_of, present

_EXPECTED = (
    "expected JSON, a DIMACS line 'p min ...' or 'p max ...', GraphML, GML, "
    "or CSV with column titles such as source,target,capacity,cost"
)


def parse(
    text: Text,
    *,
    source: Hashable = None,
    sink: Hashable = None,
    amount: int | None = None,
    nodes: PathLike | None = None,
    **attributes: str,
) -> FlowInstance:
    """The arguments are those of `flowrobust.read`."""
    names = Names(**attributes)
    with located(text.name):
        sketch = _only_graph(text, is_meant=bool(attributes) or (source, nodes) != (None, None))
        if not all(str(vertex).isascii() for vertex in sketch.vertices):
            text.warn_if_guessed()
        sketch.edges = _arcs(sketch.edges)
        source, sink = (_vertex(sketch, end) for end in (source, sink))
        if nodes is not None:
            _add_nodes(sketch, load(nodes), names)
        usual = _usual_names(sketch, names)
        instance = instance_of(sketch, names, usual, spelt="--{} {}", source=source, sink=sink)
        if not (sketch.titled or attributes) and any(edge.data for edge in sketch.edges):
            warn("the third column is read as costs; --cost weight or --capacity weight settles it")
        _warn_of_missing_costs(sketch.edges, names.filled(usual).cost)
        if amount is not None:
            return _shipping(instance, to_count(amount, "the amount"))
        _warn_if_hollow(instance)
    return instance


def _warn_of_missing_costs(edges: list[Edge], name: str | None) -> None:
    if name and (edge := next((edge for edge in edges if name not in edge.data), None)):
        warn(f"{edge.tail}->{edge.head} has no {quote(name)}, so it costs 0", edge.line)


def _warn_if_hollow(instance: FlowInstance) -> None:
    if instance.problem == "max-flow":
        if any(arc.cost for arc in instance.arcs):
            fix = "--amount N ships N units at least cost, and --capacity names the capacities"
            warn(f"a maximum flow has no use for the arcs' costs; {fix}")
    elif not any(node.supply for node in instance.nodes) and not any(
        arc.lower or arc.cost < 0 for arc in instance.arcs
    ):
        warn("no node has a supply, so nothing flows; give --source and --sink, or --nodes")


def _only_graph(text: Text, is_meant: bool) -> Sketch:
    """Unless the options show that a graph is meant, the file must name what its numbers are."""
    is_meant = is_meant or bool(option("input_format") or option("columns"))
    has_titles = re.search(r"capacity|cost|weight|source|from", text.content[:5000], re.IGNORECASE)
    if not (is_meant or has_titles or marks.format_of(text.content)):
        raise InputError(_EXPECTED, line=next(text.lines())[0])
    graphs = formats.sketches(text.content, limits.NODES)
    if len(graphs) > 1:
        raise InputError(f"the file holds {len(graphs):,} graphs, but a network is one")
    if not (is_meant or graphs[0].titled):
        raise InputError(_EXPECTED)
    return graphs[0]


def _arcs(edges: list[Edge]) -> list[Edge]:
    if option("undirected"):
        return [arc for edge in edges for arc in (edge, _opposite(edge))]
    if undirected := next((edge for edge in edges if edge.directed is False), None):
        cause = "a flow needs directed edges; --undirected makes each edge two opposite arcs"
        raise InputError(cause, line=undirected.line)
    return edges


def _opposite(edge: Edge) -> Edge:
    data = {k: f"{v} back" if k.lower() == "id" else v for k, v in edge.data.items()}
    return edge._replace(tail=edge.head, head=edge.tail, data=data)


def _vertex(sketch: Sketch, name: Hashable) -> Hashable:
    """By its id, or else by its label or name."""
    if name is None:
        return None
    known = {str(vertex): vertex for vertex in sketch.vertices}
    if (spelt := Spellings(known)(str(name))) in known:
        return known[spelt]
    called = [v for v, data in sketch.vertices.items() if name in map(data.get, ("label", "name"))]
    if len(called) != 1:
        raise InputError(unknown_name("node", name, known))
    return called[0]


def _add_nodes(sketch: Sketch, text: Text, names: Names) -> None:
    own = [csv_table.plain_title(name) for name in (names.supply, names.demand) if name]
    with located(text.name):
        rows = list(csv_table.rows(text, [csv_table.first_title(text, "node", "id", "name")], None))
        columns = {key: title for row in rows[:1] for key, title in row.titles.items()}
        key = next((each for each in ("node", "id", "name") if each in columns), "")
        if not (amounts := [each for each in own or ("supply", "demand") if each in columns]):
            raise InputError("it needs rows with a column 'supply' or 'demand'; or give --supply")
        given: set[Hashable] = set()
        for row in rows:
            with row.located():
                name = row.text(key).removesuffix(".0")
                vertex = label(name) if label(name) in sketch.vertices else _vertex(sketch, name)
                if vertex in given:
                    raise InputError(f"node {quote(name)} has two rows")
                given.add(vertex)
                data = {
                    columns[each]: to_supply(row.number(each), columns[each])
                    for each in amounts
                    if row.text(each)
                }
                sketch.vertices[vertex] = {**sketch.vertices[vertex], **data}


def _usual_names(sketch: Sketch, given: Names) -> Names:
    """A file's names are taken in any letter case."""
    on_edges = [n for n in present(e.data for e in sketch.edges) if n not in vars(given).values()]
    on_nodes = present(sketch.vertices.values())

    def found(known: list[str], *wanted: str) -> str | None:
        by_title = {csv_table.plain_title(name): name for name in reversed(known)}
        return next((by_title[name] for name in wanted if name in by_title), None)

    return Names(
        capacity=found(on_edges, "capacity"),
        cost=found(on_edges, "cost", "weight"),
        lower=found(on_edges, "lower", "lower_bound"),
        arc_id=found(on_edges, "id", "arc"),
        supply=found(on_nodes, "supply"),
        demand=found(on_nodes, "demand"),
    )


def _shipping(instance: FlowInstance, amount: int) -> FlowInstance:
    if instance.problem != "max-flow":
        raise InputError("--amount needs --source and --sink")
    supplies = {instance.source: amount, instance.sink: -amount}
    nodes = [replace(node, supply=supplies.get(node.id, 0)) for node in instance.nodes]
    return replace(instance, problem="min-cost-flow", nodes=nodes, source=None, sink=None)
