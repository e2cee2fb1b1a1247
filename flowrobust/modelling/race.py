"""Two strategies side by side, with an outcome that does not depend on which thread is faster.

A proof by either ends the race. The favourite's solution counts if it finds an equally good one
within a head start and some multiple of the effort that the other's proof takes. Effort is CP-SAT's
deterministic time, which can be read only once a search has stopped. Where that leaves a doubt, the
search is run again with just the effort in question.
"""

import time

from flowrobust.modelling.attempt import Attempt, running

# At these odds the other has nearly always had its chance by the time the favourite proves.
_ODDS, _HEAD_START = 3.0, 0.1
# Effort passes at unlike rates in unlike searches, so an estimate in seconds needs a margin.
_MARGIN = 1.5


def race(favourite: Attempt, other: Attempt) -> list[Attempt]:
    """The attempts whose work counts. Of solutions that cost the same, the earlier one's does."""
    _run_until_one_settles(favourite, other)
    if any(each.settled and not each.has_solution for each in (favourite, other)):
        return [favourite, other]
    if favourite.settled and not other.settled:
        chance = (favourite.effort_spent - _HEAD_START) / _ODDS
        other = other.again(chance) if other.effort_spent < chance else other
    if not other.settled:
        return [favourite] if favourite.settled else [favourite, other]
    allowed = min(favourite.effort, _HEAD_START + _ODDS * other.effort_spent)
    if favourite.has_solution and favourite.matches(other):
        is_in_doubt = allowed < min(favourite.effort_spent, favourite.effort)
    else:
        is_in_doubt = favourite.effort_spent < allowed
    favourite = favourite.again(allowed) if is_in_doubt else favourite
    if not (favourite.has_solution and favourite.matches(other)):
        return [other]
    return [favourite] if favourite.stops_at_a_solution else [favourite, other]


def _run_until_one_settles(favourite: Attempt, other: Attempt) -> None:
    start = time.monotonic()
    with running([favourite, other]):
        while not favourite.wait() and not other.settled:
            pass
        while not favourite.settled and not other.wait():
            pass
        if other.settled and other.has_solution:
            until = start + _MARGIN * (_HEAD_START + _ODDS * (time.monotonic() - start))
            while not (favourite.matches(other) or favourite.wait()) and time.monotonic() < until:
                pass
