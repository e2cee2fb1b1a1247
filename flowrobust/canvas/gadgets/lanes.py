"""Long edges led round the gadgets, along the lines of a grid."""

from itertools import pairwise

import numpy as np

from flowrobust.canvas import plane
from flowrobust.canvas.gadgets.walks import cheapest_walk
from flowrobust.canvas.plane import Array, Places

# In points of length.
CROSSING = 150.0
BEND = 60.0
_ALONGSIDE = 25.0
_IN_A_GADGET = 50.0
_MOST_LINES = 110
_STUB = 34.0


class Lanes:
    """A path runs straight from its node to the grid, along the grid, and straight to its end."""

    def __init__(self, at: Places, radii: Array, hulls: list[list[complex]], lanes: int) -> None:
        self._at, self._radii = at, radii
        self._pitch = max(6.0, max(np.ptp(at.real), np.ptp(at.imag)) / _MOST_LINES)
        margin = radii.max() + 10 + self._pitch * lanes
        centre = plane.middle(at)
        self._x, self._y = (
            mid + self._pitch * np.arange(-count, count + 1)
            for mid, side in ((centre.real, at.real), (centre.imag, at.imag))
            for count in [int((np.ptp(side) / 2 + margin) / self._pitch) + 1]
        )
        self._grid = self._x[:, None] + 1j * self._y
        self._toll = np.zeros(self._grid.shape)
        for z, radius in zip(at, radii, strict=True):
            self._toll[self._near(z, z, radius + 3 + self._pitch / 2)] = np.inf
        for corners in hulls:
            inside = np.zeros(self._grid.shape, bool)
            for a, b in pairwise([*corners, corners[0]]):
                inside |= self._near(a, b, radii[abs(at - a).argmin()] + 8)
            self._toll += _IN_A_GADGET * inside
        # What a step from each point to the right, and upwards, crosses.
        self._crossed = np.zeros((2, *self._grid.shape))

    def _near(self, a: complex, b: complex, reach: float) -> Array:
        found = np.zeros(self._grid.shape, bool)
        window = tuple(
            slice(*np.searchsorted(lines, [min(ends) - reach, max(ends) + reach]))
            for lines, ends in ((self._x, (a.real, b.real)), (self._y, (a.imag, b.imag)))
        )
        found[window] = plane.distance(self._grid[window], a, b) < reach
        return found

    def mark(self, path: list[complex], times: int) -> None:
        """Add a path that others should keep off, or with -1 take it away."""
        for a, b in pairwise(path):
            self._toll += times * _ALONGSIDE * self._near(a, b, 0.7 * self._pitch)
            # Off the grid by a hair, so that it crosses between points.
            a, b = a + (0.01 + 0.01j), b + (0.01 + 0.01j)
            for way, (along, across) in enumerate([(self._x, self._y), (self._y, self._x)]):
                (u, v), (w, z) = ((p.imag, p.real) if way else (p.real, p.imag) for p in (a, b))
                lines = np.flatnonzero((across > min(v, z)) & (across <= max(v, z)))
                if len(lines):
                    steps = np.searchsorted(along, u + (across[lines] - v) * (w - u) / (z - v)) - 1
                    self._crossed[way][(lines, steps) if way else (steps, lines)] += times

    def path(
        self, tail: int, head: int, a: Places, b: Places, haste: float
    ) -> list[complex] | None:
        """The cheapest between two nodes, given the segments that are there already.

        Each point of its length costs `haste`.
        """
        toll, step = self._toll, haste * self._pitch
        rightward = CROSSING * self._crossed[0, :-1] + (toll[:-1] + toll[1:]) / 2 + step
        upward = CROSSING * self._crossed[1, :, :-1] + (toll[:, :-1] + toll[:, 1:]) / 2 + step
        (out, out_cost), (into, into_cost) = (self._stubs(v, a, b, haste) for v in (tail, head))
        start, end = np.full((2, 2 * toll.size), np.inf)
        start[out], end[into] = out_cost, into_cost
        ends = (each.reshape(2, *toll.shape) for each in (start, end))
        if not (walk := cheapest_walk(rightward, upward, BEND, *ends)):
            return None
        points = [complex(self._grid[cell]) for cell in walk]
        return _corners([complex(self._at[tail]), *dict.fromkeys(points), complex(self._at[head])])

    def _stubs(self, node: int, a: Places, b: Places, haste: float) -> tuple[Array, Array]:
        """The points in sight of a node, in both directions of travel, and what each costs."""
        z, reach = self._at[node], _STUB + self._radii[node]
        cells = np.flatnonzero(self._near(z, z, reach) & np.isfinite(self._toll))
        points = self._grid.ravel()[cells][:, None]
        others = (np.arange(len(self._at)) != node) & (abs(self._at - z) < 2 * reach)
        clear = (plane.distance(self._at[others], z, points) > self._radii[others] + 3.5).all(
            axis=1
        )
        clear &= abs(points[:, 0] - z) > self._radii[node] + 7
        cells, points = cells[clear], points[clear]
        close = plane.distance(z, a, b) < reach
        a, b, way = a[close], b[close], (points - z) / abs(points - z)
        cost = 1.1 * haste * abs(points - z)[:, 0] + CROSSING * plane.cross(z, points, a, b).sum(
            axis=1
        )
        # An edge that leaves at nearly the angle of another cannot be told from it.
        taken = np.concatenate([b[abs(a - z) < 0.1], a[abs(b - z) < 0.1]]) - z
        cost += (2 * CROSSING * np.maximum(1 - abs(np.angle(taken / way)) / 0.4, 0)).sum(axis=1)
        cost += self._toll.ravel()[cells]
        slant = abs(way.imag[:, 0]), abs(way.real[:, 0])
        both = np.concatenate([cost + BEND * np.sqrt(each) for each in slant])
        return np.concatenate([cells, cells + self._grid.size]), both


def _corners(points: list[complex]) -> list[complex]:
    kept = points[:1]
    for point, after in pairwise(points[1:]):
        if abs(np.angle((after - point) / (point - kept[-1]))) > 0.02:
            kept.append(point)
    return [*kept, points[-1]]
