"""Problems in which each clause asks something of its literals."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flowrobust.base.errors import InputError, quote
from reductions.gadgets.forms.form import Form, Network, Row, Tie, Values
from reductions.language.logic import all_of, any_of, not_
from reductions.language.shapes import Function, Shape
from reductions.language.unknowns import Truth

_LITERAL = re.compile(r"(~?)(\w[\w.']*)")
_CLAUSE = re.compile(r"\s*\(([^()]*)\)\s*|([^()]+)")


@dataclass(frozen=True, kw_only=True)
class OnFormulas(Form):
    """The local form of a problem with the fields `variables` and `clauses`.

    Attributes
    ----------
    words
        What a clause must do, or does to count, such as "has exactly one true literal".
    allowed, of_clause
        Of the list of a clause's truths: whether it is allowed, and what it counts.
    counts
        Whether the count is a `"cost"` or a `"gain"`, to be held against the field `k`.
    width
        The most literals in a clause.
    weighted
        Whether `of_clause` is multiplied by the clause's entry in the field `weights`.
    """

    allowed: Callable[[Sequence[Any]], Any] | None = None
    of_clause: Callable[[Sequence[Any]], Any] | None = None
    width: int | None = None
    weighted: bool = False

    site_word = "variable"
    tie_word = "clause"

    def __post_init__(self) -> None:
        self._require_counts(self.of_clause)
        if self.weighted and not self.counts:
            raise InputError("weights multiply what a clause counts, so they need of_clause")

    @property
    def _weighs_ties(self) -> bool:
        return self.weighted

    @property
    def _can_multiply(self) -> bool:
        return self.weighted or not self.counts

    def count(self, instance: Any, x: Any) -> Any:
        if not self.weighted:
            return super().count(instance, x)
        rows = zip(self._weights(instance), self._rows(instance, x), strict=True)
        return sum([weight * self._tie_count(*row) for weight, row in rows])

    def _weights(self, instance: Any) -> Sequence[int]:
        weights = [*instance.weights] if self.weighted else []
        if self.weighted and len(weights) != len(instance.clauses):
            cure = 'make its type Annotated[tuple[Natural, ...], AsLongAs("clauses")]'
            raise InputError(f"the field weights needs one number for each clause; {cure}")
        return weights

    def arity(self, kind: Any) -> int:
        return len(kind)

    def _call(self, function: Callable[..., Any], row: Sequence[Any]) -> Any:
        return (any_of if function is any else all_of if function is all else function)(row)

    def _allows(self, kind: Any, row: Sequence[Any]) -> Any:
        return self._ask("allowed", _truths(kind, row)) if self.allowed else True

    def _tie_count(self, kind: Any, row: Sequence[Any]) -> Any:
        return self._ask("of_clause", _truths(kind, row)) if self.of_clause else 0

    def tie_name(self, number: int, tie: Tie, instance: Any = None) -> str:
        if hasattr(instance, "show_clause"):
            literals = [site if sign else -site for site, sign in zip(*tie, strict=True)]
            return f"clause {number}, {instance.show_clause(literals)},"
        return f"clause {number}"

    def definition(self) -> str:
        wide = f"of up to {self.width} literals" if self.width else "of any width"
        start = f"Variables are true or false, and clauses are {wide}."
        if not self.counts:
            return f"{start} Each clause {self.words}."
        side = "most" if self.counts == "cost" else "least"
        plain = [True] * (self.width or 1)
        if self.allowed or not {*map(abs, self.tie_costs(tuple(plain)).values())} <= {0, 1}:
            said = "what a clause allows and counts" + ", times its weight" * self.weighted
            return f"{start} The tables say {said}; the sum is at {side} k."
        counts = "counts its weight" if self.weighted else "counts"
        return f"{start} A clause {counts} if it {self.words}, and the count is at {side} k."

    def shape(self, instance: Any) -> Shape:
        return Function(range(1, instance.variables + 1), (False, True))

    def network(self, instance: Any) -> Network:
        ties = [Tie(tuple(map(abs, c)), tuple([x > 0 for x in c])) for c in instance.clauses]
        sites, weights = range(1, instance.variables + 1), self._weights(instance)
        return Network(sites, ties, self._bound(instance), tie_weights=weights)

    def _rows(self, instance: Any, x: Any) -> list[tuple[Any, Row]]:
        """Signs are applied here, so that clauses with the same truths are one row."""
        truths = {v: value == 1 for v, value in x.items()}
        truths |= {-v: not_(truth) for v, truth in truths.items()}
        return [((True,) * len(c), tuple(map(truths.__getitem__, c))) for c in instance.clauses]

    def instance(self, problem: Any, network: Network) -> Any:
        number = {site: place for place, site in enumerate(network.sites, start=1)}
        clauses = [
            [number[site] if sign else -number[site] for site, sign in zip(*tie, strict=True)]
            for tie in network.ties
        ]
        more = {"weights": [w for _, w in network.weighted_ties()]} if self.weighted else {}
        return problem(variables=len(number), clauses=clauses, **more, **self._threshold(network))

    def values_of(self, sites: Sequence[Any], certificate: Any) -> Values:
        return {site: bool(certificate[place]) for place, site in enumerate(sites, start=1)}

    def certificate(self, sites: Sequence[Any], values: Values) -> Any:
        return {place: values[site] for place, site in enumerate(sites, start=1)}

    def read(self, body: str | Iterable[Sequence[Any]]) -> Network:
        ties = []
        for clause in _clauses(body) if isinstance(body, str) else body:
            found = [_literal(each) for each in clause]
            if self.width is not None and len(found) > self.width:
                cause = f"has {len(found)} literals, but the target allows {self.width}"
                raise InputError(f"the clause ({' | '.join(clause)}) {cause}")
            ties.append(Tie(tuple(m[2] for m in found), tuple(not m[1] for m in found)))
        return Network([*dict.fromkeys(name for tie in ties for name in tie.scope)], ties)

    def write(self, ties: Iterable[Tie]) -> str:
        clauses = ((f"{'~' * (not s)}{n}" for n, s in zip(*tie, strict=True)) for tie in ties)
        return " & ".join(f"({' | '.join(clause)})" for clause in clauses)


def _truths(signs: Sequence[bool], row: Sequence[Any]) -> list[Any]:
    return [
        _truth(value) if sign else not_(_truth(value))
        for sign, value in zip(signs, row, strict=True)
    ]


def _truth(value: Any) -> Any:
    return value if isinstance(value, Truth) else value == 1


def _clauses(text: str) -> Iterable[list[str]]:
    for part in text.split("&") if text.strip() else ():
        if not (found := _CLAUSE.fullmatch(part)):
            raise InputError(f"expected clauses such as (a | ~p) & (p | b), not {quote(part)}")
        inside = found[1] or found[2] or ""
        yield [each.strip() for each in inside.split("|")] if inside.strip() or found[2] else []


def _literal(given: object) -> re.Match[str]:
    if not (found := _LITERAL.fullmatch(given) if isinstance(given, str) else None):
        raise InputError(f"expected a literal such as p or ~p, not {quote(given)}")
    return found
