"""Problems in which each edge asks something of its ends, or each vertex of its neighbours."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Any

from flowrobust.base.errors import InputError, quote
from flowrobust.base.limits import Limit
from reductions.gadgets.forms.form import Form, Network, Row, Tie, Times, Values, are_plain
from reductions.language.logic import any_of, not_
from reductions.language.shapes import Function, Shape, Subset

_NAME = r"~?\w[\w.']*"
_PATH = re.compile(rf"({_NAME}(?:-{_NAME})*)(?::(-?\d+))?")
_ROWS = Limit(300_000, "rows")
_SERVED = "has a neighbour that serves it"


@dataclass(frozen=True)
class _Pin:
    value: Any


@dataclass(frozen=True)
class _Need:
    """The kind of a tie on a vertex and then its neighbours."""

    neighbours: int


@dataclass(frozen=True, kw_only=True)
class OnGraphs(Form):
    """The local form of a problem with an undirected `graph`. A certificate is a set of vertices.

    Attributes
    ----------
    words
        What an edge must do, or does to count, such as "has a chosen end".
    allowed, of_edge, of_vertex
        Of the values at an edge's ends: whether it is allowed, and what it counts. And of a
        vertex's value: what it counts.
    counts
        Whether the count is a `"cost"` or a `"gain"`, to be held against the field `k`.
    weighted, weighted_vertices
        Whether `of_edge` is multiplied by an edge's `weight`, and `of_vertex` by a vertex's. A
        weight is 1 unless it is given.
    colours
        A certificate gives each vertex a colour, counted from 0. If something is counted, there are
        this many. Otherwise there are `k`, and gadgets have this many by default.
    pinned
        The names of the fields that hold one vertex for each value, such as `"terminals"` or
        `"s t"`. The first of those vertices must have the first value, and so on.
    needs, serves
        Of a vertex's value: whether it needs a neighbour that serves it; by default all do. And of
        its value and a neighbour's: whether that one serves it.
    """

    allowed: Callable[[Any, Any], Any] | None = None
    of_edge: Callable[[Any, Any], Any] | None = None
    of_vertex: Callable[[Any], Any] | None = None
    weighted: bool = False
    colours: int | None = None
    weighted_vertices: bool = False
    pinned: str | None = None
    needs: Callable[[Any], Any] | None = None
    serves: Callable[[Any, Any], Any] | None = None

    site_word = "vertex"
    tie_word = "edge"

    def __post_init__(self) -> None:
        self._require_counts(self.of_edge, self.of_vertex)
        if self.colours is not None and self.colours < 1:
            raise InputError(f"the number of colours is 1 or more, not {self.colours}")
        if self.needs and not self.serves:
            raise InputError("a vertex that needs a neighbour must be told which one serves it")
        if self.pinned is not None and not (isinstance(self.pinned, str) and self.pinned.strip()):
            raise InputError(f"pinned names fields, as in 's t'; it is not {quote(self.pinned)}")
        table = self.tie_costs(1)
        if any(table.get(row[::-1]) != cost for row, cost in table.items()):
            raise InputError("an edge has no direction, so its two ends must be treated alike")

    @property
    def values(self) -> Sequence[Any]:
        return (False, True) if self.colours is None else range(self.colours)

    def with_colours(self, colours: int) -> "OnGraphs":
        if self.counts and colours != self.colours:
            raise InputError(f"the problem has {self.colours} colours, and k bounds its count")
        other = replace(self, colours=colours)
        other._tables.clear()
        vars(other)["_answers"] = self._answers
        other.__post_init__()
        return other

    @property
    def merging_matters(self) -> bool:
        """Whether two edges between the same ends differ from the one edge that a graph keeps."""
        return not self.weighted and any(self.tie_costs(1).values())

    @property
    def _weighs_ties(self) -> bool:
        return self.weighted and any(self.tie_costs(1).values())

    @property
    def _weighs_sites(self) -> bool:
        return self.weighted_vertices and any(map(self.site_cost, self.values))

    @property
    def _can_multiply(self) -> bool:
        by_vertices = self.weighted_vertices or not any(map(self.site_cost, self.values))
        return by_vertices and not self.merging_matters

    @property
    def _k_colours(self) -> int | None:
        return None if self.counts else self.colours

    @property
    def _pinned_fields(self) -> list[str]:
        return (self.pinned or "").replace(",", " ").split()

    @property
    def _beyond_ties(self) -> str | None:
        if self.serves:
            return "a condition on each vertex's neighbours"
        return "pinned vertices" if self.pinned else None

    def _is_content(self, value: Any) -> bool:
        """Whether a vertex with this value needs no neighbour."""
        return not self.serves or bool(self.needs and not self._ask("needs", [value]))

    def _is_served(self, value: Any, neighbour: Any) -> bool:
        return bool(self.serves and self._ask("serves", [value, neighbour]))

    def _demands(self, network: Network, sites: Iterable[Any]) -> list[Tie]:
        ties = [
            Tie((v,), _Pin(value)) for v, value in zip(network.pinned, self.values, strict=False)
        ]
        for v in sites if self.serves else ():
            ends = (tie.scope for tie in network.ties if v in tie.scope)
            near = dict.fromkeys(b if a == v else a for a, b in ends)
            ties.append(Tie((v, *near), _Need(len(near))))
        return ties

    def conditions(self, instance: Any, x: Any) -> Iterator[tuple[str, Any]]:
        yield from super().conditions(instance, x)
        for v, value in zip(self._pinned_in(instance), self.values, strict=False):
            yield f"{v} {self._having(value)}", x[v] == value
        words = _SERVED if self.allowed or self.of_edge else self.words
        for v, neighbours in instance.graph.adjacency() if self.serves else ():
            ways = [not_(self._ask("needs", [x[v]]))] if self.needs else []
            ways += (self._ask("serves", [x[v], x[u]]) for u in neighbours)
            yield f"{v} {words}", any_of(ways)

    def _having(self, value: Any) -> str:
        return f"has colour {value}" if self.colours else "is chosen" if value else "is not chosen"

    def _pinned_in(self, instance: Any) -> list[Any]:
        held = [getattr(instance, name) for name in self._pinned_fields]
        return [*held[0]] if len(held) == 1 else held

    def arity(self, kind: Any) -> int:
        return 2

    def site_cost(self, value: Any) -> int:
        if "sites" not in self._tables:
            self._tables["sites"] = {v: self._whole(self._site_count(v)) for v in self.values}
        return int(self._tables["sites"][value])

    def tie_costs(self, kind: Any) -> Mapping[Row, int]:
        if kind == 1 or isinstance(kind, Times):
            return super().tie_costs(kind)
        if isinstance(kind, _Pin):
            return {(kind.value,): 0}
        if isinstance(kind, _Need):
            return self._served_rows(kind.neighbours)
        return {row: kind * cost for row, cost in self.tie_costs(1).items()}

    def _served_rows(self, count: int) -> Mapping[Row, int]:
        if (key := _Need(count)) not in self._tables:
            _ROWS.enforce(len(self.values) ** (count + 1), f"a vertex with {count} neighbours")
            self._tables[key] = {
                (own, *near): 0
                for own, *near in product(self.values, repeat=count + 1)
                if self._is_content(own) or any(self._is_served(own, each) for each in near)
            }
        table: Mapping[Row, int] = self._tables[key]
        return table

    def _allows(self, kind: Any, row: Sequence[Any]) -> Any:
        return self._ask("allowed", row) if self.allowed else True

    def _tie_count(self, kind: Any, row: Sequence[Any]) -> Any:
        return kind * self._ask("of_edge", row) if self.of_edge else 0

    def _site_count(self, value: Any) -> Any:
        return self._ask("of_vertex", [value]) if self.of_vertex else 0

    def count(self, instance: Any, x: Any) -> Any:
        of_edges = super().count(instance, x) if self.of_edge else 0
        if self.weighted_vertices:
            weights = instance.graph.nodes(data="weight", default=1)
            return of_edges + sum([weight * self._site_count(x[v]) for v, weight in weights])
        if not are_plain(x):
            return of_edges + sum(map(self._site_count, x.values()))
        return of_edges + sum(self._site_count(v) * n for v, n in Counter(x.values()).items())

    def _rows(self, instance: Any, x: Any) -> list[tuple[Any, Row]]:
        if self.weighted:
            return [(w, (x[u], x[v])) for u, v, w in instance.graph.edges(data="weight", default=1)]
        return [(1, (x[u], x[v])) for u, v in instance.graph.edges()]

    def tie_name(self, number: int, tie: Tie, instance: Any = None) -> str:
        return f"the edge from {tie.scope[0]} to {tie.scope[1]}"

    def definition(self) -> str:
        def named(row: Row) -> str:
            return " and ".join(str(v) if self.colours else "in" if v else "out" for v in row)

        table = {row: cost for row, cost in self.tie_costs(1).items() if row[0] <= row[1]}
        said = [f"Each vertex has one of {self.colours} colours."]
        if not self.colours:
            said = ["Each vertex is in or out."]
            said += [f"An edge's ends may be {', or '.join(map(named, table))}."] * (len(table) < 3)
        elif self.allowed:
            said.append(f"Each edge {self.words}.")
        if self.pinned:
            values = ", ".join(named((value,)) for value in self.values)
            said.append(f"The pinned vertices must be {values}, in this order.")
        for own in (each for each in self.values if not self._is_content(each)):
            serving = " or ".join(named((u,)) for u in self.values if self._is_served(own, u))
            needs = f"needs a neighbour that is {serving}" if serving else "is not allowed"
            said.append(f"A vertex that is {named((own,))} {needs}.")
        times = " times its weight" * self.weighted_vertices
        parts = [
            f"{self.sign * c}{times} for each vertex that is {named((v,))}"
            for v in self.values
            if (c := self.site_cost(v))
        ]
        times = " times its weight" * self.weighted
        for cost in dict.fromkeys(filter(None, table.values())):
            ends = ", or ".join(named(row) for row in table if table[row] == cost)
            parts.append(f"{self.sign * cost}{times} for each edge whose ends are {ends}")
        side = "most" if self.counts == "cost" else "least"
        total = f"The {self.counts} is {', plus '.join(parts) or 0}, and must be at {side} k."
        return " ".join([*said, *[total] * bool(self.counts)])

    def shape(self, instance: Any) -> Shape:
        graph = instance.graph
        colours = range(instance.k) if self._k_colours else self.values
        return Function(graph, colours) if self.colours else Subset(graph)

    def network(self, instance: Any) -> Network:
        graph = instance.graph
        return Network(
            [*graph],
            [Tie(edge, 1) for edge in graph.edges()],
            self._bound(instance),
            dict(graph.nodes(data="weight", default=1)) if self._weighs_sites else {},
            [w for *_, w in graph.edges(data="weight", default=1)] if self._weighs_ties else (),
            self._pinned_in(instance),
        )

    def instance(self, problem: Any, network: Network) -> Any:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(network.sites)
        for v in graph if self.weighted_vertices else ():
            graph.nodes[v]["weight"] = network.site_weights.get(v, 1)
        for ((u, v), weight), times in network.weighted_ties():
            graph.add_edge(u, v)
            if self.weighted:
                graph[u][v]["weight"] = graph[u][v].get("weight", 0) + weight * times
        k = {"k": self._k_colours} if self._k_colours else self._threshold(network)
        names = self._pinned_fields
        held = [tuple(network.pinned)] if len(names) == 1 else network.pinned
        return problem(graph=graph, **dict(zip(names, held, strict=True)), **k)

    def values_of(self, sites: Sequence[Any], certificate: Any) -> Values:
        if self.colours:
            return {site: certificate[site] for site in sites}
        chosen = set(certificate)
        return {site: site in chosen for site in sites}

    def certificate(self, sites: Sequence[Any], values: Values) -> Any:
        return {s: values[s] for s in sites} if self.colours else {s for s in sites if values[s]}

    def read(self, body: str | Iterable[Sequence[Any]]) -> Network:
        sites: dict[str, None] = {}
        ties, weights = [], {}
        for word in body.replace(",", " ").split() if isinstance(body, str) else map(_word, body):
            if not (found := _PATH.fullmatch(word)):
                raise InputError(f"expected paths such as a-p-q, not {quote(word)}")
            path = found[1].split("-")
            if found[2] and len(path) == 1 and self.weighted_vertices:
                weights[path[0]] = int(found[2])
            elif found[2] and not self.weighted:
                raise InputError(f"{quote(word)} has a weight, but the target has none")
            sites |= dict.fromkeys(path)
            ties += [Tie(edge, int(found[2] or 1)) for edge in pairwise(path)]
        return Network([*sites], ties, site_weights=weights)

    def write(self, ties: Iterable[Tie]) -> str:
        return " ".join(f"{u}-{v}" + f":{w}" * (w != 1) for (u, v), w in ties)


def _word(edge: Sequence[Any]) -> str:
    if isinstance(edge, str):
        return edge
    is_weighted = len(edge) == 3 and isinstance(edge[2], int)
    return "{}-{}:{}".format(*edge) if is_weighted else "-".join(map(str, edge))
