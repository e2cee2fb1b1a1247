"""An integer program as it is written down, with nothing left out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from flowrobust.base import clock, limits
from flowrobust.base.exact import Number, scale_to_integers, simplest

Sum = Mapping[int, Number]


def total(weighted: Iterable[tuple[Number, Sum]]) -> Sum:
    terms: dict[int, Number] = {}
    for weight, part in weighted:
        for variable, coefficient in part.items():
            terms[variable] = terms.get(variable, 0) + weight * coefficient
    return terms


def value_of(terms: Sum, solution: Sequence[int]) -> Number:
    return simplest(sum(coefficient * solution[v] for v, coefficient in terms.items()))


@dataclass
class Program:
    """Row r has the `columns` and `coefficients` from `starts[r]` on. A bound of None is none.

    A variable that is not `integral` comes out whole anyway, once the integral ones are.
    """

    lower: list[int] = field(default_factory=list)
    upper: list[int | None] = field(default_factory=list)
    integral: list[bool] = field(default_factory=list)
    starts: list[int] = field(default_factory=lambda: [0])
    columns: list[int] = field(default_factory=list)
    coefficients: list[int] = field(default_factory=list)
    row_lower: list[int | None] = field(default_factory=list)
    row_upper: list[int | None] = field(default_factory=list)

    def variable(self, lower: int, upper: int | None, integral: bool = True) -> int:
        if not len(self.lower) % 10_000:
            clock.check()
            limits.MODEL_VARIABLES.enforce(len(self.lower) + 1, "the plain model")
        self.lower.append(lower)
        self.upper.append(upper)
        self.integral.append(integral)
        return len(self.lower) - 1

    def row(self, terms: Mapping[int, int], lower: int | None, upper: int | None) -> None:
        self.columns += terms
        self.coefficients += terms.values()
        self.starts.append(len(self.columns))
        self.row_lower.append(lower)
        self.row_upper.append(upper)

    def at_most(self, terms: Sum, most: Number, strictly: bool = False) -> None:
        scaled, unit = scale_to_integers([*terms.values()])
        whole = -(-most // unit) - 1 if strictly else most // unit
        self.row(dict(zip(terms, scaled, strict=True)), None, whole)

    def admits(self, solution: Sequence[int]) -> bool:
        """In exact arithmetic."""
        products = [c * solution[v] for v, c in zip(self.columns, self.coefficients, strict=True)]
        sums = [sum(products[a:b]) for a, b in zip(self.starts, self.starts[1:], strict=False)]
        return all(
            (lower is None or lower <= value) and (upper is None or value <= upper)
            for value, lower, upper in zip(
                [*solution, *sums],
                [*self.lower, *self.row_lower],
                [*self.upper, *self.row_upper],
                strict=True,
            )
        )
