"""Whether a dash joins two vertices, as in `a-b`, or is part of a name, as in `Baden-Baden`."""

import re
from collections import Counter
from collections.abc import Sequence

from flowrobust.base.errors import quote, warn
from flowrobust.base.graphs.cells import SPACE, Row
from flowrobust.base.graphs.first_line import NUMBER
from flowrobust.base.graphs.typed import ARROW, DASHES

_DASH = re.compile(f"[{DASHES}]")
_SURE_LINK = re.compile(rf'{ARROW}|--|^[{DASHES}]$|^[{DASHES}]"|"[{DASHES}]|[{DASHES}]"$')
_SPACED_LINK = re.compile(rf"\S+ [{DASHES}] \S+")
_SHORT = re.compile(r"[^\W\d]?\d*")


def are_links(rows: Sequence[Row], separator: str) -> bool:
    if any(row.data is not None for row in rows):
        return False
    table = [['"' if cell in row.quoted else cell for cell in row.cells] for row in rows]
    if any(_SURE_LINK.search(cell) for cells in table for cell in cells[:2]):
        return True
    uses = Counter(cell for cells in table for cell in cells if not NUMBER.fullmatch(cell))
    dashed = {cell: _DASH.split(cell) for cell in uses if _DASH.search(cell)}
    if not dashed or any(" " in cell and not _SPACED_LINK.fullmatch(cell) for cell in uses):
        return False
    # Nobody lists an edge twice, or with a weight beside it, in this way.
    if any(uses[cell] > 1 or len(parts) > 2 or "" in parts for cell, parts in dashed.items()):
        return False if min(map(len, table)) > 1 else _warned(dashed, _all_alone(table, dashed))
    if all(len(cells) == 3 and NUMBER.fullmatch(cells[2]) for cells in table):
        return False
    halves = Counter(half.strip() for parts in dashed.values() for half in parts)
    plain = {cell for cells in table for cell in cells} - dashed.keys()
    has_pairs = any(len(cells) == 2 and not dashed.keys() & cells for cells in table)
    is_short = all(map(_SHORT.fullmatch, halves))
    if any(len(cells) != 2 and dashed.keys() & cells for cells in table):
        return not has_pairs or is_short or _warned(dashed, bool(plain & halves.keys()))
    if has_pairs and not is_short:
        return False
    has_stem = len(dashed) > 1 and len({parts[0] for parts in dashed.values()}) == 1
    if is_short and separator == SPACE and not has_pairs and not has_stem:
        return True
    is_chained = separator == SPACE and not plain and max(halves.values()) > 1
    return _warned(dashed, (is_short or is_chained) and not has_stem)


def _all_alone(table: list[list[str]], dashed: dict[str, list[str]]) -> bool:
    return all(len(cells) == 1 for cells in table if dashed.keys() & cells)


def _warned(dashed: dict[str, list[str]], as_links: bool) -> bool:
    taken = f"{quote(next(iter(dashed)))} is read as {'an edge' if as_links else 'one vertex'}"
    warn(f"{taken}; --input-format typed or edge-list settles it")
    return as_links
