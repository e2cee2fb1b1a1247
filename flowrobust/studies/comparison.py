"""The outcome of `compare`, and its tables."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from flowrobust.base.exact import Number, magnitude, show
from flowrobust.base.text.tables import Form, Table, as_csv
from flowrobust.data.result import Distance, Result

_CAPTIONS = {
    "approaches": "The approaches; changes are from the proactive row, anchored from its own",
    "epsilon": "Proactive, as the nominal objective is relaxed",
    "reactive": "Proactive against reactive from far-apart nominal optima",
}
_MEASURES = {
    "objective": "Nominal objective",
    "solution_cost": "Solution cost",
    "anchored": "Anchored",
}


@dataclass(frozen=True, kw_only=True)
class ComparisonRow:
    study: str
    scenarios: int
    method: str
    result: Result


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The three studies. `complete` is false if a row is missing or not proved optimal."""

    distance: Distance
    rows: tuple[ComparisonRow, ...]
    complete: bool

    @property
    def proved(self) -> bool:
        return self.complete and all(
            row.result.status not in ("feasible", "unknown") for row in self.rows
        )

    def __str__(self) -> str:
        return self.format("text").rstrip("\n")

    def format(self, form: Form) -> str:
        """As `text`, `markdown`, `latex` for the booktabs package, or `csv` with plain numbers."""
        if form != "csv":
            return "\n".join(table.format(form) for table in self._tables())
        lines: list[list[object]] = [
            ["study", "scenarios", "method", "status", *_MEASURES, "bound"]
        ]
        for row in self.rows:
            numbers = (getattr(row.result, name) for name in (*_MEASURES, "bound"))
            cells = ["" if number is None else show(number) for number in numbers]
            lines.append([row.study, row.scenarios, row.method, row.result.status, *cells])
        return as_csv(lines)

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables())

    def _tables(self) -> list[Table]:
        studies = dict.fromkeys(row.study for row in self.rows)
        return [
            self._table(study, [row for row in self.rows if row.study == study])
            for study in studies
        ]

    def _table(self, study: str, rows: list[ComparisonRow]) -> Table:
        measures = list(_MEASURES)[: 3 if study == "approaches" else 2]
        cells = []
        for row in rows:
            block = [each.result for each in rows if each.scenarios == row.scenarios]
            most_anchored = next((each for each in block if each.approach == "anchored"), block[0])
            bases = (most_anchored if name == "anchored" else block[0] for name in measures)
            figures = (
                _cell(row.result, base, name) for name, base in zip(measures, bases, strict=True)
            )
            cells.append([str(row.scenarios), row.method, *figures])
        caption = f"{_CAPTIONS[study]} ({self.distance})"
        if any(row.result.status == "feasible" for row in rows):
            caption += ". * is not proved optimal"
        breaks = [
            i for i, (a, b) in enumerate(pairwise(rows), start=1) if a.scenarios != b.scenarios
        ]
        return Table(
            caption,
            ["Scenarios", "Method", *(_MEASURES[name] for name in measures)],
            cells,
            (1,),
            breaks,
        )


def _cell(result: Result, base: Result, measure: str) -> str:
    if result.solution_cost is None:
        return result.status if measure == "objective" else ""
    value, reference = getattr(result, measure), getattr(base, measure)
    text = show(value)
    if reference and value != reference:
        text += f" ({_percent(value - reference, reference, signed=True)})"
    optimised = {"anchored": "anchored", "k-distance": "objective"}.get(
        result.approach, "solution_cost"
    )
    if result.status == "feasible" and measure == optimised and result.bound is not None:
        gap = _percent(magnitude(value - result.bound), value or result.bound, signed=False)
        text += f" * bound {show(result.bound)}, gap {gap}"
    return text


def _percent(part: Number, whole: Number, signed: bool) -> str:
    share = 100 * Fraction(part) / magnitude(whole)
    return f"{float(share):{'+' * signed}.{1 if -10 < share < 10 else 0}f}%"
