"""Independent set is NP-hard."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import networkx as nx

from flowrobust.drawing.layout import Layout
from reductions.argument import Argument, Piece, Role
from reductions.problems import IndependentSet, ThreeSat
from reductions.problems.sat import Assignment
from reductions.reduction import Reduction
from reductions.rules.formulas import EXAMPLE, clauses, first_true, occurrences, variables

Vertex = tuple[str, int, int]


class SatToIndependentSet(Reduction[ThreeSat, IndependentSet]):
    """Pick one literal of every clause, and never a literal together with its negation.

    Each literal of each clause is a vertex. A clause is a clique, so a set of m vertices has one in
    every clause. Opposite literals are joined, so the set can be made true.
    """

    name = "3sat-to-independent-set"
    example = EXAMPLE

    def build(self, formula: ThreeSat) -> IndependentSet:
        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(("literal", p, x) for p, clause in clauses(formula) for x in clause)
        for u, v in combinations(graph, 2):
            if u[1] == v[1]:
                graph.add_edge(u, v, family="clause")
            elif u[2] == -v[2]:
                graph.add_edge(u, v, family="conflict")
        return IndependentSet(graph, len(formula.clauses))

    def forward(self, formula: ThreeSat, assignment: Assignment) -> set[Vertex]:
        return {("literal", p, first_true(clause, assignment)) for p, clause in clauses(formula)}

    def backward(self, formula: ThreeSat, chosen: set[Vertex]) -> Assignment:
        true = {x for _, _, x in chosen}
        return {i: i in true for i in variables(formula)}

    def target_size(self, formula: ThreeSat) -> Mapping[str, int]:
        return {"vertices": occurrences(formula)}

    def layout(self, formula: ThreeSat) -> Layout:
        from reductions.layouts import textbook

        return textbook.clause_cliques(formula)

    def _argument(self, formula: ThreeSat) -> Argument:
        return Argument(
            pieces=[
                Piece(
                    "A clique for each clause",
                    "Each literal of each clause is a vertex, and those of one clause are "
                    "joined. An independent set has at most one vertex in each clause.",
                    ("literal", "clause"),
                ),
                Piece(
                    "Edges between opposites",
                    "Each literal is joined to its negations in the other clauses. We ask for "
                    "an independent set of $k = m$ vertices, where $m$ is the number of "
                    "clauses.",
                    ("conflict",),
                ),
            ],
            forward=(
                "Pick one true literal in each clause. No two of them share a clause, and no "
                "two are opposites, since both are true."
            ),
            backward=(
                "A set of $m$ vertices has one in every clause, and never a literal with its "
                "negation. Make those literals true, and set the other variables false."
            ),
            no=(
                "Any way to pick a literal from every clause picks two opposites, and those "
                "are joined."
            ),
            size=("There are at most $3m$ vertices, and fewer than $9m^2$ edges."),
            role=lambda v: Role("literal", ("clause", v[1])),
        )
