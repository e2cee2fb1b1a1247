"""Edge lists and CSV: two vertices a line, then perhaps their data; or one that is isolated."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from flowrobust.errors import InputError, located, quote, warn
from flowrobust.exact import to_integer, to_number
from flowrobust.files.csv_table import with_decimal_point
from flowrobust.files.graphs import adjacency, dashes, first_line, impostors, names, titles, typed
from flowrobust.files.graphs.cells import SEPARATORS, SPACE, Lines, Row, rows_of, separator_of
from flowrobust.files.graphs.first_line import NUMBER
from flowrobust.files.graphs.sketch import Edge, Sketch, Unclear, exact_or_text, is_number, label
from flowrobust.limits import Limit

_LINES_BEFORE_TITLES = 50
_WHOLE = re.compile(r"\d+([.,]0+|\.\d+e[+-]?\d\d?)")
_NO_EDGE = "no line holds an edge, so each is read as an isolated vertex; 'vertices: a b' says so"


def parse(text: str, limit: Limit, form: str | None) -> list[Sketch]:
    """`form` is typed, adjacency-list, csv or edge-list, or None to tell from the text."""
    sketch = Sketch(limit)
    lines, comments = _content(sketch, text)
    is_one_line = len(lines) == 1
    if form == "adjacency-list" or (form is None and adjacency.recognises(text, lines)):
        adjacency.add_lines(sketch, lines, is_certain=form is not None)
    elif form == "typed" or (form is None and is_one_line and _is_typed(lines[0][1])):
        has_lines = "\n" in text.strip()
        typed.add_lines(sketch, [(number if has_lines else None, line) for number, line in lines])
    elif lines:
        _add_table(sketch, text, lines, comments, form)
    if not sketch.vertices and not sketch.titled and "vertices:" not in text:
        warn("the text names no vertex, so the graph is empty")
    elif not sketch.edges and not sketch.titled and not re.search("vertices:|GMT", text):
        warn(_NO_EDGE)
    return [sketch]


def _content(sketch: Sketch, text: str) -> tuple[Lines, Lines]:
    """The lines that hold edges, and the comments. k, and a list of vertices, are taken out."""
    lines: Lines = []
    comments: Lines = []
    for number, raw in enumerate(text.split("\n"), start=1):
        if not (line := raw.strip()) or re.fullmatch("sep=.", line):
            continue
        if match := typed.K_LINE.fullmatch(line):
            with located(line=number):
                sketch.data["k"] = to_integer(match[1], "k")
        elif line.startswith("vertices:") and ";" not in line:
            typed.add_lines(sketch, [(number, line)])
        else:
            is_comment = line[0] in "#%" and not (
                re.match("#[,;|]", line) and titles.named_ends(line.split(line[1]))
            )
            (comments if is_comment else lines).append((number, raw.strip(" ")))
    return lines, comments


def _is_typed(line: str) -> bool:
    """One line is a row of a table only if it cannot be typed edges."""
    if re.search(r"(^|[\s;,])(k\s*=|vertices:)|;\s*$", line, re.IGNORECASE):
        return True
    is_row = re.fullmatch(r"[^;]+;[^;]+", line) and not re.search(r"[\s,]", line)
    has_link = re.search(rf"{typed.ARROW}|\S\s*[{typed.DASHES}]\s*\S", line)
    if is_row and not has_link:
        return False
    is_weighted = re.fullmatch(r"\S+\s+\S+\s+-[\d.]+|.*\}", line)
    has_long_names = re.fullmatch(r"\w\w+(-\w\w+)?[,\t ]\w\w+(-\w\w+)?", line) and not (
        re.fullmatch(r"[\d\W]+", line)
    )
    return bool(has_link or ";" in line) and not is_weighted and not has_long_names


def _add_table(sketch: Sketch, text: str, lines: Lines, comments: Lines, form: str | None) -> None:
    role = first_line.stated()
    lines, separator = _from_the_titles(lines) if role in (None, "titles") else (lines, None)
    if form == "csv" or not separator:
        separator = separator_of(lines, is_csv=form == "csv")
    if not (rows := rows_of(lines, separator)):
        return
    if form is None and role is None:
        impostors.refuse(text, rows)
    if role is None and first_line.are_titles(rows[0], rows[1:]):
        role = "titles"
    if role is None and form is None and dashes.are_links(rows, separator):
        typed.add_lines(sketch, lines)
        return
    if role is None and first_line.guess_titles(rows[0], rows[1:], separator):
        role = "titles"
    if role == "titles":
        if hashtags := _like_rows(comments, rows, separator):
            rows = rows_of(sorted(lines + hashtags), separator)
        _add_titled(sketch, rows[0], rows[1:], separator)
    else:
        for number, line in _like_rows(comments, rows, separator)[:1]:
            warn(f"{quote(line)} is read as a comment; put a name with # in double quotes", number)
        rows = rows if role == "edge" else first_line.without_counts(sketch, rows, role)
        _add_untitled(sketch, rows, separator, form)
    names.warn_of_doubtful(sketch.vertices)


def _from_the_titles(lines: Lines) -> tuple[Lines, str | None]:
    """Drop a heading above titles that leave no doubt, and give their separator."""
    for separator in (*SEPARATORS, SPACE):
        is_first = True
        for place, (_, line) in enumerate(lines[:_LINES_BEFORE_TITLES]):
            cells = [cell for cell in line.split(separator) if cell.strip()]
            if len(cells) < 2:
                continue
            follows_heading = place > 0 and separator != SPACE and titles.named_ends(cells)
            if is_first and (titles.are_sure(cells) or (follows_heading and _is_heading(lines[0]))):
                is_aligned = separator == "\t" and separator_of(lines[place:], False) == SPACE
                return lines[place:], SPACE if is_aligned else separator
            if titles.are_sure(cells) and all(map(_is_heading, lines[:place])):
                return lines[place:], separator
            is_first = False
    return lines, None


def _is_heading(line: tuple[int, str]) -> bool:
    return re.search(r"[^\W\d]{3}", line[1]) is not None and " " in line[1].strip()


def _like_rows(comments: Lines, rows: Sequence[Row], separator: str) -> Lines:
    """Comments such as `#python,#rust`, below the first row, that have a row's cells."""
    return [
        (number, line)
        for number, line in comments
        if number > rows[0].line
        and re.match(r"#\w", line)
        and separator != SPACE
        and len(line.split(separator)) == len(rows[0].cells)
    ]


