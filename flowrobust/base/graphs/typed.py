"""Graphs typed in place: `k=2; a-b b-c d`, or with directions `a->b b->c`."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from flowrobust.base.errors import InputError, located, quote, warn
from flowrobust.base.exact import to_integer
from flowrobust.base.graphs.names import require_name
from flowrobust.base.graphs.sketch import Edge, Sketch, label

K_LINE = re.compile(r"(?:[c#%]\s*)?k\s*=\s*([^\s;,]+)[;,]*", re.IGNORECASE)
ARROW = "->|[\N{RIGHTWARDS ARROW}\N{LONG RIGHTWARDS ARROW}]"
DASHES = "\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}\N{HYPHEN}-"

POINT = r"\((-?[0-9]{1,18}), ?(-?[0-9]{1,18})\)"

_BARE_POINT = r"\(-?[0-9]{1,18}, ?-?[0-9]{1,18}\)"
_NAME = (
    rf'"[^"]*"|{_BARE_POINT}|[^\s,;"#>\N{{RIGHTWARDS ARROW}}\N{{LONG RIGHTWARDS ARROW}}{DASHES}]+'
)
_ITEM = re.compile(rf"\s*({_NAME})(?:\s*({ARROW}|--|[{DASHES}])\s*({_NAME}))?[\s,]*")
_ENTRY = re.compile(r'(?:"[^"]*"|[^;])+')


def add_lines(sketch: Sketch, lines: Iterable[tuple[int | None, str]]) -> None:
    for number, line in lines:
        with located(line=number):
            for entry in _ENTRY.findall(line):
                _add_entry(sketch, entry.partition(" #")[0].strip(" \t,"), number)


def vet_lone_edges(lines: Sequence[tuple[int, str]]) -> None:
    """In a file, words beside a line's one edge may be a weight, a list or half of a name."""
    parsed = []
    for number, line in lines:
        with located(line=number):
            entries = (entry.partition(" #")[0].strip(" \t,") for entry in _ENTRY.findall(line))
            parsed += [(number, _items(entry)) for entry in entries if not K_LINE.fullmatch(entry)]
    uses = Counter(word for _, items in parsed for item in items for word in item[::2])
    doubtful = [
        (n, items) for n, items in parsed if sum(bool(i[1]) for i in items) == 1 < len(items)
    ]
    for number, ((_, link, _), *rest) in doubtful:
        if not link or any(uses[word] > 1 or not word[0].isalpha() for word, _, _ in rest):
            forms = """'a b 4' for a weight, 'a: b c' for neighbours, "New York" for a name"""
            cause = f"an edge stands beside other words; write {forms}"
            raise InputError(f"{cause}, or give --input-format typed", line=number)
    for number, items in doubtful[:1]:
        warn(f"{quote(items[1][0])} is read as isolated; --input-format typed settles it", number)


def _add_entry(sketch: Sketch, entry: str, line: int | None) -> None:
    if match := K_LINE.fullmatch(entry):
        sketch.data["k"] = to_integer(match[1], "k")
        return
    is_listing = entry.startswith("vertices:")
    items = _items(entry.removeprefix("vertices:"))
    if not is_listing and len(items) > 1 and not any(link for _, link, _ in items):
        if len(items) > 2:
            raise InputError(f"expected two vertices, or edges such as a-b, not {quote(entry)}")
        items = [(items[0][0], "", items[1][0])]
    for first, link, second in items:
        if second is None:
            sketch.mention(_vertex(first))
            continue
        is_arrow = re.fullmatch(ARROW, link or "") is not None
        sketch.join(Edge(_vertex(first), _vertex(second), directed=is_arrow or None, line=line))
        if link and not is_arrow:
            sketch.has_dashes = True


def _items(entry: str) -> list[tuple[str, str | None, str | None]]:
    items, position = [], 0
    while position < len(entry):
        if not (item := _ITEM.match(entry, position)):
            raise InputError(f"cannot read {quote(entry[position:])} as a vertex or an edge")
        if "=" in item[1] and item[1][0] != '"':
            raise InputError("write k on its own, as in 'k=2; 0-1 1-2'")
        items.append((item[1], item[2], item[3]))
        position = item.end()
    return items


def _vertex(word: str) -> Hashable:
    if word[0] == '"':
        return word[1:-1]
    if point := re.fullmatch(POINT, word):
        return int(point[1]), int(point[2])
    require_name(word)
    return label(word)


def write(
    vertices: Sequence[Hashable],
    edges: Sequence[tuple[Hashable, Hashable]],
    k: int | None,
    link: str,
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


def _typed_label(vertex: Hashable) -> str | None:
    if type(vertex) is tuple and re.fullmatch(POINT, repr(vertex)):
        return repr(vertex).replace(" ", "")
    if isinstance(vertex, str) and vertex.isprintable() and not re.search(r'"| / | #', vertex):
        return vertex if re.fullmatch(r"_*[A-Za-z]\w*", vertex) else f'"{vertex}"'
    return str(vertex) if type(vertex) is int and label(str(vertex)) == vertex else None
