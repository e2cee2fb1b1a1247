"""Python's values, and finite tables, as Lean expressions that a reader would write."""

import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from reductions.gadgets.forms.form import Row

Way = tuple[str, Callable[[Row], bool]]
Describe = Callable[[Collection[Row]], str]


def term(value: Any) -> str:
    """A string is Lean already."""
    if isinstance(value, tuple):
        return f"({', '.join(map(term, value))})"
    if isinstance(value, list):
        return f"[{', '.join(map(term, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def record(head: str, fields: Mapping[str, Any]) -> str:
    lines = (_wrapped(f"  {name} := {term(value)}") for name, value in fields.items())
    return "\n".join([f"{head} where", *lines])


def _wrapped(line: str) -> str:
    if "\n" in line:
        return line
    return textwrap.fill(line, 100, subsequent_indent=" " * 4, break_on_hyphens=False)


def comment(text: str) -> str:
    """Comments that end with their line, so that no text of a user's can close one."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(plain, 100, initial_indent="-- ", subsequent_indent="-- ") or "--"


def described(
    wanted: Collection[Row], every: Iterable[Row], ways: Iterable[Way], listed: str
) -> str:
    """The first way that is true of just the `wanted` rows; or else as they are `listed`."""
    rows = [*every]
    plain: list[Way] = [("True", lambda _: True), ("False", lambda _: False)]
    fits = (text for text, holds in [*plain, *ways] if all(holds(r) == (r in wanted) for r in rows))
    return next(fits, listed)


def counted(counts: Mapping[Row, int], describe: Describe) -> str:
    """The count of each row, and 0 for the others."""
    text = "0"
    for count in sorted({*counts.values()} - {0}):
        rows = {row for row in counts if counts[row] == count}
        text = f"if {describe(rows)} then {count} else {text}"
    return text if text == "0" else f"({text})"


def ways_for_members(members: Sequence[str]) -> Iterator[Way]:
    """Of one or two vertices, given how to say that each is in the set."""
    for place, member in enumerate(members):
        yield member, lambda row, place=place: row[place]  # type: ignore[misc]
        yield f"¬({member})", lambda row, place=place: not row[place]  # type: ignore[misc]
    if len(members) == 2:
        a, b = members
        yield f"({a} ∨ {b})", any
        yield f"({a} ∧ {b})", all
        yield f"¬({a} ∨ {b})", lambda row: not any(row)
        yield f"¬({a} ∧ {b})", lambda row: not all(row)
        yield f"({a} ↔ {b})", lambda row: row[0] == row[1]
        yield f"¬({a} ↔ {b})", lambda row: row[0] != row[1]
        yield f"({a} → {b})", lambda row: row[0] <= row[1]
        yield f"({b} → {a})", lambda row: row[0] >= row[1]
        yield f"¬({a} → {b})", lambda row: row[0] > row[1]
        yield f"¬({b} → {a})", lambda row: row[0] < row[1]


def ways_for_colours(colours: Sequence[str], count: int) -> list[Way]:
    def having(place: int, colour: int) -> list[Way]:
        return [
            (f"{colours[place]} = {colour}", lambda row: row[place] == colour),
            (f"{colours[place]} ≠ {colour}", lambda row: row[place] != colour),
        ]

    ways = [way for p in range(len(colours)) for c in range(count) for way in having(p, c)]
    if len(colours) == 2:
        ways.append((" = ".join(colours), lambda row: row[0] == row[1]))
        ways.append((" ≠ ".join(colours), lambda row: row[0] != row[1]))
    return ways


def ways_for_truths(truths: str, width: int) -> list[Way]:
    def counting(n: int) -> list[Way]:
        return [
            (f"List.count true {truths} = {n}", lambda row: sum(row) == n),
            (f"List.count true {truths} ≥ {n}", lambda row: sum(row) >= n),
            (f"List.count true {truths} ≤ {n}", lambda row: sum(row) <= n),
            (f"List.count true {truths} % 2 = {n}", lambda row: sum(row) % 2 == n),
        ]

    return [
        (f"true ∈ {truths}", any),
        (f"false ∉ {truths}", all),
        (f"(true ∈ {truths} ∧ false ∈ {truths})", lambda row: any(row) and not all(row)),
        *(way for n in range(width + 1) for way in counting(n)),
    ]
