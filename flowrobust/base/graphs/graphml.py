"""GraphML, on expat.

networkx's reader expands entities, and drops nested graphs and edges that share an id in silence.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NoReturn
from xml.parsers import expat

from flowrobust.base import limits
from flowrobust.base.errors import InputError, located, quote
from flowrobust.base.graphs.sketch import Edge, Sketch, exact_or_text, label
from flowrobust.base.limits import Limit

_NUMERIC = ("int", "integer", "long", "float", "double")
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_DIRECTIONS = {"directed": True, "undirected": False}


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    def every(self, tag: str) -> Iterator["_Element"]:
        return (child for child in self.children if child.tag == tag)

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"this <{self.tag}> has no {name}", line=self.line)
        return self.attributes[name]


def parse(text: str, limit: Limit) -> list[Sketch]:
    root = _document(text)
    if root.tag != "graphml":
        raise InputError(f"this is XML with the root <{root.tag}>, and not GraphML")
    keys = {key.required("id"): key for key in root.every("key")}
    if not (graphs := list(root.every("graph"))):
        raise InputError("this GraphML holds no <graph>")
    return [_sketch(graph, keys, limit) for graph in graphs]


def _document(text: str) -> _Element:
    parser, path = expat.ParserCreate(), [_Element("", {}, 1)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber)
        path[-1].children.append(element)
        path.append(element)
        limits.NESTING.enforce(len(path), "the XML")

    def refuse_entity(name: str, *_: object) -> NoReturn:
        cause = f"the XML uses an entity, {quote(name)}, and entities are never expanded"
        raise InputError(cause, line=parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: path.pop()
    parser.CharacterDataHandler = lambda piece: path[-1].text.append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        # A declaration must come first; the blank lines before it move behind it.
        body = text.lstrip()
        parser.Parse(body.replace(">", ">" + text[: len(text) - len(body)], 1), True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        advice = "; is it cut short?" * (len(path) > 1 and error.lineno >= text.count("\n"))
        raise InputError(cause + advice, line=error.lineno) from None
    return path[0].children[0]


def _sketch(graph: _Element, keys: dict[str, _Element], limit: Limit) -> Sketch:
    sketch = Sketch(limit, data=_data(graph, keys), titled=True)
    for part in (part for child in graph.children for part in (child, *child.every("graph"))):
        if part.tag in ("hyperedge", "graph", "locator"):
            what = "a graph inside a node; ungroup it" if part.tag == "graph" else f"a {part.tag}"
            raise InputError(f"only plain graphs are read, and this is {what}", line=part.line)
    for node in graph.every("node"):
        with located(line=node.line):
            sketch.declare(label(node.required("id")), _data(node, keys))
    usual = _DIRECTIONS.get(graph.attributes.get("edgedefault", ""))
    for edge in graph.every("edge"):
        tail, head = (label(edge.required(end)) for end in ("source", "target"))
        data = _data(edge, keys)
        if "id" in edge.attributes:
            data.setdefault("id", edge.attributes["id"])
        directed = _TRUTHS.get(edge.attributes.get("directed", ""), usual)
        sketch.join_declared(Edge(tail, head, data, directed, edge.line))
    return sketch


def _data(owner: _Element, keys: dict[str, _Element]) -> dict[str, Any]:
    holders = [
        (key, default)
        for key in keys.values()
        if key.attributes.get("for", "all") in (owner.tag, "all")
        for default in key.every("default")
    ]
    for data in owner.every("data"):
        if (name := data.required("key")) not in keys:
            raise InputError(f"the key {quote(name)} is not declared", line=data.line)
        holders.append((keys[name], data))
    # Data with elements of its own is a drawing, as yEd stores it.
    return {
        key.attributes.get("attr.name", key.attributes["id"]): _value(key, "".join(holder.text))
        for key, holder in holders
        if holder.text and not holder.children
    }


def _value(key: _Element, text: str) -> Any:
    kind = key.attributes.get("attr.type")
    if kind == "boolean":
        return _TRUTHS.get(text.strip().lower(), text)
    return exact_or_text(text.strip()) if kind in _NUMERIC else text
