"""Names for the values, the ports and the rows of a rule's tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from reductions.gadgets.forms.form import Cost, Form, Network, Row, Tie
from reductions.gadgets.gluing.scheme import Scheme
from reductions.gadgets.gluing.tables import State, Tables
from reductions.gadgets.gluing.templates import Ref, Template, negation
from reductions.gadgets.gluing.theorem import Gap, Theorem


def value_in(form: Form, value: Any) -> str:
    if value is None:
        return "none"
    if form.site_word == "variable":
        return "true" if value else "false"
    return str(value) if getattr(form, "colours", None) else "in" if value else "out"


def count_in(form: Form, cost: Cost) -> str:
    if not form.counts:
        return "no" if cost is None else "yes"
    return "none" if cost is None else str(form.sign * cost)


def budget_in(tables: Tables, budget: int, is_counted: bool) -> str:
    """`is_counted` says that the source counts something at this part too."""
    source, target = tables.scheme.source, tables.scheme.target
    times = tables.scale * source.sign * target.sign
    more = f" {'plus' if times > 0 else 'minus'} {f'{abs(times)} times ' * (abs(times) > 1)}"
    words = count_in(target, budget) + f"{more}what the source counts there" * is_counted
    return words.removeprefix("0 plus ")


def count_title(form: Form) -> str:
    return {"cost": "least cost", "gain": "most gain", None: "extends"}[form.counts]


def setting(form: Form, names: Sequence[str], row: Row) -> str:
    return ", ".join(f"{n} = {value_in(form, v)}" for n, v in zip(names, row, strict=True))


def state_in(scheme: Scheme, state: State, with_ports: bool) -> str:
    meaning = value_in(scheme.source, state.meaning)
    ports = " ".join(value_in(scheme.target, value) for value in state.row)
    return f"{meaning} ({ports})" if with_ports else meaning


def has_one_reading(tables: Tables) -> bool:
    """Whether a state of the ports means the same for each solution of the shared part."""
    readings = {(state.row, state.meaning) for each in tables.states.values() for state in each}
    return len(readings) == len(dict(readings))


def kind_in(scheme: Scheme, kind: Any) -> str:
    """Such as `the clause (a | ~b)`."""
    if scheme.source.tie_word == "edge":
        return "an edge"
    clause = scheme.source.write([Tie(tuple(scheme.slots[kind]), kind)])
    return f"a clause {clause}" if kind else "an empty clause"


def spelt(
    scheme: Scheme, template: Template, slots: Sequence[str] = ()
) -> tuple[Network, list[str]]:
    """A template over its author's names, and which of them are not its helpers."""

    def name(ref: Ref) -> str:
        if ref.owner < 0:
            return ref.name
        main, slot = scheme.ports[0], slots[ref.owner]
        short: Mapping[str, str] = {main: slot, negation(main): negation(slot)}
        is_short = ref.name in short and set(scheme.ports) <= short.keys()
        return short[ref.name] if is_short else f"{slot}.{ref.name}"

    ties = [Tie(tuple(map(name, scope)), kind) for scope, kind in template.ties]
    names = [*dict.fromkeys([*(n for tie in ties for n in tie.scope), *template.own])]
    own_ports = scheme.shared_ports if template is scheme.shared else ()
    own_ports = scheme.ports if template is scheme.site else own_ports
    return Network(names, ties, site_weights=template.weights), [
        n for n in names if n in own_ports or n not in template.own
    ]


def row_of(theorem: Theorem, gap: Gap) -> str:
    """The condition that fails."""
    scheme, source, target = theorem.scheme, theorem.scheme.source, theorem.scheme.target
    if gap.fault == "merges":
        family, edge = gap.detail
        ends = " and ".join(ref.name for ref in edge)
        return (
            f"in the {family} gadget, the edge of {ends} can fall on another, and count only once"
        )
    if gap.fault == "in need" and not gap.case:
        return (
            f"the shared part leaves {gap.detail} in need, and no other gadget is sure to be there"
        )
    if not gap.case:
        if gap.fault == "no shared state":
            return "the shared part has no solution; a name that is merely there goes in ports="
        wanted = value_in(source, gap.detail)
        return f"no best state of the {source.site_word} gadget means {wanted}"
    shared, states, cost = gap.case
    if gap.kind is None:
        where = f"the {source.site_word} gadget with {setting(target, scheme.ports, states[0].row)}"
    else:
        is_plain = len(theorem.tables.states[shared]) == len(source.values)
        values = (state_in(scheme, state, not is_plain) for state in states)
        pairs = zip(scheme.slots[gap.kind], values, strict=True)
        where = kind_in(scheme, gap.kind) + " with " * bool(states)
        where += ", ".join(f"{name} = {value}" for name, value in pairs)
    if gap.fault == "in need":
        cause = f"{where} leaves {gap.detail} in need, though it may have no {source.tie_word}"
        return f"{cause}; skips_unused = True leaves such a {source.site_word} out"
    if cost is None:
        return f"{where} does not extend, but must"
    if gap.detail is None or not target.counts:
        return f"{where} extends, but must not"
    side = "most" if (gap.fault == "too dear") == (target.counts == "cost") else "least"
    due = f"at {side} {count_in(target, gap.detail)}"
    return f"{where} has the {target.counts} {count_in(target, cost)}, but must have {due}"
