"""Rules onto the problems of stated.py. Try `reductions verify proofs.py:ToBinPacking`."""

from itertools import combinations, product

import networkx as nx
import stated

from reductions import Reduction
from reductions.problems import (
    Coloring,
    HamiltonianCycle,
    Partition,
    SubsetSum,
    ThreePartition,
    ThreeSat,
    VertexCover,
)


def is_strict(problem):
    """Then sizes that sum to the bound are always three."""
    return all(problem.bound < 4 * size < 2 * problem.bound for size in problem.sizes)


class ToBinPacking(Reduction[Partition, stated.BinPacking]):
    def build(self, source):
        return stated.BinPacking([2 * size for size in source.numbers], 2, sum(source.numbers))

    def backward(self, source, place):
        return {i for i in place if place[i] == 0}


class ToKnapsack(Reduction[SubsetSum, stated.Knapsack]):
    def build(self, source):
        return stated.Knapsack([(n, n) for n in source.numbers], source.target, source.target)

    def backward(self, source, chosen):
        return chosen


class ToFlowShop(Reduction[ThreePartition, stated.FlowShop]):
    """Garey, Johnson and Sethi, 1976. Long jobs leave gaps of one bound on the middle machine."""

    def precondition(self, source):
        return is_strict(source)

    def build(self, source):
        b, n = source.bound, source.triples
        frame = [(0, b, 2 * b), *[(2 * b, b, 2 * b)] * (n - 1), (2 * b, b, 0)]
        return stated.FlowShop([*frame, *[(0, size, 0) for size in source.sizes]], (2 * n + 1) * b)


