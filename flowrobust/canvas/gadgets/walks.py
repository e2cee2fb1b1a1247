"""The cheapest walk along the lines of a grid, where each bend has a price."""

import numpy as np

from flowrobust.canvas.plane import Array

# Costs are whole hundredths, so that sums are exact and every machine finds the same walk.
_BLOCKED = 10**13


def cheapest_walk(
    rightward: Array, upward: Array, bend: float, start: Array, end: Array
) -> list[tuple[int, int]]:
    """Its points; none if every walk has an infinite cost.

    `rightward` and `upward` are the costs of the steps along each axis, in either direction.
    `start[axis]` and `end[axis]` are those of entering and leaving at a point, along that axis.
    """
    steps, turn, first = [_whole(rightward), _whole(upward)], round(100 * bend), _whole(start)
    along = [np.insert(steps[axis].cumsum(axis), 0, 0, axis) for axis in (0, 1)]
    far, before = first.copy(), None
    while before is None or (far != before).any():
        before = far.copy()
        for axis, passed in enumerate(along):
            here = np.minimum(far[axis], far[1 - axis] + turn)
            # One running minimum settles a whole line, from each of its ends.
            here = np.minimum.accumulate(here - passed, axis) + passed
            backward = np.minimum.accumulate(np.flip(here + passed, axis), axis)
            far[axis] = np.flip(backward, axis) - passed
    total = far + _whole(end)
    if total.min() >= _BLOCKED:
        return []
    axis, *at = map(int, np.unravel_index(total.argmin(), total.shape))
    walk = [(at[0], at[1])]
    while (cost := far[axis][walk[-1]]) != first[axis][walk[-1]]:
        x, y = walk[-1]
        near = ((x, y + way) if axis else (x + way, y) for way in (-1, 1))
        inside = (point for point in near if 0 <= point[axis] < far.shape[1 + axis])
        came = [p for p in inside if far[axis][p] + steps[axis][min(p, (x, y))] == cost]
        walk += came[:1]
        axis = axis if came else 1 - axis
    return walk[::-1]


def _whole(costs: Array) -> Array:
    """No step is free, so a walk that is traced back comes to an end."""
    return np.asarray(np.clip(np.round(100 * costs), 1, _BLOCKED), np.int64)
