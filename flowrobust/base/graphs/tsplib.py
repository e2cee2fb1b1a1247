"""TSPLIB's Hamiltonian cycle problems, `.hcp`."""

import re
from collections.abc import Iterator

from flowrobust.base.errors import InputError, located, quote, warn
from flowrobust.base.exact import to_count, to_integer
from flowrobust.base.graphs.sketch import Edge, Sketch
from flowrobust.base.limits import Limit
from flowrobust.base.text.files import Text

_KEYWORD = re.compile(r"([A-Za-z_]+)\s*:?\s*(.*)")
_Numbers = list[tuple[int, int]]


def parse(text: str, limit: Limit) -> list[Sketch]:
    values: dict[str, str] = {}
    sections: dict[str, _Numbers] = {}
    keyword = ""
    for number, line in Text(text).lines():
        if match := _KEYWORD.fullmatch(line):
            values[keyword := match[1].upper()] = match[2].upper()
            if keyword == "TYPE" and match[2].upper() != "HCP":
                cause = f"this is a TSPLIB file of type {quote(match[2])}; only HCP is a graph"
                raise InputError(cause, line=number)
        elif keyword == "EDGE_DATA_SECTION" or keyword.startswith("FIXED_EDGES"):
            with located(line=number):
                numbers = [(number, to_integer(word, "a vertex")) for word in line.split()]
            sections.setdefault(keyword, []).extend(numbers)
        else:
            raise InputError(f"{quote(line)} is outside the EDGE_DATA_SECTION", line=number)
    for needed in ("DIMENSION", "EDGE_DATA_SECTION"):
        if needed not in values:
            raise InputError(f"this TSPLIB file has no {needed}")
    sketch, numbers = Sketch(limit), sections.pop("EDGE_DATA_SECTION", [])
    sketch.number_vertices(to_count(values["DIMENSION"], "DIMENSION"))
    if numbers and numbers[-1][1] == -1:
        numbers.pop()
    elif "EOF" not in values:
        raise InputError("the edges end in neither -1 nor EOF; is the file cut short?")
    form = values.get("EDGE_DATA_FORMAT", "EDGE_LIST")
    if form not in ("EDGE_LIST", "ADJ_LIST"):
        raise InputError(f"EDGE_DATA_FORMAT must be EDGE_LIST or ADJ_LIST, not {quote(form)}")
    for edge in _pairs(numbers) if form == "EDGE_LIST" else _adjacent(numbers):
        sketch.join_declared(edge)
    if sections:
        warn("the fixed edges are ignored, so a cycle need not take them")
    return [sketch]


def _pairs(numbers: _Numbers) -> Iterator[Edge]:
    if len(numbers) % 2:
        raise InputError("an edge has only one end", line=numbers[-1][0])
    for (line, tail), (_, head) in zip(numbers[::2], numbers[1::2], strict=True):
        yield Edge(tail, head, directed=False, line=line)


def _adjacent(numbers: _Numbers) -> Iterator[Edge]:
    """Each list is a vertex, its neighbours, and -1."""
    tail = -1
    for line, vertex in numbers:
        if -1 in (tail, vertex):
            tail = vertex
        else:
            yield Edge(tail, vertex, directed=False, line=line)
