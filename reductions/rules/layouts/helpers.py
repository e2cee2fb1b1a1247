"""For rules that put a gadget in place of each edge."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

from flowrobust import Layout, Math

# The terminals are the corners. Two vertices of the ring lie by each side, one in and one out.
_TERMINALS = {"A": (-120.0, 0.0), "B": (120.0, 0.0), "C": (0.0, 208.0)}
_ENDS = (0.0, -50.0), (0.0, 26.0)
_HELPERS = {"p": (-37.0, 91.0), "q": (103.0, 129.0), "r": (-103.0, 129.0), "s": (37.0, 91.0)}


def with_named_helpers(layout: Layout | None, vertices: Iterable[Any]) -> Layout:
    """Each helper of an edge's gadget shows the letter that the proof calls it by."""
    letters = {v: Math(v[-1]) for v in vertices if v[0] == "edge"}
    return Layout(labels={**(layout or Layout()).labels, **letters})


def one_ring(layout: Layout, source: Any) -> Layout:
    """The gadget for three-terminal cut, if the source is a single edge."""
    if len(source) != 2 or [len({*edge}) for edge in source.edges] != [2]:
        return layout
    (edge,) = source.edges
    places: dict[Hashable, tuple[float, float]] = {**_TERMINALS}  # type: ignore[dict-item]
    places |= {("vertex", end, "v"): at for end, at in zip(edge, _ENDS, strict=True)}
    places |= {("edge", edge, name): at for name, at in _HELPERS.items()}
    return replace(layout, positions=places)
