"""What all DIMACS files share: lines of fields, and comments."""

from collections.abc import Iterator

from flowrobust.base.errors import InputError, quote
from flowrobust.base.text.files import Text


def records(text: Text) -> Iterator[tuple[int, list[str]]]:
    """The fields of each line of any DIMACS file, without the comments."""
    for number, line in text.lines():
        if line[0] not in "cC#":
            yield number, line.split()


def expect(fields: list[str], form: str) -> None:
    if len(fields) != form.count(" ") + 1:
        raise InputError(f"expected {form!r}, not {quote(' '.join(fields))}")
