"""The optimum of a problem that is only asked about one k: the best k with a yes."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import InputError, SolverError

_LARGEST_COUNT = 200
_SECONDS_FOR_A_LARGE_K = 5.0


def first_yes(instance: Any, ks: Sequence[int], seed: int) -> int | None:
    """Among values of k that go from no to yes."""
    return next(iter(ks[bisect_left(ks, True, key=_asker(instance, seed)) :]), None)


def inferred(instance: Any, seed: int) -> int | None:
    """Which way k counts shows at its extremes. Where it does not, there is no optimum.

    A bound from above gives a yes for a large k and none for -1; one from below does the reverse.
    A problem about exactly k things gives a yes for neither.
    """
    k: Any = getattr(instance, "k", None)
    if type(k) is not int or "k" not in getattr(instance, "__dataclass_fields__", ()):
        return None
    is_yes, count = _asker(instance, seed), sum(instance.size().values())
    largest = instance.largest_number()
    low, high = -1, 2 * abs(k) + count**2 + min(largest, _LARGEST_COUNT) + 2
    try:
        is_yes_below = is_yes(low)
        # A huge k may mean a huge instance, as when k counts bins.
        with clock.limit(_SECONDS_FOR_A_LARGE_K):
            while is_yes(high) == is_yes_below:
                if high > (count + 1) ** 2 * (largest + 1) ** 2:
                    return None
                high *= 16
    except (ArithmeticError, LookupError, ValueError):
        return None
    far = high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_yes(middle) == is_yes_below else (low, middle)
    best = low if is_yes_below else high
    # The answers may change more than once, as where k is a sum to hit.
    samples = {k, 0, best // 2, *range(max(0, best - 3), best + 4), 2 * best + 1, far + 1, 2 * far}
    fits = (is_yes(n) == (n <= best if is_yes_below else n >= best) for n in sorted(samples))
    return best if best >= 0 and all(fits) else None


def _asker(instance: Any, seed: int) -> Callable[[int], bool]:
    def is_yes(k: int) -> bool:
        try:
            other = replace(instance, k=k)
        except SolverError:
            raise
        except InputError:
            # Only a k below the valid ones can count as a no.
            if k > instance.k:
                raise
            return False
        if (answer := other.solve(seed=seed, decide=True).answer) == "unknown":
            raise clock.OutOfTime
        return bool(answer == "yes")

    return is_yes
