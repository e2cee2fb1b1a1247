"""CSV as spreadsheets save it: any common separator, decimal commas, a title above the header."""

import csv
import difflib
import io
import re
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass

from flowrobust.base.errors import InputError, located, quote, unknown_name, warn
from flowrobust.base.prose import listed
from flowrobust.base.text.files import Text

_SEPARATORS = ",;\t|"
_LINES_BEFORE_HEADER = 50
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_INDEX_TITLE = re.compile(r"|#|index|unnamed:[ _]\d+(\.\d+)?|\.\.\.1", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    separator: str
    file: str | None
    titles: dict[str, str]
    """The columns as the header spells them."""

    def located(self) -> AbstractContextManager[None]:
        return located(self.file, self.line)

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> str:
        return with_decimal_point(self.text(column), self.separator, column)


def with_decimal_point(cell: str, separator: str, what: str) -> str:
    """What could be a thousands separator is refused."""
    usual_mark = "," if separator == ";" else "."
    if _MAYBE_THOUSANDS.fullmatch(cell) and usual_mark not in cell:
        whole, decimal = re.sub("[.,]", "", cell), cell + "0"
        raise InputError(f"{what} {quote(cell)} can be read two ways; write {whole} or {decimal}")
    return cell.replace(",", ".") if cell.count(",") == 1 and "." not in cell else cell


def is_index_title(title: str) -> bool:
    """Whether pandas, R or a spreadsheet would put this above the rows' numbers."""
    return _INDEX_TITLE.fullmatch(title) is not None


def rows(text: Text, required: Collection[str], optional: Collection[str] | None) -> Iterator[Row]:
    """The rows under the first line that names all the `required` columns.

    If `optional` is None, any other column is welcome.
    """
    text.warn_if_guessed()
    separator, header_line, header = _find_header(text, required)
    indices = _index_columns(text, separator, header_line, header)
    header = ["" if place in indices else name for place, name in enumerate(header)]
    known = [*required, *(header if optional is None else optional)]
    spelt = next(cells for line, cells in _records(text, separator) if line == header_line)
    titles = {name: title for name, title in zip(header, spelt, strict=True) if name}
    for name in filter(None, header):
        if name not in known:
            # A misspelt column would lose its data unnoticed; a column of remarks does no harm.
            if difflib.get_close_matches(name, [each for each in known if each not in header]):
                raise InputError(unknown_name("column", name, known), line=header_line)
            with located(text.name):
                warn(f"the column {quote(name)} is ignored; known are {listed(known)}", header_line)
        if header.count(name) > 1:
            raise InputError(f"the column {quote(name)} is given twice", line=header_line)
    for line, cells in _records(text, separator):
        cells = ["" if place in indices else cell for place, cell in enumerate(cells)]
        if line <= header_line or not any(cells):
            continue
        for index, cell in enumerate(cells):
            if cell and (index >= len(header) or not header[index]):
                raise InputError(f"the value {quote(cell)} is under no column", line=line)
        yield Row(line, dict(zip(header, cells, strict=False)), separator, text.name, titles)


def plain_title(title: str) -> str:
    return re.sub(r"[\s_-]+", "_", title.lower())


def first_title(text: Text, *choices: str) -> str:
    """The first of these that a header has."""
    for choice in choices:
        with suppress(InputError):
            _find_header(text, [choice])
            return choice
    raise InputError(f"no header row names a column {' or '.join(choices)}", line=1)


def _index_columns(text: Text, separator: str, header_line: int, header: list[str]) -> range:
    """The leading columns that only number the rows."""
    count = next(place for place, title in enumerate(header) if not is_index_title(title))
    below = (cells for line, cells in _records(text, separator) if line > header_line)
    numbered = count and all(re.fullmatch(r"\d*", c) for cells in below for c in cells[:count])
    return range(count if numbered else 0)


def _records(text: Text, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text.content), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}", line=reader.line_num) from None


def _find_header(text: Text, required: Collection[str]) -> tuple[str, int, list[str]]:
    for separator in _SEPARATORS:
        for line, cells in _records(text, separator):
            header = [*map(plain_title, cells)]
            if set(required) <= set(header):
                return separator, line, header
            if line > _LINES_BEFORE_HEADER:
                break
    raise InputError(f"no header row names the columns {', '.join(required)}", line=1)
