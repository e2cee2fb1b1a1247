"""Rewrite a model in 0/1 variables alone, by taking out those that one equation defines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from flowrobust.modelling.model import Model, Row, Terms, variable_of


@dataclass
class BinaryModel:
    """Minimise `constant + costs`. A literal is a variable `v` of the first model, or `~v`.

    `sums` are the variables that are gone for being a constant plus terms, and `equal_to` those
    that are gone for being another's literal. The rows still name the latter.
    """

    count: int
    costs: Counter[int]
    constant: int
    rows: list[Row] = field(default_factory=list)
    clauses: list[Sequence[int]] = field(default_factory=list)
    sums: dict[int, tuple[int, Terms]] = field(default_factory=dict)
    supports_of_sums: dict[int, int] = field(default_factory=dict)
    equal_to: dict[int, int] = field(default_factory=dict)

    @property
    def variables(self) -> list[int]:
        return [v for v in range(self.count) if v not in self.sums and v not in self.equal_to]

    def standing_for(self, literal: int) -> int:
        trail = []
        while (variable := variable_of(literal)) in self.equal_to:
            trail.append(literal)
            literal = self.equal_to[variable] if literal >= 0 else ~self.equal_to[variable]
        for each in trail:
            self.equal_to[variable_of(each)] = literal if each >= 0 else ~literal
        return literal

    def complete(self, values: list[int]) -> None:
        """Fill in the variables that are gone. The cost does not rise."""
        for variable in self.equal_to:
            literal = self.standing_for(variable)
            values[variable] = values[literal] if literal >= 0 else 1 - values[~literal]
        for variable, (constant, terms) in self.sums.items():
            values[variable] = constant + sum(c * values[v] for v, c in terms.items())
        for variable, used in self.supports_of_sums.items():
            values[used] = int(values[variable] > 0)


def binary(model: Model) -> BinaryModel | None:
    """None if a variable with a wider range is more than a sum of 0/1 variables."""
    rows = [row for row in model.rows if not row.implied]
    wide = {variable for variable, upper in enumerate(model.upper) if upper != 1}
    uses = Counter(variable for row in rows for variable in row.terms)
    if any(uses[variable] != 1 for variable in wide):
        return None
    uses.update(variable_of(row.when) for row in rows if row.when is not None)
    uses.update(variable_of(literal) for clause in model.clauses for literal in clause)
    rewritten = BinaryModel(
        len(model.upper), Counter(model.objective), model.constant, clauses=[*model.clauses]
    )
    for row in rows:
        if wide.isdisjoint(row.terms):
            if not _take_out_twin(rewritten, row):
                rewritten.rows.append(row)
        elif not _take_out_sum(rewritten, row, model, wide.intersection(row.terms)):
            return None
    for variable, used in model.supports.items():
        constant, terms = rewritten.sums[variable]
        if constant or any(coefficient < 0 for coefficient in terms.values()):
            return None
        rewritten.supports_of_sums[variable] = used
        rewritten.clauses += [[~part, used] for part in terms]
        # A support that nothing else reads, and that costs something, is never true without need.
        if uses[used] or model.objective[used] <= 0:
            rewritten.clauses.append([~used, *terms])
    return rewritten


def _take_out_twin(rewritten: BinaryModel, row: Row) -> bool:
    """u - v = 0 makes two variables equal, and u + v = 1 makes them opposite."""
    if len(row.terms) != 2 or row.lower != row.upper or row.when is not None:
        return False
    (u, a), (v, b) = row.terms.items()
    if not a or (b, row.lower) not in ((-a, 0), (a, a)):
        return False
    kept, gone = rewritten.standing_for(u), rewritten.standing_for(~v if a == b else v)
    if variable_of(kept) == variable_of(gone):
        return kept == gone
    # The earlier variable stays, so that a nominal one is not named after a scenario's.
    if variable_of(kept) > variable_of(gone):
        kept, gone = gone, kept
    rewritten.equal_to[variable_of(gone)] = kept if gone >= 0 else ~kept
    return True


def _take_out_sum(rewritten: BinaryModel, row: Row, model: Model, wide: set[int]) -> bool:
    """A variable that stands in one equation alone leaves behind its cost and its range."""
    variable, *others = wide
    sign = row.terms[variable]
    if others or abs(sign) != 1 or row.lower != row.upper or row.when is not None:
        return False
    constant = sign * row.lower
    terms = {v: -sign * coefficient for v, coefficient in row.terms.items() if v != variable}
    rewritten.sums[variable] = constant, terms
    cost = rewritten.costs.pop(variable, 0)
    rewritten.constant += cost * constant
    for part, coefficient in terms.items():
        rewritten.costs[part] += cost * coefficient
    least, most = model.span(terms)
    if constant + least < 0 or constant + most > model.upper[variable]:
        rewritten.rows.append(Row(terms, -constant, model.upper[variable] - constant))
    return True
