"""For each class, a rule that rests on something false about its members; and right rules."""

from collections import Counter
from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.classes import (
    bipartite,
    connected,
    grid,
    literal_occurrences,
    max_degree,
    max_occurrences,
    monotone,
    planar,
    quarter_to_half,
    regular,
    triangle_free,
    width,
)
from reductions.language import Declared, Subset, all_of, not_
from reductions.problems import (
    Coloring,
    HamiltonianCycle,
    IndependentSet,
    ThreePartition,
    ThreeSat,
    VertexCover,
)

YES, NO = ThreeSat(1, [[1]]), ThreeSat(1, [[1], [-1]])


class NotAllEqual(Declared):
    variables: int
    clauses: tuple[tuple[int, ...], ...]

    def valid(self):
        return all(1 <= abs(x) <= self.variables for clause in self.clauses for x in clause)

    def choose(self):
        return Subset(range(1, self.variables + 1))

    def conditions(self, x):
        for clause in self.clauses:
            true = sum(x[v] if v > 0 else not_(x[-v]) for v in clause)
            yield f"{clause} is mixed", all_of([true >= 1, true < len(clause)])


def identity(kind, *classes):
    """A right rule, to count what a class gives."""

    class Same(Reduction[kind, kind]):
        assumes = classes

        def build(self, source):
            return source

    return Same


class CubicWithoutTrianglesIsBipartite(Reduction[VertexCover, VertexCover]):
    assumes = (regular(3),)

    def build(self, source):
        if any(nx.triangles(source.graph).values()):
            return source
        return VertexCover(nx.Graph((v, (v,)) for v in range(len(source.graph) // 2)), source.k)


class PlanarHasADegreeUnderFive(Reduction[Coloring, Coloring]):
    """Only the icosahedron, among graphs of up to 13 vertices, shows that it need not."""

    assumes = (planar,)

    def build(self, source):
        is_peeled = not nx.k_core(source.graph, 5)
        return source if is_peeled else Coloring(nx.Graph(), source.k)


class BipartiteIsCoveredByItsSmallerSide(Reduction[VertexCover, VertexCover]):
    assumes = (bipartite,)

    def build(self, source):
        pieces = map(source.graph.subgraph, nx.connected_components(source.graph))
        least = sum(min(map(len, nx.bipartite.sets(piece))) for piece in pieces)
        return VertexCover(nx.Graph(), source.k - least)


class WellConnectedIsHamiltonian(Reduction[HamiltonianCycle, ThreeSat]):
    """Takes two-connected graphs with a perfect matching and no low degree to be Hamiltonian."""

    assumes = (connected,)

    def build(self, source):
        graph = source.graph
        is_matched = 2 * len(nx.max_weight_matching(graph)) == len(graph)
        if is_matched and nx.is_biconnected(graph) and min(d for _, d in graph.degree) >= 3:
            return YES
        return YES if source.solve().answer == "yes" else NO


class TriangleFreeTakesThreeColours(Reduction[Coloring, Coloring]):
    assumes = (triangle_free,)

    def build(self, source):
        return source if source.k < 3 else Coloring(nx.Graph(), source.k)


class BalancedGridsAreHamiltonian(Reduction[HamiltonianCycle, HamiltonianCycle]):
    assumes = (grid,)

    def build(self, source):
        graph = source.graph
        is_balanced = 2 * sum((x + y) % 2 for x, y in graph) == len(graph) >= 4
        return (
            HamiltonianCycle(nx.cycle_graph(3))
            if is_balanced and nx.is_biconnected(graph)
            else source
        )


class CubicHasAPerfectMatching(Reduction[IndependentSet, IndependentSet]):
    """So the target must have one. It takes 16 vertices, and three bridges, to have none."""

    assumes = (regular(3),)

    def build(self, source):
        return source

    def lemmas(self, source, target):
        matched = 2 * len(nx.max_weight_matching(source.graph))
        return {"there is a perfect matching": matched == len(source.graph)}


class DegreeFourWithoutCliquesTakesThreeColours(Reduction[Coloring, Coloring]):
    assumes = (max_degree(4),)

    def build(self, source):
        has_triangles = any(nx.triangles(source.graph).values())
        return source if has_triangles or source.k < 3 else Coloring(nx.Graph(), source.k)


class PlanarWideFormulasAreSatisfiable(Reduction[ThreeSat, ThreeSat]):
    assumes = (planar,)

    def build(self, source):
        return YES if source in width(3) else source


class MonotoneTriplesSplit(Reduction[NotAllEqual, NotAllEqual]):
    assumes = (monotone,)

    def build(self, source):
        return NotAllEqual(0, []) if source in width(3) else source


class FewClausesAreSatisfiable(Reduction[ThreeSat, ThreeSat]):
    assumes = (width(3),)

    def build(self, source):
        return YES if len(source.clauses) < 2 * source.variables else source


class ThreeOccurrencesAreSatisfiable(Reduction[ThreeSat, ThreeSat]):
    assumes = (max_occurrences(3),)

    def build(self, source):
        return YES if all(len({*map(abs, c)}) >= 2 for c in source.clauses) else source


class BalancedFormulasAreSatisfiable(Reduction[ThreeSat, ThreeSat]):
    assumes = (width(3), literal_occurrences(2))

    def build(self, source):
        return YES


class GreedyTriples(Reduction[ThreePartition, ThreeSat]):
    assumes = (quarter_to_half,)

    def build(self, source):
        left = sorted(source.sizes)
        while triple := next((t for t in combinations(left, 3) if sum(t) == source.bound), None):
            left = sorted((Counter(left) - Counter(triple)).elements())
        return NO if left else YES


WRONG = [
    kind
    for kind in Reduction.__subclasses__()
    if kind.__module__ == __name__ and kind.__name__ != "Same"
]


def with_a_plain_precondition(rule):
    """The same rule, with nothing said about its class but a test."""

    def precondition(self, source):
        return all(source in each for each in rule.assumes)

    return type(f"Plain{rule.__name__}", (rule,), {"assumes": (), "precondition": precondition})


CLASSES = [
    (VertexCover, planar),
    (Coloring, bipartite),
    (HamiltonianCycle, connected),
    (Coloring, triangle_free),
    (HamiltonianCycle, grid),
    (VertexCover, regular(3)),
    (HamiltonianCycle, regular(4)),
    (IndependentSet, max_degree(3)),
    (HamiltonianCycle, planar, regular(3)),
    (HamiltonianCycle, planar, regular(3), bipartite),
    (ThreeSat, planar),
    (NotAllEqual, monotone),
    (ThreeSat, width(3)),
    (ThreeSat, max_occurrences(3)),
    (ThreeSat, literal_occurrences(2)),
    (ThreeSat, width(3), literal_occurrences(2)),
    (NotAllEqual, monotone, max_occurrences(4)),
    (ThreePartition, quarter_to_half),
]
