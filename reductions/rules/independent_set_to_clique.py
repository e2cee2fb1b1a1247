"""Clique is NP-hard."""

import networkx as nx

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
        complement = nx.complement(problem.graph)
        complement.remove_nodes_from(nx.nodes_with_selfloops(problem.graph))
        return Clique(complement, problem.k)

    def forward(self, problem: IndependentSet, independent: Vertices) -> Vertices:
        return independent

    def backward(self, problem: IndependentSet, clique: Vertices) -> Vertices:
        return clique
