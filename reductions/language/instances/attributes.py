"""Find the attributes of vertices and edges that a statement reads, by letting it run."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import Random
from typing import Any

from reductions.language.instances import recipes
from reductions.language.instances.kinds import Graph, Kind, Whole
from reductions.language.instances.places import mapped
from reductions.language.instances.schema import Schema
from reductions.language.statement import Statement

_PROBES = 24


class _Listening(dict[Any, Any]):
    """Attributes that have a 1 under every name, and tell which are asked for."""

    def __init__(self, hear: Callable[[str], object]) -> None:
        self._hear = hear

    def __missing__(self, name: object) -> int:
        if isinstance(name, str):
            self._hear(name)
        return 1

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str)

    def get(self, name: object, default: Any = None) -> Any:
        return self[name] if isinstance(name, str) else default


def discover(schema: Schema) -> None:
    """Fills in each graph's `vertex_data` and `edge_data`."""
    heard: set[tuple[int, bool, str]] = set()

    def listening(kind: Kind, value: Any) -> Any:
        if not isinstance(kind, Graph):
            return value
        graph: Any = kind.empty()

        def hear(is_edge: bool, name: str) -> None:
            heard.add((schema.graphs.index(kind), is_edge, name))

        graph.node_attr_dict_factory = partial(_Listening, partial(hear, False))
        graph.edge_attr_dict_factory = partial(_Listening, partial(hear, True))
        graph.add_nodes_from(value)
        graph.add_edges_from(value.edges)
        return graph

    rng = Random(0)
    for probe in range(_PROBES if schema.graphs else 0):
        plan = recipes.plain_plan(schema, rng) if probe % 2 else recipes.modest_plan(schema, rng)
        fields = recipes.Draw(schema, plan, rng, scale=4, magnitude=3).fields()
        instance = schema.unchecked(mapped(schema.root, fields, listening))
        # The fields are at random, so the statement may well stop half way.
        with suppress(Exception):
            [*instance.valid()]
        with suppress(Exception):
            Statement(instance).question()
    for number, is_edge, name in sorted(heard):
        kind = schema.graphs[number]
        slots, owner = (kind.edge_data, "edges") if is_edge else (kind.vertex_data, "nodes")
        slots.setdefault(name, Whole(f"{kind.path}.{owner}[{name}]"))
