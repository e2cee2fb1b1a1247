"""Wrong rules that start from colourings and cycles."""

from itertools import product

import networkx as nx

from reductions import Reduction
from reductions.problems import (
    Coloring,
    DirectedHamiltonianCycle,
    HamiltonianCycle,
    Sat,
)
from tests.reductions.wrong.tools import (
    Cnf,
    colouring,
    digraph_of,
    graph_of,
    ints,
    loopless,
)


class ColoursInThreeBits(Reduction[Coloring, Sat]):
    """A colour has three bits, so no more than 8 can be used."""

    witness = Coloring(nx.complete_graph(9), 9)

    def build(self, s):
        cnf = Cnf()

        def differs(v, c):
            return [cnf(v, b) * (-1 if c >> b & 1 else 1) for b in range(3)]

        for v, c in product(s.graph, range(max(s.k, 0), 8)):
            cnf.add(*differs(v, c))
        for (u, v), c in product(s.graph.edges, range(8)):
            cnf.add(*differs(u, c), *differs(v, c))
        return cnf.sat()


class PrecolouredNearClique(Reduction[Coloring, Sat]):
    """The precoloured clique is grown by testing against its last three members only."""

    witness = Coloring(
        graph_of(
            7,
            [
                (0, 1),
                (0, 2),
                (0, 3),
                (0, 5),
                (1, 2),
                (1, 3),
                (1, 4),
                (1, 5),
                (1, 6),
                (2, 3),
                (2, 4),
                (2, 5),
                (3, 4),
                (3, 5),
                (4, 5),
                (4, 6),
                (5, 6),
            ],
        ),
        5,
    )

    def build(self, s):
        g, cnf, clique = s.graph, colouring(s.graph, s.k), []
        for v in g:
            if all(g.has_edge(u, v) for u in clique[-3:]):
                clique.append(v)
        for v, c in zip(clique, range(s.k), strict=False):
            cnf.add(cnf(v, c))
        return cnf.sat()


class DecodesBySumming(Reduction[Coloring, Sat]):
    """Backward sums the true colours of a vertex, though the formula allows it several."""

    witness = Coloring(nx.path_graph(2), 3)
    bad_certificate = ("backward", {1: True, 2: False, 3: False, 4: False, 5: True, 6: True})

    def build(self, s):
        return colouring(s.graph, s.k).sat()

    def forward(self, s, colour):
        return {i * s.k + c + 1: colour[v] == c for i, v in enumerate(s.graph) for c in range(s.k)}

    def backward(self, s, a):
        return {v: sum(c for c in range(s.k) if a[i * s.k + c + 1]) for i, v in enumerate(s.graph)}


class OnlyShortSubtoursCut(Reduction[HamiltonianCycle, Sat]):
    """Asks for a 2-factor and forbids subtours of up to four vertices only."""

    witness = HamiltonianCycle(nx.petersen_graph())

    def precondition(self, s):
        return loopless(self, s) and len(s.graph) >= 3

    def build(self, s):
        g, cnf = s.graph, Cnf()
        for v in g:
            cnf.count([cnf(frozenset((u, v))) for u in g[v]], lambda q: q == 2)
        for c in nx.simple_cycles(g, min(4, len(g) - 1)):
            cnf.add(*(-cnf(frozenset(e)) for e in zip(c, c[1:] + c[:1], strict=True)))
        return cnf.sat()


class SmoothedEdgeNotForced(Reduction[HamiltonianCycle, HamiltonianCycle]):
    """Replaces a vertex of degree 2 by an edge that the cycle is then free to skip."""

    witness = HamiltonianCycle(
        graph_of(
            7, [(0, 2), (0, 3), (0, 5), (1, 3), (1, 4), (2, 4), (2, 6), (3, 4), (4, 5), (4, 6)]
        )
    )
    precondition = loopless

    def build(self, s):
        g = s.graph.copy()
        for v in g:
            if len(g[v]) == 2 and not g.has_edge(*g[v]):
                g.add_edge(*g[v])
                g.remove_node(v)
                break
        return HamiltonianCycle(g)


class OneEdgeThereAndBack(Reduction[HamiltonianCycle, DirectedHamiltonianCycle]):
    """A single edge becomes a directed cycle of two."""

    witness = HamiltonianCycle(nx.path_graph(2))
    precondition = loopless

    def build(self, s):
        return DirectedHamiltonianCycle(s.graph.to_directed())


class NoMiddleVertex(Reduction[DirectedHamiltonianCycle, HamiltonianCycle]):
    """A vertex is split in two and not three, so its inner edge can be skipped."""

    witness = DirectedHamiltonianCycle(
        digraph_of(4, [(0, 1), (0, 2), (0, 3), (1, 3), (2, 0), (2, 3), (3, 0), (3, 1)])
    )

    def precondition(self, s):
        return len(s.graph) >= 2

    def build(self, s):
        g = nx.Graph(((v, "in"), (v, "out")) for v in s.graph)
        g.add_edges_from(((u, "out"), (v, "in")) for u, v in s.graph.edges)
        return HamiltonianCycle(g)


class PositionsWrapRound(Reduction[DirectedHamiltonianCycle, Sat]):
    """Positions along the tour are kept modulo 8, so a subtour of 8 vertices survives."""

    witness = DirectedHamiltonianCycle(
        digraph_of(10, [(0, 1), (1, 0), (1, 2), *((i, i + 1) for i in range(2, 9)), (9, 2)])
    )

    def precondition(self, s):
        return len(s.graph) >= 1

    def build(self, s):
        g, cnf = ints(s.graph), Cnf()
        for v in g:
            cnf.one([cnf("arc", v, u) for u in g.succ[v]])
            cnf.one([cnf("arc", u, v) for u in g.pred[v]])
            cnf.one([cnf("at", v, p) for p in range(8)])
        for (u, v), p in product(g.edges, range(8)):
            if v != 0:
                cnf.add(-cnf("arc", u, v), -cnf("at", u, p), cnf("at", v, (p + 1) % 8))
        return cnf.sat()


class BackwardAssumesDirection(Reduction[DirectedHamiltonianCycle, HamiltonianCycle]):
    """Backward reads the undirected cycle as given, though it may run against the arcs."""

    witness = DirectedHamiltonianCycle(digraph_of(3, [(0, 1), (1, 2), (2, 0)]))
    bad_certificate = ("backward", [(v, i) for v in (2, 1, 0) for i in (2, 1, 0)])

    def build(self, s):
        g = nx.Graph(((v, i), (v, i + 1)) for v in s.graph for i in (0, 1))
        g.add_edges_from(((u, 2), (v, 0)) for u, v in s.graph.edges)
        return HamiltonianCycle(g)

    def forward(self, s, tour):
        return [(v, i) for v in tour for i in range(3)]

    def backward(self, s, tour):
        return [v for v, i in tour if i == 1]
