"""The conditions of the gluing theorem, checked row by row. docs/gadgets.md has its proof."""

from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import Any, Literal, NamedTuple

from reductions.gadgets.forms.form import Row
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.gadgets.gluing.encoding import Code
from reductions.gadgets.gluing.tables import Case, State, Tables
from reductions.gadgets.gluing.templates import OWN, SHARED, Template

_MOST_CODES = 2_000
# The code that gets furthest is likely the one that was meant.
_FURTHER = ("no state", "in need", "too dear")


class Gap(NamedTuple):
    """A condition that fails. `kind` is None if it is not about a clause or an edge."""

    fault: Literal["no shared state", "no state", "too dear", "too cheap", "merges", "in need"]
    kind: Any = None
    case: Case | None = None
    detail: Any = None


class Repair(NamedTuple):
    """A value that makes every tie at its site allowed, and the most that a change to it costs."""

    value: Any
    price: int


class Theorem:
    """The forward map needs `code`. The backward map is right if nothing is `unsound`."""

    def __init__(self, tables: Tables) -> None:
        self.tables, self.scheme = tables, tables.scheme
        self.repair = self._repair()
        self.code, self.incomplete = self._completeness()
        tried = [(value, next(self._cheats(value), None)) for value in self.scheme.source.values]
        self.default, self.unsound = next((each for each in tried if not each[1]), tried[0])
        if merging := next(self._merges(), None):
            self.incomplete, self.unsound = self.incomplete or merging, self.unsound or merging

    @property
    def gap(self) -> Gap | None:
        return self.incomplete or self.unsound

    def read(self, state: State) -> Any:
        return self.default if state.meaning is None else state.meaning

    def _completeness(self) -> tuple[Code | None, Gap | None]:
        tables, values = self.tables, self.scheme.source.values
        first: Gap | None = None
        for shared in tables.cheapest:
            tight = [state for state in tables.states[shared] if tables.is_tight(state)]
            options = {value: [s for s in tight if s.meaning == value] for value in values}
            if missing := [value for value in values if not options[value]]:
                first = first or Gap("no state", detail=missing[0])
            for states in islice(product(*options.values()), _MOST_CODES):
                code = Code(tables, shared, dict(zip(values, states, strict=True)))
                if not (gap := next(self._overruns(code), None)):
                    return code, None
                first = max(first or gap, gap, key=lambda each: _FURTHER.index(each.fault))
        return None, first or Gap("no shared state")

    def _overruns(self, code: Code) -> Iterator[Gap]:
        tables = self.tables
        for name in code.shared_in_need:
            yield Gap("in need", detail=name)
        for value, names in code.in_need.items():
            if names and not self.scheme.skips_unused:
                state = code.states[value]
                yield Gap("in need", None, Case(code.shared, (state,), state.cost), names[0])
        for kind in self.scheme.ties:
            for row, paid in self.scheme.source.tie_costs(kind).items():
                cost, due = code.tie_cost(kind, row), tables.budgets[kind] + tables.scale * paid
                if cost is None or cost > due:
                    states = tuple(code.states[value] for value in row)
                    yield Gap("too dear", kind, Case(code.shared, states, cost), due)

    def _cheats(self, default: Any) -> Iterator[Gap]:
        """Rows on which the target pays less than it must, if a meaningless state is `default`."""
        tables = self.tables

        def read(state: State) -> Any:
            return default if state.meaning is None else state.meaning

        for shared, states in tables.states.items():
            for state in states:
                if (net := tables.net(state, read(state))) < tables.site_budget:
                    due = state.cost - net + tables.site_budget
                    yield Gap("too cheap", None, Case(shared, (state,), state.cost), due)
        for kind, cases in tables.cases.items():
            for case in cases:
                if case.cost is not None:
                    due = self._least_due(kind, case, tuple(map(read, case.states)))
                    if due is None or case.cost < due:
                        yield Gap("too cheap", kind, case, due)

    def _least_due(self, kind: Any, case: Case, row: Row) -> Any:
        """None if the row must not extend at all."""
        tables, source = self.tables, self.scheme.source
        budget, paid = tables.budgets[kind], source.tie_costs(kind).get(row)
        if paid is not None:
            return budget + tables.scale * paid
        if source.counts:
            return budget + tables.scale * self.repair.price if self.repair and row else None
        # With no k there is no slack: one part above its budget already breaks the threshold.
        is_tight = all(state.cost == tables.site_budget for state in case.states)
        return budget + (is_tight and tables.shared[case.shared] == tables.shared_budget)

    def _repair(self) -> Repair | None:
        source = self.scheme.source
        tables = {kind: source.tie_costs(kind) for kind in self.scheme.ties}
        if not source.counts or any(cost for table in tables.values() for cost in table.values()):
            return None
        if source._weighs_sites and self.scheme.multiplies:
            # A heavy site would cost more to change than a tie's gadget pays.
            return None
        for value in source.values:
            if all(
                row in table
                for kind, table in tables.items()
                for row in product(source.values, repeat=source.arity(kind))
                if value in row
            ):
                least = min(map(source.site_cost, source.values))
                return Repair(value, source.site_cost(value) - least)
        return None

    def _merges(self) -> Iterator[Gap]:
        """Edges that can fall together, where the one edge that is left would count only once."""
        scheme = self.scheme
        if not (isinstance(scheme.target, OnGraphs) and scheme.target.merging_matters):
            return
        parts = [(SHARED, scheme.shared), (OWN, scheme.site)]
        for owner, template in [*parts, *((OWN, each) for each in scheme.ties.values())]:
            if edge := _may_merge(template, owner):
                yield Gap("merges", detail=(template.family, edge))


def _may_merge(template: Template, owner: int) -> tuple[Any, ...] | None:
    def place(ref: Any) -> Any:
        # Two places of a clause or a loop may hold one variable, with either sign.
        return ref if ref.owner < 0 else ref.name.removeprefix("~")

    edges = [tie.scope for tie in template.ties]
    for edge in edges:
        if all(ref.owner != owner for ref in edge):
            return edge
    for one, other in combinations(edges, 2):
        are_one_site = len({ref.owner for ref in (*one, *other) if ref.owner >= 0}) == 1
        same = (
            set(one) == set(other) if are_one_site else {*map(place, one)} == {*map(place, other)}
        )
        if same:
            return other
    return None
