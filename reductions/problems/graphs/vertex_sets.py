"""Independent set, clique, vertex cover and dominating set."""

import math
from abc import abstractmethod
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from random import Random
from typing import Any, Self

from flowrobust.base import clock
from reductions.core import limits
from reductions.declared.heirs import with_plain_heirs
from reductions.gadgets.forms.marking import local
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.language import (
    Subset,
    all_of,
    any_of,
    not_,
)
from reductions.pictures.graph_picture import GraphPicture
from reductions.problems import greedy
from reductions.problems.graphs import hard_graphs
from reductions.problems.graphs.graph_problem import GraphAndK, plain_label, shown
from reductions.solvers.cadical import Encoding

Vertices = Collection[Hashable]

_HARD_DEGREE = 12


class _VertexSet(GraphAndK):
    cost_name = "number of chosen vertices"

    certificate_form = "a set of vertices"
    solver_name = "CaDiCaL"

    @abstractmethod
    def _encoding(self, number: Mapping[Hashable, int]) -> Encoding:
        """Clauses in which variable `number[v]` says that v is chosen."""

    def certificates(self, rng: Random) -> Iterator[Vertices]:
        number = {v: position for position, v in enumerate(self.graph, start=1)}
        for true in self._encoding(number).models(rng):
            yield {v for v in number if number[v] in true}

    def values_of_k(self) -> range:
        return range(len(self.graph) + 1)[:: -1 if hasattr(self, "gain") else 1]

    def _independent(self) -> set[Hashable]:
        graph = self.graph
        free = (v for v in graph if v not in graph[v])
        return greedy.packing({v: [frozenset((u, v)) for u in graph[v]] for v in free})

    def _numbered_edges(self, number: Mapping[Hashable, int]) -> list[tuple[int, int]]:
        return [(number[u], number[v]) for u, v in self.graph.edges]

    def to_picture(self, certificate: Vertices | None = None) -> GraphPicture:
        return replace(super().to_picture(), vertices=certificate or ())

    def show_certificate(self, certificate: Vertices) -> str:
        return f"{{{shown(self._in_order(certificate))}}}"

    def certificate_data(self, certificate: Vertices) -> object:
        return [plain_label(v) for v in self._in_order(certificate)]


