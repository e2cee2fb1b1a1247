"""One rule in Lean: its gadgets, its tables, and the proof that the gluing theorem applies."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from reductions.gadgets.forms.form import Values
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.gluing.templates import OWN, SHARED, Ref, Template
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.lean.notation import comment, record, term
from reductions.gadgets.lean.stated import Stated


class Link:
    """Lean numbers the sites of each gadget, in the order of its template's own names."""

    def __init__(self, name: str, theorem: Theorem, source: Stated, target: Stated) -> None:
        assert theorem.code
        self.name, self.source, self.target = name, source, target
        self._theorem, self._tables, self._code = theorem, theorem.tables, theorem.code
        self._scheme = scheme = theorem.scheme
        self._is_of_clauses = isinstance(scheme.source, OnFormulas)
        self._least = min(map(scheme.source.arity, scheme.ties))
        self._is_monotone = self._is_of_clauses and all(map(all, scheme.ties))
        self._drops_repeats = scheme.drops_repeats and not self._least
        self._merges = not getattr(scheme.target, "merging_matters", True)

    def assumed(self) -> list[str]:
        """What the theorem asks of a source, beyond its being valid."""
        form, c = self._scheme.source, "c.1" if self._scheme.source._weighs_ties else "c"
        weight = "0 ≤ {}" if self._scheme.multiplies else "{} = 1"
        if not self._is_of_clauses:
            said = [f"∀ e ∈ I.edges, {weight.format('e.weight')}"] * form._weighs_ties
            return said + [f"∀ v ∈ I.vertices, {weight.format('v.2')}"] * form._weighs_sites
        said = [f"∀ c ∈ I.clauses, {weight.format('c.2')}"] * form._weighs_ties
        said += [f"∀ c ∈ I.clauses, {self._least} ≤ {c}.length"] * bool(self._least)
        return said + [f"∀ c ∈ I.clauses, ∀ l ∈ {c}, l.isPositive"] * self._is_monotone

    def _signs(self, kind: Any) -> list[bool]:
        return [*kind] if isinstance(kind, tuple) else [True, True]

    def _gadget_name(self, kind: Any) -> str:
        signs = "".join("p" if sign else "n" for sign in kind) if self._is_of_clauses else ""
        return f"{self._scheme.source.tie_word}{'_' * bool(signs)}{signs}"

    def construction(self) -> str:
        scheme, tables, name = self._scheme, self._tables, self.name
        gadgets = [
            ("shared", scheme.shared, tables.shared_budget, ()),
            ("site", scheme.site, tables.site_budget, ()),
            *(
                (self._gadget_name(kind), template, tables.budgets[kind], scheme.slots[kind])
                for kind, template in scheme.ties.items()
            ),
        ]
        fields = {
            "shared": f"{name}.shared",
            "site": f"{name}.site",
            "ties": [(self._signs(k), f"{name}.{self._gadget_name(k)}") for k in scheme.ties],
            "pinned": [scheme.shared.own.index(each) for each in scheme.pinned],
            "scale": tables.scale or 1,
            "sourceSign": self.source.sign,
            "targetSign": self.target.sign,
        }
        start = f"I.toRecord{'.withoutRepeats' * self._drops_repeats}.toNet"
        glued = f"{name}.scheme.glue {start}{'.withoutUnused' * scheme.skips_unused}"
        head = f"def {name}.reduce (I : {self.source.name} V) : {self.target.name} (Name V)"
        body = f".ofRecord ({glued}).to{self.target.record}{'.merged' * self._merges}"
        return "\n\n".join(
            [
                *(self._gadget(*each) for each in gadgets),
                record(f"def {name}.scheme : Scheme", fields),
                f"{head} :=\n  {body}",
            ]
        )

    def _gadget(self, name: str, template: Template, budget: int, slots: Sequence[str]) -> str:
        scheme = self._scheme

        def coded(ref: Ref) -> str:
            if ref.owner == OWN or template is scheme.shared:
                return f".own {template.own.index(ref.name)}"
            if ref.owner == SHARED:
                return f".shared {scheme.shared.own.index(ref.name)}"
            return f".port {ref.owner} {scheme.site.own.index(ref.name)}"

        lines = []
        for tie in template.ties:
            weight = 1 if isinstance(tie.kind, tuple) else tie.kind
            held = f"⟨{term([*map(coded, tie.scope)])}, {term(self._signs(tie.kind))}, {weight}⟩,"
            names = (f"{slots[r.owner]}.{r.name}" if r.owner >= 0 else r.name for r in tie.scope)
            lines.append(f"\n    {held}  -- {scheme.target.write([tie._replace(scope=(*names,))])}")
        fields = {
            "own": [(n, template.weights.get(each, 1)) for n, each in enumerate(template.own)],
            "ties": f"[{''.join(lines)}\n  ]" if lines else [],
            "budget": budget,
        }
        said = comment(f"Its own sites, from 0: {' '.join(template.own)}") + "\n"
        return said * bool(template.own) + record(f"def {self.name}.{name} : Gadget", fields)

    def tables(self) -> str:
        scheme, tables, code = self._scheme, self._tables, self._code
        source, shared, site = scheme.source, scheme.shared, scheme.site

        def values(template: Template, given: Values) -> list[int]:
            owner = SHARED if template is shared else OWN
            return [int(given[Ref(owner, name)]) for name in template.own]

        def order(template: Template, refs: Sequence[Ref]) -> list[int]:
            return [template.own.index(ref.name) for ref in refs]

        fields: Mapping[str, Any] = {
            "toScheme": f"{self.name}.scheme",
            "S": f"{self.source.name}.form.toForm",
            "T": f"{self.target.name}.form.toForm",
            "sharedPorts": [*map(shared.own.index, scheme.shared_ports)],
            "sitePorts": [*map(site.own.index, scheme.ports)],
            "reading": [
                ([*map(int, (*row, *state.row))], int(state.meaning))
                for row, states in tables.states.items()
                for state in states
                if state.meaning not in (None, self._theorem.default)
            ],
            "default": int(self._theorem.default),
            "sharedValues": values(shared, code.shared_values()),
            "siteValues": [values(site, code.site_values(each)) for each in source.values],
            "tieValues": [
                (
                    (self._signs(kind), [*map(int, row)]),
                    values(template, code.tie_values(kind, row)),
                )
                for kind, template in scheme.ties.items()
                for row in (source.tie_costs(kind) if template.own else ())
            ],
            "sharedOrder": order(shared, tables.of_shared.order),
            "siteOrder": order(site, tables.of_site.order),
            "tieOrders": [
                (self._signs(kind), order(template, tables.of_tie[kind].order))
                for kind, template in scheme.ties.items()
            ],
            "excuse": self._excuse(),
            "leansOnTies": scheme.skips_unused,
        }
        return "\n\n".join([record(f"def {self.name}.rule : Rule", fields), *self._checks()])

    def _excuse(self) -> str:
        if repair := self._theorem.repair:
            return f".repair {int(repair.value)} {repair.price}"
        return ".noSlack" if self.target.sign and not self.source.sign else ".impossible"

    def _checks(self) -> Iterator[str]:
        name, proof = self.name, ":= by\n  constructor <;> decide +kernel"
        yield f"theorem {name}.holds : {name}.rule.Holds {proof}"
        for kind in self._scheme.ties:
            holds = f"{name}.rule.TieHolds {term(self._signs(kind))}"
            yield f"theorem {name}.{self._gadget_name(kind)}_holds : {holds} {proof}"

    def proof(self) -> str:
        name, source, target = self.name, self.source.name, self.target.name
        assumed = self.assumed()
        parts = [f"assumed{n}" for n in range(len(assumed))]
        glue = "glue_used_correct" if self._scheme.skips_unused else "glue_correct"
        built = "built_merged" if self._merges else "built"
        lines = [
            f"theorem {name}.correct (I : {source} V) (valid : I.Valid)"
            + " (assumed : I.Assumed)" * bool(assumed)
            + f" :\n    ({name}.reduce I).Valid ∧ (I.Yes ↔ ({name}.reduce I).Yes) := by",
            *([f"obtain ⟨{', '.join(parts)}⟩ := assumed"] if len(parts) > 1 else []),
            *(["have assumed0 := assumed"] if len(parts) == 1 else []),
            f"rw [{source}.toRecord_yes valid]",
            f"replace valid := {source}.toRecord_valid valid",
            *(self._admits_clauses if self._is_of_clauses else self._admits_edges)(iter(parts)),
            f"obtain ⟨glued, same⟩ := Rule.{glue} {name}.holds admits (by decide)",
            f"obtain ⟨made, kept⟩ := {self.target.record}Form.{built} (F := {target}.form) glued"
            + " (by decide)" * self._merges,
            f"exact ⟨({target}.ofRecord_yes made).1, "
            + f"same.trans (kept.trans ({target}.ofRecord_yes made).2.symm)⟩",
        ]
        return "\n  ".join(lines)

    def _carried(self, is_weighted: bool, assumed: Iterator[str]) -> str:
        if not is_weighted:
            return "List.forall_mem_map.2 fun _ _ => .inl rfl"
        if self._scheme.multiplies:
            return f"fun a h => .inr ⟨{next(assumed)} a h, by decide⟩"
        return f"fun a h => .inl ({next(assumed)} a h)"

    def _admits_edges(self, assumed: Iterator[str]) -> Iterator[str]:
        form, name = self._scheme.source, self.name
        edges, vertices = (
            self._carried(w, assumed) for w in (form._weighs_ties, form._weighs_sites)
        )
        yield (
            f"have admits := Rule.admits_graph (R := {name}.rule) (G := I.toRecord)\n    "
            f"(GraphForm.valid_toNet valid) {name}.edge_holds\n    ({edges})\n    ({vertices})"
        )

    def _admits_clauses(self, assumed: Iterator[str]) -> Iterator[str]:
        name, is_weighted = self.name, self._scheme.source._weighs_ties
        yield (
            f"have weights : ∀ c ∈ I.toRecord.clauses, {name}.rule.Carries "
            f"{name}.rule.S.weighsTies c.2 :=\n    {self._carried(is_weighted, assumed)}"
        )
        long = f"{next(assumed)} c h" if self._least else "Nat.zero_le _"
        positive = f"fun _ => {next(assumed)} c h" if self._is_monotone else "nofun"
        each = f"{'List.forall_mem_map.2 ' * (not is_weighted)}fun c h => ⟨{long}, {positive}⟩"
        yield f"have fits : I.toRecord.Fits {self._least} {term(self._is_monotone)} :=\n    {each}"
        if self._drops_repeats:
            yield "obtain ⟨valid, once⟩ := FormulaForm.without_repeats valid (by decide +kernel)"
            yield "rw [once]"
            yield "replace fits := fits.withoutRepeats"
        weights = "(List.forall_mem_map.2 weights)" if self._drops_repeats else "weights"
        every = (f"{name}.{self._gadget_name(kind)}_holds" for kind in self._scheme.ties)
        yield f"have ties : AllOf {name}.rule.TieHolds ({name}.rule.ties.map (·.1)) :="
        yield "  ⟨" + ",\n      ".join([*every, "trivial⟩"])
        yield (
            f"have admits := Rule.admits_formula (R := {name}.rule) rfl valid fits ties.forall\n"
            f"    (by decide +kernel) {weights}"
        )
