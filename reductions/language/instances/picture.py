"""A plain picture of a declared instance: its graph, or else its longest collection."""

from collections.abc import Sequence
from typing import Any

from reductions.kit.graph_picture import GraphPicture
from reductions.kit.pictures import InstancePicture
from reductions.kit.row_pictures import TablePicture, TextPicture, wrapped
from reductions.language.instances.kinds import Graph, Kind, Many, Record, Text
from reductions.language.instances.places import Fields
from reductions.language.instances.schema import Schema
from reductions.language.instances.writing import field_text, plain, text_of
from reductions.language.shapes import Function, Order, Shape, Subset

Chosen = Sequence[tuple[Shape, Any]]
"""Each shape with its part of a certificate."""


def of(schema: Schema, fields: Fields, chosen: Chosen, in_words: str) -> InstancePicture:
    named = dict(zip(schema.root.members, fields, strict=True))
    main = max(
        named, key=lambda k: (isinstance(k, Graph), isinstance(k, Many), _depth(k)), default=None
    )
    others = "; ".join(f"{k.path} = {field_text(k, v)}" for k, v in named.items() if k is not main)
    if isinstance(main, Graph):
        marks = _graph_marks(named[main], chosen)
        remarks = wrapped(others) + (wrapped(in_words) if len(marks) < len(chosen) else [])
        return GraphPicture(
            named[main], remarks=remarks, **_graph_numbers(main, named[main]), **marks
        )
    if isinstance(main, Many):
        return _table(main, main.listed(named[main]), chosen, wrapped(others), in_words)
    text = "\n".join(f"{kind.path} = {field_text(kind, value)}" for kind, value in named.items())
    return TextPicture(text, remarks=wrapped(in_words))


def _depth(kind: Kind) -> int:
    return len(kind.with_inner()) + any(isinstance(each, Text) for each in kind.with_inner())


def _graph_marks(graph: Any, chosen: Chosen) -> dict[str, Any]:
    marks: dict[str, Any] = {}
    for shape, part in chosen:
        are_vertices = all(item in graph for item in shape.items)
        if isinstance(shape, Subset) and are_vertices and shape.items:
            marks.setdefault("vertices", part)
        elif isinstance(shape, Subset) and all(
            type(e) is tuple and len(e) == 2 and graph.has_edge(*e) for e in shape.items
        ):
            marks.setdefault("edges", part)
        elif (
            isinstance(shape, Function)
            and are_vertices
            and isinstance(shape.values, range)
            and shape.values[:1] == range(1)
        ):
            marks.setdefault("colors", part)
    return marks


def _graph_numbers(kind: Graph, graph: Any) -> dict[str, Any]:
    def texts(view: str) -> dict[Any, str]:
        return {
            key: ", ".join(plain(data[name]) for name in kind.names(view) if name in data)
            for key, data in getattr(graph, view).items()
        }

    return {"vertex_notes": texts("nodes"), "edge_labels": texts("edges")}


def _table(
    kind: Many, members: list[Any], chosen: Chosen, remarks: list[str], in_words: str
) -> TablePicture:
    inner = kind.member
    rows = [
        [*member]
        if isinstance(inner, Record | Text)
        else inner.listed(member)
        if isinstance(inner, Many)
        else [member]
        for member in members
    ]
    kinds = inner.members if isinstance(inner, Record) else None
    cells = [
        [
            v if isinstance(v, str) else text_of(kinds[c] if kinds else Kind(""), v)
            for c, v in enumerate(row)
        ]
        for row in rows
    ]
    titles, marked = [str(row) for row in range(len(rows))], None
    heading = (
        f"{kind.path}: {', '.join(inner.named._fields)}"
        if isinstance(inner, Record) and inner.named
        else kind.path
    )
    shape: Shape | None
    shape, part = chosen[0] if len(chosen) == 1 else (None, ())
    elements = (
        {v for row in rows for v in row} if isinstance(inner, Many) and inner.is_set else None
    )
    by_row = shape is not None and shape.items in ([*range(len(rows))], members)
    # Where the items could as well be elements as rows, neither is marked.
    by_element = shape is not None and elements is not None and elements <= {*shape.items}
    if isinstance(shape, Subset) and by_row != by_element:
        cells_at = ((r, c) for r, row in enumerate(rows) for c in range(len(row)))
        marked = {(r, c) for r, c in cells_at if (shape.items[r] if by_row else rows[r][c]) in part}
    elif isinstance(shape, Function | Order) and by_row and not by_element:
        values = shape.plain(part)
        cells = [
            [*row, f"\N{RIGHTWARDS ARROW} {plain(v)}"] for row, v in zip(cells, values, strict=True)
        ]
        marked = {(r, len(row) - 1) for r, row in enumerate(cells)}
    return TablePicture(
        cells,
        titles,
        marked=marked,
        remarks=[*wrapped(heading), *remarks, *(wrapped(in_words) if marked is None else [])],
        marks_mean="its position" if isinstance(shape, Order) else "chosen",
    )
