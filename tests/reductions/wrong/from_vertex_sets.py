"""Wrong rules that start from sets of vertices."""

from itertools import combinations, product

import networkx as nx

from reductions import Reduction
from reductions.problems import (
    Clique,
    DominatingSet,
    IndependentSet,
    Sat,
    VertexCover,
)
from tests.reductions.wrong.tools import (
    Cnf,
    domination,
    edge_triangles,
    graph_of,
    ints,
    loopless,
)


class ThreeBitCounter(Reduction[IndependentSet, Sat]):
    """The counter of chosen vertices has three bits, so it never reaches 8."""

    witness = IndependentSet(nx.star_graph(8), 8)

    def build(self, s):
        cnf = Cnf(s.graph)
        for u, v in s.graph.edges:
            cnf.add(-cnf(u), -cnf(v))
        cnf.total(
            [cnf(v) for v in s.graph],
            [1] * len(s.graph),
            lambda q, w: (q + w) & 7,
            lambda q: q >= s.k,
        )
        return cnf.sat()


class DegreeTwoIsSafe(Reduction[IndependentSet, VertexCover]):
    """The kernel takes a vertex of degree 2 even if its neighbours are not adjacent."""

    witness = IndependentSet(
        graph_of(6, [(0, 1), (0, 4), (1, 2), (2, 3), (2, 5), (3, 5), (4, 5)]), 3
    )
    precondition = loopless

    def build(self, s):
        g, k = s.graph.copy(), s.k
        while g and len(g[v := min(g, key=g.degree)]) <= 2:
            g.remove_nodes_from([v, *g[v]])
            k -= 1
        return VertexCover(g, len(g) - k)


class ForwardExpectsExactlyK(Reduction[IndependentSet, Clique]):
    """Forward numbers every chosen vertex, though there are only k slots."""

    witness = IndependentSet(nx.path_graph(3), 1)
    bad_certificate = ("forward", {0, 2})
    precondition = loopless

    def build(self, s):
        at = list(product(range(s.k), s.graph))
        edges = [
            (a, b)
            for a, b in combinations(at, 2)
            if a[0] != b[0] and a[1] != b[1] and not s.graph.has_edge(a[1], b[1])
        ]
        return Clique(graph_of(at, edges), s.k)

    def forward(self, s, chosen):
        return set(enumerate(chosen))

    def backward(self, s, clique):
        return {v for _, v in clique}


class TrussForClique(Reduction[Clique, Sat]):
    """Asks for k vertices whose edges each lie in k - 2 triangles, which is only necessary."""

    witness = Clique(nx.octahedral_graph(), 4)
    precondition = loopless

    def build(self, s):
        g, cnf = s.graph, Cnf(s.graph)
        if s.k >= 2:
            g = nx.k_truss(g, s.k)
        cnf.count([cnf(v) for v in g], lambda q: q >= s.k)
        return cnf.sat()


class ApexLabelCollides(Reduction[Clique, IndependentSet]):
    """The added apex is labelled n, which may be a vertex already."""

    witness = Clique(graph_of([1, 2, 3], [(1, 2), (2, 3), (1, 3)]), 3)
    precondition = loopless

    def build(self, s):
        g = nx.complement(s.graph)
        g.add_node(len(g))
        return IndependentSet(g, s.k + 1)


class OnlyTheInnermostCore(Reduction[Clique, IndependentSet]):
    """Keeps the innermost core, though the largest clique may lie outside it."""

    witness = Clique(nx.disjoint_union(nx.complete_bipartite_graph(3, 3), nx.complete_graph(3)), 3)
    precondition = loopless

    def build(self, s):
        return IndependentSet(nx.complement(nx.k_core(s.graph) if s.graph else s.graph), s.k)


class BussRuleOffByOne(Reduction[VertexCover, IndependentSet]):
    """Forces a vertex of greatest degree into the cover from degree k, and not from k + 1."""

    witness = VertexCover(graph_of(7, [(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6)]), 3)
    precondition = loopless

    def build(self, s):
        g, k = s.graph.copy(), s.k
        while g and k > 0 and len(g[v := max(g, key=g.degree)]) >= k:
            g.remove_node(v)
            k -= 1
        return IndependentSet(g, len(g) - k)


class EdgeNumbersInBaseTen(Reduction[VertexCover, DominatingSet]):
    """Edge vertices are numbered 10u + v, so the edges 0-12 and 1-2 share one."""

    witness = VertexCover(graph_of(13, [(0, 12), (1, 2)]), 1)
    precondition = loopless

    def build(self, s):
        g = edge_triangles(ints(s.graph), lambda u, v: ("e", 10 * min(u, v) + max(u, v)))
        return DominatingSet(g, s.k)


class BackwardDropsEdgeVertices(Reduction[VertexCover, DominatingSet]):
    """Backward discards chosen edge vertices where it should move them to an end."""

    witness = VertexCover(nx.path_graph(4), 2)
    bad_certificate = ("backward", {1, ("e", 2, 3)})
    precondition = loopless

    def build(self, s):
        return DominatingSet(edge_triangles(ints(s.graph), lambda u, v: ("e", u, v)), s.k)

    def forward(self, s, cover):
        return {i for i, v in enumerate(s.graph) if v in cover and s.graph[v]}

    def backward(self, s, chosen):
        return {v for i, v in enumerate(s.graph) if i in chosen}


class LowDegreeNeverChosen(Reduction[DominatingSet, Sat]):
    """Bars a vertex whose neighbours all have greater degree, as if they covered all it does."""

    witness = DominatingSet(
        graph_of(7, [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 5), (4, 5), (5, 6)]), 2
    )
    precondition = loopless

    def build(self, s):
        g, cnf = s.graph, domination(s.graph, s.k)
        for v in g:
            if g[v] and all(len(g[u]) > len(g[v]) for u in g[v]):
                cnf.add(-cnf(v))
        return cnf.sat()


class ChosenMustBeIndependent(Reduction[DominatingSet, Sat]):
    """Assumes that some least dominating set is independent."""

    witness = DominatingSet(graph_of(6, [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5)]), 2)
    precondition = loopless

    def build(self, s):
        cnf = domination(s.graph, s.k)
        for u, v in s.graph.edges:
            cnf.add(-cnf(u), -cnf(v))
        return cnf.sat()


class DominatedVerticesDeleted(Reduction[DominatingSet, Sat]):
    """Takes a leaf's neighbour and deletes all it dominates, which may dominate others."""

    witness = DominatingSet(
        graph_of(8, [(0, 4), (0, 6), (0, 7), (2, 4), (3, 4), (3, 6), (4, 5), (5, 7)]), 3
    )
    precondition = loopless

    def build(self, s):
        g, k = s.graph.copy(), s.k
        for leaf in g:
            if len(g[leaf]) == 1:
                (hub,) = g[leaf]
                g.remove_nodes_from([hub, *g[hub]])
                k -= 1
                break
        return domination(g, k).sat()
