"""Hand a text to the reader of its format."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import get_args

from flowrobust.base.errors import InputError, unknown_name
from flowrobust.base.graphs import (
    dimacs,
    edge_list,
    gml,
    graph6,
    graphml,
    matrix_market,
    node_link,
    tsplib,
)
from flowrobust.base.graphs.marks import NOT_READ, format_of
from flowrobust.base.graphs.sketch import Sketch
from flowrobust.base.limits import Limit
from flowrobust.base.text.reading import InputFormat, option

_READERS: dict[str, Callable[[str, Limit], Sequence[Sketch]]] = {
    "dimacs": dimacs.parse,
    "gml": gml.parse,
    "graph6": graph6.Graphs,
    "graphml": graphml.parse,
    "matrix-market": matrix_market.parse,
    "node-link": node_link.parse,
    "tsplib": tsplib.parse,
}


def sketches(text: str, limit: Limit) -> Sequence[Sketch]:
    """Every graph in the text."""
    text = unicodedata.normalize("NFC", text)
    if (form := option("input_format")) not in (None, *get_args(InputFormat)):
        raise InputError(unknown_name("input format", form, get_args(InputFormat)))
    form = form or format_of(text)
    if form in NOT_READ:
        raise InputError(f"this is {form}, which is not read; give GraphML, GML or an edge list")
    return _READERS[form](text, limit) if form in _READERS else edge_list.parse(text, limit, form)