class ToWeightedTardiness(Reduction[ThreePartition, stated.WeightedTardiness]):
    """After Lenstra, Rinnooy Kan and Brucker, 1977.

    Jobs that weigh as much as they last cost the same in any order. Between them stand short
    jobs that cost them less the later they come, and that are too heavy to be late.
    """

    def precondition(self, source):
        return is_strict(source)

    def build(self, source):
        b, n = source.bound, source.triples
        posts = [(1, 2, i * (b + 1)) for i in range(1, n)]
        in_any_order = sum(x * y for x, y in combinations(source.sizes, 2))
        in_any_order += sum(size * size for size in source.sizes)
        jobs = [(size, size, 0) for size in source.sizes] + posts
        return stated.WeightedTardiness(jobs, in_any_order + b * n * (n - 1) // 2)


class ToDisjointPaths(Reduction[ThreeSat, stated.DisjointPaths]):
    """Lynch, 1975. A variable's path takes its false literals, and a clause's takes a true one."""

    def precondition(self, formula):
        return all(len({abs(x) for x in clause}) == 3 for clause in formula.clauses)

    def build(self, formula):
        graph, clauses = nx.Graph(), list(enumerate(formula.clauses))
        variables = range(1, formula.variables + 1)
        for v, sign in product(variables, (1, -1)):
            uses = [("use", c, sign * v) for c, clause in clauses if sign * v in clause]
            nx.add_path(graph, [("from", v), *uses, ("to", v)])
        for c, clause in clauses:
            for literal in clause:
                nx.add_path(graph, [("in", c), ("use", c, literal), ("out", c)])
        pairs = [(("from", v), ("to", v)) for v in variables]
        return stated.DisjointPaths(graph, pairs + [(("in", c), ("out", c)) for c, _ in clauses])


class ToSetCover(Reduction[VertexCover, stated.SetCover]):
    def build(self, source):
        stars = [{frozenset(e) for e in source.graph.edges(v)} for v in source.graph]
        return stated.SetCover(stars, source.k)

    def backward(self, source, chosen):
        return {v for i, v in enumerate(source.graph) if i in chosen}


class ToExactCover(Reduction[Coloring, stated.ExactCover]):
    """Karp, 1972. An element for each vertex, and for each edge in each colour."""

    def build(self, source):
        slots = [(frozenset(e), c) for e in source.graph.edges for c in range(source.k)]
        number = {element: i for i, element in enumerate([*source.graph, *slots])}
        sets = [
            {number[v], *(number[frozenset(e), c] for e in source.graph.edges(v))}
            for v, c in product(source.graph, range(source.k))
        ]
        return stated.ExactCover(len(number), sets + [{number[slot]} for slot in slots])


class ToSteinerTree(Reduction[stated.SetCover, stated.SteinerTree]):
    """Each element costs so much to reach that it is reached only once."""

    def build(self, source):
        elements, dear = frozenset().union(*source.sets), len(source.sets) + 1
        graph = nx.Graph()
        graph.add_node("root")
        for i, members in enumerate(source.sets):
            graph.add_edge("root", ("set", i), weight=1)
            graph.add_edges_from(((("set", i), ("element", e)) for e in members), weight=dear)
        terminals = ["root", *(("element", e) for e in elements)]
        return stated.SteinerTree(graph, terminals, min(source.k, dear - 1) + dear * len(elements))


class KarpsSteinerTree(Reduction[stated.ExactCover, stated.SteinerTree]):
    """Wrong, as printed in 1972: a free edge can lead from an element into another set."""

    def build(self, source):
        graph = nx.Graph()
        graph.add_nodes_from(terminals := ["root", *range(source.n)])
        for i, members in enumerate(source.sets):
            graph.add_edge("root", ("set", i), weight=len(members))
            graph.add_edges_from(((("set", i), e) for e in members), weight=0)
        return stated.SteinerTree(graph, terminals, source.n)


class ToFeedbackVertexSet(Reduction[VertexCover, stated.FeedbackVertexSet]):
    def build(self, source):
        graph = source.graph.copy()
        graph.add_edges_from((end, ("over", *e)) for e in source.graph.edges for end in e)
        return stated.FeedbackVertexSet(graph, source.k)

    def forward(self, source, cover):
        return cover


class ToFeedbackArcSet(Reduction[VertexCover, stated.FeedbackArcSet]):
    def build(self, source):
        graph = nx.DiGraph(((v, 0), (v, 1)) for v in source.graph)
        graph.add_edges_from(((u, 1), (v, 0)) for u, v in source.graph.to_directed().edges)
        return stated.FeedbackArcSet(graph, source.k)

    def backward(self, source, cut):
        return {tail[0] for tail, _ in cut}


class ToMaxCut(Reduction[Partition, stated.MaxCut]):
    def build(self, source):
        graph = nx.Graph()
        for (i, a), (j, b) in combinations(enumerate(source.numbers), 2):
            graph.add_edge(i, j, weight=4 * a * b)
        return stated.MaxCut(graph, sum(source.numbers) ** 2)


class ToClosestString(Reduction[ThreeSat, stated.ClosestString]):
    """After Frances and Litman, 1997. Each variable is a pair of letters, 00 or 11."""

    def precondition(self, formula):
        return all(len({abs(x) for x in clause}) == 3 for clause in formula.clauses)

    def build(self, formula):
        n, words = formula.variables + 1, []
        for v, pair, rest in product(range(n), ("01", "10"), ("01", "10")):
            words.append(rest * v + pair + rest * (n - v - 1))
        for clause in formula.clauses:
            pairs = ["11" if v in clause else "00" if -v in clause else "01" for v in range(1, n)]
            words.append("00" + "".join(pairs))
        return stated.ClosestString([*words, "00" + "01" * (n - 1), "00" + "10" * (n - 1)], n)


class ToSalesperson(Reduction[HamiltonianCycle, stated.Salesperson]):
    def precondition(self, source):
        return len(source.graph) >= 3

    def build(self, source):
        graph = source.graph
        return stated.Salesperson([[int(v not in graph[u]) for v in graph] for u in graph], 0)

    def backward(self, source, tour):
        return [list(source.graph)[i] for i in tour]


class ToIntegerProgram(Reduction[ThreeSat, stated.IntegerProgram]):
    def build(self, formula):
        variables = range(1, formula.variables + 1)
        rows = [[(v in c) - (-v in c) for v in variables] for c in formula.clauses]
        bounds = [1 - sum(-v in c for v in variables) for c in formula.clauses]
        return stated.IntegerProgram(rows, bounds)


class ToConnectedDomination(Reduction[VertexCover, stated.ConnectedDomination]):
    """The vertices become a clique, and each edge a vertex beside its two ends."""

    def precondition(self, source):
        return source.graph.number_of_edges() > 0

    def build(self, source):
        graph = nx.complete_graph(source.graph)
        graph.add_edges_from((end, ("edge", *e)) for e in source.graph.edges for end in e)
        return stated.ConnectedDomination(graph, source.k)


class ToSequencing(Reduction[Partition, stated.Sequencing]):
    """Garey and Johnson, 1979. One task has to run in the very middle."""

    def build(self, source):
        half = sum(source.numbers)
        tasks = [(0, 2 * half + 1, 2 * size) for size in source.numbers]
        return stated.Sequencing([*tasks, (half, half + 1, 1)])

    def backward(self, source, start):
        return {i for i in range(len(source.numbers)) if start[i] < sum(source.numbers)}
