"""Typed formulas in conjunctive normal form, such as `(a | ~b) & c`."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NoReturn

from flowrobust.base import limits
from flowrobust.base.errors import InputError, quote, warn
from reductions.problems.formulas.cnf import Cnf

_TOKEN = re.compile(
    r"""(?P<open>[(\[]) | (?P<close>[)\]])
      | (?P<and>&&?|∧|/\\|and(?![^\s(\[~!¬"])) | (?P<or>\|\|?|∨|\\/|or(?![^\s(\[~!¬"]))
      | (?P<other><?[-=]+>|[→↔⇒⇔⊕^])
      | (?P<not>[~!¬\-\N{MINUS SIGN}]|not(?![^\s(\[~!¬"]))
      | "(?P<quoted>[^"\n]+)"
      | (?P<name>(?:(?![-=]+>|/\\|\\/)[^\s()\[\]&∧|∨~!¬→↔⇒⇔⊕^"]|\[[\w,]+\])+)
      | (?P<stray>\S)""",
    re.VERBOSE | re.IGNORECASE,
)
_LOOK_ALIKES = str.maketrans(
    "\N{TILDE OPERATOR}\N{SMALL TILDE}\N{FULLWIDTH NOT SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}"
    "\N{N-ARY LOGICAL AND}\N{N-ARY LOGICAL OR}\N{DIVIDES}",
    "~~~---&||",
)
_BARS = "'\N{PRIME}\N{RIGHT SINGLE QUOTATION MARK}\N{COMBINING MACRON}\N{COMBINING OVERLINE}"
# What other notations use as an operator or a constant must not pass for a name.
_NO_PLAIN_NAME = re.compile(
    r"^(true|false|\N{DOWN TACK}|\N{UP TACK})$|^\\"
    r"|[+*,;\N{MIDDLE DOT}\N{DOT OPERATOR}](?![\w,]*\])",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"x?([1-9][0-9]{0,6})")
# x7 is variable 7, unless that would add a great many variables that never occur.
_MOST_UNUSED = 100

Literal = tuple[str, bool]
Clauses = list[list[Literal]]


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    offset: int


def parse(text: str) -> Cnf:
    text = unicodedata.normalize("NFC", text)
    clauses = _Parser(text.translate(_LOOK_ALIKES).rstrip().removesuffix(".")).formula()
    names = dict.fromkeys(name for clause in clauses for name, _ in clause)
    for name in names:
        if name[-1] in _BARS and name[:-1] in names:
            warn(
                f"{quote(name)} is read as a variable of its own; write ~{name[:-1]} for a negation"
            )
    numbers = [int(match[1]) for name in names if (match := _NUMBERED.fullmatch(name))]
    if len(set(numbers)) == len(names) and max(numbers, default=0) <= len(names) + _MOST_UNUSED:
        index, kept = dict(zip(names, numbers, strict=True)), []
    else:
        index, kept = {name: number for number, name in enumerate(names, start=1)}, [*names]
    signed = [
        [index[name] if true else -index[name] for name, true in clause] for clause in clauses
    ]
    return Cnf(max(index.values(), default=0), signed, tuple(kept))


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [
            _Token(match.lastgroup or "", match[match.lastgroup or 0], match.start())
            for match in _TOKEN.finditer(text)
        ]
        self.tokens.append(_Token("end", "", len(text.rstrip())))
        self.position = 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    def take(self, *kinds: str) -> bool:
        taken = self.next.kind in kinds
        self.position += taken
        return taken

    def fail(self, cause: str, token: _Token) -> NoReturn:
        column = token.offset - self.text.rfind("\n", 0, token.offset)
        line = self.text.count("\n", 0, token.offset) + 1 if "\n" in self.text else None
        raise InputError(f"{cause}, at column {column} of the formula", line=line)

    def expected(self, what: str) -> NoReturn:
        if self.next.kind == "other":
            self.fail(f"only and, or and not may be used, not {quote(self.next.text)}", self.next)
        found = "the end" if self.next.kind == "end" else quote(self.next.text)
        self.fail(f"expected {what} but found {found}", self.next)

    def formula(self) -> Clauses:
        clauses = self.chain(0)
        if self.next.kind != "end":
            self.expected("& or |")
        return clauses

    def chain(self, depth: int) -> Clauses:
        limits.NESTING.enforce(depth, "the formula")
        parts, operator = [self.operand(depth)], self.next
        while self.next.kind in ("and", "or"):
            if self.next.kind != operator.kind:
                self.fail("& and | are mixed; put each clause in parentheses", self.next)
            self.position += 1
            parts.append(self.operand(depth))
        if operator.kind != "or":
            return [clause for part in parts for clause in part]
        if any(len(part) > 1 for part in parts):
            self.fail("not in conjunctive normal form: an & lies inside an |", operator)
        return [[literal for (clause,) in parts for literal in clause]]

    def operand(self, depth: int) -> Clauses:
        start, true = self.next, True
        while self.take("not"):
            true = not true
        token = self.next
        if self.take("name", "quoted"):
            if token.kind == "name" and token.text == "0":
                self.fail("0 is not a variable; DIMACS needs its 'p cnf' line", token)
            if token.kind == "name" and _NO_PLAIN_NAME.search(token.text):
                fix = "use & | ~ as operators, or put the name in double quotes"
                self.fail(f"{quote(token.text)} does not look like a variable: {fix}", token)
            return [[(token.text, true)]]
        if not self.take("open"):
            self.expected("a variable or (")
        inner: Clauses = [[]] if self.next.kind == "close" else self.chain(depth + 1)
        if not self.take("close"):
            self.expected("&, | or )")
        if true:
            return inner
        if [len(clause) for clause in inner] != [1]:
            self.fail("not in conjunctive normal form: only a variable may be negated", start)
        return [[(name, not sign) for name, sign in inner[0]]]
