"""Line planning: which lines to run, and how often, to seat the passengers on each link."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from flowrobust.base.errors import InputError, unknown_name
from flowrobust.base.exact import Number
from flowrobust.base.prose import counted
from flowrobust.data.flow_instance import FlowInstance, Scenario

Link = frozenset[str]


class Station(NamedTuple):
    id: str
    name: str
    position: tuple[float, float] | None


class Line(NamedTuple):
    """`route` has every station that the line passes."""

    id: str
    route: tuple[str, ...]
    fixed_cost: Number
    frequency_cost: Number
    train_capacity: int
    max_frequency: int


class Demand(NamedTuple):
    """The passengers who take one route: normally, and by scenario name."""

    route: tuple[str, ...]
    nominal: Number
    scenarios: dict[str, Number]


def links_of(route: Sequence[str]) -> set[Link]:
    return set(map(frozenset, pairwise(route)))


@dataclass(frozen=True, repr=False)
class LineInstance:
    """A line-planning problem, as `read` gives it. Solutions map lines to frequencies."""

    stations: Sequence[Station]
    links: Sequence[tuple[str, str]]
    lines: Sequence[Line]
    demands: Sequence[Demand]
    scenarios: Sequence[Scenario]

    def only(self, name: str) -> "LineInstance":
        """The same instance with one scenario."""
        if not (kept := [scenario for scenario in self.scenarios if scenario.name == name]):
            raise InputError(unknown_name("scenario", name, (each.name for each in self.scenarios)))
        return replace(self, scenarios=kept)

    def __repr__(self) -> str:
        sizes = {
            "station": self.stations,
            "link": self.links,
            "line": self.lines,
            "scenario": self.scenarios,
        }
        return (
            f"<LineInstance: {', '.join(counted(len(each), noun) for noun, each in sizes.items())}>"
        )


Instance = FlowInstance | LineInstance


def require_any_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        kind = type(instance).__name__
        raise InputError(f"expected an instance, not a {kind}; see read and from_networkx")


def how_to_add_scenarios(instance: Instance) -> str:
    option = "--generate N" if isinstance(instance, LineInstance) else "--scenarios FILE"
    return f"{option} adds some"
