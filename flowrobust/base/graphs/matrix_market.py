"""A Matrix Market file as an adjacency matrix.

SciPy's reader rounds decimals to floats, and cuts 2.5 to 2 in a matrix of integers.
"""

from collections.abc import Iterator

from flowrobust.base.errors import InputError, located, quote, warn
from flowrobust.base.exact import to_count, to_integer, to_number
from flowrobust.base.graphs.sketch import Edge, Sketch
from flowrobust.base.limits import Limit
from flowrobust.base.prose import counted
from flowrobust.base.text.dimacs_lines import expect
from flowrobust.base.text.files import Text

_Rows = list[tuple[int, list[str]]]
_BANNER = (
    ("matrix",),
    ("coordinate", "array"),
    ("pattern", "integer", "unsigned-integer", "real", "double"),
    ("general", "symmetric"),
)


def parse(text: str, limit: Limit) -> list[Sketch]:
    (banner_line, banner), *lines = Text(text).lines()
    words = banner.lower().split()[1:]
    with located(line=banner_line):
        expect([banner, *words], "%%MatrixMarket matrix LAYOUT FIELD SYMMETRY")
        for word, choices in zip(words, _BANNER, strict=True):
            if word not in choices:
                raise InputError(f"a graph's matrix is {' or '.join(choices)}, not {quote(word)}")
    rows = [(number, line.split()) for number, line in lines if line[0] != "%"]
    (size_line, sizes), *entries = rows or [(banner_line, [])]
    sketch, is_dense, is_general = Sketch(limit), words[1] == "array", words[3] == "general"
    with located(line=size_line):
        expect(sizes, "ROWS COLUMNS" if is_dense else "ROWS COLUMNS ENTRIES")
        order, width, *stated = (to_count(size, "a size") for size in sizes)
        if order != width:
            raise InputError(f"the matrix is {order} by {width}, but a graph's is square")
        sketch.number_vertices(order)
        wanted = stated[0] if stated else order**2 if is_general else order * (order + 1) // 2
        if len(entries) != wanted:
            counts = f"the matrix should have {wanted:,} entries, but has {len(entries):,}"
            raise InputError(counts + "; is it cut short?" * (len(entries) < wanted))
    for number, fields in _with_places(entries, order, is_general) if is_dense else entries:
        with located(line=number):
            has_value = words[2] != "pattern" or len(fields) == 3
            expect(fields, "ROW COLUMN VALUE" if has_value else "ROW COLUMN")
            data = {"weight": to_number(fields[2], "an entry")} if has_value else {}
            if not is_dense or data.get("weight"):
                row, column = (to_integer(place, "a vertex") for place in fields[:2])
                sketch.join_declared(Edge(row, column, data, is_general, number))
    if all(edge.data.get("weight", 1) == 1 for edge in sketch.edges):
        sketch.edges = [edge._replace(data={}) for edge in sketch.edges]
    if loops := sum(edge.tail == edge.head for edge in sketch.edges):
        warn(f"the diagonal is read as {counted(loops, 'loop')}; remove it if none is meant")
    return [sketch]


def _with_places(entries: _Rows, order: int, is_general: bool) -> Iterator[tuple[int, list[str]]]:
    places = (
        [str(row), str(column)]
        for column in range(1, order + 1)
        for row in range(1 if is_general else column, order + 1)
    )
    return ((line, place + value) for place, (line, value) in zip(places, entries, strict=True))
