"""Clique is NP-hard."""

import math

import networkx as nx

from reductions import limits
from reductions.argument import Argument, Piece, Role
from reductions.problems import Clique, IndependentSet
from reductions.problems.vertex_sets import Vertices
from reductions.reduction import Reduction


class IndependentSetToClique(Reduction[IndependentSet, Clique]):
    """A set holds no edge exactly when it holds every edge of the complement.

    A vertex with a loop is in no independent set, and is left out.
    """

    name = "independent-set-to-clique"
    example = "k=2; a-b b-c c-a c-d d-e"

    def build(self, problem: IndependentSet) -> Clique:
        size = math.comb(len(problem.graph), 2) - len(problem.graph.edges)
        limits.EDGES.enforce(size, f"a complement of {size:,} edges")
        complement = nx.complement(problem.graph)
        complement.remove_nodes_from(nx.nodes_with_selfloops(problem.graph))
        return Clique(complement, problem.k)

    def forward(self, problem: IndependentSet, independent: Vertices) -> Vertices:
        return independent

    def backward(self, problem: IndependentSet, clique: Vertices) -> Vertices:
        return clique

    def _argument(self, problem: IndependentSet) -> Argument:
        return Argument(
            pieces=[
                Piece(
                    "The complement",
                    "Keep the vertices and $k$. Join two vertices exactly when they were not "
                    "joined before.",
                    (),
                ),
            ],
            forward=("No two vertices of an independent set were joined, so now every two are."),
            backward=("Every two vertices of a clique are joined now, so no two were before."),
            no=("Any $k$ vertices held an edge, and in the complement that edge is missing."),
            size=("The $n$ vertices stay, with fewer than $n^2/2$ edges."),
            role=lambda v: Role("vertex", ("vertex", v)),
        )
