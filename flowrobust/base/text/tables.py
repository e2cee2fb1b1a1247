"""A table of text cells as plain text, Markdown, booktabs LaTeX, CSV or HTML. Cells stay text."""

import csv
import html
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from flowrobust.base.errors import InputError, unknown_name
from flowrobust.base.prose import columns
from flowrobust.base.text.tex import escape

Form = Literal["text", "markdown", "latex", "csv"]
ENDINGS: dict[Form, str] = {"text": ".txt", "markdown": ".md", "latex": ".tex", "csv": ".csv"}


class Formula(str):
    """A cell that LaTeX sets as mathematics."""


@dataclass(frozen=True)
class Table:
    """`words` are the columns set to the left, and `breaks` the rows that start a block."""

    caption: str
    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: Sequence[int] = (0,)
    breaks: Sequence[int] = ()

    def format(self, form: Form) -> str:
        if form not in get_args(Form):
            raise InputError(unknown_name("table format", form, get_args(Form)))
        if form == "csv":
            return as_csv([self.titles, *self.rows])
        if form == "latex":
            return self._latex() if self.rows else escape(self.caption) + "\n"
        if form == "text":
            return (
                "\n".join([self.caption, *columns([self.titles, *self.rows] * bool(self.rows))])
                + "\n"
            )
        rows = [[*map(_markdown, row)] for row in (self.titles, *self.rows)]
        rows.insert(1, ["---" if i in self.words else "--:" for i in range(len(self.titles))])
        lines = ["", *(f"| {' | '.join(row)} |" for row in rows)] * bool(self.rows)
        return "\n".join([_markdown(self.caption), *lines]) + "\n"

    def _latex(self) -> str:
        def line(row: Sequence[str]) -> str:
            cells = (f"${cell}$" if isinstance(cell, Formula) else escape(cell) for cell in row)
            return "  " + " & ".join(cells) + r" \\"

        sides = "".join("l" if i in self.words else "r" for i in range(len(self.titles)))
        lines = [f"% {' '.join(self.caption.split())}", r"% Needs \usepackage{booktabs}."]
        lines += [rf"\begin{{tabular}}{{{sides}}}", r"  \toprule", line(self.titles)]
        for index, row in enumerate(self.rows):
            lines += [r"  \midrule"] * (index in (0, *self.breaks)) + [line(row)]
        return "\n".join([*lines, r"  \bottomrule", r"\end{tabular}"]) + "\n"

    def html(self) -> str:
        rows = (
            "".join(f"<td>{html.escape(c)}</td>" for c in row) for row in (self.titles, *self.rows)
        )
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f"<table><caption>{html.escape(self.caption)}</caption>{body}</table>"


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(_inert, row) for row in rows])
    return text.getvalue()


def _inert(cell: object) -> object:
    """A spreadsheet would run a cell that starts like a formula, unless it is a plain number."""
    if not isinstance(cell, str) or re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", cell):
        return cell
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~#])", r"\\\1", " ".join(text.split()))
