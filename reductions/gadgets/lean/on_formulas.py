"""A problem on clauses, stated in Lean."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any

from reductions.gadgets.forms.form import Network, Row, Tie
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.lean import notation
from reductions.gadgets.lean.notation import counted, record, term
from reductions.gadgets.lean.stated import PLAIN, Stated


class StatedFormula(Stated):
    """A form is known only by its tables, so the statement stops at the widest of the `kinds`."""

    record = "Formula"

    def __init__(self, name: str, title: str, form: OnFormulas, kinds: Sequence[Any]) -> None:
        super().__init__(name, title, form, kinds)
        self.form, self.width = form, max(map(len, kinds), default=0)
        self._c = "c.1" if form.weighted else "c"
        tables = (form.tie_costs((True,) * width) for width in range(self.width + 1))
        self._counts = {row: form.sign * cost for table in tables for row, cost in table.items()}

    def types(self) -> list[str]:
        return ["literal"]

    def _of_truths(self, truths: str, rows: Collection[Row]) -> str:
        every = (
            row for width in range(self.width + 1) for row in product((False, True), repeat=width)
        )
        listed = f"{truths} ∈ {term([[*row] for row in sorted(rows)])}"
        return notation.described(rows, every, notation.ways_for_truths(truths, self.width), listed)

    def _fields(self) -> Mapping[str, str]:
        clause = "List (Literal V) × Int" if self.form.weighted else "List (Literal V)"
        return {"vars": "List V", "clauses": f"List ({clause})"} | (
            {"k": "Int"} if self.sign else {}
        )

    def _valid(self) -> list[str]:
        c = self._c
        return [
            "I.vars.Nodup",
            f"∀ c ∈ I.clauses, {c}.length ≤ {self.width} ∧ ∀ l ∈ {c}, l.var ∈ I.vars",
        ]

    def _yes(self) -> list[str]:
        of_a_clause = partial(self._of_truths, f"(truths value {self._c})")
        allowed, each = of_a_clause(self._counts), counted(self._counts, of_a_clause)
        total = f"(I.clauses.map fun c => ({'c.2 * ' * self.form.weighted}{each} : Int)).sum"
        said = [f"∀ c ∈ I.clauses, {allowed}"] * (allowed != "True")
        return ["∃ value : V → Bool,", *said, *self._bounded(total)]

    def conversions(self) -> str:
        name, is_weighted = self.name, self.form.weighted
        held = {
            "vars": "I.vars",
            "clauses": "I.clauses" if is_weighted else "I.clauses.map (·, 1)",
            "k": "I.k" if self.sign else 0,
        }
        taken = {each: f"F.{each}" for each in self._fields()}
        taken["clauses"] += ".map (·.1)" * (not is_weighted)
        to = record(f"def {name}.toRecord (I : {name} V) : Formula V", held)
        return f"{to}\n\n{record(f'def {name}.ofRecord (F : Formula V) : {name} V', taken)}"

    def _meaning(self) -> str:
        name, of_a_clause = self.name, partial(self._of_truths, "t")
        fields = {
            "sign": self.sign,
            "width": self.width,
            "allowed t": f"decide ({of_a_clause(self._counts)})",
            "ofClause t": counted(self._counts, of_a_clause),
            "weighs": self.form._can_multiply,
        }
        return f"""{record(f"def {name}.form : FormulaForm", fields)}

theorem {name}.toRecord_valid {{I : {name} V}} (valid : I.Valid) : form.Valid I.toRecord := by
  simp only [FormulaForm.Valid, toRecord, List.forall_mem_map]
  exact valid

theorem {name}.ofRecord_yes {{F : Formula V}} (valid : form.Valid F) :
    (ofRecord F).Valid ∧ ((ofRecord F).Yes ↔ form.toForm.Yes F.toNet) := by
  constructor
  · simp only [Valid, ofRecord, List.forall_mem_map]
    exact valid
  rw [FormulaForm.yes_iff]
  refine exists_congr fun value => ?_
  simp only [ofRecord, form, FormulaForm.Solves,
    {PLAIN}]"""

    def _candidates(self) -> Iterator[Network]:
        widths = sorted({*map(len, self.kinds)}, key=lambda width: (width != 2, -width))
        for width in widths:
            kinds = [kind for kind in self.kinds if len(kind) == width]
            for scope in (tuple(range(width)), (0,) * width):
                for chosen in (kinds[:1], kinds, *([kind] for kind in kinds[1:])):
                    yield Network(sorted({*scope}), [Tie(scope, kind) for kind in chosen])
        yield Network([], [])

    def instance(self, network: Network) -> dict[str, Any]:
        clauses = (
            ([f"⟨{v}, {term(sign)}⟩" for v, sign in zip(*tie, strict=True)], weight)
            for tie, weight in network.weighted_ties()
        )
        every = {
            "vars": [*network.sites],
            "clauses": [each if self.form.weighted else each[0] for each in clauses],
            "k": self.sign * (network.bound or 0),
        }
        return {name: every[name] for name in self._fields()}
