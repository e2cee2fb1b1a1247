"""Line planning as a covering problem, with each link's need rounded up to whole trains."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from flowrobust.base.arrays import Ints, integers
from flowrobust.base.exact import Number


@dataclass(frozen=True)
class Cover:
    """A link's lines, each train's seats, and the need, all in units that divide every train."""

    lines: Ints
    seats: Ints
    need: int

    @classmethod
    def of(cls, lines: Sequence[int], capacities: Sequence[int], load: Number) -> "Cover":
        unit = math.gcd(*capacities) or 1
        return cls(
            integers(lines), integers([each // unit for each in capacities]), -(-load // unit)
        )

    def spare(self, frequencies: Ints) -> int:
        return (
            sum(map(int.__mul__, self.seats.tolist(), frequencies[self.lines].tolist())) - self.need
        )

    def by_line(self, values: Ints, count: int) -> Ints:
        spread = np.zeros(count, dtype=values.dtype)
        spread[self.lines] = values
        return spread

    def offers(self, most: Ints) -> Ints:
        """What each line gives at its highest frequency, up to the need."""
        full = (s * f for s, f in zip(self.seats.tolist(), most[self.lines].tolist(), strict=True))
        return integers([min(each, self.need) for each in full])

    def fewest_lines(self, most: Ints) -> int:
        totals = accumulate(sorted(self.offers(most).tolist(), reverse=True), initial=0)
        return sum(total < self.need for total in totals)


def lowered(covers: Sequence[Cover], frequencies: Ints, floor: Ints, order: Sequence[int]) -> Ints:
    """Take off, line by line in this order, every train above `floor` that no link needs."""
    frequencies, spare = frequencies.copy(), [cover.spare(frequencies) for cover in covers]
    served: dict[int, list[tuple[int, int]]] = {}
    for link, cover in enumerate(covers):
        for line, seats in zip(cover.lines.tolist(), cover.seats.tolist(), strict=True):
            served.setdefault(line, []).append((link, seats))
    for line in order:
        links = served.get(line, [])
        cut = min(
            [int(frequencies[line] - floor[line]), *(spare[link] // seats for link, seats in links)]
        )
        if cut > 0:
            frequencies[line] -= cut
            for link, seats in links:
                spare[link] -= cut * seats
    return frequencies
