"""An instance's arcs by column, made once when they are validated."""

import gc
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from flowrobust.base.exact import Number

NO_CAPACITY = -1


@dataclass(frozen=True)
class Columns:
    """`tails` and `heads` are positions in `nodes`. `demanding` has the lower bounds above 0."""

    nodes: Sequence[Any]
    node_position: Mapping[str, int]
    supply: list[int]
    demanding: Mapping[str, int]
    ids: Sequence[str]
    position: Mapping[str, int]
    tails: Sequence[int]
    heads: Sequence[int]
    lower: Sequence[int]
    capacity: Sequence[int]
    cost: Sequence[Number]


class ArcsWithColumns(tuple[Any, ...]):
    """A plain tuple to users. An instance that gets one, with its nodes, need not look again."""

    columns: Columns


def packed(values: list[Any]) -> Sequence[Any]:
    """Machine integers where they fit, which NumPy can read in place."""
    try:
        return array("q", values)
    except (OverflowError, TypeError):
        return values


@contextmanager
def in_bulk() -> Iterator[None]:
    """Making millions of objects sets off the cycle collector again and again, for nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
