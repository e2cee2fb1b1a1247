"""Two engines behind one call: OR-Tools where the numbers fit, networkx at any size.

The engines get finite capacities, no lower bounds and no loops.
"""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints, assigned, integers, zeros
from flowrobust.base.errors import LimitError
from flowrobust.base.processes.stoppable import call_stoppably
from flowrobust.flows import networkx_engine, ortools_engine
from flowrobust.flows.network import Network

Engine = Literal["auto", "networkx", "ortools"]

# Below these arc counts an engine is done within a second or so, and needs no way to stop it.
_QUICK_FOR_ORTOOLS = 150_000
_QUICK_FOR_NETWORKX = 5_000


def cheapest_flow(network: Network, costs: Ints, engine: Engine) -> Ints | None:
    """A min-cost flow within finite bounds and for balanced supplies, or None if there is none."""
    room, is_loop = network.upper - network.lower, network.tails == network.heads
    supply = network.excess(network.lower)
    added = np.where(is_loop & (costs < 0), room, 0)
    arcs = np.flatnonzero((room > 0) & ~is_loop)
    ends = network.tails[arcs], network.heads[arcs]
    found = cheapest_sending(*ends, room[arcs], costs[arcs], supply, engine)
    return None if found is None else integers(network.lower + assigned(added, arcs, found))


def cheapest_sending(
    tails: Ints, heads: Ints, capacities: Ints, costs: Ints, supply: Ints, engine: Engine
) -> Ints | None:
    """As `cheapest_flow`, for arcs as the engines take them."""
    if not len(tails):
        return None if supply.any() else zeros(0)
    solvers = ortools_engine.min_cost_flow, networkx_engine.min_cost_flow
    found: Ints | None = _solve(solvers, engine, tails, heads, capacities, costs, supply)
    return found


def largest_flow(
    tails: Ints, heads: Ints, capacities: Ints, source: int, sink: int, engine: Engine
) -> Ints:
    open_arcs = np.flatnonzero((capacities > 0) & (tails != heads))
    ends = tails[open_arcs], heads[open_arcs]
    if source not in ends[0] or sink not in ends[1]:
        return zeros(len(tails))
    solvers = ortools_engine.max_flow, networkx_engine.max_flow
    found = _solve(solvers, engine, *ends, capacities[open_arcs], source, sink)
    return assigned(zeros(len(tails)), open_arcs, found)


def _solve(
    solvers: tuple[Callable[..., Any], Callable[..., Any]], engine: Engine, *arguments: Any
) -> Any:
    clock.check()
    fast, exact = solvers
    arc_count = len(arguments[0])
    if engine != "networkx":
        try:
            if arc_count > _QUICK_FOR_ORTOOLS:
                return call_stoppably(fast, *arguments)
            return fast(*arguments)
        except OverflowError:
            if engine == "ortools":
                cause = (
                    "the numbers are past the limit of the ortools engine, 64 bits; use networkx"
                )
                raise LimitError(cause) from None
    if arc_count > _QUICK_FOR_NETWORKX and np.isfinite(clock.remaining()):
        return call_stoppably(exact, *arguments)
    return exact(*arguments)
