"""The optimum of a problem that is only asked about one k: the best k with a yes."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import InputError, SolverError


def first_yes(instance: Any, ks: Sequence[int], seed: int) -> int | None:
    """Among values of k that go from no to yes."""
    return next(iter(ks[bisect_left(ks, True, key=_asker(instance, seed)) :]), None)


def inferred(instance: Any, seed: int) -> int | None:
    """Which way k counts shows at its extremes. Where it does not, there is no optimum.

    A bound from above gives a yes for a huge k and none for -1; one from below does the reverse.
    A problem about exactly k things gives a yes for neither.
    """
    k: Any = getattr(instance, "k", None)
    if type(k) is not int or "k" not in getattr(instance, "__dataclass_fields__", ()):
        return None
    is_yes, count = _asker(instance, seed), sum(instance.size().values())
    huge = 2 * (abs(k) + (count + 1) * (instance.largest_number() + 1)) + instance.weight()
    try:
        at_the_ends = is_yes(-1), is_yes(huge)
    except (ArithmeticError, LookupError, ValueError):
        return None
    if at_the_ends[0] == at_the_ends[1]:
        return None
    low, high = -1, huge
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_yes(middle) == at_the_ends[0] else (low, middle)
    best = low if at_the_ends[0] else high
    # The instance's own answer must fit, or the answers do not change just once.
    fits = is_yes(k) == (k <= best if at_the_ends[0] else k >= best)
    return best if fits and best >= 0 else None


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
