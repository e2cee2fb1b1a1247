"""What every decision problem offers."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, Literal, Self, TypeVar

from flowrobust import clock
from flowrobust.errors import InputError, SolverError, located
from flowrobust.exact import Number, to_integer
from flowrobust.files.text import PathLike, Text, load
from flowrobust.prose import counted

C = TypeVar("C")
YesNo = Literal["yes", "no", "unknown"]

# A bare word, or anything that ends like a file name, is a mistyped path and not an instance.
_PATH_LIKE = re.compile(r"(?![~!¬-]?x\d+$|[\d,;]+$)[^\s()&|∧∨!¬{]+|.*\.[A-Za-z]\w{0,4}")


@dataclass(frozen=True)
class Answer(Generic[C]):
    """A problem's answer. A yes has a checked `certificate`; a no may have a `reason`.

    Problems with a threshold also give the best `cost` found, a proved `bound`, and the `optimum`
    where it is proved.
    """

    answer: YesNo
    certificate: C | None = None
    reason: str | None = None
    cost: Number | None = None
    bound: Number | None = None

    @property
    def optimum(self) -> Number | None:
        return self.cost if self.cost == self.bound else None

    @classmethod
    def of(cls, certificate: C | None) -> "Answer[C]":
        """The answer of a complete search: yes with a certificate, and no without."""
        return cls("no") if certificate is None else cls("yes", certificate)


class Problem(ABC, Generic[C]):
    """An instance of a decision problem whose certificates have the type `C`.

    A subclass is a frozen dataclass that raises `InputError` from `__post_init__` if it is invalid.
    """

    name: ClassVar[str]
    title: ClassVar[str]

    @abstractmethod
    def flaw(self, certificate: C) -> str | None:
        """Why `certificate` does not prove a yes, or None if it does. It may be any object."""

    @abstractmethod
    def search(self, seed: int, decide: bool) -> Answer[C]:
        """The exact solver behind `solve`."""

    @abstractmethod
    def size(self) -> Mapping[str, int]:
        """The instance's counts by plural noun, such as variables and clauses."""

    @classmethod
    @abstractmethod
    def parse(cls, text: str) -> Self:
        """Read the problem's usual file format, or its typed form."""

    @abstractmethod
    def to_text(self) -> str:
        """The instance in its usual file format."""

    @classmethod
    def parse_all(cls, text: str) -> Sequence[Self]:
        """Every instance in a text, for formats that can hold several."""
        return [cls.parse(text)]

    def show_certificate(self, certificate: C) -> str:
        return str(certificate)

    def certificate_data(self, certificate: C) -> object:
        """A valid certificate as lists, dicts, strings and numbers."""
        return certificate

    def summary(self) -> str:
        counts = (counted(count, _singular(noun), noun) for noun, count in self.size().items())
        return f"{self.title}: {', '.join(counts)}"

    def solve(
        self, *, time_limit: float | None = None, seed: int = 0, decide: bool = False
    ) -> Answer[C]:
        """Answer exactly, or say `unknown` at the time limit. `decide` skips proving an optimum."""
        try:
            with clock.limit(time_limit):
                answer = self.search(seed, decide)
        except clock.OutOfTime:
            return Answer("unknown")
        if answer.certificate is not None and (flaw := self.flaw(answer.certificate)):
            raise SolverError(f"the {self.title} solver gave a wrong certificate: {flaw}")
        return answer

    @classmethod
    def read(cls, given: PathLike, *, index: int | None = None) -> Self:
        """Read a file, standard input (`-`) or an instance typed in place.

        `index`, from 0, picks one instance of a file that holds several.
        """
        if isinstance(given, str) and not os.path.exists(given) and not _PATH_LIKE.fullmatch(given):
            text = Text(given.replace(" / ", "\n"))
        else:
            text = load(given)
        with located(text.name):
            instances = cls.parse_all(text.content)
            position = 0 if index is None else to_integer(index, "the index")
            if not 0 <= position < len(instances) or (index is None and len(instances) > 1):
                choices = f"from 0 to {len(instances) - 1}" if len(instances) > 1 else "0"
                held = counted(len(instances), "instance")
                raise InputError(f"the input holds {held}; pick one with --index, {choices}")
        return instances[position]


def _singular(noun: str) -> str:
    return "vertex" if noun == "vertices" else noun.removesuffix("s")


def whole_numbers(values: object, what: str, least: int | None = None) -> tuple[int, ...]:
    if isinstance(values, str | bytes | Mapping) or not hasattr(values, "__iter__"):
        raise InputError(f"expected a sequence with each {what}, not a {type(values).__name__}")
    numbers = tuple(to_integer(value, f"a {what}") for value in values)
    if least is not None and numbers and min(numbers) < least:
        raise InputError(f"a {what} must be at least {least}, but one is {min(numbers)}")
    return numbers
