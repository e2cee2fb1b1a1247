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
    rows = [_row(kind.member, member) for member in members]
    cells = [[v if isinstance(v, str) else text_of(k, v) for k, v in row] for row in rows]
    heading, marked, marks_mean = kind.path, None, "chosen"
    if isinstance(kind.member, Record) and kind.member.named:
        heading += f": {', '.join(kind.member.named._fields)}"
    for shape, part in chosen if len(chosen) == 1 else ():
        about = _what_is_chosen(kind.member, members, shape)
        if isinstance(shape, Subset) and about:
            every = ((r, c, v) for r, row in enumerate(rows) for c, (_, v) in enumerate(row))
            marked = {
                (r, c) for r, c, v in every if (shape.items[r] if about == "rows" else v) in part
            }
        elif about == "rows":
            for row, value in zip(cells, shape.plain(part), strict=True):
                row.append(f"\N{RIGHTWARDS ARROW} {plain(value)}")
            marked = {(r, len(row) - 1) for r, row in enumerate(cells)}
            marks_mean = "its position" if isinstance(shape, Order) else "chosen"
    remarks = [*wrapped(heading), *remarks, *(wrapped(in_words) if marked is None else [])]
    titles = [*map(str, range(len(rows)))]
    return TablePicture(cells, titles, marked=marked, remarks=remarks, marks_mean=marks_mean)


def _row(kind: Kind, member: Any) -> list[tuple[Kind, Any]]:
    if isinstance(kind, Record):
        return [*zip(kind.members, member, strict=True)]
    if isinstance(kind, Many):
        return [(kind.member, each) for each in kind.listed(member)]
    return [(kind, each) for each in (member if isinstance(kind, Text) else [member])]


def _what_is_chosen(kind: Kind, members: list[Any], shape: Shape) -> str | None:
    """Rows, or their elements. None where the items could be either, or columns."""
    are_rows = shape.items in ([*range(len(members))], members)
    is_set = isinstance(kind, Many) and kind.is_set
    if is_set and frozenset().union(*members) <= {*shape.items}:
        return None if are_rows else "elements"
    is_square = isinstance(kind, Many | Text) and all(len(row) == len(members) for row in members)
    return "rows" if are_rows and (is_set or not is_square) else None
