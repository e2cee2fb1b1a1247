"""Rule out lines that no cheap plan can run, by the prices of the linear relaxation."""

from collections.abc import Sequence

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints, integers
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
    if not len(most) or not covers or budget >= 2**50 or most.dtype == object:
        return most
    needs = [*(cover.need for cover in covers), *(cover.fewest_lines(most) for cover in covers)]
    prices = _prices(covers, needs, most, fixed_costs, frequency_costs)
    if prices is None:
        return most
    running = fixed_costs.astype(object) * _PRICE_STEPS
    a_train = frequency_costs.astype(object) * _PRICE_STEPS
    for link, cover in enumerate(covers):
        a_train[cover.lines] -= cover.seats.astype(object) * prices[link]
        running[cover.lines] -= prices[len(covers) + link]
    at_one, at_most = running + a_train, running + a_train * most.astype(object)
    gains = [min(0, a, b) if f else 0 for a, b, f in zip(at_one, at_most, most, strict=True)]
    priced_needs = sum(price * int(need) for price, need in zip(prices, needs, strict=True))
    room = budget * _PRICE_STEPS - priced_needs - sum(gains)
    highest = []
    for first, last, gain, top in zip(at_one, at_most, gains, most.tolist(), strict=True):
        if last - gain <= room or not top:
            highest.append(top)
        elif first - gain > room:
            highest.append(0)
        else:
            highest.append(1 + (room + gain - first) * (top - 1) // (last - first))
    return integers(highest)


def _prices(
    covers: Sequence[Cover], needs: list[int], most: Ints, fixed_costs: Ints, frequency_costs: Ints
) -> list[int] | None:
    """In price steps, for a seat on each link and then for a line on each."""
    from scipy import sparse
    from scipy.optimize import linprog

    links = np.repeat(np.arange(len(covers)), [len(cover.lines) for cover in covers])
    where = (links, np.concatenate([cover.lines for cover in covers]))
    per_train = np.concatenate([cover.seats for cover in covers]).astype(float)
    seats = sparse.csr_array((per_train, where), shape=(len(covers), len(most)))
    on_link, once = seats.sign(), sparse.identity(len(most))
    # Each line as a mix of its two extremes: one train, and all that it may run.
    rows = sparse.bmat([[-seats, -seats * most.astype(float)], [-on_link, -on_link], [once, once]])
    fixed, a_train = fixed_costs.astype(float), frequency_costs.astype(float)
    costs = np.concatenate([fixed + a_train, fixed + a_train * most])
    limits = [*(-float(need) for need in needs), *(most > 0).astype(float)]
    relaxed = linprog(costs, rows, limits, options={"time_limit": clock.remaining()})
    clock.check()
    if relaxed.status != 0:
        return None
    return [max(0, round(-dual * _PRICE_STEPS)) for dual in relaxed.ineqlin.marginals[: len(needs)]]
