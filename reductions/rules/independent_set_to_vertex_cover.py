"""Vertex cover is NP-hard."""

from reductions.problems import IndependentSet, VertexCover
from reductions.problems.vertex_sets import Vertices
from reductions.reduction import Reduction


class IndependentSetToVertexCover(Reduction[IndependentSet, VertexCover]):
    """A set holds no edge exactly when the other vertices touch every edge."""

    name = "independent-set-to-vertex-cover"
    example = "k=2; a-b b-c c-a c-d d-e"

    def build(self, problem: IndependentSet) -> VertexCover:
        return VertexCover(problem.graph, len(problem.graph) - problem.k)

    def forward(self, problem: IndependentSet, independent: Vertices) -> Vertices:
        return set(problem.graph).difference(independent)

    def backward(self, problem: IndependentSet, cover: Vertices) -> Vertices:
        return set(problem.graph).difference(cover)
