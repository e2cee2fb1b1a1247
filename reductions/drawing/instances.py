"""Panels for an instance of any decision problem, bare or with a certificate marked."""

import textwrap
from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from flowrobust.drawing.diagram import Diagram, View, require_readable
from flowrobust.drawing.fonts import user_text
from flowrobust.drawing.layout import Label, Layout, Math
from flowrobust.drawing.scene import Panel
from flowrobust.drawing.theme import Theme
from flowrobust.exact import Number, show
from reductions import limits
from reductions.drawing import grids
from reductions.problems import (
    Coloring,
    Partition,
    Problem,
    RobustFlow,
    Sat,
    SubsetSum,
    ThreePartition,
)
from reductions.problems.graph_problem import GraphAndK, GraphProblem

_FILLS = 3
_TEXT_WIDTH = 46


class Showing(NamedTuple):
    name: str
    title: str
    certificate: Any = None


def require_drawable(instance: Problem[Any], advice: str) -> None:
    size = instance.size()
    if isinstance(instance, GraphProblem | RobustFlow):
        nodes, edges, *_ = size.values()
        require_readable(nodes, edges, advice)
        return
    if isinstance(instance, Sat):
        rows, columns = len(instance.clauses), instance.width
    elif isinstance(instance, SubsetSum | Partition | ThreePartition):
        rows, columns = next(iter(size.values())), len(show(instance.largest_number()))
    else:
        rows, columns = len(_lines(instance)), 1
    limits.TABLE_ROWS.enforce(rows, f"a table of {rows:,} rows", advice)
    limits.TABLE_COLUMNS.enforce(columns, f"a table of {columns:,} columns", advice)


def diagram_of(instance: GraphProblem[Any], layout: Layout) -> Diagram:
    return Diagram([*instance.graph], [*instance.graph.edges], instance.directed, layout)


def panels_of(
    instance: Problem[Any], showings: Sequence[Showing], layout: Layout, theme: Theme
) -> list[Panel]:
    if isinstance(instance, GraphProblem):
        views = [_graph_view(instance, showing) for showing in showings]
        return diagram_of(instance, layout).panels(views, theme)
    return [_table(instance, showing, layout, theme) for showing in showings]


def _graph_view(instance: GraphProblem[Any], showing: Showing) -> View:
    remarks: list[Label] = [Math(f"k={instance.k}")] if isinstance(instance, GraphAndK) else []
    view, found = View(showing.name, showing.title, remarks), showing.certificate
    if found is None:
        return view
    if isinstance(instance, Coloring):
        styles = {v: f"colour {int(found[v]) % _FILLS}" for v in instance.graph}
        few = max(found.values(), default=0) < _FILLS
        numbers: dict[Hashable, Label] = {} if few else {v: str(found[v]) for v in instance.graph}
        return replace(view, node_styles=styles if few else {}, node_notes=numbers)
    if isinstance(instance, GraphAndK):
        styles = dict.fromkeys(found, "chosen vertex")
        return replace(view, node_styles=styles, legend={"chosen vertex": "chosen"})
    steps = set(pairwise([*found, found[0]]))
    if not instance.directed:
        steps |= {(v, u) for u, v in steps}
    marks = {
        i: "marked arc" if edge in steps else "unused arc"
        for i, edge in enumerate(instance.graph.edges)
    }
    return replace(view, edge_styles=marks, legend={"marked arc": "the cycle"})


def _table(instance: Problem[Any], showing: Showing, layout: Layout, theme: Theme) -> Panel:
    panel, found = Panel(showing.name, showing.title), showing.certificate
    if isinstance(instance, Sat):
        panel.legend = {"chosen cell": "true"} if found else {}
        return grids.clause_table(panel, instance, found, layout, theme)
    if isinstance(instance, SubsetSum | Partition):
        total: tuple[Label, Number] = ("half", Fraction(sum(instance.numbers), 2))
        if isinstance(instance, SubsetSum):
            total = ("target", instance.target)
        panel.legend = {"chosen cell": "chosen"} if found else {}
        return grids.digit_table(panel, instance.numbers, total, found or (), layout, theme)
    if found is not None:
        panel.remarks = [
            *map(user_text, textwrap.wrap(instance.show_certificate(found), _TEXT_WIDTH))
        ]
    if isinstance(instance, ThreePartition):
        return grids.digit_table(
            panel, instance.sizes, (Math("B"), instance.bound), (), layout, theme
        )
    return grids.text_block(panel, _lines(instance), theme)


def _lines(instance: Problem[Any]) -> list[str]:
    return [
        part
        for line in instance.to_text().splitlines()
        for part in textwrap.wrap(line, _TEXT_WIDTH)
    ]
