"""Rule out lines that no cheap plan can run, by the prices of the linear relaxation."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from flowrobust.arrays import Ints, integers
from flowrobust.lines.covering import Cover

_PRICE_STEPS = 1024


def highest_frequencies(
    covers: Sequence[Cover], most: Ints, fixed_costs: Ints, frequency_costs: Ints, budget: int
) -> Ints:
    """Bounds that every plan within `budget` keeps.

    For any prices of 0 or more on seats and on lines, a plan costs at least the price of what the
    links need, plus what each of its lines costs beyond the price of what it gives. The LP only
    suggests the prices; the bound is worked out exactly, so a rounding error cannot make it wrong.
    """
    from scipy.optimize import linprog

    count = len(most)
    if not count or not covers or budget >= 2**50 or most.dtype == object:
        return most
    seats = np.array([cover.by_line(cover.seats, count) for cover in covers], dtype=object)
    needs = [*(cover.need for cover in covers), *(cover.fewest_lines(most) for cover in covers)]
    on_link = (seats > 0).astype(int).astype(object)
    # Each line as a mix of its two extremes: one train, and all that it may run.
    gives = np.vstack([np.hstack([seats, seats * most]), np.hstack([on_link, on_link])])
    costs = np.concatenate(
        [fixed_costs + frequency_costs, fixed_costs + frequency_costs * most.astype(object)]
    )
    once = np.hstack([np.eye(count), np.eye(count)])
    limits = [*(-float(need) for need in needs), *(most > 0).astype(float)]
    relaxed = linprog(costs.astype(float), np.vstack([-gives.astype(float), once]), limits)
    if relaxed.status != 0:
        return most
    duals = relaxed.ineqlin.marginals[: len(needs)]
    prices = np.array(
        [Fraction(max(0, round(-dual * _PRICE_STEPS)), _PRICE_STEPS) for dual in duals]
    )
    at_one, at_most = (costs - prices @ gives).reshape(2, count)
    gains = [min(0, a, b) if f else 0 for a, b, f in zip(at_one, at_most, most, strict=True)]
    room = budget - prices @ np.array(needs, dtype=object) - sum(gains)
    highest = []
    for first, last, gain, top in zip(at_one, at_most, gains, most.tolist(), strict=True):
        if last - gain <= room or not top:
            highest.append(top)
        elif first - gain > room:
            highest.append(0)
        else:
            highest.append(1 + (room + gain - first) * (top - 1) // (last - first))
    return integers(highest)
