"""What a flow gadget's solution pays on each family of arcs, beside what the proof says."""

from dataclasses import dataclass
from typing import Any

from flowrobust import clock
from flowrobust.checker import distance_between
from flowrobust.errors import InputError
from flowrobust.exact import Number, show, simplest
from flowrobust.files.tables import Form, Formula, Table
from flowrobust.result import Result, Status
from reductions import lookup
from reductions.checking import built_trial
from reductions.gadget import FlowReduction, arc_families
from reductions.lookup import RuleLike, SourceLike
from reductions.problems import Problem, RobustFlow
from reductions.reduction import AnyRule

_TITLES = ("Arcs", "Count", "Nominal flow", "Scenario flows", "Formula", "Claimed", "Paid")
_FORMULA = _TITLES.index("Formula")


@dataclass(frozen=True, kw_only=True)
class CostRow:
    """A family of arcs. `claimed` is the value of `formula`, which holds on yes-instances."""

    family: str
    arcs: int
    nominal: int
    scenarios: int
    formula: str | None
    claimed: Number | None
    paid: Number


@dataclass(frozen=True, kw_only=True)
class CostTable:
    """The rows of a proof's cost table; the last is the total. With no flows there are none."""

    rule: str
    status: Status
    remark: str
    rows: tuple[CostRow, ...]

    def __str__(self) -> str:
        return self.format("text")

    def format(self, form: Form) -> str:
        """The table as `text`, `markdown`, `csv`, or `latex` for the booktabs package."""
        return self._table().format(form)

    def _repr_html_(self) -> str:
        return self._table().html()

    def _table(self) -> Table:
        cells = [list(_TITLES)]
        for row in self.rows:
            numbers = (row.arcs, row.nominal, row.scenarios, row.claimed, row.paid)
            texts = ["" if number is None else show(number) for number in numbers]
            cells.append(
                [row.family, *texts[:3], Formula(row.formula) if row.formula else "", *texts[3:]]
            )
        words = [0, _FORMULA]
        if not any(row.formula for row in self.rows):
            cells, words = [row[:_FORMULA] + row[_FORMULA + 2 :] for row in cells], [0]
        caption = f"{self.rule}: {self.remark}" if self.remark else self.rule
        return Table(caption, cells[0], cells[1:], words, breaks=[len(self.rows) - 1])


def table(
    rule: RuleLike,
    source: SourceLike = None,
    *,
    index: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
) -> CostTable:
    """Solve a rule's flow gadget, and sum its cost by family of arcs. The arguments are `check`'s.

    Examples
    --------
    >>> total = table("3sat-to-mcf-val").rows[-1]
    >>> total.formula, total.claimed, total.paid
    ('4mn', 24, 24)
    """
    found = lookup.rule(rule)
    if not issubclass(found.target, RobustFlow):
        raise InputError(
            f"a cost table needs a flow gadget, but {found.name} ends at {found.target.title}"
        )
    trial, target = built_trial(found, lookup.source_for(found, source, index), seed)
    assert isinstance(target, RobustFlow)
    with clock.limit(time_limit):
        return table_of(found, trial.source, target, target.result(seed))


def table_of(rule: AnyRule, source: Problem[Any], target: RobustFlow, result: Result) -> CostTable:
    if result.solution_cost is None:
        why = (
            f"{result.status}: {result.obstacle}"
            if result.obstacle
            else "not solved in the time limit"
        )
        return CostTable(
            rule=rule.name, status=result.status, remark=f"the gadget is {why}", rows=()
        )
    members: dict[str, set[str]] = {}
    for arc, family in arc_families(rule, source, target).items():
        members.setdefault(family, set()).add(arc)
    claims = rule.costs(source) if isinstance(rule, FlowReduction) else {}
    weights = [scenario.weight for scenario in target.instance.scenarios]

    def row(family: str, arcs: set[str]) -> CostRow:
        flows = [result.values, *(scenario.values for scenario in result.scenarios)]
        nominal, *repairs = ({a: n for a, n in flow.items() if a in arcs} for flow in flows)
        distances = (distance_between(nominal, repair, target.distance) for repair in repairs)
        formula, claimed = claims.get(family, (None, None))
        return CostRow(
            family=family,
            arcs=len(arcs),
            nominal=sum(nominal.values()),
            scenarios=sum(sum(repair.values()) for repair in repairs),
            formula=formula,
            claimed=claimed,
            paid=simplest(sum(w * d for w, d in zip(weights, distances, strict=True))),
        )

    rows = [*(row(*each) for each in members.items()), row("total", set().union(*members.values()))]
    symbols = rule.symbols(source) if isinstance(rule, FlowReduction) else {}
    remarks = [f"{symbol} = {value}" for symbol, value in symbols.items()]
    remarks += [] if result.status == "optimal" else ["flows not proved optimal"]
    return CostTable(
        rule=rule.name, status=result.status, remark=", ".join(remarks), rows=tuple(rows)
    )
