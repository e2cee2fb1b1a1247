"""Wrong rules that start from formulas."""

from itertools import combinations

import networkx as nx

from reductions import Reduction
from reductions.problems import (
    Clique,
    Coloring,
    DominatingSet,
    IndependentSet,
    Sat,
    SubsetSum,
    ThreeSat,
)
from tests.reductions.wrong.tools import (
    digits,
    graph_of,
    split,
)


class SplitWithFixedStride(Reduction[Sat, ThreeSat]):
    """Four link variables are reserved a clause, so a clause of 8 shares one with the next."""

    witness = Sat(8, [(1, 2, 3, 4, 5, 6, 7, 8), (7, 8, 1, 2), (-7,), (-8,)])

    def build(self, f):
        return split(f, lambda j, i: f.variables + 1 + 4 * j + i)


class SlackTooSmall(Reduction[Sat, SubsetSum]):
    """The slack digits allow only 1 to 5 true literals in a clause."""

    witness = Sat(6, [(1, 2, 3, 4, 5, 6), *((v,) for v in range(1, 7))])

    def build(self, f):
        return SubsetSum(*digits(f, 2 * f.variables + 10, (1, 1, 2), 5))


class OccurrenceNamesRunTogether(Reduction[Sat, IndependentSet]):
    """Labels have no separator, so x1 in clause 11 is x11 in clause 1."""

    witness = Sat(11, [(11,), *((v,) for v in range(2, 11)), (1,)])

    def build(self, f):
        at = [(x, j) for j, c in enumerate(f.clauses, 1) for x in dict.fromkeys(c)]
        name = "x{}{}".format
        edges = [
            (name(*a), name(*b)) for a, b in combinations(at, 2) if a[1] == b[1] or a[0] == -b[0]
        ]
        return IndependentSet(graph_of([name(*a) for a in at], edges), len(f.clauses))


class LinksExpectOneTrueLiteral(Reduction[Sat, ThreeSat]):
    """Forward switches a link off after exactly one true literal, not after at least one."""

    witness = Sat(4, [(1, 2, 3, 4), (1,), (2,), (-3,), (-4,)])

    def links(self, f):
        keys = [(j, i) for j, c in enumerate(f.clauses) for i in range(len(c) - 3)]
        return {key: y for y, key in enumerate(keys, f.variables + 1)}

    def build(self, f):
        links = self.links(f)
        return split(f, lambda j, i: links[j, i])

    def forward(self, f, a):
        return dict(a) | {
            y: sum(a[abs(x)] == (x > 0) for x in f.clauses[j][: i + 2]) != 1
            for (j, i), y in self.links(f).items()
        }

    def backward(self, f, a):
        return {v: a[v] for v in range(1, f.variables + 1)}


class EmptyClauseVanishes(Reduction[Sat, Clique]):
    """k counts the clauses that have a vertex, so an empty clause is ignored."""

    witness = Sat(1, [(1,), ()])

    def build(self, f):
        at = list(dict.fromkeys((j, x) for j, c in enumerate(f.clauses) for x in c))
        edges = [(a, b) for a, b in combinations(at, 2) if a[0] != b[0] and a[1] != -b[1]]
        return Clique(graph_of(at, edges), len({j for j, _ in at}))


class OrGadgetsShared(Reduction[ThreeSat, Coloring]):
    """OR gadgets are named by a clause's variables, so clauses that differ in sign share one."""

    witness = ThreeSat(3, [(1, 2, 3), (-1, -2, -3), (1,), (-2,), (-3,)])

    def precondition(self, f):
        return all(f.clauses)

    def build(self, f):
        g = nx.cycle_graph("TFB")
        for v in range(1, f.variables + 1):
            nx.add_cycle(g, [v, -v, "B"])
        for c in f.clauses:
            out = c[0]
            for i, x in enumerate(c[1:]):
                a, b, o = ((part, i, tuple(map(abs, c))) for part in "abo")
                nx.add_cycle(g, [a, b, o])
                g.add_edges_from([(a, out), (b, x), (o, "B")])
                out = o
            g.add_edge(out, "F")
        return Coloring(g, 3)


class VariableGadgetWithoutGuard(Reduction[ThreeSat, DominatingSet]):
    """A variable is an edge and not a triangle, so clause vertices may dominate its literals."""

    witness = ThreeSat(4, [(1, 2, 3), (-1, -2, -3), (4,), (-4,)])

    def precondition(self, f):
        return all(f.clauses)

    def build(self, f):
        g = nx.Graph((v, -v) for v in range(1, f.variables + 1))
        g.add_edges_from((("c", j), x) for j, c in enumerate(f.clauses) for x in c)
        return DominatingSet(g, f.variables)


class DigitsThroughFloats(Reduction[ThreeSat, SubsetSum]):
    """The target passes through a float, which loses its last digits beyond 16."""

    witness = ThreeSat(9, [(v,) for v in range(1, 10)])

    def build(self, f):
        numbers, target = digits(f, 10, (1, 1), 3)
        return SubsetSum(numbers, int(float(target)))


class DuplicateClausesByText(Reduction[ThreeSat, Sat]):
    """Duplicate clauses are found by joined text, so (1, 2) hides (12)."""

    witness = ThreeSat(12, [(1, 2), (12,), (-12,)])

    def build(self, f):
        seen = {}
        for c in f.clauses:
            seen.setdefault("".join(map(str, sorted(c))), c)
        return Sat(f.variables, list(seen.values()))
