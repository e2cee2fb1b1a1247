"""Max-cut is NP-hard, by counting."""

from flowrobust import Layout
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.rule import GadgetRule
from reductions.problems import IndependentSet, MaxCut
from reductions.rules import citations
from reductions.rules.layouts.helpers import with_named_helpers


class IndependentSetToMaxCut(GadgetRule[IndependentSet, MaxCut]):
    """The chosen vertices lie opposite a new vertex F, and each gains one edge of the cut.

    An edge's gadget gains 4, but only 3 if both ends are chosen. So nothing is won by that.
    """

    name = "independent-set-to-max-cut"
    citation = citations.folklore(citations.SIMPLIFIED)
    example = "k=2; a-b b-c"

    shared = Gadget("F")
    vertex = Gadget("v-F", ports="v")
    edge = Gadget("u-p-q-v p-F-q", ports="u v")

    def layout(self, problem: IndependentSet) -> Layout:
        return with_named_helpers(super().layout(problem), self.build(problem).graph)

    def proof_text(self, problem: IndependentSet) -> str:
        m, k = len(problem.graph.edges), problem.k
        return f"""
        ## Build: One new vertex [shared]
        Add a vertex $F$. The side of the cut that does not hold $F$ will hold the independent set.
        We call the old vertices on that side chosen.

        ## Build: An edge for each vertex [vertex]
        Keep the old vertices, but none of the edges. Join each old vertex to $F$. So each chosen
        vertex gains one edge of the cut.

        ## Build: A triangle for each edge [edge]
        An edge between $u$ and $v$ gets two new vertices, $p$ and $q$, which form a triangle with
        $F$. Join $p$ to $u$, and $q$ to $v$. These five edges are the gadget of the old edge.

        There are $m = {m}$ old edges, and we ask for four edges of each gadget. The new bound is
        $k + 4m = {k + 4 * m}$.

        ## Forward
        Suppose that there is an independent set of at least $k = {k}$ vertices, and choose it. Put
        each $p$ opposite its $u$, and each $q$ opposite its $v$. That cuts two edges of the gadget.

        One of $u$ and $v$ is not chosen, so $p$ or $q$ lies opposite $F$. That cuts two edges of
        the triangle too. In all, the cut has at least $k + 4m = {k + 4 * m}$ edges.

        ## Backward
        Suppose that a cut has at least $k + 4m = {k + 4 * m}$ edges. $F$ may lie on either side,
        and the chosen vertices are the old ones on the other. A cut never has all three edges of a
        triangle, so a gadget gives at most 4.

        If both ends of an old edge are chosen, its gadget gives at most 3. To part $p$ from $u$ and
        $q$ from $v$, both would have to lie with $F$. Then no edge of the triangle would be cut.

        Say that there are $t$ such old edges. The gadgets give at most $4m - t$, so at least
        $k + t$ vertices are chosen. Drop one end of each of the $t$ edges. At least $k = {k}$
        vertices are left, and they are independent.

        ## No
        To choose both ends of an edge gains one edge at $F$ and loses one in the gadget, so it
        never helps. An independent set has fewer than $k = {k}$ vertices, so every cut has fewer
        than $k + 4m = {k + 4 * m}$ edges.

        ## Size
        With $n$ vertices and $m$ edges, there are $n + 2m + 1$ vertices and $n + 5m$ edges.
        """
