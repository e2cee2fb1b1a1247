"""What a solve returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from flowrobust.errors import InputError, quote, unknown_name
from flowrobust.exact import Number, show
from flowrobust.prose import ShownAsText, columns, counted, listed

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
Distance = Literal["val", "struct"]
ObstacleKind = Literal["bounds", "balance", "cut", "cycle", "path"]

_ROWS_SHOWN = 20


@dataclass(frozen=True, kw_only=True)
class ScenarioResult:
    """One scenario's solution, and its unweighted distance from the nominal one."""

    name: str
    solution_cost: int
    values: Mapping[str, int]


@dataclass(frozen=True, kw_only=True)
class Cut:
    """A minimum cut: the nodes on the source's side, and the arcs that leave them."""

    nodes: tuple[str, ...]
    arcs: tuple[str, ...]
    capacity: int


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """Why there is no optimum.

    Attributes
    ----------
    kind
        Infeasible: `bounds` (an arc's lower bound is above its capacity), `balance` (supply
        differs from demand) or `cut` (more must cross the border of `nodes`, in `direction`, than
        `arcs` can carry). Unbounded: a negative `cycle`, or a source-to-sink `path`, without limit.
    scenario
        The scenario that fails, or None for the nominal problem.
    required, available
        The two numbers that disagree; for `balance`, the demand and the supply.
    """

    kind: ObstacleKind
    scenario: str | None = None
    nodes: tuple[str, ...] = ()
    arcs: tuple[str, ...] = ()
    direction: Literal["out", "in"] | None = None
    required: int | None = None
    available: int | None = None

    @property
    def status(self) -> Status:
        return "unbounded" if self.kind in ("cycle", "path") else "infeasible"

    def __str__(self) -> str:
        where = (
            "the nominal problem" if self.scenario is None else f"scenario {quote(self.scenario)}"
        )
        return f"in {where}, {self._cause()}"

    def _cause(self) -> str:
        arcs = listed(self.arcs)
        match self.kind:
            case "bounds":
                return f"arc {arcs} has lower bound {self.required} but capacity {self.available}"
            case "balance":
                return f"the totals differ: supply {self.available}, demand {self.required}"
            case "cycle":
                return f"the cycle of arcs {arcs} has negative cost and no capacity limit"
            case "path":
                return f"the path of arcs {arcs} joins source to sink with no capacity limit"
        verb = "leave" if self.direction == "out" else "enter"
        need = f"{counted(self.required or 0, 'unit')} must {verb} {{{listed(self.nodes)}}}"
        if not self.arcs:
            return f"{need}, but no arc {verb}s that set"
        return f"{need}, but the arcs across that cut ({arcs}) carry at most {self.available}"


@dataclass(frozen=True, kw_only=True)
class Result(ShownAsText):
    """The outcome of a solve. Numbers are exact: `int`, or `Fraction` where not whole.

    Attributes
    ----------
    status
        `feasible` is a checked solution without a proof that it is the best; `unknown` is none yet.
    objective
        The nominal solution's cost, or its flow value.
    solution_cost
        The weighted sum of the scenarios' distances from the nominal solution.
    bound
        A proved bound on what the approach optimises.
    values
        The nominal solution, without zeros.
    anchored
        How many variables no scenario changes, under the result's distance.
    """

    status: Status
    approach: str = "nominal"
    distance: Distance | None = None
    epsilon: Number | None = None
    objective: Number | None = None
    solution_cost: Number | None = None
    bound: Number | None = None
    anchored: int | None = None
    values: Mapping[str, int] = field(default_factory=dict)
    scenarios: tuple[ScenarioResult, ...] = ()
    cut: Cut | None = None
    obstacle: Obstacle | None = None

    def __post_init__(self) -> None:
        if self.status not in get_args(Status):
            raise InputError(unknown_name("status", self.status, get_args(Status)), key=("status",))

    def __str__(self) -> str:
        title = " ".join(filter(None, (self.approach, self.distance)))
        if self.epsilon:
            title += f", epsilon {show(self.epsilon)}"
        lines = [f"{title}: {self.status}"]
        if self.obstacle:
            lines.append(f"  {self.obstacle}")
        return "\n".join([*lines, *columns(self._figures()), *self._flows()])

    def _figures(self) -> list[tuple[str, str]]:
        figures = {
            "objective": self.objective,
            "solution cost": self.solution_cost,
            "proved bound": None if self.status == "optimal" else self.bound,
            "anchored": self.anchored,
        }
        rows = [(name, show(value)) for name, value in figures.items() if value is not None]
        if self.cut:
            arcs = listed(self.cut.arcs) or "none"
            rows.append(("minimum cut", f"capacity {self.cut.capacity}; arcs {arcs}"))
        return rows

    def _flows(self) -> list[str]:
        if self.objective is None:
            return []
        used = [f"{arc}: {value}" for arc, value in self.values.items()]
        lines = [f"nominal flow on {counted(len(used), 'arc')}"]
        if used:
            lines.append(f"  {listed(used, _ROWS_SHOWN)}")
        for scenario in self.scenarios[:_ROWS_SHOWN]:
            changes = [
                f"{arc}: {self.values.get(arc, 0)} to {scenario.values.get(arc, 0)}"
                for arc in {**self.values, **scenario.values}
                if self.values.get(arc) != scenario.values.get(arc)
            ]
            lines.append(f"scenario {scenario.name}: distance {scenario.solution_cost}")
            lines.append(f"  {listed(changes) or 'no change'}")
        if len(self.scenarios) > _ROWS_SHOWN:
            lines.append(f"and {counted(len(self.scenarios) - _ROWS_SHOWN, 'more scenario')}")
        return lines
