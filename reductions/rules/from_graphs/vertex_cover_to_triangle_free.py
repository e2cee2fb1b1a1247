"""Vertex cover stays NP-hard on graphs with no triangle."""

from typing import Any

from flowrobust import Layout
from reductions.classes import triangle_free
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.rule import GadgetRule
from reductions.problems import (
    VertexCover,
)
from reductions.rules.layouts.helpers import with_named_helpers


class VertexCoverToTriangleFree(GadgetRule[VertexCover, VertexCover]):
    """Each edge becomes a path with two new vertices, and k grows by one for each edge.

    The path costs one vertex if an end of it is in the cover, and else two. The second is as well
    spent on an end.
    """

    name = "vertex-cover-to-triangle-free-vertex-cover"
    citation = "S. Poljak, A note on stable sets and colorings of graphs, 1974"
    example = "k=2; a-b b-c c-a c-d"
    promises = triangle_free

    edge = Gadget("u-p-q-v", ports="u v")

    def precondition(self, problem: VertexCover) -> bool:
        return not any(v in problem.graph[v] for v in problem.graph)

    def optimum(self, problem: VertexCover) -> int | None:
        least: Any = problem.solve().optimum
        return None if least is None else least + len(problem.graph.edges)

    def layout(self, problem: VertexCover) -> Layout:
        return with_named_helpers(super().layout(problem), self.build(problem).graph)

    def proof_text(self, problem: VertexCover) -> str:
        m, k = len(problem.graph.edges), problem.k
        return f"""
        ## Build: Keep the vertices [vertex]
        We want a graph with no triangle, that is, with no three vertices that are all joined to
        each other. We start from a graph in which no edge joins a vertex to itself. Keep the old
        vertices, but none of the edges.

        ## Build: A path for each edge [edge]
        Replace each edge between $u$ and $v$ by a path of three edges: from $u$ to a new vertex
        $p$, on to a new vertex $q$, and on to $v$. Every cycle becomes three times as long, so no
        triangle is left.

        Only $p$ or $q$ can cover the middle edge, so each path costs at least one new vertex. The
        graph has $m = {m}$ edges, and we allow one more vertex for each. The new bound is
        $k + m = {k} + {m} = {k + m}$.

        ## Forward
        Suppose that the old graph has a cover of at most $k = {k}$ vertices. Keep them. Each path
        has an end in the cover, say $u$, which covers its first edge. Add $q$, which covers the
        other two. That makes at most $k + m = {k + m}$ vertices.

        ## Backward
        Suppose that the new graph has a cover of at most $k + m = {k + m}$ vertices. If it has
        neither end of some path, it must have both $p$ and $q$. Replace $p$ by $u$: the path is
        still covered, and the cover does not grow. Do so until every path has an end in the cover.

        The old vertices in the cover now touch every old edge. Each of the $m = {m}$ paths still
        has a new vertex in the cover, so at most $k = {k}$ are old.

        ## No
        Each path needs one new vertex, and a second is no better than one of its ends. So the new
        graph needs $m = {m}$ more vertices than the old one, and the old one needs more than
        $k = {k}$.

        ## Size
        With $n$ vertices, the new graph has $n + 2m$ vertices and $3m$ edges.
        """
