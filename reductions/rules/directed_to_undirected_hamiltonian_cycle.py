"""Hamiltonian cycle is NP-hard without directions too."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx

from flowrobust.drawing.layout import Layout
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
        graph.add_edges_from((("out", u), ("in", v)) for u, v in problem.graph.edges)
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
