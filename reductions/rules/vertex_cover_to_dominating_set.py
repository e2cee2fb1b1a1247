"""Dominating set is NP-hard."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from flowrobust.drawing.layout import Layout
from reductions.problems import DominatingSet, VertexCover
from reductions.problems.vertex_sets import Vertices
from reductions.reduction import Reduction

Vertex = tuple[Hashable, ...]


class VertexCoverToDominatingSet(Reduction[VertexCover, DominatingSet]):
    """Each edge becomes a triangle, whose new corner only that edge's ends can dominate.

    A chosen corner can be swapped for an end. An isolated vertex needs no covering but would need
    dominating, so it is left out.
    """

    name = "vertex-cover-to-dominating-set"
    example = "k=2; a-b b-c c-a c-d"

    def build(self, problem: VertexCover) -> DominatingSet:
        graph: nx.Graph[Any] = nx.Graph()
        for u, v in problem.graph.edges:
            nx.add_cycle(graph, [("vertex", u), ("vertex", v), ("corner", u, v)])
        return DominatingSet(graph, problem.k)

    def forward(self, problem: VertexCover, cover: Vertices) -> set[Vertex]:
        return {("vertex", v) for v in cover if problem.graph[v]}

    def backward(self, problem: VertexCover, dominating: set[Vertex]) -> Vertices:
        return {label[1] for label in dominating}

    def layout(self, problem: VertexCover) -> Layout:
        from flowrobust.drawing.diagram import plain_name

        graph = self.build(problem).graph
        return Layout(labels={v: plain_name(v[1]) if v[0] == "vertex" else "" for v in graph})
