"""How an instance is drawn. A problem says what to show, and these set it on the canvas."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from flowrobust.base.exact import Number, show
from flowrobust.canvas.fonts import plain_name, user_text
from flowrobust.canvas.layout import Label, Layout, Math
from reductions.problems.kit import limits

if TYPE_CHECKING:
    import networkx as nx

    from flowrobust.canvas.diagram import Diagram, View
    from flowrobust.canvas.scene import Panel
    from flowrobust.canvas.theme import Theme
    from reductions.problems.kit.account import Account

Part = tuple[str, Any]
Cell = Label | int | Callable[[Mapping[Hashable, Label]], Label]

_FILLS = 3
_TEXT_WIDTH = 46


class Showing(NamedTuple):
    """One panel of a figure."""

    name: str
    title: str
    certificate: Any = None


class Connection(NamedTuple):
    """An edge or arc, in the order drawn. `key` finds its role, if it has one of its own."""

    key: Hashable
    tail: Hashable
    head: Hashable
    family: str = ""


@dataclass(frozen=True, kw_only=True)
class InstancePicture(ABC):
    """What `Problem.to_picture` gives: a `GraphPicture`, a `NumbersPicture` or a `TablePicture`.

    Attributes
    ----------
    remarks
        Lines under the title.
    marks_mean
        The legend's words for what is marked.
    parts
        The pieces that a reader of a lesson can point at, as a `Role` names them, each with its
        text. By default the vertices, or the numbers.
    advice
        What to tell someone whose input is too large to draw.
    """

    remarks: Sequence[Label] = ()
    marks_mean: str = "chosen"
    parts: Mapping[Part, str] = field(default_factory=dict)
    advice: str = "use a smaller input"

    @abstractmethod
    def require_fits(self, advice: str) -> None:
        """Raise a LimitError if it would be unreadable."""

    @classmethod
    @abstractmethod
    def panels(
        cls, shown: Sequence[tuple[Showing, Self]], layout: Layout, theme: "Theme"
    ) -> "list[Panel]":
        """Pictures of one instance, which differ only in their marks."""

    def named_parts(self) -> Mapping[Part, str]:
        return self.parts

    def kind_that_spells_it(self) -> str | None:
        """The kind of part whose texts, taken together, are the whole instance."""
        return None

    def part_at(self, key: Any) -> Part:
        """What a node or a row stands for."""
        return "item", key + 1

    def connections(self) -> Sequence[Connection]:
        return ()

    def layouts_beside(
        self, target: "InstancePicture", layout: Layout, theme: "Theme"
    ) -> tuple[Layout, Layout]:
        """For this picture, as a source, and for the target's, whose rule gave `layout`."""
        return Layout(), layout

    def account(self, layout: Layout, seed: int) -> "Account | None":
        return None


@dataclass(frozen=True)
class GraphPicture(InstancePicture):
    """A graph, with vertices or edges marked, or with colours.

    Attributes
    ----------
    graph
        A networkx graph, directed or not.
    vertices, edges
        The vertices to mark; and the edges, as pairs, beside which the others fade.
    colors
        Each vertex's colour, from 0. Beyond three, they are written as numbers.
    """

    graph: "nx.Graph[Any]"
    vertices: Collection[Hashable] = field(default=(), kw_only=True)
    edges: Collection[tuple[Hashable, Hashable]] | None = field(default=None, kw_only=True)
    colors: Mapping[Hashable, int] = field(default_factory=dict, kw_only=True)

    def require_fits(self, advice: str) -> None:
        from flowrobust.canvas.diagram import require_readable

        require_readable(len(self.graph), len(self.graph.edges), advice)

    @classmethod
    def panels(
        cls, shown: Sequence[tuple[Showing, Self]], layout: Layout, theme: "Theme"
    ) -> "list[Panel]":
        views = [picture._view(showing) for showing, picture in shown]
        return shown[0][1]._diagram(layout).panels(views, theme)

    def _diagram(self, layout: Layout) -> "Diagram":
        from flowrobust.canvas.diagram import Diagram

        return Diagram([*self.graph], [*self.graph.edges()], self.graph.is_directed(), layout)

    def _view(self, showing: Showing) -> "View":
        from flowrobust.canvas.diagram import View

        styles, notes = dict.fromkeys(self.vertices, "chosen vertex"), dict[Hashable, Label]()
        if max(self.colors.values(), default=0) < _FILLS:
            styles |= {v: f"colour {int(color)}" for v, color in self.colors.items()}
        else:
            notes = {v: str(self.colors[v]) for v in self.graph if v in self.colors}
        marked = {*map(tuple, self.edges or ())}
        if not self.graph.is_directed():
            marked |= {(v, u) for u, v in marked}
        edge_styles = {
            index: "marked arc" if edge in marked else "unused arc"
            for index, edge in enumerate(() if self.edges is None else self.graph.edges())
        }
        legend = dict.fromkeys(("chosen vertex", "marked arc"), self.marks_mean)
        title = showing.name, showing.title, self.remarks
        return View(*title, styles, notes, edge_styles, legend=legend)

    def named_parts(self) -> Mapping[Part, str]:
        return self.parts or {("vertex", v): plain_name(v) for v in self.graph}

    def part_at(self, key: Any) -> Part:
        return "vertex", key

    def connections(self) -> Sequence[Connection]:
        edges = self.graph.edges(data="family", default="")
        return [Connection(None, u, v, family) for u, v, family in edges]

    def layouts_beside(
        self, target: InstancePicture, layout: Layout, theme: "Theme"
    ) -> tuple[Layout, Layout]:
        """A vertex that both graphs have stands in the same place in both."""
        from flowrobust.canvas.automatic import on_a_circle

        if layout.positions or not isinstance(target, GraphPicture):
            return Layout(), layout
        if not set(target.graph) <= set(self.graph):
            return Layout(), layout
        if set(map(frozenset, target.graph.edges())) <= set(map(frozenset, self.graph.edges())):
            positions = self._diagram(Layout()).positions(theme)
        else:
            positions = on_a_circle([*self.graph], 40)
        return Layout(positions=positions), replace(layout, positions=positions)


