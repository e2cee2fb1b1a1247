"""Graphs as DIMACS `.col` files, as edge lists, and typed in place: `k=2; 0-1 1-2 3`."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from flowrobust.errors import InputError, located, quote, warn
from flowrobust.exact import to_count, to_integer
from flowrobust.files import csv_table
from flowrobust.files.dimacs import expect
from flowrobust.files.text import Text
from reductions import limits

Edge = tuple[Hashable, Hashable]

_HEADER = re.compile(r"^\s*p\s+\w+\s+\d+\s+\d", re.IGNORECASE | re.MULTILINE)
_K = re.compile(r"(?:[c#]\s+)?k\s*=\s*(\S+)", re.IGNORECASE)
_NAME = r'"[^"]*"|[^\s,;"#>-]+'
_ITEM = re.compile(rf"\s*({_NAME})(?:\s*(->|--?)\s*({_NAME}))?[\s,]*")
_ENTRY = re.compile(r'(?:"[^"]*"|[^;])+')
_INTEGER = re.compile(r"0|[1-9][0-9]{0,17}")
_COLUMN_TITLES = (["source", "target"], ["from", "to"])


@dataclass
class GraphText:
    vertices: list[Hashable] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    k: int | None = None
    has_arrows: bool = False


def parse(text: str) -> GraphText:
    text = unicodedata.normalize("NFC", text)
    if _HEADER.search(text):
        return _dimacs(text)
    for titles in _COLUMN_TITLES:
        if csv_table.has_header(Text(text), titles):
            return _table(text, titles)
    return _edge_list(text)


def _table(text: str, titles: list[str]) -> GraphText:
    graph = GraphText()
    if match := next(filter(None, (_K.fullmatch(line) for _, line in Text(text).lines())), None):
        graph.k, text = to_integer(match[1], "k"), text.replace(match[0], "", 1)
    for row in csv_table.rows(Text(text), titles, ()):
        with row.located():
            _add_edge(graph, [_label(name) for name in map(row.text, titles) if name])
    return graph


def _add_edge(graph: GraphText, ends: list[Hashable]) -> None:
    """One end alone is an isolated vertex."""
    if any(str(end).startswith("```") for end in ends):
        raise InputError("``` marks a block of Markdown, and is no vertex")
    graph.vertices += ends
    if len(ends) == 2:
        graph.edges.append((ends[0], ends[1]))


def _dimacs(text: str) -> GraphText:
    graph, declared, header_line = GraphText(), None, 1
    for number, line in Text(text).lines():
        fields = line.lower().split()
        with located(line=number):
            if match := _K.fullmatch(line):
                graph.k = to_integer(match[1], "k")
            elif line[0] in "cC#":
                continue
            elif declared is None:
                if fields[0] != "p" or fields[1:2] not in (["edge"], ["edges"], ["col"], ["arc"]):
                    raise InputError(f"expected 'p edge VERTICES EDGES', not {quote(line)}")
                expect(fields, "p edge VERTICES EDGES")
                order = to_count(fields[2], "the number of vertices")
                limits.VERTICES.enforce(order, f"a graph of {order:,} vertices")
                graph.vertices, header_line = [*range(1, order + 1)], number
                declared = to_count(fields[3], "the number of edges")
            else:
                expect(fields if fields[0] in ("e", "a") else fields[:1], "e FROM TO")
                u, v = (to_integer(end, "a vertex") for end in fields[1:])
                if not 1 <= min(u, v) <= max(u, v) <= len(graph.vertices):
                    raise InputError(f"a vertex is outside the header's 1 to {len(graph.vertices)}")
                graph.edges.append((u, v))
    # Published files list an edge once or twice, and their headers count it either way.
    found = len(graph.edges)
    if declared is not None and found not in (declared, 2 * declared):
        counts = f"the header gives {declared} edges, but the file has {found}"
        if 2 * found == declared:
            warn(f"{counts}; taken as each counted twice", header_line)
        elif found < declared:
            raise InputError(f"{counts}; is it cut short?", line=header_line)
        else:
            warn(f"{counts}; all are used", header_line)
    return graph


def _edge_list(text: str) -> GraphText:
    graph = GraphText()
    several_lines = "\n" in text.strip()
    for number, line in Text(text).lines():
        with located(line=number if several_lines else None):
            if line[0] in "#%" and not _K.fullmatch(line):
                continue
            # In a file a semicolon parts two columns; on a typed line it parts two entries.
            for entry in [line.replace(";", " ")] if several_lines else _ENTRY.findall(line):
                _add_entry(graph, entry.strip().removesuffix("{}"))
    return graph


def _add_entry(graph: GraphText, entry: str) -> None:
    if match := _K.fullmatch(entry.strip(" ,")):
        graph.k = to_integer(match[1], "k")
        return
    items, position, entry = [], 0, entry.partition(" #")[0].strip(" \t,")
    while position < len(entry):
        if not (item := _ITEM.match(entry, position)):
            raise InputError(f"cannot read {quote(entry[position:])} as a vertex or an edge")
        items.append(item.groups())
        position = item.end()
    names = [name for name, _, _ in items]
    if any("=" in name and name[0] != '"' for name in names):
        raise InputError("write k on its own, as in 'k=2; 0-1 1-2'")
    if names[:1] == ["vertices:"]:
        items = items[1:]
    elif not any(link for _, link, _ in items) and len(items) > 1:
        if len(items) > 2:
            raise InputError(f"expected two vertices, not {quote(entry)}; edges have no weights")
        if [name.lower() for name in names] in _COLUMN_TITLES and not graph.vertices:
            return
        items = [(names[0], "-", names[1])]
    for first, link, second in items:
        _add_edge(graph, [_label(name) for name in (first, second) if name is not None])
        graph.has_arrows |= link == "->"


def _label(name: str) -> Hashable:
    return int(name) if _INTEGER.fullmatch(name) else name.strip('"')


def typed(
    vertices: Sequence[Hashable], edges: Sequence[Edge], k: int | None, link: str
) -> str | None:
    """One line that keeps the labels and their order; None if a label has no typed form."""
    names = {v: _typed_label(v) for v in vertices}
    if None in names.values():
        return None
    parts = [] if k is None else [f"k={k}"]
    if not edges or list(dict.fromkeys(end for edge in edges for end in edge)) != list(vertices):
        parts.append(" ".join(["vertices:", *map(str, names.values())]))
    if edges:
        parts.append(" ".join(f"{names[u]}{link}{names[v]}" for u, v in edges))
    return "; ".join(parts) + (";" if len(parts) == 1 else "")


def _typed_label(label: Hashable) -> str | None:
    if isinstance(label, str) and label.isprintable() and not re.search(r'"| / | #', label):
        return label if re.fullmatch(r"[A-Za-z_]\w*", label) else f'"{label}"'
    return str(label) if type(label) is int and _INTEGER.fullmatch(str(label)) else None


def write_dimacs(vertices: Sequence[Hashable], edges: Sequence[Edge], k: int | None) -> str:
    number = {v: position for position, v in enumerate(vertices, start=1)}
    lines = [] if k is None else [f"c k = {k}"]
    lines += [f"c vertex {position} is {v!r}" for v, position in number.items() if v != position]
    lines += [
        f"p edge {len(vertices)} {len(edges)}",
        *(f"e {number[u]} {number[v]}" for u, v in edges),
    ]
    return "\n".join(lines) + "\n"
