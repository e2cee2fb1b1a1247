"""A proof in words, as a rule tells it to a lesson."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

Part = tuple[str, Any]


class Role(NamedTuple):
    """A family such as "literal", and the piece of the source that it stands for, if any."""

    family: str
    part: Part | None = None


class Piece(NamedTuple):
    """One step of an explanation, about these families of nodes and arcs."""

    title: str
    text: str
    families: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Argument:
    """With `has_math`, what stands between dollar signs is TeX.

    `pieces` build the gadget. `reasons` account for its cost, family by family. `role` places a
    vertex, or the row of a table; a flow gadget knows its own roles.
    """

    pieces: Sequence[Piece]
    forward: str
    backward: str
    no: str = ""
    size: str = ""
    reasons: Sequence[Piece] = ()
    role: Callable[[Any], Role] | None = None
    has_math: bool = True
