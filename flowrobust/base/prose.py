"""Small pieces of English and of layout, shared by every printed account."""

import html
import os
import re
import shlex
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


def command_line(words: Iterable[str]) -> str:
    """To paste into a shell. Double quotes serve cmd.exe, PowerShell and POSIX shells alike."""
    return " ".join(map(_shell_word, words))


def _shell_word(word: str) -> str:
    if re.fullmatch(r"[\w./:+-]+", word):
        return word
    if not re.search(r'["$`!\\]', word):
        return f'"{word}"'
    if os.name != "nt":
        return shlex.quote(word)
    # A doubled quote keeps cmd.exe inside the quotes. Backslashes count only before a quote.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


class ShownAsText:
    """Makes a notebook show an object's printed account."""

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"