def _add_titled(sketch: Sketch, header: Row, rows: list[Row], separator: str) -> None:
    sketch.titled = True
    # R writes no title above its row names.
    is_short = rows and all(len(row.cells) == len(header.cells) + 1 for row in rows)
    if is_short and titles.number_the_rows(rows):
        header = header._replace(cells=["", *header.cells])
    ends, columns = titles.end_columns(header, rows), header.cells
    skipped = {*ends, *range(titles.index_columns(columns, rows))}
    kept = {place: title for place, title in enumerate(columns) if place not in skipped}
    for title in kept.values():
        if title and columns.count(title) > 1:
            raise InputError(f"the column {quote(title)} is given twice", line=header.line)
    vertex = _naming(rows, ends)
    for row in rows:
        with located(line=row.line):
            if row.cells == columns:
                raise InputError("the titles stand here again; remove this line")
            data = {}
            for place, cell in enumerate(row.cells):
                if cell and place not in skipped:
                    if not kept.get(place):
                        raise InputError(f"the value {quote(cell)} is under no column")
                    data[kept[place]] = _value(cell, separator, kept[place])
            words = [row.cells[end] for end in ends if end < len(row.cells) and row.cells[end]]
            if any("\n" in word for word in words):
                raise InputError("a vertex's name runs over several lines; is a quote missing?")
            if len(words) < 2 and any(map(is_number, data.values())):
                warn("this row has numbers but no edge; remove it if it is a total", row.line)
            _add(sketch, [*map(vertex, words)], data, row)
    _warn_of_second_titles(sketch.edges)


