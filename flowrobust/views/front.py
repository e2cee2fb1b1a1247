"""The Pareto front, as a staircase."""

from fractions import Fraction
from itertools import pairwise

from flowrobust.base.errors import InputError
from flowrobust.base.exact import Number, show
from flowrobust.canvas.layout import Math
from flowrobust.canvas.page import note
from flowrobust.canvas.scene import DOT_RADIUS, Line, Panel, Shape
from flowrobust.canvas.theme import Theme
from flowrobust.data.result import Series

_WIDTH, _HEIGHT, _INSET = 230.0, 130.0, 12.0


def front_panel(series: Series, theme: Theme) -> Panel:
    if series.approach != "pareto" or not series.results:
        raise InputError("of a series, only a Pareto front with a point can be drawn")
    objectives = [each.objective or 0 for each in series.results]
    costs = [each.optimised or 0 for each in series.results]
    xs, ys = _spread(objectives, _WIDTH), _spread(costs, _HEIGHT)
    proved = series.status == "optimal"
    panel = Panel(
        "front",
        f"Pareto front under {series.distance}",
        [] if proved else ["cut short: the last point is not proved"],
    )
    right, top = _WIDTH + 2 * _INSET, _HEIGHT + 2 * _INSET
    panel.lines = [Line(((0, 0), (right, 0)), "rule", True), Line(((0, 0), (0, top)), "rule", True)]
    points = list(zip(xs, ys, strict=True))
    for (x, y), (next_x, next_y) in pairwise(points):
        panel.lines += [
            Line(((x, y), (next_x, y)), "plain arc"),
            Line(((next_x, y), (next_x, next_y)), "plain arc"),
        ]
    ticks = []
    for number, (objective, cost, (x, y)) in enumerate(zip(objectives, costs, points, strict=True)):
        panel.shapes.append(
            Shape(f"point-{number + 1}", (x, y), DOT_RADIUS, 0, "", "chosen vertex")
        )
        ticks.append((note(Math(show(objective)), (x, -9), theme), ((x, 0.0), (x, -3.0))))
        ticks.append(
            (note(Math(show(cost)), (-5, y), theme, anchor="right"), ((0.0, y), (-3.0, y)))
        )
    # The two ends first; then each value that still has room.
    for label, mark in ticks[:2] + ticks[-2:] + ticks[2:-2]:
        if not any(label.box.grown(1).meets(other.box) for other in panel.notes):
            panel.notes.append(label)
            panel.lines.append(Line(mark, "rule"))
    measure = "solution cost" if series.results[0].worst_case is None else "worst case"
    panel.notes += [
        note("nominal objective", (right / 2, -21), theme),
        note(measure, (0, top + 7), theme),
    ]
    return panel


def _spread(values: list[Number], length: float) -> list[float]:
    least, span = min(values), max(values) - min(values) or 1
    return [round(_INSET + length * float(Fraction(value - least) / span), 1) for value in values]
