"""Dominating set is NP-hard."""

from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.rule import GadgetRule
from reductions.problems import DominatingSet, VertexCover
from reductions.rules import citations


class VertexCoverToDominatingSet(GadgetRule[VertexCover, DominatingSet]):
    """Each edge becomes a triangle, whose new corner only that edge's ends can dominate.

    A chosen corner can be swapped for an end. An isolated vertex needs no covering but would need
    dominating, so it is left out.
    """

    name = "vertex-cover-to-dominating-set"
    citation = citations.folklore(citations.GAREY_JOHNSON)
    example = "k=2; a-b b-c c-a c-d"

    vertex = Gadget(ports="v", labels={"v": ("vertex", "#")})
    edge = Gadget("u-v-p-u", ports="u v", family="corner", labels={"p": ("corner", "#1", "#2")})
    skips_unused = True

    def proof_text(self, problem: VertexCover) -> str:
        return f"""
        ## Build: Keep the graph [vertex]
        Keep the graph, but drop each vertex that has no edge. A cover never needs such a vertex,
        while a dominating set would have to take it.

        The same vertices will serve on both sides, so we keep $k = {problem.k}$.

        ## Build: A corner on each edge [corner]
        Each edge gets a new vertex, which is joined to both its ends. We call it the corner, since
        the edge is now a triangle. Only the two ends, or the corner itself, can dominate a corner.

        ## Forward
        Suppose that there is a cover of at most $k = {problem.k}$ vertices. Take those of them that
        were kept. They hold an end of each edge, and so a vertex of each edge's triangle. That
        vertex dominates the whole triangle. Every vertex lies in such a triangle, so all are
        dominated.

        ## Backward
        Suppose that there is a dominating set of at most $k = {problem.k}$ vertices. Each corner is
        dominated, so the set holds that corner or an end of its edge.

        Replace each corner in the set by an end of its edge. The set does not grow, and now has
        only old vertices. It holds an end of every edge, so it is a cover.

        ## No
        A corner dominates nothing that an end of its edge does not, so we may as well choose only
        old vertices. Any $k = {problem.k}$ of them miss both ends of some edge. Nothing then
        dominates that edge's corner.

        ## Size
        With $n$ vertices and $m$ edges, the new graph has at most $n + m$ vertices and $3m$ edges.
        """