def _warn_of_second_titles(edges: list[Edge]) -> None:
    for title, value in edges[0].data.items() if len(edges) > 2 else ():
        if not is_number(value) and all(is_number(edge.data.get(title)) for edge in edges[1:]):
            warn(f"this row is read as an edge, though {quote(value)} is no number", edges[0].line)
            return


def _add_untitled(sketch: Sketch, rows: list[Row], separator: str, form: str | None) -> None:
    width = max((len(row.cells) for row in rows), default=2)
    chosen = titles.chosen_columns([str(place + 1) for place in range(width)])
    ends = chosen or (0, 1)
    vertex, checked = _naming(rows, ends), set[str]()
    for row in rows:
        with located(line=row.line):
            words = [row.cells[end] for end in ends if end < len(row.cells) and row.cells[end]]
            for word in (word for word in words if word not in checked and word not in row.quoted):
                names.require_name(word)
                checked.add(word)
            data = dict(row.data or {}) if chosen else _weight(row, width, separator)
            _add(sketch, [w if w in row.quoted else vertex(w) for w in words], data, row)
    if form is None and not chosen:
        _warn_of_guesses(rows, width, separator)


def _weight(row: Row, width: int, separator: str) -> dict[str, Any]:
    shown, third = quote(" ".join(row.cells)), row.cells[2:]
    if len(third) > (row.data is None) or not all(map(NUMBER.fullmatch, third)):
        fix = "put a name with spaces in double quotes, or choose the ends with --columns"
        raise InputError(f"expected two vertices and at most a weight, not {shown}; {fix}")
    if len(row.cells) == 2 < width:
        raise InputError(f"{shown} has no weight, though other edges have a third column")
    return {"weight": _value(third[0], separator, "the weight")} if third else dict(row.data or {})


def _warn_of_guesses(rows: list[Row], width: int, separator: str) -> None:
    if width == 3 and len(rows) > 2 and titles.number_the_rows(rows):
        taken = "the third column is read as weights, though the first may only number the rows"
        warn(f"{taken}; --columns 2,3 or --input-format edge-list settles it")
    if separator != SPACE:
        for row in rows:
            if len(row.cells) == 1 and " " in row.cells[0] and not row.quoted:
                taken = f"{quote(row.cells[0])} is read as one vertex"
                warn(f"{taken}; --input-format csv settles it", row.line)
                break


def _add(sketch: Sketch, ends: list[Hashable], data: dict[str, Any], row: Row) -> None:
    if len(ends) == 2:
        sketch.join(Edge(ends[0], ends[1], data, line=row.line))
    else:
        sketch.mention(*ends)


def _naming(rows: Sequence[Row], ends: tuple[int, int]) -> Callable[[str], Hashable]:
    """A column with a gap becomes floats in pandas, so 2.0 is 2, unless 2.5 is a vertex too."""
    words = {row.cells[end] for row in rows for end in ends if end < len(row.cells)}
    decimals = {word for word in words if re.fullmatch(r"\d+[.,]\d+(e[+-]?\d\d?)?", word)}
    whole = {word: to_number(word.replace(",", "."), "a vertex") for word in decimals}
    if not all(_WHOLE.fullmatch(word) and isinstance(n, int) for word, n in whole.items()):
        whole = {}
    return lambda word: whole[word] if word in whole else label(word)


def _value(cell: str, separator: str, what: str) -> Any:
    if not NUMBER.fullmatch(cell):
        return cell
    try:
        plain = with_decimal_point(cell, separator, what)
    except InputError as error:
        return Unclear(error.cause)
    return exact_or_text(plain)
