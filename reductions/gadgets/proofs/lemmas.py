"""The lemmas of a proved rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from reductions.gadgets.forms.form import Form, Network
from reductions.gadgets.gluing.templates import Template
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs import rows, wording
from reductions.gadgets.proofs.wording import budget_in, count_in, value_in

_MOST_ROWS = 32


@dataclass(frozen=True)
class Lemma:
    """A statement about one gadget, and the table that shows it."""

    title: str
    statement: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    gadget: str = ""
    _drawn: tuple[Form, Network, Sequence[str]] | None = field(default=None, repr=False)
    _without_the_gadget: str = field(default="", repr=False)

    def to_data(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}


class Writer:
    def __init__(self, theorem: Theorem) -> None:
        assert theorem.code
        self.theorem, self.tables, self.code = theorem, theorem.tables, theorem.code
        self.scheme = theorem.scheme
        self.source, self.target = self.scheme.source, self.scheme.target
        self.no_better = "at least" if self.target.counts == "cost" else "at most"

    def lemmas(self) -> Iterator[Lemma]:
        if self.scheme.shared.own:
            yield self._of_shared()
        yield self._of_site()
        by_width: dict[int, list[Any]] = {}
        for kind in self.scheme.ties:
            by_width.setdefault(self.source.arity(kind), []).append(kind)
        yield from map(self._of_ties, by_width.values())

    def _lemma(
        self,
        title: str,
        template: Template,
        slots: Sequence[str],
        says: str,
        table: list[list[str]],
    ) -> Lemma:
        network, ports = wording.spelt(self.scheme, template, slots)
        alone = [n for n in network.sites if all(n not in tie.scope for tie in network.ties)]
        weights = (f"{name}:{weight}" for name, weight in network.site_weights.items())
        gadget = " ".join([self.target.write(network.ties), *weights]).strip()
        parts = [
            *[gadget] * bool(gadget),
            *(f"the {self.target.site_word} {n} alone" for n in alone),
        ]
        if len(table) > _MOST_ROWS + 1:
            says += f" The first {_MOST_ROWS} of {len(table) - 1:,} rows are shown."
        if helpers := [name for name in network.sites if name not in ports]:
            says = f"Its helper{'s are' if helpers[1:] else ' is'} {', '.join(helpers)}. {says}"
        statement = f"It is {', and '.join(parts) or 'empty'}. {says}"
        drawn = self.target, network, ports
        return Lemma(title, statement, table[0], table[1 : _MOST_ROWS + 1], gadget, drawn, says)

    def _of_shared(self) -> Lemma:
        names, target, tables = self.scheme.shared_ports, self.target, self.tables
        table = rows.of_shared(self.theorem)
        says = "Its solutions are these."
        if target.counts:
            says += f" Its {target.counts} is {self.no_better} {self._count(tables.shared_budget)}."
        fixed = wording.setting(target, names, self.code.shared)
        says += f" The tables below have {fixed}; their lemmas are checked for every solution."
        if not wording.has_one_reading(tables):
            ports, site = " ".join(self.scheme.ports), self.source.site_word
            says += f" The last columns say which states of a {site}'s ports ({ports}) mean what."
            table = [[*a, *b] for a, b in zip(table, rows.readings(self.theorem), strict=True)]
        return self._lemma("The shared part", self.scheme.shared, (), says, table)

    def _of_site(self) -> Lemma:
        source, target = self.source, self.target
        table = rows.of_site(self.theorem)
        says = "Its ports can have these states. Each value of the source has a standard one."
        if target.counts:
            due = budget_in(
                self.tables, self.tables.site_budget, any(map(source.site_cost, source.values))
            )
            says += (
                f" Its {target.counts} is {self.no_better} {due}. The standard states reach that."
            )
        if any(state.meaning is None for each in self.tables.states.values() for state in each):
            default = value_in(source, self.theorem.default)
            says += f" A state that means none is read as {default}."
        for value, names in self.code.in_need.items():
            says += bool(names) * (
                f" In the standard state of {value_in(source, value)!r}, this gadget does not "
                f"serve {' or '.join(names)}. But the {source.site_word} lies in some "
                f"{source.tie_word}, whose gadget does so on each allowed row at no extra charge."
            )
        title = f"The gadget of a {source.site_word}"
        return self._lemma(title, self.scheme.site, (), says, table)

    def _of_ties(self, kinds: list[Any]) -> Lemma:
        scheme, kind = self.scheme, kinds[0]
        table, slots = rows.of_tie(self.theorem, kind), scheme.slots[kind]
        says = self._about_ties(kind, rows.is_counted(self.theorem, kind))
        if len(kinds) > 1:
            budgets = {self.tables.budgets[each] for each in kinds}
            own = ", each with its own budget" * (len(budgets) > 1)
            says += f" The same is checked for the other signs{own}."
        title = f"The gadget of {wording.kind_in(scheme, kind)}"
        return self._lemma(title, scheme.ties[kind], slots, says, table)

    def _about_ties(self, kind: Any, counted: bool) -> str:
        source, target, budget = self.source, self.target, self.tables.budgets[kind]
        holds = f"the {source.tie_word} {source.words}"
        if not source.tie_costs(kind):
            beyond = f"It cannot meet its budget of {self._count(budget)}."
            return f"It is never allowed. {beyond if target.counts else 'It never extends.'}"
        if not target.counts:
            return f"It extends only where {holds}, and there it does on standard states."
        says = f"Its {target.counts} is {self.no_better} {budget_in(self.tables, budget, counted)}."
        if not source.counts:
            tight = f"Where each {source.site_word} gadget meets its budget"
            says += f" {tight}, it reaches that only if {holds}."
            return f"{says} On standard states it then does."
        says += " Each allowed row reaches that on standard states."
        if not source.allowed:
            return says
        if not (repair := self.theorem.repair):
            return f"{says} No other row extends."
        worst = self._count(budget + self.tables.scale * repair.price)
        return f"{says} On any other it is {self.no_better} {worst}."

    def _count(self, cost: int) -> str:
        return count_in(self.target, cost)
