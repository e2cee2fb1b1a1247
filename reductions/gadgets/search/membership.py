"""Whether a gadget lies in the classes that were asked for."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from reductions.classes.instance_class import outside
from reductions.classes.standard import planar, triangle_free
from reductions.classes.structures import Formula
from reductions.gadgets.search.space import Space

_KEPT_BY_PARTS = ("planar", "bipartite", "degree", "occurrences", "monotone", "width")


def objection(space: Space, times: Mapping[int, int]) -> tuple[dict[int, int], bool] | None:
    """Ties that put a gadget outside; and whether every gadget that has them is outside too."""
    for each in space.wanted.within:
        if _is_outside(space, times, each):
            if each is not triangle_free and not {*each._traits} & {*_KEPT_BY_PARTS}:
                return dict(times), False
            core = dict(times)
            for number in times:
                if _is_outside(space, less := {n: t for n, t in core.items() if n != number}, each):
                    core = less
            return core, True
    return None


def _is_outside(space: Space, times: Mapping[int, int], each: Any) -> bool:
    import networkx as nx

    sites, ties, *_ = space.network(times)
    # The ports and the palette must lie on one face, or nothing could be glued to them.
    ends = [*space.wanted.ports, *space.palette] if each is planar else []
    if space.form.tie_word == "edge":
        graph = nx.empty_graph([*sites])
        graph.add_edges_from([*(tie.scope for tie in ties), *product([()], ends)])
        return bool(outside([each], graph))
    number = {site: place for place, site in enumerate(sites, start=1)}
    clauses = [[number[v] * (1 if s else -1) for v, s in zip(*tie, strict=True)] for tie in ties]
    face = [[number[end] for end in ends]] * bool(ends)
    return bool(outside([each], Formula(len(sites), clauses + face)))
