"""Satisfiability of a formula in conjunctive normal form."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from flowrobust.errors import InputError, quote
from flowrobust.exact import to_count
from flowrobust.prose import listed
from reductions import limits
from reductions.files import cnf, formula
from reductions.problems.base import Answer, Problem, whole_numbers
from reductions.problems.sat_engine import fewest_unsatisfied, sat_engine

Assignment = Mapping[int, bool]

_DIMACS = re.compile(r"^\s*(p\s+cnf\b|p\s+\w+\s+\d+\s+\d|(-?\d+[ \t]+)+0[ \t]*$)", re.I | re.M)
_PLAIN_NAME = re.compile(r"(?!(and|or|not)$)[^\W\d]\w*", re.IGNORECASE)


@dataclass(frozen=True)
class Sat(Problem[Assignment]):
    """Is there an assignment that makes a literal of every clause true?

    Variables count from 1, and -3 is the negation of variable 3. `names` is for display only.

    Examples
    --------
    >>> Sat.read("(rain | ~wet) & wet").solve().certificate
    {1: True, 2: True}
    """

    variables: int
    clauses: Sequence[Sequence[int]]
    names: Sequence[str] = field(default=(), kw_only=True, compare=False, repr=False)

    name = "sat"
    title = "SAT"

    def __post_init__(self) -> None:
        variables = to_count(self.variables, "the number of variables")
        limits.VARIABLES.enforce(variables, f"a formula of {variables:,} variables")
        clauses = tuple(whole_numbers(clause, "literal") for clause in self.clauses)
        for number, clause in enumerate(clauses, start=1):
            for literal in clause:
                if not 1 <= abs(literal) <= variables:
                    cause = f"variables run from 1 to {variables}"
                    raise InputError(f"clause {number} has the literal {literal}, but {cause}")
        if len(self.names) not in (0, variables):
            raise InputError(f"{len(self.names)} names are given for {variables} variables")
        vars(self).update(variables=variables, clauses=clauses, names=tuple(self.names))

    @property
    def width(self) -> int:
        """The length of the longest clause."""
        return max(map(len, self.clauses), default=0)

    def size(self) -> Mapping[str, int]:
        return {"variables": self.variables, "clauses": len(self.clauses)}

    def flaw(self, certificate: Assignment) -> str | None:
        if not isinstance(certificate, Mapping):
            return f"an assignment is a dict of variable to bool, not {quote(certificate)}"
        for variable, value in certificate.items():
            if variable not in range(1, self.variables + 1):
                return f"{variable!r} is not a variable"
            if value not in (True, False):
                return f"variable {variable} is {value!r}, which is neither true nor false"
        for variable in range(1, self.variables + 1):
            if variable not in certificate:
                return f"variable {variable} has no value"
        for number, clause in enumerate(self.clauses, start=1):
            if not any(certificate[abs(literal)] == (literal > 0) for literal in clause):
                return f"clause {number}, {self.show_clause(clause)}, is false"
        return None

    def search(self, seed: int, decide: bool) -> Answer[Assignment]:
        with sat_engine(self.clauses) as engine:
            true = engine.true_variables()
        return Answer.of(None if true is None else self._assignment(true))

    def _assignment(self, true: set[int]) -> Assignment:
        return {variable: variable in true for variable in range(1, self.variables + 1)}

    def fewest_unsatisfied(self) -> int:
        """The least number of clauses that any assignment leaves false."""
        return fewest_unsatisfied(self.variables, self.clauses)

    @classmethod
    def parse(cls, text: str) -> Self:
        variables, clauses, names = (cnf if _DIMACS.search(text) else formula).parse(text)
        return cls(variables, clauses, names=names)

    def to_text(self) -> str:
        return cnf.write(self.variables, self.clauses)

    def show_literal(self, literal: int) -> str:
        name = self.names[abs(literal) - 1] if self.names else f"x{abs(literal)}"
        return ("~" if literal < 0 else "") + (name if _PLAIN_NAME.fullmatch(name) else f'"{name}"')

    def show_clause(self, clause: Sequence[int]) -> str:
        return f"({' | '.join(map(self.show_literal, clause))})"

    def show_certificate(self, certificate: Assignment) -> str:
        values = [
            f"{self.show_literal(v)}={'T' if certificate[v] else 'F'}" for v in sorted(certificate)
        ]
        return listed(values, 100, " ") or "the empty assignment"

    def certificate_data(self, certificate: Assignment) -> object:
        return {str(variable): bool(certificate[variable]) for variable in sorted(certificate)}


@dataclass(frozen=True)
class ThreeSat(Sat):
    """`Sat` with at most three literals a clause. They may repeat."""

    name = "3sat"
    title = "3-SAT"

    def __post_init__(self) -> None:
        super().__post_init__()
        for number, clause in enumerate(self.clauses, start=1):
            if len(clause) > 3:
                raise InputError(f"clause {number} has {len(clause)} literals, but 3-SAT allows 3")
