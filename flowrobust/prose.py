"""Small pieces of English and of layout, shared by every printed account."""

import html
from collections.abc import Collection, Iterable, Sequence
from itertools import islice


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Collection[object], most: int = 8, separator: str = ", ") -> str:
    shown = separator.join(str(item) for item in islice(items, most))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def columns(rows: Iterable[Sequence[str]], indent: str = "  ") -> list[str]:
    """Rows as lines, with their cells lined up."""
    table = list(rows)
    widths = [max(len(cell) for cell in column) for column in zip(*table, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]


class ShownAsText:
    """Makes a notebook show an object's printed account."""

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"
