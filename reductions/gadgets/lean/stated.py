"""A problem in Lean: its statement, the proof that this is its form, and examples of it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Form, Network
from reductions.gadgets.lean.notation import comment, record

# These only unfold, and drop what is trivial. So a statement and its form end as the same text.
PLAIN = """List.forall_mem_map, List.map_map, Function.comp_def, decide_eq_true_eq, weigh,
    ↓reduceIte, Bool.false_eq_true, reduceCtorEq, sum_zeros, Int.mul_zero, Int.zero_mul,
    Int.one_mul, gain_le, no_gain_le, Int.add_zero, Int.zero_add, Int.le_refl, implies_true,
    true_and, and_true, true_or, false_or"""


class Stated(ABC):
    """`name` is what Lean calls it. A source of the theorem has ties of these `kinds` alone."""

    record: ClassVar[str]
    """The library's type that holds any such instance."""

    def __init__(self, name: str, title: str, form: Form, kinds: Sequence[Any]) -> None:
        self.name, self.title, self.kinds = name, title, kinds
        self.sign = form.sign * bool(form.counts)
        self._form = form

    @abstractmethod
    def types(self) -> list[str]:
        """The files of `library` that its statement needs."""

    @abstractmethod
    def _fields(self) -> Mapping[str, str]: ...

    @abstractmethod
    def _valid(self) -> list[str]: ...

    @abstractmethod
    def _yes(self) -> list[str]:
        """The quantifier, and then the conditions."""

    @abstractmethod
    def conversions(self) -> str:
        """`toRecord` and `ofRecord`."""

    @abstractmethod
    def _meaning(self) -> str:
        """Its `form`, and the theorems `ofRecord_yes` and `toRecord_valid`."""

    @abstractmethod
    def _candidates(self) -> Iterator[Network]:
        """Small instances, the most telling ones first."""

    @abstractmethod
    def instance(self, network: Network) -> dict[str, Any]:
        """Its fields. The sites must be numbers."""

    def _bounded(self, total: str) -> list[str]:
        return [f"{total} ≤ I.k" if self.sign > 0 else f"I.k ≤ {total}"] * bool(self.sign)

    def statement(self) -> str:
        name, fields = self.name, (f"  {each} : {kind}" for each, kind in self._fields().items())
        quantifier, *conditions = self._yes()
        return "\n".join(
            [
                comment(f"{name} is {self.title}. {self._form.definition()}"),
                f"structure {name} (V : Type) where",
                *fields,
                f"\ndef {name}.Valid (I : {name} V) : Prop :=\n  {all_of(self._valid(), 2)}",
                f"\ndef {name}.Yes (I : {name} V) : Prop :=\n  {quantifier}",
                f"    {all_of(conditions, 4)}",
            ]
        )

    def meaning(self) -> str:
        name = self.name
        return f"""{self._meaning()}

theorem {name}.toRecord_yes {{I : {name} V}} (valid : I.Valid) :
    I.Yes ↔ form.toForm.Yes I.toRecord.toNet := by
  have back : ofRecord I.toRecord = I := by
    simp [ofRecord, toRecord, Function.comp_def]
  simpa only [back] using (ofRecord_yes (toRecord_valid valid)).2

theorem {name}.found {{I : {name} V}} (valid : I.Valid) :
    I.Yes ↔ form.toForm.Found I.toRecord.toNet :=
  (toRecord_yes valid).trans
    (Form.yes_iff_found ({self.record}Form.valid_toNet (toRecord_valid valid)) (by decide))"""

    def examples(self, is_assumed: bool) -> Iterator[str]:
        name, found = self.name, dict(reversed([*self._answered()]))
        for answer in ("yes", "no"):
            if answer not in found:
                yield comment(f"No small {answer}-instance of {name} was found.")
                continue
            own, sign = f"{name}.{answer}", "¬" * (answer == "no")
            claims = [f"{own}.Valid", *[f"{own}.Assumed"] * is_assumed, f"{sign}{own}.Yes"]
            yield f"""{record(f"def {own} : {name} Nat", self.instance(found[answer]))}
example : {" ∧ ".join(claims)} := by
  have valid : {own}.Valid := by unfold {name}.Valid; decide
  rw [{name}.found valid{f", {name}.Assumed" * is_assumed}]
  exact ⟨valid, by decide +kernel⟩"""

    def _answered(self) -> Iterator[tuple[str, Network]]:
        for network in self._candidates():
            if (least := Elimination.of_all(self._form, network).cost({})) is None:
                yield "no", network._replace(bound=0)
                continue
            yield "yes", network._replace(bound=least)
            if self.sign:
                yield "no", network._replace(bound=least - 1)


def all_of(conditions: Sequence[str], indent: int) -> str:
    if len(conditions) == 1:
        return conditions[0]
    closed = (f"({each})" if each[0] in "∀∃" else each for each in conditions)
    return f" ∧\n{' ' * indent}".join(closed) or "True"
