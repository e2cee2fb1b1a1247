"""Column titles, and which two columns hold an edge's ends."""

import re
from collections.abc import Sequence
from itertools import permutations

from flowrobust.base.errors import InputError, quote, unknown_name, warn
from flowrobust.base.graphs.cells import Row
from flowrobust.base.text.csv_table import is_index_title
from flowrobust.base.text.reading import option

_SURE = (("source", "target"), ("from", "to"))
_LIKELY = (
    *_SURE,
    *(("src", "dst"), ("src", "dest"), ("src", "tgt"), ("source", "destination")),
    *(("source", "dest"), ("origin", "destination"), ("start", "end"), ("parent", "child")),
    *(("sender", "receiver"), ("sender", "recipient"), ("init", "term")),
)
# After a common stem, as in node_1 and node_2.
_MARKS = (("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y"))
_STEMS = re.compile(r"(node|vertex|id|v|user|name|person|point|city|gene|protein|column)(id)?")
_ROW_TITLE = re.compile(r"x|(edge|row|arc|link)?[ _]?(id|no\.?)?", re.IGNORECASE)
_DATA_TITLES = ("weight", "cost", "capacity", "length", "distance")
_MOST_COLUMNS = 60


def _plain(titles: Sequence[str]) -> list[str]:
    return [re.sub(r"[\W_]+", "", title.lower()) for title in titles[:_MOST_COLUMNS]]


def are_sure(titles: Sequence[str]) -> bool:
    return any(set(pair) <= set(_plain(titles)) for pair in _SURE)


def named_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The places of a pair of titles that can only mean an edge's two ends."""
    plain = _plain(titles)
    for tail, head in _LIKELY:
        if tail in plain and head in plain:
            return plain.index(tail), plain.index(head)
    for (first, one), (second, other) in permutations(enumerate(plain), 2):
        for tail, head in _LIKELY:
            stem = one.replace(tail, "", 1)
            if stem != one and _STEMS.fullmatch(stem) and other == one.replace(tail, head, 1):
                return first, second
        is_marked = one[:-1] == other[:-1] and (one[-1:], other[-1:]) in _MARKS
        if is_marked and _STEMS.fullmatch(one[:-1]):
            return first, second
    return (0, 1) if plain[:2] in (["tail", "head"], ["u", "v"]) else None


def number_the_rows(rows: Sequence[Row], place: int = 0) -> bool:
    numbers = [row.cells[place] if place < len(row.cells) else "" for row in rows]
    return any(numbers == [str(n + first) for n in range(len(rows))] for first in (0, 1))


def index_columns(titles: Sequence[str], rows: Sequence[Row]) -> int:
    count = 0
    while len(titles) - count > 2 and (
        is_index_title(titles[count])
        or (_ROW_TITLE.fullmatch(titles[count]) and number_the_rows(rows, count))
    ):
        count += 1
    return count


def end_columns(header: Row, rows: Sequence[Row]) -> tuple[int, int]:
    titles = header.cells
    if ends := chosen_columns(titles) or named_ends(titles):
        return ends
    if len(titles) < 2:
        raise InputError(f"one title, {quote(titles[0])}, cannot head two ends", line=header.line)
    places = range(index_columns(titles, rows), len(titles))
    free = [place for place in places if titles[place].lower() not in _DATA_TITLES]
    first, second, *others = free if len(free) > 1 else places
    if others:
        taken = f"{quote(titles[first])} and {quote(titles[second])}"
        warn(f"the edges are read from the columns {taken}; --columns settles it", header.line)
    return first, second


def chosen_columns(titles: Sequence[str]) -> tuple[int, int] | None:
    """What `--columns` says, by title or by position from 1."""
    if (given := option("columns")) is None:
        return None
    names = [str(name).strip() for name in (given.split(",") if isinstance(given, str) else given)]
    known, places = [title.lower() for title in titles], []
    for name in names:
        if name.lower() in known:
            places.append(known.index(name.lower()))
        elif name.isdecimal() and 1 <= int(name[:9]) <= len(titles):
            places.append(int(name) - 1)
        else:
            raise InputError(unknown_name("column", name, filter(None, titles)))
    if len(places) != 2 or places[0] == places[1]:
        raise InputError("--columns takes two columns, as in --columns from,to or --columns 2,3")
    return places[0], places[1]
