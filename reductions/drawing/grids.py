"""Panels that are tables: digits of numbers, literals of clauses, and plain text."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace

from flowrobust.drawing.fonts import extent, user_text
from flowrobust.drawing.layout import Label, Layout, Math, Runs, runs_of
from flowrobust.drawing.page import note
from flowrobust.drawing.scene import Box, Line, Panel
from flowrobust.drawing.theme import Theme
from flowrobust.exact import Number, show
from reductions.problems import Sat

_ROW = 11.5
_DIGITS_READ_AT_A_GLANCE = 4


def digit_table(
    panel: Panel,
    numbers: Sequence[int],
    total: tuple[Label, Number],
    chosen: Collection[int],
    layout: Layout,
    theme: Theme,
) -> Panel:
    """One number a row and one digit a column, with the sum to reach underneath."""
    texts = [*map(show, numbers), show(total[1])]
    whole = [text.partition(".")[0] for text in texts]
    digits = max(len(layout.columns), *map(len, whole))
    cell = 3 + max([4.5, *(extent(title, "entry", theme)[0] for title in layout.columns)])
    names = [layout.labels.get(i, Math(f"a_{{{i + 1}}}")) for i in range(len(numbers))] + [total[0]]
    left = -8 - max(extent(name, "entry", theme)[0] for name in names)
    right = digits * cell + (extent(".5", "entry", theme)[0] if texts[-1] != whole[-1] else 0) + 2
    for column, title in enumerate(layout.columns):
        panel.notes.append(note(title, ((column + 0.5) * cell, _ROW + 2), theme))
    for row, (name, text) in enumerate(zip(names, whole, strict=True)):
        first = len(panel.notes)
        y = -row * _ROW - 3 * (row == len(numbers))
        if row in chosen:
            panel.patches.append(
                (Box(left, y - _ROW / 2 + 0.3, right, y + _ROW / 2 - 0.3), "chosen cell")
            )
        panel.notes.append(note(name, (-6, y), theme, anchor="right"))
        if not layout.columns and digits <= _DIGITS_READ_AT_A_GLANCE:
            panel.notes.append(note(Math(text), (digits * cell, y), theme, anchor="right"))
            text = ""
        padded = text.zfill(digits) if layout.columns else text.rjust(digits)
        for column, digit in enumerate(padded):
            style = (
                "idle entry" if digit == "0" and layout.columns and row < len(numbers) else "entry"
            )
            if digit != " ":
                panel.notes.append(note(Math(digit), ((column + 0.5) * cell, y), theme, style))
        _mark_row(panel, first, row)
    if texts[-1] != whole[-1]:
        panel.notes.append(note(".5", (digits * cell, y), theme, anchor="left"))
    for height in (_ROW / 2 + 1, y + _ROW / 2 + 1.5):
        panel.lines.append(Line(((left, height), (right, height)), "rule"))
    return panel


def literal_label(formula: Sat, literal: int, labels: Mapping[Hashable, Label]) -> Runs:
    variable = abs(literal)
    if variable in labels or formula.names:
        name = runs_of(labels.get(variable) or user_text(formula.names[variable - 1]))
        if literal < 0 and len(name) == 1 and isinstance(name[0], Math):
            return (Math(rf"\bar {name[0].tex}"),)
        return (Math(r"\neg"), *name) if literal < 0 else name
    return (Math(rf"\bar{{x}}_{{{variable}}}" if literal < 0 else f"x_{{{variable}}}"),)


def clause_table(
    panel: Panel, formula: Sat, assignment: Mapping[int, bool] | None, layout: Layout, theme: Theme
) -> Panel:
    """One clause a row, with the true literals marked."""
    rows = [
        [literal_label(formula, x, layout.labels) for x in clause] for clause in formula.clauses
    ]
    cell = 5 + max((extent(label, "entry", theme)[0] for row in rows for label in row), default=0)
    for row, (clause, labels) in enumerate(zip(formula.clauses, rows, strict=True)):
        first, y = len(panel.notes), -row * (_ROW + 3)
        panel.notes.append(note(Math(f"C_{{{row + 1}}}"), (-8, y), theme, anchor="right"))
        if not clause:
            panel.notes.append(note("empty", (0, y), theme, "remark", "left"))
        for column, (x, label) in enumerate(zip(clause, labels, strict=True)):
            middle = column * (cell + 12) + cell / 2
            if assignment and assignment[abs(x)] == (x > 0):
                panel.patches.append((Box.around((middle, y), cell, _ROW + 0.5), "chosen cell"))
            panel.notes.append(note(label, (middle, y), theme))
            if column:
                panel.notes.append(
                    note(Math(r"{\vee}"), (middle - cell / 2 - 6, y), theme, "remark")
                )
        _mark_row(panel, first, row)
    if rows:
        panel.lines.append(Line(((-4, _ROW / 2), (-4, y - _ROW / 2)), "thin rule"))
    return panel


def _mark_row(panel: Panel, first: int, row: int) -> None:
    panel.notes[first:] = [replace(each, key=row) for each in panel.notes[first:]]


def text_block(panel: Panel, lines: Sequence[str], theme: Theme) -> Panel:
    for row, line in enumerate(lines):
        panel.notes.append(note(user_text(line), (0, -row * _ROW), theme, anchor="left"))
    return panel
