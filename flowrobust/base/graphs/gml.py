"""GML. networkx's reader refuses a repeated edge and `1e3`, and rounds long decimals."""

import html
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from flowrobust.base import limits
from flowrobust.base.errors import InputError, located, quote
from flowrobust.base.graphs.sketch import Edge, Sketch, exact_or_text, label
from flowrobust.base.limits import Limit

_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_REFERENCE = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


@dataclass
class _Block:
    line: int
    pairs: list[tuple[str, Any]] = field(default_factory=list)

    def blocks(self, name: str) -> list["_Block"]:
        return [value for key, value in self.pairs if key == name and isinstance(value, _Block)]

    def values(self) -> dict[str, Any]:
        """A key that is repeated holds a list."""
        found: dict[str, list[Any]] = {}
        for key, value in self.pairs:
            if not isinstance(value, _Block):
                found.setdefault(key, []).append(value)
        return {key: every[0] if len(every) == 1 else every for key, every in found.items()}


def parse(text: str, limit: Limit) -> list[Sketch]:
    if not (graphs := _document(text).blocks("graph")):
        raise InputError("expected GML, with a block 'graph [ ... ]'")
    return [_sketch(graph, limit) for graph in graphs]


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(text):
        if match[0][0] not in "\n#":
            yield line, match[0]
        line += match[0].count("\n")


def _document(text: str) -> _Block:
    open_blocks, tokens = [_Block(1)], _tokens(text)
    for line, key in tokens:
        if key == "]" and len(open_blocks) > 1:
            open_blocks.pop()
            continue
        if not _KEY.fullmatch(key):
            raise InputError(f"not valid GML: expected a key, not {quote(key)}", line=line)
        _, value = next(tokens, (line, "]"))
        if value == "]" or value.count('"') == 1:
            raise InputError(f"not valid GML: {quote(key)} has no whole value", line=line)
        if value == "[":
            open_blocks[-1].pairs.append((key.lower(), inner := _Block(line)))
            open_blocks.append(inner)
            limits.NESTING.enforce(len(open_blocks), "the GML")
        else:
            open_blocks[-1].pairs.append((key, _value(value)))
    if len(open_blocks) > 1:
        cause = "this block is never closed; is the file cut short?"
        raise InputError(cause, line=open_blocks[-1].line)
    return open_blocks[0]


def _value(token: str) -> Any:
    if token[0] == '"':
        return _REFERENCE.sub(lambda match: html.unescape(match[0]), token[1:-1])
    return exact_or_text(token)


def _sketch(graph: _Block, limit: Limit) -> Sketch:
    sketch = Sketch(limit, data=graph.values(), titled=True)
    if (directed := sketch.data.pop("directed", 0)) not in (0, 1):
        raise InputError(f"'directed' must be 0 or 1, not {quote(directed)}", line=graph.line)
    sketch.data.pop("multigraph", None)
    for node in graph.blocks("node"):
        with located(line=node.line):
            data = node.values()
            sketch.declare(_take(data, "id", "a node"), data)
    for edge in graph.blocks("edge"):
        with located(line=edge.line):
            data = edge.values()
            tail, head = (_take(data, end, "an edge") for end in ("source", "target"))
            sketch.join_declared(Edge(tail, head, data, bool(directed), edge.line))
    # Ids only tie the edges to the nodes. The labels are the names, if they tell the nodes apart.
    names = {v: label(str(data["label"])) for v, data in sketch.vertices.items() if "label" in data}
    if len(set(names.values())) == len(sketch.vertices):
        sketch.rename(names)
    return sketch


def _take(data: dict[str, Any], key: str, owner: str) -> Hashable:
    if not isinstance(value := data.pop(key, None), int | str):
        raise InputError(f"{owner} needs one {quote(key)}, which is a whole number or a name")
    return label(value) if isinstance(value, str) else value
