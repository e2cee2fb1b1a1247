"""A rule's tables in words, each with its titles as the first row. The rule may be wrong."""

from typing import Any

from reductions.gadgets.forms.form import Row
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs.wording import count_in, count_title, state_in, value_in

Table = list[list[str]]


def of_shared(theorem: Theorem) -> Table:
    target = theorem.scheme.target
    table = [[*theorem.scheme.shared_ports, count_title(target)]]
    for row, cost in theorem.tables.shared.items():
        table.append([*(value_in(target, value) for value in row), count_in(target, cost)])
    return table


def readings(theorem: Theorem) -> Table:
    """Beside each row of `of_shared`, the states of a site's ports that mean each value."""
    source, target = theorem.scheme.source, theorem.scheme.target
    table = [[f"means {value_in(source, value)}" for value in source.values]]
    for states in theorem.tables.states.values():
        spelt = [(s.meaning, " ".join(value_in(target, v) for v in s.row)) for s in states]
        table.append([", ".join(w for m, w in spelt if m == v) or "none" for v in source.values])
    return table


def of_site(theorem: Theorem) -> Table:
    source, target, code = theorem.scheme.source, theorem.scheme.target, theorem.code
    table = [[*theorem.scheme.ports, "means", count_title(target), *["standard"] * bool(code)]]
    for state in theorem.tables.states.get(_shared(theorem), ()):
        table.append([value_in(target, value) for value in state.row])
        table[-1] += value_in(source, state.meaning), count_in(target, state.cost)
        table[-1] += ["yes" if state in code.states.values() else "no"] if code else []
    return table


def of_tie(theorem: Theorem, kind: Any) -> Table:
    scheme, shared = theorem.scheme, _shared(theorem)
    source, target, allowed = scheme.source, scheme.target, scheme.source.tie_costs(kind)
    counted = is_counted(theorem, kind)
    table = [[*scheme.slots[kind], "the source counts" if counted else "allowed"]]
    table[0].append(count_title(target))
    with_ports = len(theorem.tables.states.get(shared, ())) > len(source.values)
    for case in (each for each in theorem.tables.cases[kind] if each.shared == shared):
        paid = allowed.get(tuple(map(theorem.read, case.states)))
        said = count_in(source, paid) if counted else "no" if paid is None else "yes"
        states = (state_in(scheme, state, with_ports) for state in case.states)
        table.append([*states, said, count_in(target, case.cost)])
    return table


def is_counted(theorem: Theorem, kind: Any) -> bool:
    """Whether the source counts something at the ties of this width."""
    source = theorem.scheme.source
    alike = (each for each in theorem.scheme.ties if source.arity(each) == source.arity(kind))
    return any(cost for each in alike for cost in source.tie_costs(each).values())


def _shared(theorem: Theorem) -> Row:
    """The state of the shared part that the other tables are shown for."""
    return theorem.code.shared if theorem.code else next(iter(theorem.tables.cheapest), ())
