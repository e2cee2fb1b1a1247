"""PySAT's encodings of a count, made safe for Ctrl-C and for a time limit."""

import math
from collections.abc import Sequence

from flowrobust.base import clock
from flowrobust.base.processes import ctrl_c
from flowrobust.base.processes.stoppable import call_stoppably

# PySAT cannot be stopped, and beyond this it takes longer than a child process does to start.
_MOST_ENCODED_HERE = 5_000


def at_most(
    bound: int, literals: Sequence[int], top: int, by_network: bool = False
) -> tuple[list[list[int]], int]:
    """Clauses for the bound, with helper variables above `top`; and the highest variable."""
    arguments = bound, list(literals), top, by_network
    if len(literals) > _MOST_ENCODED_HERE and clock.remaining() < math.inf:
        encoded: tuple[list[list[int]], int] = call_stoppably(_encode, *arguments)
        return encoded
    return ctrl_c.aside(_encode, *arguments)


def _encode(
    bound: int, literals: list[int], top: int, by_network: bool
) -> tuple[list[list[int]], int]:
    from pysat.card import CardEnc, EncType

    kind = EncType.cardnetwrk if by_network else EncType.seqcounter
    counter = CardEnc.atmost(literals, bound, top_id=top, encoding=kind)
    return counter.clauses, max(top, counter.nv)
