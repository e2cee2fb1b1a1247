"""Each gadget's least cost for every state of its ports, and the budgets that follow."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from flowrobust.base.errors import InputError, quote
from flowrobust.base.limits import Limit
from reductions.core import faults
from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Cost, Network, Row, Values
from reductions.gadgets.gluing.scheme import Scheme
from reductions.gadgets.gluing.templates import OWN, SHARED, Ref, Template

_ROWS = Limit(500_000, "rows")


class State(NamedTuple):
    """The values at a variable's or a vertex's ports. They may have no `meaning`."""

    row: Row
    cost: int
    meaning: Any


class Case(NamedTuple):
    """One row of a clause's or an edge's table."""

    shared: Row
    states: tuple[State, ...]
    cost: Cost


class Tables:
    """Only states that extend are listed.

    The target's bound is `scale` times the source's, plus a budget for each part.
    """

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.of_shared, self.of_site = self.eliminated(scheme.shared), self.eliminated(scheme.site)
        self.of_tie = {kind: self.eliminated(each) for kind, each in scheme.ties.items()}
        costs = {r: self.of_shared.cost(self.at(r)) for r in self._rows(scheme.shared_ports, 1)}
        self.shared = {row: cost for row, cost in costs.items() if cost is not None}
        self.states = {row: [*self._states(row)] for row in self.shared}
        self.cases = {kind: [*self._cases(kind)] for kind in scheme.ties}
        self.shared_budget = min(self.shared.values(), default=0)
        self.cheapest = [row for row, cost in self.shared.items() if cost == self.shared_budget]
        meant = [s for row in self.cheapest for s in self.states[row] if s.meaning is not None]
        self.scale = self._scale(meant) if scheme.source.counts else 0
        self.site_budget = min((self.net(state, state.meaning) for state in meant), default=0)
        self.budgets = {kind: self._budget(kind) for kind in scheme.ties}

    def eliminated(self, template: Template, served: Sequence[Ref] = ()) -> Elimination:
        """It must serve the vertices that no other gadget can, and these too."""
        scheme, is_shared = self.scheme, template is self.scheme.shared
        ports = (
            scheme.shared_ports if is_shared else scheme.ports if template is scheme.site else ()
        )
        own = {name: Ref(SHARED if is_shared else OWN, name) for name in template.own}
        network = Network((), template.ties, pinned=[own[n] for n in scheme.pinned if is_shared])
        opened = scheme.open_names(template)
        inner = [ref for name, ref in own.items() if name not in opened]
        return Elimination(
            scheme.target,
            [*template.ties, *scheme.target._demands(network, [*inner, *served])],
            [ref for name, ref in own.items() if name not in ports],
            own.values(),
            {own[name]: weight for name, weight in template.weights.items()},
        )

    def _rows(self, names: Sequence[str], times: int) -> Iterator[Row]:
        values = self.scheme.target.values
        _ROWS.enforce(times * len(values) ** len(names), f"a table on {len(names)} ports")
        return product(values, repeat=len(names))

    def at(self, shared: Row, *, own: Row = (), places: Sequence[Row] = ()) -> Values:
        """The values of the ports, as the templates refer to them."""
        names, ports = self.scheme.shared_ports, self.scheme.ports
        values = {Ref(SHARED, name): value for name, value in zip(names, shared, strict=True)}
        for owner, row in ((OWN, own), *enumerate(places)):
            values |= {Ref(owner, name): value for name, value in zip(ports, row, strict=False)}
        return values

    def _states(self, shared: Row) -> Iterator[State]:
        for row in self._rows(self.scheme.ports, len(self.shared)):
            values = self.at(shared, own=row)
            if (cost := self.of_site.cost(values)) is not None:
                yield State(row, cost, self._meaning({r.name: v for r, v in values.items()}))

    def _meaning(self, values: Mapping[str, Any]) -> Any:
        scheme = self.scheme
        if scheme.means is None:
            return _usual_meaning(values, values[scheme.ports[0]], scheme)
        try:
            meant = scheme.means(values)
        except Exception as error:
            sees = f"it sees the values of {', '.join(values)}"
            raise InputError(f"means raised {faults.describe(error)}; {sees}") from None
        if meant is not None and meant not in scheme.source.values:
            raise InputError(f"means gave {quote(meant)}, which is no value of the source")
        return next((value for value in scheme.source.values if value == meant), None)

    def _cases(self, kind: Any) -> Iterator[Case]:
        arity = self.scheme.source.arity(kind)
        _ROWS.enforce(sum(len(each) ** arity for each in self.states.values()), "a gadget's table")
        for shared, every in self.states.items():
            for states in product(every, repeat=arity):
                values = self.at(shared, places=[state.row for state in states])
                yield Case(shared, states, self.of_tie[kind].cost(values))

    def net(self, state: State, meaning: Any) -> int:
        """A state's cost, less what the source pays for that value."""
        return state.cost - self.scale * self.scheme.source.site_cost(meaning)

    def is_tight(self, state: State) -> bool:
        return state.meaning is not None and self.net(state, state.meaning) == self.site_budget

    def _scale(self, meant: Sequence[State]) -> int:
        """What the target pays for each unit that the source pays, where that is seen."""
        source = self.scheme.source
        series = [[(source.site_cost(state.meaning), state.cost) for state in meant]]
        least = min((state.cost for state in meant), default=0)
        for kind, cases in self.cases.items():
            allowed = source.tie_costs(kind)
            series.append(
                [
                    (allowed[row], case.cost)
                    for case in cases
                    if (row := tuple(state.meaning for state in case.states)) in allowed
                    and case.cost is not None
                    and all(state.cost == least for state in case.states)
                ]
            )
        for pairs in series:
            cheapest = dict(sorted(pairs, reverse=True))
            if len(cheapest) > 1:
                low, high = min(cheapest), max(cheapest)
                return max(1, (cheapest[high] - cheapest[low]) // (high - low))
        return 1

    def _budget(self, kind: Any) -> int:
        allowed = self.scheme.source.tie_costs(kind)
        paid = [
            (tuple(state.meaning for state in case.states), case.cost)
            for case in self.cases[kind]
            if case.cost is not None
            and case.shared in self.cheapest
            and all(map(self.is_tight, case.states))
        ]
        if allowed or not self.scheme.target.counts:
            return min((c - self.scale * allowed[r] for r, c in paid if r in allowed), default=0)
        # What nothing satisfies, such as an empty clause, gets a budget that cannot be met.
        return min((cost for _, cost in paid), default=1) - 1


def _usual_meaning(values: Mapping[str, Any], port: Any, scheme: Scheme) -> Any:
    marks = [name for name in "TF" if name in scheme.shared_ports]
    if not marks or getattr(scheme.source, "colours", None):
        return next((value for value in scheme.source.values if value == port), None)
    if len(marks) == 1:
        return (port == values[marks[0]]) == (marks == ["T"])
    return True if port == values["T"] else False if port == values["F"] else None
