"""Colouring with three colours is NP-hard."""

from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import networkx as nx

from flowrobust.drawing.layout import Layout
from reductions.argument import Argument, Piece, Role
from reductions.problems import Coloring, ThreeSat
from reductions.problems.coloring import Colors
from reductions.problems.sat import Assignment
from reductions.reduction import Reduction
from reductions.rules.formulas import EXAMPLE, clauses, variables

FALSE, TRUE, BASE = range(3)
PALETTE = ("false", "true", "base")


class SatToColoring(Reduction[ThreeSat, Coloring]):
    """A triangle names the colours true, false and base, and or-gates test the clauses.

    A variable's two literals make a triangle with base, so one is true and one false. A gate is a
    triangle with two corners tied to its inputs: its output can avoid false unless both are false.
    Each clause chains two gates, and the last output is tied to false and to base.
    """

    name = "3sat-to-coloring"
    example = EXAMPLE

    def build(self, formula: ThreeSat) -> Coloring:
        graph: nx.Graph[Any] = nx.Graph()
        nx.add_cycle(graph, PALETTE)
        for i in variables(formula):
            nx.add_cycle(graph, [("literal", i), ("literal", -i), "base"])
        for first, second, (left, right, output) in _gates(formula):
            nx.add_cycle(graph, [left, right, output])
            graph.add_edges_from([(first, left), (second, right)], family="gate input")
        for p, _ in clauses(formula):
            graph.add_edges_from((("output", p, 2), color) for color in ("false", "base"))
        return Coloring(graph, 3)

    def forward(self, formula: ThreeSat, assignment: Assignment) -> Colors:
        color: dict[Hashable, int] = {name: number for number, name in enumerate(PALETTE)}
        for i in variables(formula):
            color["literal", i], color["literal", -i] = (
                (TRUE, FALSE) if assignment[i] else (FALSE, TRUE)
            )
        for first, second, corners in _gates(formula):
            if color[first] == TRUE:
                colors = (FALSE, BASE, TRUE)
            else:
                colors = (BASE, FALSE, TRUE) if color[second] == TRUE else (TRUE, BASE, FALSE)
            color.update(zip(corners, colors, strict=True))
        return color

    def backward(self, formula: ThreeSat, color: Colors) -> Assignment:
        return {i: color["literal", i] == color["true"] for i in variables(formula)}

    def target_size(self, formula: ThreeSat) -> Mapping[str, int]:
        n, m = formula.variables, len(formula.clauses)
        return {"vertices": 3 + 2 * n + 6 * m, "edges": 3 + 3 * n + 12 * m}

    def layout(self, formula: ThreeSat) -> Layout:
        from reductions.layouts import textbook

        return textbook.coloring_gates(formula)

    def _argument(self, formula: ThreeSat) -> Argument:
        return Argument(
            pieces=[
                Piece(
                    "A palette",
                    "A triangle takes three different colours. We name them after its "
                    "corners: true, false and base.",
                    ("palette",),
                ),
                Piece(
                    "A triangle for each variable",
                    "A literal and its negation are joined to each other and to base. One is "
                    "coloured true, and the other false.",
                    ("literal",),
                ),
                Piece(
                    "Two gates for each clause",
                    "A gate is a triangle with two corners tied to its inputs. If both inputs "
                    "are false, its third corner must be false too; otherwise it can be true. "
                    "Two gates join three literals, and the last corner is tied to false and "
                    "base, so it must be true.",
                    ("gate",),
                ),
            ],
            forward=(
                "Colour each literal by its truth value. Each clause has a true input, so its "
                "gates can be coloured to end in true."
            ),
            backward=(
                "Call a variable true if it has the colour of the corner true. A clause of "
                "three false literals would force its last corner to false, which it is tied "
                "to."
            ),
            no=(
                "Whichever way the literals are coloured, some clause has only false inputs, "
                "and no colour is left for its last corner."
            ),
            size=(
                "With $n$ variables and $m$ clauses there are $3 + 2n + 6m$ vertices and $3 + "
                "3n + 12m$ edges."
            ),
            role=_role,
        )


def _gates(formula: ThreeSat) -> Iterator[tuple[Hashable, Hashable, list[Hashable]]]:
    """Each gate's two inputs and three corners. A short clause is filled up with false."""
    for p, clause in clauses(formula):
        a, b, c, *_ = [*(("literal", x) for x in clause), "false", "false", "false"]
        for gate, (first, second) in enumerate([(a, b), (("output", p, 1), c)], start=1):
            yield first, second, [(corner, p, gate) for corner in ("left", "right", "output")]


def _role(vertex: Any) -> Role:
    if vertex in PALETTE:
        return Role("palette")
    if vertex[0] == "literal":
        return Role("literal", ("variable", abs(vertex[1])))
    return Role("gate", ("clause", vertex[1]))
