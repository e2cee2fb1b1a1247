"""What `prove` found."""

import textwrap
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from flowrobust.base.errors import InputError
from flowrobust.base.prose import ShownAsText, columns, command_line
from reductions.gadgets.proofs.lemmas import Lemma
from reductions.verifier.report import Counterexample

FORMAT = "reductions-proof/1"


@dataclass(frozen=True, kw_only=True)
class Proof(ShownAsText):
    """The outcome of `prove`. Only `proved` speaks for all sizes, and only `refuted` against any.

    Attributes
    ----------
    reason
        The theorem, or what stands in its way.
    definitions
        The two problems, as the proof takes them, and then the words that it uses.
    lemmas, argument
        The tables, and how the theorem follows from them.
    row
        The row of a table that fails, in words.
    assumptions
        Of a refuted rule, what was worked out for it and could be said otherwise.
    not_covered
        The rule's further claims, which only `verify` tests.
    """

    rule: str
    verdict: Literal["proved", "refuted", "not-local"]
    reason: str
    definitions: Sequence[str] = ()
    lemmas: Sequence[Lemma] = ()
    argument: Sequence[str] = ()
    row: str | None = None
    counterexample: Counterexample | None = None
    assumptions: Sequence[str] = ()
    not_covered: Sequence[str] = ()
    spec: str | None = None
    _links: Sequence[Any] = field(default=(), repr=False, compare=False)

    def to_data(self) -> dict[str, Any]:
        lemmas = [lemma.to_data() for lemma in self.lemmas]
        plain = {
            name: value for name, value in vars(self).items() if name not in ("lemmas", "_links")
        }
        found = self.counterexample and asdict(self.counterexample)
        return {"format": FORMAT, **plain, "counterexample": found, "lemmas": lemmas}

    def latex(self) -> str:
        """A whole document, with each gadget's figure beside its table."""
        from reductions.gadgets.proofs.typesetting import document

        self._require_proved()
        return document(self)

    def lean(self) -> str:
        """One file that Lean 4 checks with no other library. It ends in `theorem correct`."""
        from reductions.gadgets.lean.document import document

        self._require_proved()
        return document(self.rule, self._links)

    def _require_proved(self) -> None:
        if self.verdict != "proved":
            raise InputError(f"{self.rule} is {self.verdict}, so there is no proof to write")

    def __str__(self) -> str:
        if self.verdict != "proved":
            return "\n".join([f"{self.rule}: {self.verdict}", *columns(self._objections())])
        blocks = [f"{self.rule}: proved", _filled(f"Theorem. {self.reason}")]
        blocks += map(_filled, self.definitions)
        for number, lemma in enumerate(self.lemmas, start=1):
            blocks.append(_filled(f"Lemma {number}. {lemma.title}. {lemma.statement}"))
            blocks += ["\n".join(columns([lemma.columns, *lemma.rows], "    "))] * bool(lemma.rows)
        blocks += map(_filled, [f"Proof. {self.argument[0]}", *self.argument[1:], *self.remarks()])
        return "\n\n".join(blocks)

    def remarks(self) -> list[str]:
        said = [f"Assumed: {each}." for each in self.assumptions]
        further = f"Not covered, and left to verify: {', '.join(self.not_covered)}."
        return said + [further] * bool(self.not_covered)

    def _objections(self) -> list[tuple[str, str]]:
        rows = [("reason", self.reason), *[("row", self.row or "")] * bool(self.row)]
        if found := self.counterexample:
            rows.append(("instance", found.instance))
            rows += [("rests on", found.rests_on)] if found.rests_on else []
            rows += [("assumed", each) for each in self.assumptions]
            if self.spec:
                words = ["reductions", "check", self.spec, found.instance]
                rows.append(("repeat", command_line(words)))
        return rows


def _filled(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False, break_long_words=False)
