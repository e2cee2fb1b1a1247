"""A cut between two terminals is easy to find, but one between three is NP-hard."""

from flowrobust import Layout
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.rule import GadgetRule
from reductions.problems import MaxCut, ThreeTerminalCut
from reductions.rules.layouts.helpers import one_ring, with_named_helpers


class MaxCutToTerminalCut(GadgetRule[MaxCut, ThreeTerminalCut]):
    """Each edge becomes a ring of six vertices, which is cheapest to cut if the ends are apart.

    The ring costs 27 if one end goes with the first terminal and the other with the second, and at
    least 28 otherwise.
    """

    name = "max-cut-to-3-terminal-cut"
    citation = (
        "E. Dahlhaus, D. S. Johnson, C. H. Papadimitriou, P. D. Seymour and M. Yannakakis, "
        "The complexity of multiterminal cuts, 1994"
    )
    example = "k=1; u-v"

    shared = Gadget(ports="A B C", family="terminal")
    pinned = "A B C"
    edge = Gadget("u-p-q-v-r-s-u A-u-B:4 A-v-B:4 A-p-C:4 A-r-C:4 B-q-C:4 B-s-C:4", ports="u v")

    def layout(self, problem: MaxCut) -> Layout:
        graph = self.build(problem).graph
        return one_ring(with_named_helpers(super().layout(problem), graph), problem.graph)

    def proof_text(self, problem: MaxCut) -> str:
        total = sum(weight for *_, weight in problem.graph.edges(data="weight", default=1))
        k, bound = problem.k, 28 * total - problem.k
        return f"""
        ## Build: Three terminals [terminal]
        We start from a graph in which no weight is negative.

        Add three vertices $A$, $B$ and $C$ as the terminals. They must have the colours 0, 1 and 2.

        ## Build: Keep the vertices [vertex]
        Keep the old vertices, but none of the edges. The colours 0 and 1 will stand for the two
        sides of the cut.

        ## Build: A ring for each edge [edge]
        An edge between $u$ and $v$ becomes a ring through $u$, $p$, $q$, $v$, $r$ and $s$, in this
        order. The four others are new, and the ring's six edges weigh 1.

        Each vertex of the ring is also joined to two terminals by heavy edges, which weigh 4. For
        $u$ and $v$ these are $A$ and $B$. For $p$ and $r$ they are $A$ and $C$, and for $q$ and $s$
        they are $B$ and $C$.

        Every ring has heavy edges of its own. So an old vertex in two rings is joined to $A$ with a
        total weight of 8. If an old edge has a weight, all the weights of its ring are multiplied
        by it, and so are the costs that follow.

        The old edges weigh $m = {total}$ together, and the new bound is $28m - k = {bound}$.

        ## Forward
        Suppose that a cut weighs at least $k = {k}$. Give one side the colour 0, and the other
        side the colour 1. We give each new vertex the colour of one of its two terminals. So every
        vertex of a ring loses just one heavy edge, which costs 24 in all.

        If $u$ has 0 and $v$ has 1, give $p$ the colour 0, $q$ the colour 1, and $r$ and $s$ the
        colour 2. That cuts three edges of the ring, for a cost of 27. If $u$ has 1 and $v$ has 0,
        give $r$ the colour 0, $s$ the colour 1, and $p$ and $q$ the colour 2. That costs 27 too. If
        $u$ and $v$ are alike, give all four the colour 2, for a cost of 28.

        So each edge costs 28 times its weight, and each edge of the cut saves its weight once.
        The total is at most $28m - k = {bound}$.

        ## Backward
        Suppose that a colouring costs at most $28m - k = {bound}$. Put the old vertices of colour 1
        on one side, and all others on the other side.

        The heavy edges of a ring cost at least 24. If a vertex has the colour of neither of its
        terminals, they cost 28 or more. Otherwise three neighbours on the ring never share a
        colour, as no terminal is joined to all three. So the colour changes at least three
        times around the ring, and it costs at least 27.

        It costs 27 only if it falls into three pairs of neighbours, each with a colour of its own.
        Then $u$ and $v$ lie in different pairs. One has 0 and the other has 1, so their edge is in
        our cut. The colouring saves at least $k = {k}$ against $28m$, so the cut weighs at least
        that.

        ## No
        A ring costs 27 only if its edge runs between the colours 0 and 1, and else 28 or more. No
        cut weighs $k = {k}$, so no colouring saves that much against $28m$.

        ## Size
        Each old edge gives four new vertices and at most 18 edges.
        """
