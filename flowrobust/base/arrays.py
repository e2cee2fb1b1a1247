"""Integer arrays that cannot overflow."""

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Mask = NDArray[np.bool_]

# With the limit on arcs, a few sums over a whole array of such numbers still fit in 64 bits.
_SMALL = 2**36


def integers(values: Any) -> Ints:
    """An array of machine integers if they are small, else of Python's own."""
    try:
        array = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.asarray(values, dtype=object)
    small = not array.size or -_SMALL < array.min() <= array.max() < _SMALL
    return array if small else array.astype(object)


def filled(count: int, value: int) -> Ints:
    return np.full(count, value, dtype=np.int64 if abs(value) < _SMALL else object)


def zeros(count: int) -> Ints:
    return np.zeros(count, dtype=np.int64)


def assigned(array: Ints, where: Any, values: Any) -> Ints:
    """A copy of `array` with `values` at `where`, widened if they need it."""
    values = integers(values)
    copy = array.astype(object if values.dtype == object else array.dtype)
    copy[where] = values
    return copy


def sum_by(groups: Ints, values: Ints, count: int) -> Ints:
    totals = np.zeros(count, dtype=values.dtype)
    np.add.at(totals, groups, values)
    return totals


def dot(first: Ints, second: Ints) -> int:
    used = second != 0
    return sum(map(operator.mul, first[used].tolist(), second[used].tolist()))
