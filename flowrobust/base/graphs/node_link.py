"""Graphs in JSON: nodes and links as networkx and D3 write them, or a list of pairs."""

import re
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from flowrobust.base.errors import InputError, quote
from flowrobust.base.graphs.sketch import Edge, Sketch, exact_or_text
from flowrobust.base.limits import Limit
from flowrobust.base.text import json_text
from flowrobust.base.text.files import Text

_OTHER_KINDS = {
    "adjacency": "networkx's adjacency JSON",
    "elements": "Cytoscape's JSON",
    "children": "a tree in JSON",
    "arcs": "a flow instance, for the `flowrobust` command",
}
_AS_LISTS = str.maketrans("()", "[]")
_COUNTS = ("n", "order", "num_nodes", "num_vertices")
_ENDS = (("source", "target"), ("from", "to"))


def parse(text: str, limit: Limit) -> list[Sketch]:
    if re.match(r"\s*[\[{]\s*\(", text):
        # As Python prints a list of pairs.
        text = re.sub(r"'([^'\"\\]*)'", r'"\1"', f"[{text.strip()[1:-1]}]").translate(_AS_LISTS)
        if re.search(r'"[^",]*[\[\]][^",]*"\s*[,\]]', text):
            raise InputError("a name holds brackets; save the edges as JSON")
    with json_text.document(Text(text)) as data:
        return [from_data(data, limit)]


def is_node_link(data: object) -> bool:
    return isinstance(data, dict) and "format" not in data and bool({"links", "edges"} & {*data})


def from_data(data: Any, limit: Limit) -> Sketch:
    if isinstance(data, list) and data and all(isinstance(row, list | dict) for row in data):
        if len(data) > 2 and all(isinstance(row, list) and len(row) == len(data) for row in data):
            raise InputError("this looks like an adjacency matrix; give the edges, as pairs")
        data = {"edges": data}
    if not is_node_link(data):
        keys = data if isinstance(data, dict) else ()
        kind = next((_OTHER_KINDS[key] for key in _OTHER_KINDS if key in keys), "other JSON")
        raise InputError(f"this is {kind}; a graph has 'nodes', and 'links' or 'edges'")
    if "links" in data and "edges" in data:
        raise InputError("the graph has both 'links' and 'edges'; keep one", key=("edges",))
    if not isinstance(directed := data.get("directed"), bool | None):
        raise InputError(f"'directed' must be true or false, not {quote(directed)}")
    own = data["graph"] if isinstance(data.get("graph"), dict) else {}
    sketch = Sketch(limit, data=_attributes({**own, "k": data.get("k", own.get("k"))}), titled=True)
    nodes_key = "vertices" if "vertices" in data and "nodes" not in data else "nodes"
    json_text.items(data, nodes_key, lambda node: _add_node(sketch, node))
    edges = json_text.items(data, key := "links" if "links" in data else "edges", _edge)
    at_position = _by_position(sketch, edges, data.get(nodes_key, []))
    for index, edge in enumerate(edges):
        tail, head = (at_position.get(end, end) for end in edge[:2])
        with json_text.under(key, index):
            join = sketch.join_declared if nodes_key in data else sketch.join
            join(Edge(tail, head, edge.data, directed))
    for count in (
        count for count in _COUNTS if data.get(count) not in (None, len(sketch.vertices))
    ):
        found = f"the graph names {len(sketch.vertices):,} vertices; list them all under 'nodes'"
        raise InputError(f"{quote(count)} is {quote(data[count])}, but {found}", key=(count,))
    return sketch


def _add_node(sketch: Sketch, node: Any) -> None:
    if not isinstance(node, dict):
        sketch.declare(_name(node))
        return
    data = _attributes(node)
    name = (
        data.pop("id") if "id" in data else data.get("key", data.get("name", len(sketch.vertices)))
    )
    sketch.declare(_name(name), data)


def _edge(link: Any) -> Edge:
    if isinstance(link, list) and len(link) in (2, 3):
        rest = link[2] if link[2:] else {}
        data = _attributes(rest if isinstance(rest, dict) else {"weight": rest})
        return Edge(_name(link[0]), _name(link[1]), data)
    for tail, head in _ENDS:
        if isinstance(link, dict) and tail in link and head in link:
            data = _attributes(link)
            return Edge(_name(data.pop(tail, None)), _name(data.pop(head, None)), data)
    raise InputError(f"an edge is a pair, or has 'source' and 'target', unlike {quote(link)}")


def _by_position(sketch: Sketch, edges: list[Edge], nodes: list[Any]) -> dict[Hashable, Hashable]:
    """D3's older form counts the nodes from 0. It shows where no node is named by a number."""
    has_ids = any(isinstance(node, dict) and "id" in node for node in nodes)
    named = all(isinstance(v, str) and not (has_ids and v.isdigit()) for v in sketch.vertices)
    counted = all(type(end) is int for edge in edges for end in edge[:2])
    return dict(enumerate(sketch.vertices)) if named and counted else {}


def _name(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(_name, value))
    if isinstance(value, dict | bool | None):
        raise InputError(f"a vertex is a name or a number, not {quote(value)}")
    name: Hashable = _exact(value)
    return name


def _attributes(data: dict[str, Any]) -> dict[str, Any]:
    """graphology and others keep them one level down."""
    for holder in ("data", "attributes"):
        if isinstance(inner := data.get(holder), dict):
            data = inner | {key: value for key, value in data.items() if key != holder}
    return {key: _exact(value) for key, value in data.items() if value is not None}


def _exact(value: Any) -> Any:
    return exact_or_text(str(value)) if isinstance(value, Decimal) else value
