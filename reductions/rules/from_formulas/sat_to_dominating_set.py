"""Dominating set is NP-hard, straight from 3-SAT."""

from flowrobust import Layout, Math
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.rule import GadgetRule
from reductions.problems import DominatingSet, ThreeSat
from reductions.rules import citations
from reductions.rules.from_formulas.formulas import EXAMPLE


class SatToDominatingSet(GadgetRule[ThreeSat, DominatingSet]):
    """A triangle for each variable uses up one chosen vertex, so only literals dominate clauses."""

    name = "3sat-to-dominating-set"
    citation = citations.folklore(citations.GAREY_JOHNSON)
    example = EXAMPLE

    variable = Gadget("x-~x-p-x", ports="x")
    clause = (Gadget("a-q b-q c-q", ports="a b c"), Gadget("q"))

    def layout(self, formula: ThreeSat) -> Layout:
        clauses = {v: Math(f"C_{{{v[1]}}}") for v in self.build(formula).graph if v[0] == "clause"}
        return Layout(labels={**(super().layout(formula) or Layout()).labels, **clauses})

    def proof_text(self, formula: ThreeSat) -> str:
        n = formula.variables
        return rf"""
        ## Build: A triangle for each variable [variable]
        Each variable $x$ gets a triangle. Two of its corners are the literals $x$ and $\bar x$. The
        third corner has no other neighbour, so only a vertex of this triangle can dominate it.

        There are $n = {n}$ variables, and we allow $k = {n}$ vertices, one for each triangle.

        ## Build: A vertex for each clause [clause]
        Each clause gets one vertex, which is joined to the literals of that clause.

        ## Forward
        Suppose that an assignment satisfies the formula. Choose the $n = {n}$ true literals. Each
        dominates its own triangle. Every clause has a true literal, and that one dominates the
        clause's vertex.

        ## Backward
        Suppose that at most $n = {n}$ vertices dominate the graph. Each triangle holds one of them,
        because its third corner is dominated. That uses up all of them. So no triangle holds two,
        and no clause's vertex is chosen.

        Make a variable true if its vertex $x$ is chosen, and false otherwise. Every chosen literal
        is then true. A clause's vertex is dominated by one of its literals, so the clause holds.

        ## No
        The $n = {n}$ triangles use up all the vertices that we may choose, one each. The chosen
        literals never contradict each other, so they miss some clause. Nothing dominates it.

        ## Size
        With $n$ variables and $m$ clauses, there are $3n + m$ vertices and at most $3n + 3m$ edges.
        """