@with_plain_heirs
@local(
    OnGraphs(
        words="has an end that is not chosen",
        allowed=lambda a, b: not_(all_of([a, b])),
        counts="gain",
        of_vertex=lambda chosen: 1 * chosen,
    )
)
class IndependentSet(_VertexSet):
    """Are there k vertices, or more, of which no two are joined by an edge?

    Such a set is called independent. It cannot hold a vertex that is joined to itself.
    """

    name = "independent-set"
    title = "independent set"
    no_example = "k=3; a-b b-c c-a c-d d-e"
    _least_ordinary_k = 2

    def quick_certificates(self) -> Iterator[Vertices]:
        yield self._independent()

    def _encoding(self, number: Mapping[Hashable, int]) -> Encoding:
        return _compatible(len(number), self._numbered_edges(number), self.k, sign=1)

    @classmethod
    def hard_and_easy(cls, size: int, rng: Random) -> Sequence[Self]:
        twins = hard_graphs.twins(size, _HARD_DEGREE, rng, lambda _, later: later >= size // 2)
        k = hard_graphs.largest_expected(size, len(twins[0]) / math.comb(size, 2))
        return [cls(cls._graph(range(size), edges), k) for edges in twins]


@with_plain_heirs
class Clique(_VertexSet):
    """Are there k vertices, or more, with an edge between every two?

    Such a set is called a clique.
    """

    name = "clique"
    title = "clique"
    _least_ordinary_k = 2

    def choose(self) -> Subset:
        """A set of vertices."""
        return Subset(self.graph)

    def conditions(self, chosen: Any) -> Iterator[tuple[str, Any]]:
        for u, v in combinations(self.graph, 2):
            if not self.graph.has_edge(u, v):
                words = f"{u} and {v}, which no edge joins, are not both chosen"
                yield words, not_(chosen[u] & chosen[v])

    def gain(self, chosen: Any) -> Any:
        return sum(chosen.values())

    def quick_certificates(self) -> Iterator[Vertices]:
        yield set(greedy.clique(self.graph))

    def _encoding(self, number: Mapping[Hashable, int]) -> Encoding:
        limits.ENCODING.enforce(len(number) ** 2 // 2, f"a clique among {len(number):,} vertices")
        pairs = combinations(number, 2)
        apart = [(number[u], number[v]) for u, v in pairs if not self.graph.has_edge(u, v)]
        return _compatible(len(number), apart, self.k, sign=1)

    @classmethod
    def hard_and_easy(cls, size: int, rng: Random) -> Sequence[Self]:
        import networkx as nx

        twins = IndependentSet.hard_and_easy(size, rng)
        return [cls(nx.complement(each.graph), each.k) for each in twins]


@with_plain_heirs
@local(
    OnGraphs(
        words="has a chosen end",
        allowed=lambda a, b: any_of([a, b]),
        counts="cost",
        of_vertex=lambda chosen: 1 * chosen,
    )
)
class VertexCover(_VertexSet):
    """Are there k vertices, or fewer, that touch every edge?

    A vertex touches, or covers, the edges that end at it. A set that touches every edge is called a
    vertex cover, or just a cover.
    """

    name = "vertex-cover"
    title = "vertex cover"
    no_example = "k=1; a-b b-c c-a c-d"

    def quick_certificates(self) -> Iterator[Vertices]:
        yield {*self.graph} - self._independent()

    def _encoding(self, number: Mapping[Hashable, int]) -> Encoding:
        return _compatible(len(number), self._numbered_edges(number), len(number) - self.k, sign=-1)

    @classmethod
    def hard_and_easy(cls, size: int, rng: Random) -> Sequence[Self]:
        return [cls(each.graph, size - each.k) for each in IndependentSet.hard_and_easy(size, rng)]


@with_plain_heirs
@local(
    OnGraphs(
        words="is dominated",
        needs=not_,
        serves=lambda _, neighbour: neighbour,
        counts="cost",
        of_vertex=lambda chosen: 1 * chosen,
    )
)
class DominatingSet(_VertexSet):
    """Are there k vertices, or fewer, such that every other vertex has a neighbour among them?

    A vertex dominates itself and its neighbours. A set that dominates every vertex is called a
    dominating set.
    """

    name = "dominating-set"
    title = "dominating set"

    def quick_certificates(self) -> Iterator[Vertices]:
        yield greedy.cover({v: {v, *self.graph[v]} for v in self.graph})

    def _encoding(self, number: Mapping[Hashable, int]) -> Encoding:
        nearby = ([number[u] for u in (v, *self.graph[v])] for v in number)
        encoding = Encoding(len(number), nearby)
        encoding.at_most(self.k, [*number.values()])
        return encoding

    @classmethod
    def hard_and_easy(cls, size: int, rng: Random) -> Sequence[Self]:
        k = max(2, size // 10)
        twins = hard_graphs.twins(
            size, _HARD_DEGREE, rng, planted=[(v % k, v) for v in range(k, size)]
        )
        return [cls(cls._graph(range(size), edges), k) for edges in twins]


def _compatible(
    count: int, conflicts: Sequence[tuple[int, int]], least: int, sign: int
) -> Encoding:
    """At least `least` of the literals `sign * v` are true, and no two that conflict.

    Counting vertices would leave the solver a pigeonhole argument to find. A clique of conflicts
    gives one at most, so count the cliques of a cover that give none.
    """
    encoding = Encoding(count, ([-sign * u, -sign * v] for u, v in conflicts))
    unused = []
    for clique in _clique_cover(count, conflicts):
        unused.append(encoding.helper())
        encoding.clauses.append([unused[-1], *(sign * v for v in clique)])
    encoding.at_most(len(unused) - least, unused)
    return encoding


def _clique_cover(count: int, edges: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Disjoint cliques, grown greedily by the neighbour that leaves the most others."""
    neighbours: dict[int, set[int]] = {v: set() for v in range(1, count + 1)}
    for u, v in edges:
        if u != v:
            neighbours[u].add(v)
            neighbours[v].add(u)
    left, cliques = set(neighbours), []
    for v in neighbours:
        if v in left:
            clock.check()
            clique, candidates = [v], neighbours[v] & left
            while candidates:
                clique.append(min((-len(neighbours[u] & candidates), u) for u in candidates)[1])
                candidates &= neighbours[clique[-1]]
            left.difference_update(clique)
            cliques.append(clique)
    return cliques
