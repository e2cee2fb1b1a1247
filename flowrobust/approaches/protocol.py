"""What a kind of problem must offer the robust approaches, and what they hand back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from flowrobust.arrays import Ints
from flowrobust.exact import Number, simplest
from flowrobust.modelling.distance import distance_of
from flowrobust.modelling.model import Model, Quantities
from flowrobust.result import Distance, Obstacle


@dataclass
class NoSolution(Exception):
    obstacle: Obstacle


@dataclass(frozen=True)
class Plan:
    """A nominal solution, one solution for each scenario, and their distances from it."""

    nominal: Ints
    repairs: Sequence[Ints]
    distances: Sequence[int]
    cost: Number

    @classmethod
    def of(
        cls, nominal: Ints, repairs: Sequence[Ints], weights: Sequence[Number], distance: Distance
    ) -> "Plan":
        distances = [distance_of(nominal, repair, distance) for repair in repairs]
        return cls(nominal, repairs, distances, weighted_sum(weights, distances))


def weighted_sum(weights: Sequence[Number], distances: Sequence[int]) -> Number:
    return simplest(sum(w * distance for w, distance in zip(weights, distances, strict=True)))


@dataclass(frozen=True)
class Request:
    """With a `threshold`, a search stops once it knows on which side of it the optimum lies."""

    distance: Distance
    epsilon: Number = 0
    threshold: Number | None = None
    seed: int = 0


@dataclass
class Progress:
    """The best that is known. It is valid at every moment, so a solve can be cut short anywhere."""

    optimum: Ints | None = None
    plan: Plan | None = None
    bound: Number = 0

    def settles(self, threshold: Number | None) -> bool:
        if self.plan is None:
            return False
        if threshold is not None and not self.bound <= threshold < self.plan.cost:
            return True
        return self.bound >= self.plan.cost


class Region(Protocol):
    """A set of solutions, with finite bounds on each variable."""

    @property
    def lower(self) -> Ints: ...

    @property
    def upper(self) -> Ints: ...

    def add_to(self, model: Model) -> Quantities:
        """Add variables that range over the set."""

    def link_supports(self, model: Model, used: Quantities) -> None:
        """Add implied constraints on the 0/1 vector of the variables in use."""

    def sparse_member(self) -> Ints | None:
        """A solution with few positive variables, if one can be found without search."""


class RobustProblem(Protocol):
    """A nominal problem and its scenarios. Solutions are vectors of non-negative integers."""

    @property
    def weights(self) -> Sequence[Number]: ...

    @property
    def repairs_are_nearest(self) -> bool:
        """Whether `repair` is optimal under `val`."""

    def optimum(self) -> Ints:
        """An optimal nominal solution. Raises NoSolution."""

    def repair(self, scenario: int, nominal: Ints) -> Ints:
        """A solution of the scenario near `nominal`, found without search. Raises NoSolution."""

    def nominal_region(self, known: Plan, epsilon: Number, distance: Distance) -> Region:
        """Solutions within epsilon of the optimal `known.nominal`, a best plan's among them."""

    def scenario_region(self, scenario: int, feasible: Ints, ceiling: Ints | None) -> Region:
        """The scenario's solutions up to `ceiling`; without one, a solution for every support."""
