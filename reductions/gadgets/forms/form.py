"""What the gluing theorem knows of a problem: sites that take values, and ties between them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, ClassVar, Literal, NamedTuple

from flowrobust.base.errors import InputError, quote
from reductions.language import misuse
from reductions.language.shapes import Shape
from reductions.language.unknowns import Unknown

Cost = int | None
"""Always to be made small: a gain is negated. None is for what is forbidden."""
Row = tuple[Any, ...]
Values = Mapping[Any, Any]

# No table is filled for a clause as wide as this.
_WIDEST_KEPT = 18
_TRUTHS = ("allowed", "needs", "serves")


class Tie(NamedTuple):
    """A clause, whose `kind` is its signs, or an edge, whose `kind` is its weight."""

    scope: tuple[Any, ...]
    kind: Any


class Network(NamedTuple):
    """A weight multiplies what a site or a tie counts, and is 1 unless it is given.

    `tie_weights` is empty, or has one for each tie. The i-th `pinned` site has the i-th value.
    """

    sites: Sequence[Any]
    ties: Sequence[Tie]
    bound: int | None = None
    site_weights: Mapping[Any, int] = {}
    tie_weights: Sequence[int] = ()
    pinned: Sequence[Any] = ()

    def weights(self) -> list[int]:
        return [*self.site_weights.values(), *self.tie_weights]

    def weighted_ties(self) -> Iterator[tuple[Tie, int]]:
        return zip(self.ties, self.tie_weights or [1] * len(self.ties), strict=True)


@dataclass(frozen=True)
class Times:
    """The kind of a tie that counts so many times."""

    kind: Any
    weight: int


@dataclass(frozen=True, kw_only=True)
class Form(ABC):
    words: str
    allowed: Callable[..., Any] | None = None
    counts: Literal["cost", "gain"] | None = None
    _tables: dict[Hashable, Any] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )
    _answers: dict[Hashable, Any] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    site_word: ClassVar[str]
    tie_word: ClassVar[str]

    @property
    def values(self) -> Sequence[Any]:
        return False, True

    @property
    def sign(self) -> int:
        return -1 if self.counts == "gain" else 1

    @property
    def _weighs_sites(self) -> bool:
        """Whether an instance's sites have weights that make a difference."""
        return False

    @property
    @abstractmethod
    def _weighs_ties(self) -> bool: ...

    @property
    @abstractmethod
    def _can_multiply(self) -> bool:
        """Whether weights can multiply everything that it counts."""

    @property
    def _k_colours(self) -> int | None:
        """Where k is the number of colours, the number that the tables are for."""
        return None

    @property
    def _beyond_ties(self) -> str | None:
        """Its conditions that are about no single tie, in words."""
        return None

    def _demands(self, network: Network, sites: Iterable[Any]) -> list[Tie]:
        """Those conditions as ties: the network's pins, and what these sites need."""
        return []

    def site_cost(self, value: Any) -> int:
        return 0

    def tie_costs(self, kind: Any) -> Mapping[Row, int]:
        """The allowed rows."""
        if isinstance(kind, Times):
            return {row: kind.weight * cost for row, cost in self.tie_costs(kind.kind).items()}
        if kind not in self._tables:
            rows = product(self.values, repeat=self.arity(kind))
            self._tables[kind] = {
                row: self._whole(self._tie_count(kind, row))
                for row in rows
                if self._allows(kind, row)
            }
        table: Mapping[Row, int] = self._tables[kind]
        return table

    def _all_ties(self, network: Network) -> list[Tie]:
        """With their weights, and with the demands of all sites."""
        weighted = network.weighted_ties()
        ties = [tie if w == 1 else Tie(tie.scope, Times(tie.kind, w)) for tie, w in weighted]
        return [*ties, *self._demands(network, network.sites)]

    def cost(self, network: Network, values: Values) -> Cost:
        weights = network.site_weights
        total = sum(weights.get(s, 1) * self.site_cost(values[s]) for s in network.sites)
        for scope, kind in self._all_ties(network):
            if (cost := self.tie_costs(kind).get(tuple([values[s] for s in scope]))) is None:
                return None
            total += cost
        return total

    def _ask(self, part: str, row: Sequence[Any]) -> Any:
        """What a function of the user's says of a row.

        On plain values it is asked once, so the checker cannot differ from the tables.
        """
        if len(row) > _WIDEST_KEPT or any(isinstance(value, Unknown) for value in row):
            return self._call(getattr(self, part), row)
        if (key := (part, *row)) not in self._answers:
            answer = self._call(getattr(self, part), row)
            if part in _TRUTHS and type(self.values[0]) is bool and answer in (-1, -2):
                raise misuse.at_start_of(
                    getattr(self, part), f"{part} gives {answer}; {misuse.TILDE}"
                )
            self._answers[key] = bool(answer) if part in _TRUTHS else answer
        return self._answers[key]

    def _call(self, function: Callable[..., Any], row: Sequence[Any]) -> Any:
        return function(*row)

    def _whole(self, count: object) -> int:
        if not isinstance(count, int):
            raise InputError(f"a local form counts in whole numbers, not {quote(count)}")
        return self.sign * count

    def _require_counts(self, *functions: Callable[..., Any] | None) -> None:
        if self.counts not in ("cost", "gain", None) or any(functions) != bool(self.counts):
            raise InputError("give counts='cost' or 'gain' exactly if there is something to count")

    def _bound(self, instance: Any) -> int | None:
        # `solve` tries a statement without its k, to see that k is no more than a bound.
        return self.sign * getattr(instance, "k", 0) if self.counts else None

    def _threshold(self, network: Network) -> dict[str, int]:
        return {"k": self.sign * (network.bound or 0)} if self.counts else {}

    def conditions(self, instance: Any, x: Any) -> Iterator[tuple[str, Any]]:
        if not self.allowed:
            return
        rows = self._rows(instance, x)
        if are_plain(x) and self._allows_all({*rows}):
            # A checker sees thousands of certificates, and has a use only for words on what fails.
            yield from [(self.words, True)] * len(rows)
            return
        for number, (tie, row) in enumerate(zip(self.network(instance).ties, rows, strict=True), 1):
            truth = self._allows(*row)
            name = self.tie_name(number, tie, instance if truth is False else None)
            yield f"{name} {self.words}", truth

    def _allows_all(self, rows: set[tuple[Any, Row]]) -> bool:
        known = self._tables.setdefault("allowed rows", set())
        if not all(self._allows(*row) for row in rows - known):
            return False
        known.update(row for row in rows - known if len(row[1]) <= _WIDEST_KEPT)
        return True

    def count(self, instance: Any, x: Any) -> Any:
        return sum([self._tie_count(*row) for row in self._rows(instance, x)])

    @property
    def restriction(self) -> str | None:
        """What a source must meet to have one of finitely many tables."""
        if self._weighs_sites or self._weighs_ties:
            return "weights of 1"
        return f"k = {self._k_colours}" if self._k_colours else None

    def admits(self, instance: Any) -> bool:
        if self._k_colours:
            return bool(instance.k == self._k_colours)
        return not self.restriction or all(w == 1 for w in self.network(instance).weights())

    @abstractmethod
    def _rows(self, instance: Any, x: Any) -> list[tuple[Any, Row]]:
        """For each tie of the network, its kind and the values of its sites."""

    @abstractmethod
    def arity(self, kind: Any) -> int: ...

    @abstractmethod
    def _allows(self, kind: Any, row: Sequence[Any]) -> Any: ...

    @abstractmethod
    def _tie_count(self, kind: Any, row: Sequence[Any]) -> Any: ...

    @abstractmethod
    def tie_name(self, number: int, tie: Tie, instance: Any = None) -> str:
        """With an `instance`, it may quote the tie as that would."""

    @abstractmethod
    def definition(self) -> str:
        """The problem in one or two sentences."""

    @abstractmethod
    def shape(self, instance: Any) -> Shape: ...

    @abstractmethod
    def network(self, instance: Any) -> Network: ...

    @abstractmethod
    def instance(self, problem: Any, network: Network) -> Any: ...

    @abstractmethod
    def values_of(self, sites: Sequence[Any], certificate: Any) -> Values: ...

    @abstractmethod
    def certificate(self, sites: Sequence[Any], values: Values) -> Any: ...

    @abstractmethod
    def read(self, body: str | Iterable[Sequence[Any]]) -> Network:
        """A gadget, whose sites are names."""

    @abstractmethod
    def write(self, ties: Iterable[Tie]) -> str:
        """As `read` takes it."""


def are_plain(x: Mapping[Any, Any]) -> bool:
    return not isinstance(next(iter(x.values()), None), Unknown)
