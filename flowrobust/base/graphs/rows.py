"""The rows of an edge table as edges, once it is known whether they have titles."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from flowrobust.base.errors import InputError, located, quote, warn
from flowrobust.base.exact import to_number
from flowrobust.base.graphs import names, titles
from flowrobust.base.graphs.cells import SPACE, Row
from flowrobust.base.graphs.first_line import NUMBER
from flowrobust.base.graphs.sketch import Edge, Sketch, Unclear, exact_or_text, is_number, label
from flowrobust.base.text.csv_table import with_decimal_point

_WHOLE = re.compile(r"\d+([.,]0+|(\.\d+)?e[+-]?\d\d?)")


def add_titled(sketch: Sketch, header: Row, rows: list[Row], separator: str) -> None:
    sketch.titled = True
    # R writes no title above its row names.
    is_short = rows and all(len(row.cells) == len(header.cells) + 1 for row in rows)
    if is_short and titles.number_the_rows(rows):
        header = header._replace(cells=["", *header.cells])
    ends, columns = titles.end_columns(header, rows), header.cells
    skipped = {*ends, *range(titles.index_columns(columns, rows))}
    kept = {place: title for place, title in enumerate(columns) if place not in skipped}
    for title in kept.values():
        if title and columns.count(title) > 1:
            raise InputError(f"the column {quote(title)} is given twice", line=header.line)
    vertex = _naming(rows, ends)
    for row in rows:
        with located(line=row.line):
            if row.cells == columns:
                raise InputError("the titles stand here again; remove this line")
            data = {}
            for place, cell in enumerate(row.cells):
                if cell and place not in skipped:
                    if not kept.get(place):
                        raise InputError(f"the value {quote(cell)} is under no column")
                    data[kept[place]] = _value(cell, separator, kept[place])
            words = [row.cells[end] for end in ends if end < len(row.cells) and row.cells[end]]
            if len(row.cells) == 1 and not row.quoted:
                names.require_name(row.cells[0])
            if any("\n" in word for word in words):
                raise InputError("a vertex's name runs over several lines; is a quote missing?")
            if len(words) < 2 and any(map(is_number, data.values())):
                warn("this row has numbers but no edge; remove it if it is a total", row.line)
            _add(sketch, [*map(vertex, words)], data, row)
    _warn_of_second_titles(sketch.edges)


def _warn_of_second_titles(edges: list[Edge]) -> None:
    for title, value in edges[0].data.items() if len(edges) > 2 else ():
        if not is_number(value) and all(is_number(edge.data.get(title)) for edge in edges[1:]):
            warn(f"this row is read as an edge, though {quote(value)} is no number", edges[0].line)
            return


def add_untitled(sketch: Sketch, rows: list[Row], separator: str, form: str | None) -> None:
    width = max((len(row.cells) for row in rows), default=2)
    chosen = titles.chosen_columns([str(place + 1) for place in range(width)])
    ends = chosen or (0, 1)
    vertex, known = _naming(rows, ends), dict[str, Hashable]()
    for row in rows:
        cells = row.cells
        if len(cells) == width == 2 and not (chosen or row.quoted or row.data):
            tail, head = known.get(cells[0]), known.get(cells[1])
            if tail is not None and head is not None:
                sketch.edges.append(Edge(tail, head, line=row.line))
                continue
        with located(line=row.line):
            words = [cells[end] for end in ends if end < len(cells) and cells[end]]
            for word in (word for word in words if word not in known and word not in row.quoted):
                known[word] = vertex(word)
                if isinstance(known[word], str):
                    names.require_name(word)
            data = dict(row.data or {}) if chosen else _weight(row, width, separator)
            _add(sketch, [w if w in row.quoted else known[w] for w in words], data, row)
    if form is None and not chosen:
        _warn_of_guesses(rows, width, separator)


def _weight(row: Row, width: int, separator: str) -> dict[str, Any]:
    shown, third = quote(" ".join(row.cells)), row.cells[2:]
    if len(third) > (row.data is None) or not all(map(NUMBER.fullmatch, third)):
        fix = "choose the ends with --columns 1,2, or put a name with spaces in double quotes"
        raise InputError(f"expected two vertices and at most a weight, not {shown}; {fix}")
    if len(row.cells) == 2 < width:
        raise InputError(f"{shown} has no weight, though other edges have a third column")
    return {"weight": _value(third[0], separator, "the weight")} if third else dict(row.data or {})


def _warn_of_guesses(rows: list[Row], width: int, separator: str) -> None:
    is_indexed = width == 3 and len(rows) > 2 and titles.number_the_rows(rows)
    if is_indexed and {row.cells[-1] for row in rows} & {
        row.cells[-2 % len(row.cells)] for row in rows
    }:
        taken = "the third column is read as weights, though the first may only number the rows"
        warn(f"{taken}; --columns 2,3 or --input-format edge-list settles it")
    if separator != SPACE:
        for row in rows:
            if len(row.cells) == 1 and " " in row.cells[0] and not row.quoted:
                taken = f"{quote(row.cells[0])} is read as one vertex"
                warn(f"{taken}; --input-format csv settles it", row.line)
                break


def _add(sketch: Sketch, ends: list[Hashable], data: dict[str, Any], row: Row) -> None:
    if len(ends) == 2:
        sketch.join(Edge(ends[0], ends[1], data, line=row.line))
    else:
        sketch.mention(*ends)


def _naming(rows: Sequence[Row], ends: tuple[int, int]) -> Callable[[str], Hashable]:
    """A column with a gap becomes floats in pandas, so 2.0 is 2, unless 2.5 is a vertex too."""
    words = {row.cells[end] for row in rows for end in ends if end < len(row.cells)}
    decimals = {word for word in words if re.fullmatch(r"\d+([.,]\d+(e[+-]?\d\d?)?|e\+\d\d)", word)}
    whole = {word: to_number(word.replace(",", "."), "a vertex") for word in decimals}
    if not all(_WHOLE.fullmatch(word) and isinstance(n, int) for word, n in whole.items()):
        whole = {}
    return lambda word: whole[word] if word in whole else label(word)


def _value(cell: str, separator: str, what: str) -> Any:
    if not NUMBER.fullmatch(cell):
        return cell
    try:
        plain = with_decimal_point(cell, separator, what)
    except InputError as error:
        return Unclear(error.cause)
    return exact_or_text(plain)
