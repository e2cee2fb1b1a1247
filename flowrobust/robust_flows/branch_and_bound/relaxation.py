"""The linear relaxation of coupled flows, in floats. It only advises; `pricing` proves.

The method is Peaceman-Rachford splitting with Halpern anchors and restarts. One half of a step
keeps the bounds and weighs the distances, arc by arc. The other projects on conservation, which is
one solve with the network's Laplacian for all scenarios together.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowrobust.base import clock
from flowrobust.base.arrays import Ints
from flowrobust.flows.network import Network
from flowrobust.robust_flows.branch_and_bound.coupled import CoupledFlows

Floats = NDArray[np.float64]

STEPS_PER_ESTIMATE = 50
# The weight of each of the two copies of x, for each scenario; a repair and its change weigh 1.
_NOMINAL_WEIGHT = 0.15
_STIFFNESS = 1.75
_RESTART_AT = 0.2
_MOST_FACTORING_WORK = 3e9
_TINY = 1e-9


@dataclass(frozen=True)
class Estimate:
    """`followers` is the weight of the scenarios whose flow on an arc is held to the nominal one.

    `potentials` has a row for the nominal flow, and then one for each scenario. `state` is where a
    later run can start.
    """

    flow: Floats
    cost: float
    violation: float
    followers: Floats
    potentials: Floats
    budget_price: float
    state: Floats


def _incidence(network: Network) -> Any:
    from scipy.sparse import csr_array

    arcs = np.tile(np.arange(network.arc_count), 2)
    signs = np.repeat([1.0, -1.0], network.arc_count)
    nodes = np.concatenate([network.tails, network.heads])
    return csr_array((signs, (nodes, arcs)), shape=(network.node_count, network.arc_count))


def can_factor(network: Network) -> bool:
    """Whether the Laplacian factors in about a second. That call cannot be stopped."""
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    incidence = _incidence(network)
    place = np.argsort(reverse_cuthill_mckee((incidence @ incidence.T).tocsr(), True))
    ends = place[network.tails], place[network.heads]
    widths = np.zeros(network.node_count)
    np.maximum.at(widths, np.maximum(*ends), abs(ends[0] - ends[1]))
    return bool((widths**2).sum() <= _MOST_FACTORING_WORK)


class Relaxation:
    """The rows of a state are x within its bounds, x within the budget, each y - x, and each y."""

    def __init__(self, flows: CoupledFlows, typical_change: float) -> None:
        from scipy.sparse import eye_array
        from scipy.sparse.linalg import splu

        self._flows, count = flows, len(flows.weights)
        self._changes, self._repairs = slice(2, 2 + count), slice(2 + count, None)
        self._out = _incidence(flows.nominal)
        self._along = self._out.T.tocsr()
        laplacian = self._out @ self._along + _TINY * eye_array(flows.nominal.node_count)
        self._factors = splu(laplacian.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0)
        self._supply = flows.nominal.supply.astype(float)
        self._stiffness = _STIFFNESS * float(flows.weights.max(axis=1).mean()) / typical_change
        # Among flows, the budget is a half-space whose normal is a circulation.
        prices = flows.prices.astype(float)
        levels = self._factors.solve(self._out @ prices)
        normal = prices - self._along @ levels
        self._steepness = max(_length(normal), _TINY)
        self._normal = normal / self._steepness
        self._level = (flows.budget - (levels * self._supply).sum()) / self._steepness

    def start(self, nominal: Ints, repairs: Ints) -> Floats:
        return np.vstack([nominal, nominal, repairs - nominal, repairs]).astype(float)

    def estimates(self, state: Floats, lower: Ints, upper: Ints) -> Iterator[Estimate]:
        """Ever better ones, for x between these bounds."""
        flows, far = self._flows, np.full(len(lower), np.inf)
        free_play = flows.weights / self._stiffness
        low = np.vstack([lower, -far, -free_play, flows.lower])
        high = np.vstack([upper, far, free_play, flows.upper])
        anchor, age, first_move, steps = state, 0, 0.0, 0
        while True:
            clock.check()
            reflected = 2 * self._kept(state, low, high) - state
            conserved = self._conserved(reflected)
            after = 2 * conserved - reflected
            steps += 1
            if not steps % STEPS_PER_ESTIMATE:
                yield self._estimate((state + after) / 2, conserved, low, high)
            if not age % 10:
                move = _length(after - state)
                first_move = first_move if age else move
                if age and (move < _RESTART_AT * first_move or age >= max(100, 0.3 * steps)):
                    state = anchor = (state + after) / 2
                    age = 0
                    continue
            age += 1
            state = anchor + age / (age + 1) * (after - anchor)

    def _overspent(self, state: Floats) -> float:
        return max(0.0, float((self._normal * state[1]).sum() - self._level))

    def _kept(self, state: Floats, low: Floats, high: Floats) -> Floats:
        """Within the bounds and the budget, and with each change shrunk by its weight."""
        kept = np.minimum(np.maximum(state, low), high)
        kept[1] -= self._overspent(state) * self._normal
        kept[self._changes] = state[self._changes] - kept[self._changes]
        return kept

    def _conserved(self, state: Floats) -> Floats:
        """The nearest state in which x is a flow, each change a circulation, and y their sum."""
        changes, repairs = state[self._changes], state[self._repairs]
        implied = (repairs - changes).sum(axis=0) / (2 * len(changes))
        x = (_NOMINAL_WEIGHT * (state[0] + state[1]) + implied) / (2 * _NOMINAL_WEIGHT + 0.5)
        nearest = np.empty_like(state)
        nearest[1], nearest[self._changes] = x, (changes + repairs - x) / 2
        moved = nearest[1 : self._changes.stop]
        imbalance = self._out @ moved.T
        imbalance[:, 0] -= self._supply
        moved -= (self._along @ self._factors.solve(imbalance)).T
        nearest[0], nearest[self._repairs] = nearest[1], nearest[1] + nearest[self._changes]
        return nearest

    def _estimate(self, state: Floats, conserved: Floats, low: Floats, high: Floats) -> Estimate:
        flows, kept = self._flows, self._kept(state, low, high)
        forces = self._stiffness * (state - kept)
        heft = _NOMINAL_WEIGHT * len(flows.weights)
        price = heft * self._stiffness * self._overspent(state) / self._steepness
        on_x = heft * forces[0] + price * flows.prices + forces[self._repairs].sum(axis=0)
        on_all = np.vstack([on_x, forces[self._changes] + forces[self._repairs]])
        return Estimate(
            flow=conserved[0],
            cost=float((flows.weights * abs(conserved[self._changes])).sum()),
            violation=float(abs(kept - conserved).max()),
            followers=(flows.weights * (kept[self._changes] == 0)).sum(axis=0),
            potentials=-self._factors.solve(self._out @ on_all.T).T,
            budget_price=price,
            state=state,
        )


def _length(values: Floats) -> float:
    # Not NumPy's norm, whose last digits depend on the number of threads.
    return math.sqrt(float((values * values).sum()))
