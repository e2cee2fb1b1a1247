"""How the forward map sets every gadget, for a solution of the source."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Cost, Row, Values
from reductions.gadgets.gluing.tables import State, Tables
from reductions.gadgets.gluing.templates import OWN, SHARED, Ref, Template


class Code:
    """A state of the shared ports, and a standard state for each value of the source.

    A port is *in need* if its own gadget cannot serve it at no extra cost. The gadget of every
    clause or edge at that port must then do so.
    """

    def __init__(self, tables: Tables, shared: Row, states: Mapping[Any, State]) -> None:
        self._tables, self._scheme, self.shared, self.states = tables, tables.scheme, shared, states
        self._of_ties: dict[tuple[Any, ...], Elimination] = {}

    @cached_property
    def _of_shared(self) -> tuple[Elimination, list[str]]:
        tables = self._tables
        return self._serving(self._scheme.shared, SHARED, tables.of_shared, tables.at(self.shared))

    @cached_property
    def _of_sites(self) -> dict[Any, tuple[Elimination, list[str]]]:
        site, plain = self._scheme.site, self._tables.of_site
        return {v: self._serving(site, OWN, plain, self._at_site(v)) for v in self.states}

    @property
    def shared_in_need(self) -> Sequence[str]:
        return self._of_shared[1]

    @cached_property
    def in_need(self) -> Mapping[Any, Sequence[str]]:
        return {value: names for value, (_, names) in self._of_sites.items()}

    def _serving(
        self, template: Template, owner: int, best: Elimination, ports: Values
    ) -> tuple[Elimination, list[str]]:
        """It serves one port after another, as far as that is free. The others are in need."""
        served, in_need = list[Ref](), []
        has_needs = getattr(self._scheme.target, "serves", None)
        for name in dict.fromkeys(self._scheme.open_names(template)) if has_needs else ():
            trial = self._tables.eliminated(template, [*served, Ref(owner, name)])
            if trial.cost(ports) == best.cost(ports):
                best, served = trial, [*served, Ref(owner, name)]
            else:
                in_need.append(name)
        return best, in_need

    def _at_site(self, value: Any) -> Values:
        return self._tables.at(self.shared, own=self.states[value].row)

    def _at_tie(self, row: Row) -> Values:
        return self._tables.at(self.shared, places=[self.states[value].row for value in row])

    def _of_tie(self, kind: Any, row: Row) -> Elimination:
        needy = [Ref(place, name) for place, v in enumerate(row) for name in self.in_need[v]]
        if not needy:
            return self._tables.of_tie[kind]
        if (key := (kind, *needy)) not in self._of_ties:
            self._of_ties[key] = self._tables.eliminated(self._scheme.ties[kind], needy)
        return self._of_ties[key]

    def tie_cost(self, kind: Any, row: Row) -> Cost:
        return self._of_tie(kind, row).cost(self._at_tie(row))

    def shared_values(self) -> Values:
        return self._of_shared[0].extended(self._tables.at(self.shared))

    def site_values(self, value: Any) -> Values:
        return self._of_sites[value][0].extended(self._at_site(value))

    def tie_values(self, kind: Any, row: Row) -> Values:
        return self._of_tie(kind, row).extended(self._at_tie(row))
