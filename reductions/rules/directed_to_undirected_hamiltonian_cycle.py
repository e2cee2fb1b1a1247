"""Hamiltonian cycle is NP-hard without directions too."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx

from flowrobust.drawing.layout import Layout
from reductions.argument import Argument, Piece, Role
from reductions.problems import DirectedHamiltonianCycle, HamiltonianCycle
from reductions.problems.hamiltonian import Tour
from reductions.reduction import Reduction

PARTS = ("in", "middle", "out")


class DirectedToUndirectedHamiltonianCycle(Reduction[DirectedHamiltonianCycle, HamiltonianCycle]):
    """Each vertex becomes a path of three, and each arc joins an exit to an entrance.

    The middle of a path has no other edges, so a cycle takes each path whole, all the same way.
    """

    name = "directed-to-undirected-hamiltonian-cycle"
    example = "a->b b->c c->d d->a a->c"

    def build(self, problem: DirectedHamiltonianCycle) -> HamiltonianCycle:
        graph: nx.Graph[Any] = nx.Graph()
        for v in problem.graph:
            nx.add_path(graph, [(part, v) for part in PARTS])
        arcs = ((("out", u), ("in", v)) for u, v in problem.graph.edges)
        graph.add_edges_from(arcs, family="arc")
        return HamiltonianCycle(graph)

    def forward(self, problem: DirectedHamiltonianCycle, tour: Tour) -> Tour:
        return [(part, v) for v in tour for part in PARTS]

    def backward(
        self, problem: DirectedHamiltonianCycle, tour: Sequence[tuple[str, Hashable]]
    ) -> Tour:
        order = [v for part, v in tour if part == "middle"]
        before = tour[tour.index(("middle", order[0])) - 1]
        return order if before[0] == "in" else order[::-1]

    def target_size(self, problem: DirectedHamiltonianCycle) -> Mapping[str, int]:
        n, m = len(problem.graph), problem.graph.number_of_edges()
        return {"vertices": 3 * n, "edges": 2 * n + m}

    def layout(self, problem: DirectedHamiltonianCycle) -> Layout:
        from reductions.layouts import textbook

        return textbook.paths_of_three([*problem.graph], PARTS)

    def _argument(self, problem: DirectedHamiltonianCycle) -> Argument:
        return Argument(
            pieces=[
                Piece(
                    "Three vertices for each",
                    "Each vertex $v$ becomes a path: an entrance $v^-$, a middle, and an exit "
                    "$v^+$. The middle has no other edges, so a cycle takes the path whole.",
                    ("in", "middle", "out"),
                ),
                Piece(
                    "An edge for each arc",
                    "An arc from $u$ to $v$ becomes an edge between $u^+$ and $v^-$.",
                    ("arc",),
                ),
            ],
            forward=(
                "Follow the directed cycle, and pass each vertex from its entrance to its exit."
            ),
            backward=(
                "Edges join exits to entrances only. So a cycle that passes one path forwards "
                "passes all of them forwards, and its middles, in that order, follow the "
                "arcs."
            ),
            no=("Any cycle here would spell out a directed one, and there is none."),
            size=("With $n$ vertices and $m$ arcs there are $3n$ vertices and $2n + m$ edges."),
            role=lambda v: Role(v[0], ("vertex", v[1])),
        )
