"""Declared problems whose `valid` blind draws hardly ever meet, for trying the generators."""

from collections.abc import Hashable
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx

from reductions.language import (
    Declared,
    Function,
    Order,
    Subset,
    all_of,
    any_of,
    connected,
    implies,
    not_,
)


class ExactCoverByThrees(Declared):
    n: int
    sets: tuple[frozenset[int], ...]

    def valid(self):
        return self.n % 3 == 0 and all(len(s) == 3 and max(s) < self.n for s in self.sets)

    def choose(self):
        return Subset(range(len(self.sets)))

    def conditions(self, x):
        for e in range(self.n):
            yield f"{e} once", sum(x[i] for i in x if e in self.sets[i]) == 1


class Matching(Declared):
    q: int
    triples: frozenset[tuple[int, int, int]]

    def valid(self):
        return all(0 <= e < self.q for triple in self.triples for e in triple)

    def choose(self):
        return Subset(self.triples)

    def conditions(self, x):
        for side, e in product(range(3), range(self.q)):
            yield f"{e} once", sum(x[t] for t in x if t[side] == e) == 1


class StrictTriples(Declared):
    sizes: tuple[int, ...]
    bound: int

    def valid(self):
        fits = all(self.bound < 4 * size < 2 * self.bound for size in self.sizes)
        return (
            fits
            and len(self.sizes) % 3 == 0
            and 3 * sum(self.sizes) == len(self.sizes) * self.bound
        )

    def choose(self):
        return Function(range(len(self.sizes)), range(len(self.sizes) // 3))

    def conditions(self, x):
        for g in range(len(self.sizes) // 3):
            yield f"group {g}", sum(s * (x[i] == g) for i, s in enumerate(self.sizes)) == self.bound


class NumericalMatching(Declared):
    first: tuple[int, ...]
    second: tuple[int, ...]
    targets: tuple[int, ...]

    def valid(self):
        are_alike = len(self.first) == len(self.second) == len(self.targets)
        return are_alike and sum(self.first) + sum(self.second) == sum(self.targets)

    def choose(self):
        return Order(range(len(self.first))), Order(range(len(self.first)))

    def conditions(self, x):
        for place, target in enumerate(self.targets):
            pairs = zip(x, (self.first, self.second), strict=True)
            total = sum(n * (at[i] == place) for at, side in pairs for i, n in enumerate(side))
            yield f"target {place}", total == target


class NotAllEqual(Declared):
    n: int
    clauses: tuple[tuple[int, int, int], ...]

    def valid(self):
        return all(1 <= abs(x) <= self.n for clause in self.clauses for x in clause)

    def choose(self):
        return Subset(range(1, self.n + 1))

    def conditions(self, x):
        for clause in self.clauses:
            true = sum(x[v] if v > 0 else not_(x[-v]) for v in clause)
            yield f"{clause} is mixed", all_of([true >= 1, true <= 2])


class ParallelLists(Declared):
    weights: tuple[int, ...]
    values: tuple[int, ...]
    capacity: int
    k: int

    def valid(self):
        return len(self.weights) == len(self.values) and min(self.weights + self.values) > 0

    def choose(self):
        return Subset(range(len(self.weights)))

    def conditions(self, x):
        yield "they fit", sum(w * x[i] for i, w in enumerate(self.weights)) <= self.capacity

    def gain(self, x):
        return sum(v * x[i] for i, v in enumerate(self.values))


class Assignment(Declared):
    distances: tuple[tuple[int, ...], ...]
    k: int

    def valid(self):
        d, n = self.distances, len(self.distances)
        is_square = all(len(row) == n for row in d)
        return is_square and all(
            d[i][j] == d[j][i] and not d[i][i] for i in range(n) for j in range(n)
        )

    def choose(self):
        return Subset(range(len(self.distances)))

    def gain(self, x):
        return sum(self.distances[i][j] * (x[i] != x[j]) for i, j in combinations(x, 2))


class Window(NamedTuple):
    release: int
    length: int
    deadline: int


class Precedences(Declared):
    tasks: tuple[Window, ...]
    before: frozenset[tuple[int, int]]

    def valid(self):
        yield "tasks fit", all(0 < t.length <= t.deadline - t.release for t in self.tasks)
        yield "arcs lead on", all(0 <= i < j < len(self.tasks) for i, j in self.before)

    def choose(self):
        return Function(range(len(self.tasks)), range(max([0, *(t.deadline for t in self.tasks)])))

    def conditions(self, at):
        end = [at[i] + t.length for i, t in enumerate(self.tasks)]
        for i, t in enumerate(self.tasks):
            yield f"{i} in time", all_of([at[i] >= t.release, end[i] <= t.deadline])
        for i, j in combinations(at, 2):
            turned = all_of([end[j] <= at[i], (i, j) not in self.before])
            yield f"{i} and {j} apart", any_of([end[i] <= at[j], turned])


class ForbiddenPairs(Declared):
    graph: nx.Graph
    s: int
    t: int
    pairs: tuple[tuple[int, int], ...]

    def valid(self):
        ends = [self.s, self.t, *(v for pair in self.pairs for v in pair)]
        return len(set(ends)) == len(ends) and set(ends) <= set(self.graph)

    def choose(self):
        return Subset(self.graph)

    def conditions(self, x):
        yield "a path", all_of([x[self.s], x[self.t], connected(self.graph, x)])
        for u, v in self.pairs:
            yield f"not {u} and {v}", implies(x[u], not_(x[v]))


class Colourful(Declared):
    graph: nx.Graph
    colours: int

    def valid(self):
        return {c for _, c in self.graph.nodes(data="colour")} == set(range(self.colours))

    def choose(self):
        return Subset(self.graph)

    def conditions(self, x):
        for c in range(self.colours):
            yield f"colour {c}", any_of(x[v] for v in x if self.graph.nodes[v]["colour"] == c)
        for u, v in nx.non_edges(self.graph):
            yield f"not {u} and {v}", not_(all_of([x[u], x[v]]))


class Universe(Declared):
    universe: frozenset[Hashable]
    sets: tuple[frozenset[Hashable], ...]
    k: int

    def valid(self):
        return all(self.sets) and frozenset().union(*self.sets) == self.universe and self.k >= 1

    def choose(self):
        return Subset(self.universe)

    def conditions(self, x):
        for number, s in enumerate(self.sets):
            yield f"set {number} is hit", any_of(x[e] for e in s)

    def cost(self, x):
        return sum(x.values())


class DagCut(Declared):
    graph: nx.DiGraph
    source: Hashable
    sink: Hashable
    k: int

    def valid(self):
        lengths = [length for _, _, length in self.graph.edges(data="length")]
        is_joined = self.source != self.sink and nx.has_path(self.graph, self.source, self.sink)
        return is_joined and nx.is_directed_acyclic_graph(self.graph) and min(lengths) >= 1

    def choose(self):
        return Subset(self.graph)

    def conditions(self, x):
        yield "the ends are apart", all_of([x[self.source], not_(x[self.sink])])

    def cost(self, x):
        return sum(d["length"] * x[u] * not_(x[v]) for u, v, d in self.graph.edges(data=True))


class Reads(Declared):
    reads: tuple[str, ...]
    radius: int

    def valid(self):
        return len({*map(len, self.reads)}) == 1 and set("".join(self.reads)) <= set("ACGT")

    def choose(self):
        return Function(range(len(self.reads[0])), "ACGT")

    def conditions(self, x):
        for read in self.reads:
            yield f"near {read}", sum(x[i] != c for i, c in enumerate(read)) <= self.radius


class Sudoku(Declared):
    side: int
    givens: tuple[tuple[int, int, int], ...]

    def valid(self):
        cells = [given[:2] for given in self.givens]
        return len(set(cells)) == len(cells) and all(max(g) < self.side for g in self.givens)

    def choose(self):
        return Function(product(range(self.side), repeat=2), range(self.side))

    def conditions(self, x):
        for r, c, digit in self.givens:
            yield f"cell {r, c} stays", x[r, c] == digit
        for a, b in combinations(x, 2):
            if a[0] == b[0] or a[1] == b[1]:
                yield f"{a} and {b} differ", x[a] != x[b]


class CubicDomination(Declared):
    graph: nx.Graph
    k: int

    def valid(self):
        return all(degree == 3 for _, degree in self.graph.degree)

    def choose(self):
        return Subset(self.graph)

    def conditions(self, x):
        for v in x:
            yield f"{v} is dominated", any_of(x[u] for u in [v, *self.graph[v]])

    def cost(self, x):
        return sum(x.values())


class RedPaths(Declared):
    graph: nx.Graph
    terminals: frozenset[Hashable]

    def valid(self):
        is_inside = self.terminals <= set(self.graph)
        return len(self.terminals) == 3 and is_inside and nx.is_connected(self.graph)

    def choose(self):
        return Subset(self.graph)

    def conditions(self, x):
        yield "they are joined", all_of([connected(self.graph, x), *(x[t] for t in self.terminals)])
        red = [v for v, colour in self.graph.nodes(data="colour") if colour == "red"]
        yield "one red vertex at most", sum(x[v] for v in red) <= 1


class Balancing(Declared):
    rows: tuple[tuple[int, ...], ...]

    def valid(self):
        return len({*map(len, self.rows)}) == 1 and all(
            a in (-1, 0, 1) for r in self.rows for a in r
        )

    def choose(self):
        return Subset(range(len(self.rows[0])))

    def conditions(self, x):
        for row in self.rows:
            yield f"{row} is below 0", sum(a * x[i] for i, a in enumerate(row)) < 0


class Mines(Declared):
    cells: str

    def valid(self):
        return all(cell in "?012" for cell in self.cells)

    def choose(self):
        return Subset(i for i, cell in enumerate(self.cells) if cell == "?")

    def conditions(self, x):
        for i, cell in enumerate(self.cells):
            if cell != "?":
                near = sum(x[j] for j in (i - 1, i + 1) if j in x)
                yield f"clue {i},{cell}", near == int(cell)


ALL = [kind for kind in Declared.__subclasses__() if kind.__module__ == __name__]
