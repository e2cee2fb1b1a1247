"""Draw an instance's fields by a plan, which names a recipe for each place in them.

The recipes speak of two counts, a and b, and of a magnitude m. Places that take the same count
agree: two lists are equally long, or the elements of the sets lie below `n`.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import combinations
from random import Random
from typing import Any

from reductions.kit import graph_instances
from reductions.kit.choices import shuffled
from reductions.language.instances.kinds import (
    Flag,
    Graph,
    Kind,
    Label,
    Many,
    Record,
    Text,
    Whole,
    in_order,
)
from reductions.language.instances.places import Fields, leaves, replaced
from reductions.language.instances.schema import Schema

Question = tuple[Kind, str]
Plan = Mapping[Question, str]
Menu = dict[str, float]

COUNTS: Mapping[str, Callable[[int, int], int]] = {
    "a": lambda a, b: a,
    "b": lambda a, b: b,
    "2a": lambda a, b: 2 * a,
    "3a": lambda a, b: 3 * a,
    "aa": lambda a, b: a * a,
    "a+1": lambda a, b: a + 1,
}
_AMOUNTS: Mapping[str, Callable[[int, int], tuple[int, int]]] = {
    "0..m": lambda m, a: (0, m),
    "1..m": lambda m, a: (1, m),
    "m..2m": lambda m, a: (m, 2 * m),
    "2m..3m": lambda m, a: (2 * m, 3 * m),
    "1..am": lambda m, a: (1, max(1, a * m * 2 // 3)),
    "0..1": lambda m, a: (0, 1),
    "-1..1": lambda m, a: (-1, 1),
    "-m..m": lambda m, a: (-m, m),
    "share": lambda m, a: (1, a * m),
}
_LENGTHS: Menu = {
    "a": 6,
    "b": 6,
    "2a": 1.5,
    "3a": 1.5,
    "aa": 0.3,
    "a+1": 0.3,
    "up to a": 2,
    "up to 3": 1,
}
_INNER_LENGTHS: Menu = {
    "a": 2,
    "b": 2,
    "aa": 0.1,
    "up to a": 4,
    "up to 3": 4,
    "up to b": 1,
    "2": 1,
    "3": 1,
}
_INDICES: Menu = {
    "below a": 8,
    "below b": 1.5,
    "below 2a": 0.5,
    "below 3a": 1,
    "urn a": 2,
    "urn 2a": 0.5,
    "urn 3a": 1,
    "urn b": 0.5,
}
_NUMBERS: Menu = {
    **_INDICES,
    "from 1 a": 2,
    "from 1 b": 0.3,
    "from 1 3a": 0.3,
    "from 0 a": 1,
    "rarely a": 2,
    "0..m": 3,
    "1..m": 8,
    "m..2m": 2,
    "2m..3m": 2,
    "1..am": 2,
    "0..1": 1.5,
}
_SCALARS: Menu = {
    "a": 10,
    "b": 3,
    "2a": 1,
    "3a": 2,
    "aa": 0.2,
    "below a": 1,
    "urn a": 2,
    "from 1 a": 2,
    "1..m": 2,
    "m..2m": 2,
    "2m..3m": 1,
    "1..am": 2,
    "share": 3,
}
_GRAPHS: Menu = {
    "any": 8,
    "connected": 5,
    "sparse": 2,
    "tree": 0.7,
    "complete": 0.7,
    "bipartite": 0.7,
    "cubic": 0.7,
}
_SIGNED: Menu = {"signed a": 12, "-1..1": 8, "-m..m": 8}
_TRIES_FOR_A_NEW_MEMBER = 6
_TRIES_FOR_A_SHARE = 3


def menus(schema: Schema) -> dict[Question, Menu]:
    """For each thing to settle, its recipes, with how likely each is."""
    found: dict[Question, Menu] = {}
    named = {str(number): 2.0 for number in schema.numbers}
    vertices = {"below order": 5.0, "urn order": 7.0} if schema.graphs else {}
    for kind in schema.root.with_inner()[1:]:
        is_field = kind in schema.root.members
        if isinstance(kind, Many | Text | Graph):
            is_long = is_field or isinstance(kind, Graph)
            found[kind, "length"] = (_LENGTHS if is_long else _INNER_LENGTHS) | named
            if schema.graphs and not isinstance(kind, Graph):
                found[kind, "length"] |= {"order": 2, "up to order": 3, "third": 6}
        if isinstance(kind, Whole):
            bounded = {f"from {low} {n}": 1.0 for n in named for low in (0, 1)} | {
                f"below {n}": 1.0 for n in named
            }
            signed = _SIGNED if schema.is_signed and not is_field else {}
            menu = _SCALARS | named if is_field else _NUMBERS | bounded | signed
            found[kind, "value"] = menu | vertices
        elif isinstance(kind, Label):
            found[kind, "value"] = _INDICES | {name: 3 * odds for name, odds in vertices.items()}
        elif isinstance(kind, Text):
            found[kind, "letters"] = {f"from {letters}": 1 for letters in schema.alphabets}
            found[kind, "letters"] |= {"a word": len(schema.words) ** 2 / 2} if schema.words else {}
        elif isinstance(kind, Graph):
            found[kind, "edges"] = _GRAPHS
            found[kind, "words"] = {"named": 2, "and another": 1}
            found[kind, "arcs"] = (
                {"either way": 4, "one way": 1, "acyclic": 2} if kind.directed else {"": 1}
            )
        elif isinstance(kind, Many | Record):
            found[kind, "form"] = {"free": 8, "distinct": 3, "sorted": 1.5}
            if (
                isinstance(kind, Many)
                and isinstance(kind.member, Many)
                and isinstance(kind.member.member, Whole | Flag)
            ):
                found[kind, "form"] |= {} if kind.is_set or kind.member.is_set else {"symmetric": 3}
    return {question: _favoured(schema, menu) for question, menu in found.items()}


def _favoured(schema: Schema, menu: Menu) -> Menu:
    clues = [f"{n}a" for n in schema.numbers] + ["share"] * ("sum" in schema.names_in_valid)
    return {r: odds * (4 if any(clue in r for clue in clues) else 1) for r, odds in menu.items()}


def pick(menu: Menu, rng: Random) -> str:
    return rng.choices([*menu], [*menu.values()])[0]


def plain_plan(schema: Schema, rng: Random) -> Plan:
    """Places often share a recipe, as the fields of a real instance do."""
    plan: dict[Question, str] = {}
    for question, menu in menus(schema).items():
        taken = [recipe for recipe in plan.values() if recipe in menu]
        plan[question] = rng.choice(taken) if taken and rng.random() < 0.25 else pick(menu, rng)
    for kind in schema.root.with_inner()[1:]:
        if isinstance(kind, Record) and not kind.named and rng.random() < 0.7:
            alike = [each for each in kind.members if (each, "value") in plan]
            plan |= {
                (each, "value"): plan[alike[0], "value"]
                for each in alike
                if type(each) is type(alike[0])
            }
    return plan


def modest_plan(schema: Schema, rng: Random) -> Plan:
    """Everything is as long as everything else, and every number could be an index."""
    index = rng.choice(["below order", "urn order"]) if schema.graphs else "below a"
    safe = {"length": "a", "value": index, "edges": "connected"}
    few = {"length": "third"} if schema.graphs and rng.random() < 0.5 else {}
    return {
        question: (safe if isinstance(question[0], Graph) else safe | few).get(question[1], recipe)
        for question, recipe in plain_plan(schema, rng).items()
    }


class Draw:
    def __init__(
        self,
        schema: Schema,
        plan: Plan,
        rng: Random,
        scale: int,
        magnitude: int,
        order: int | None = None,
    ) -> None:
        self.schema, self.plan, self.rng, self._magnitude = schema, plan, rng, magnitude
        counts = {recipe.rpartition(" ")[2] for recipe in plan.values()}
        self._a = (
            math.isqrt(2 * scale + 1)
            if "aa" in counts
            else (scale + 2) // 2
            if counts & {"2a", "3a"}
            else scale
        )
        self._b = rng.randint(max(1, scale // 2), scale + scale // 2)
        self._urns: defaultdict[int, list[int]] = defaultdict(list)
        self._order = self._number(plan[schema.graphs[0], "length"]) if schema.graphs else 0
        if order:
            self._order, count = order, plan[schema.graphs[0], "length"]
            self._a, self._b = (
                order if count == "a" else self._a,
                order if count == "b" else self._b,
            )

    def fields(self) -> Fields:
        root = self.schema.root
        shares = [i for i in self.schema.scalars if self.plan[root.members[i], "value"] == "share"]
        for _ in range(_TRIES_FOR_A_SHARE):
            fields = tuple(map(self.value, root.members))
            for index in shares:
                fitted = (replaced(fields, index, share) for share in self._shares(fields, index))
                fields = next(filter(self.schema.admits, fitted), fields)
            if not shares or self.schema.admits(fields):
                break
        return fields

    def _shares(self, fields: Fields, index: int) -> list[int]:
        """The total of the numbers, over each count that is at hand and divides it."""
        lengths = [len(each) for each in fields if isinstance(each, tuple | frozenset)]
        counts = {1, 2, *(fields[i] for i in self.schema.scalars if i != index), *lengths}
        counts |= {length // n for length in lengths for n in (2, *self.schema.numbers)}
        total = self.total(fields)
        return shuffled(self.rng, [total // c for c in sorted(counts) if c > 0 and not total % c])

    def total(self, fields: Fields) -> int:
        root = self.schema.root
        return sum(
            abs(v)
            for k, v in leaves(root, fields)
            if isinstance(k, Whole) and k not in root.members
        )

    def value(self, kind: Kind) -> Any:
        if isinstance(kind, Flag):
            return self.rng.random() < 0.5
        if isinstance(kind, Whole | Label):
            return self._number(self.plan[kind, "value"])
        if isinstance(kind, Record):
            return kind.make(self._members(kind, [*kind.members]))
        is_the_graph = kind in self.schema.graphs[:1]
        length = self._order if is_the_graph else self._number(self.plan[kind, "length"])
        if isinstance(kind, Many):
            return kind.make(self._members(kind, [kind.member] * length))
        return self._graph(kind, length) if isinstance(kind, Graph) else self.text(kind, length)

    def text(self, kind: Kind, length: int) -> str:
        if (recipe := self.plan[kind, "letters"]) == "a word":
            return self.rng.choice(self.schema.words)
        return "".join(self.rng.choices(recipe.removeprefix("from "), k=length))

    def _count(self, name: str) -> int:
        if name in ("order", "third"):
            return self._order if name == "order" else max(1, self._order // 3)
        return COUNTS[name](self._a, self._b) if name in COUNTS else int(name)

    def _number(self, recipe: str) -> int:
        if recipe in _AMOUNTS:
            return self.rng.randint(*_AMOUNTS[recipe](self._magnitude, self._a))
        way, _, name = recipe.rpartition(" ")
        count = self._count(name)
        match way:
            case "below":
                return self.rng.randrange(count)
            case "from 0" | "from 1" | "up to":
                return self.rng.randint(way != "from 0", count)
            case "rarely":
                return self.rng.randint(1, count) * (self.rng.random() < 0.3)
            case "signed":
                return self.rng.randint(1, count) * self.rng.choice([1, -1])
            case "urn":
                # Without putting back, so that values differ and in the end cover the range.
                self._urns[count] = self._urns[count] or shuffled(self.rng, range(count))
                return self._urns[count].pop()
        return count

    def _members(self, kind: Many | Record, kinds: list[Kind]) -> list[Any]:
        form, members = self.plan[kind, "form"], list[Any]()
        is_distinct = form == "distinct" or (isinstance(kind, Many) and kind.is_set)
        is_distinct |= form == "sorted" and isinstance(kind, Record)
        for inner in kinds:
            for _ in range(_TRIES_FOR_A_NEW_MEMBER):
                member = self.value(inner)
                if not is_distinct or member not in members:
                    break
            members.append(member)
        if form == "symmetric" and all(len(row) == len(members) for row in members):
            size = range(len(members))
            zero = type(members[0][0])()
            return [
                tuple(members[min(i, j)][max(i, j)] if i != j else zero for j in size) for i in size
            ]
        is_sortable = all(
            type(each) is type(kinds[0]) and not isinstance(each, Graph) for each in kinds
        )
        is_uniform = isinstance(kind, Many) or isinstance(kinds[0], Whole | Label)
        return in_order(members) if form == "sorted" and is_sortable and is_uniform else members

    def _graph(self, kind: Graph, order: int) -> Any:
        graph, rng = kind.empty(), self.rng
        graph.add_nodes_from((v, self.data(kind, "nodes")) for v in range(order))
        rank, arcs = shuffled(rng, range(order)), self.plan[kind, "arcs"]
        for u, v in self._edges(self.plan[kind, "edges"], shuffled(rng, range(order))):
            is_turned = rank[u] > rank[v] if arcs == "acyclic" else rng.random() < 0.5
            ends = [(v, u), (u, v)] if is_turned else [(u, v), (v, u)]
            is_double = arcs == "either way" and (
                self.plan[kind, "edges"] == "complete" or rng.random() < 0.3
            )
            if arcs != "one way" or not graph.has_edge(*ends[1]):
                graph.add_edges_from(
                    (*each, self.data(kind, "edges")) for each in ends[: 1 + is_double]
                )
        return graph

    def with_data(self, kind: Kind, value: Any) -> Any:
        """A bare graph with the attributes that are needed; anything else as it is."""
        if not isinstance(kind, Graph) or not kind.has_data:
            return value
        graph = kind.empty()
        graph.add_nodes_from((v, self.data(kind, "nodes")) for v in value)
        graph.add_edges_from((u, v, self.data(kind, "edges")) for u, v in value.edges)
        return graph

    def data(self, kind: Graph, view: str) -> dict[str, Any]:
        slots = kind.vertex_data if view == "nodes" else kind.edge_data
        data: dict[str, Any] = {name: self.value(slot) for name, slot in slots.items()}
        for name, words in kind.words[view].items():
            is_short = self.plan[kind, "words"] == "named" and len(words) > 2
            data[name] = self.rng.choice(words[: len(words) - is_short])
        return data

    def _edges(self, recipe: str, vertices: list[Any]) -> list[tuple[Any, Any]]:
        import networkx as nx

        rng, pairs = self.rng, [*combinations(vertices, 2)]
        tree = [(rng.choice(vertices[:i]), v) for i, v in enumerate(vertices) if i]
        match recipe:
            case "tree":
                return tree
            case "sparse":
                return tree + rng.sample(pairs, min(len(pairs), rng.randint(1, len(vertices))))
            case "connected":
                return tree + graph_instances.edges_on(rng, vertices)
            case "complete":
                return pairs
            case "bipartite":
                side = vertices[: rng.randint(0, len(vertices))]
                return [
                    (u, v) for u, v in pairs if (u in side) != (v in side) and rng.random() < 0.6
                ]
            case "cubic" if len(vertices) >= 4 and len(vertices) % 2 == 0:
                return [*nx.random_regular_graph(3, len(vertices), seed=rng).edges]
        return graph_instances.edges_on(rng, vertices)