class _InRows(InstancePicture):
    @abstractmethod
    def _rows_and_columns(self) -> tuple[int, int]: ...

    @abstractmethod
    def _filled(self, panel: "Panel", layout: Layout, theme: "Theme") -> "Panel": ...

    def require_fits(self, advice: str) -> None:
        rows, columns = self._rows_and_columns()
        limits.TABLE_ROWS.enforce(rows, f"a table of {rows:,} rows", advice)
        limits.TABLE_COLUMNS.enforce(columns, f"a table of {columns:,} columns", advice)

    @classmethod
    def panels(
        cls, shown: Sequence[tuple[Showing, Self]], layout: Layout, theme: "Theme"
    ) -> "list[Panel]":
        from flowrobust.canvas.scene import Panel

        return [
            picture._filled(Panel(showing.name, showing.title, picture.remarks), layout, theme)
            for showing, picture in shown
        ]


@dataclass(frozen=True)
class NumbersPicture(_InRows):
    """A column of whole numbers, with a sum under it.

    Attributes
    ----------
    numbers
        One for each row.
    total
        The name of the last row, and its value.
    marked
        The rows to mark, from 0.
    """

    numbers: Sequence[int]
    total: tuple[Label, Number]
    marked: Collection[int] = field(default=(), kw_only=True)

    def _rows_and_columns(self) -> tuple[int, int]:
        return len(self.numbers), len(show(max(self.numbers, default=0)))

    def _filled(self, panel: "Panel", layout: Layout, theme: "Theme") -> "Panel":
        from reductions.problems.kit.table_panels import digit_table

        panel.legend = {"chosen cell": self.marks_mean} if self.marked else {}
        return digit_table(panel, self.numbers, self.total, self.marked, layout, theme)

    def named_parts(self) -> Mapping[Part, str]:
        return self.parts or {("item", i): str(n) for i, n in enumerate(self.numbers, start=1)}


@dataclass(frozen=True)
class TablePicture(_InRows):
    """Rows of cells, such as the clauses of a formula or the sets of a family.

    Attributes
    ----------
    rows
        A cell is text, a number, `Math`, or a function from the labels of the rule's `Layout`.
    titles
        One for each row.
    marked
        The cells to mark, as pairs of row and column from 0. None if there is no certificate.
    between
        What stands between two cells of a row.
    row_kind
        What a row is called in a `Role`; rows count from 1 there.
    """

    rows: Sequence[Sequence[Cell]]
    titles: Sequence[Label]
    marked: Collection[tuple[int, int]] | None = field(default=None, kw_only=True)
    between: Label = field(default="", kw_only=True)
    row_kind: str = field(default="item", kw_only=True)

    def _rows_and_columns(self) -> tuple[int, int]:
        return len(self.rows), max(map(len, self.rows), default=0)

    def _filled(self, panel: "Panel", layout: Layout, theme: "Theme") -> "Panel":
        from reductions.problems.kit.table_panels import cell_table

        def label(cell: Cell) -> Label:
            if callable(cell):
                return cell(layout.labels)
            return cell if isinstance(cell, Math | tuple) else user_text(cell)

        panel.legend = {} if self.marked is None else {"chosen cell": self.marks_mean}
        rows, titles = [[*map(label, row)] for row in self.rows], [*map(label, self.titles)]
        return cell_table(panel, rows, titles, self.marked or (), self.between, theme)

    def kind_that_spells_it(self) -> str | None:
        return self.row_kind

    def part_at(self, key: Any) -> Part:
        return self.row_kind, key + 1


@dataclass(frozen=True)
class TextPicture(_InRows):
    """An instance's file, for a problem that gives no other picture."""

    text: str

    def _lines(self) -> list[str]:
        return [part for line in self.text.splitlines() for part in wrapped(line)]

    def _rows_and_columns(self) -> tuple[int, int]:
        return len(self._lines()), 1

    def _filled(self, panel: "Panel", layout: Layout, theme: "Theme") -> "Panel":
        from reductions.problems.kit.table_panels import text_block

        return text_block(panel, self._lines(), theme)


def wrapped(text: str) -> list[str]:
    return [*map(user_text, textwrap.wrap(text, _TEXT_WIDTH))]
