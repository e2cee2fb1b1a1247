"""A gadget with every name resolved: its own, the shared part's, or a port of another gadget."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from flowrobust.base.errors import InputError, quote, unknown_name
from reductions.gadgets.forms.form import Form, Tie
from reductions.gadgets.gluing.gadget import Gadget

OWN, SHARED = -1, -2
_COPY, _ENDS = ("#", "-#"), ("#1", "#2")


class Ref(NamedTuple):
    """`owner` is OWN, SHARED, or the place in the clause or the edge, from 0."""

    owner: int
    name: str


class Template(NamedTuple):
    family: str
    own: Sequence[str]
    ties: Sequence[Tie]
    labels: Mapping[str, tuple[Hashable, ...]]
    weights: Mapping[str, int]

    def names_of(self, *owners: int) -> list[str]:
        refs = (ref for tie in self.ties for ref in tie.scope)
        return [*dict.fromkeys(ref.name for ref in refs if ref.owner in owners)]

    def label(self, name: str, copy: Any) -> Hashable:
        if name not in self.labels:
            return self.family, copy, name

        def filled(part: Any) -> Any:
            if part in _ENDS and isinstance(copy, tuple):
                return copy[_ENDS.index(part)]
            return copy if part == "#" else -copy if part == "-#" else part

        return tuple(map(filled, self.labels[name]))


def negation(name: str) -> str:
    return name[1:] if name.startswith("~") else f"~{name}"


def alone(gadget: Gadget, family: str, form: Form, shared: Collection[str] | None) -> Template:
    """The shared part itself, if `shared` is None, or the gadget of a variable or a vertex."""
    names, ties, _, weights, *_ = form.read(gadget.body)
    if taken := [name for name in gadget.ports if name in (shared or ())]:
        raise InputError(f"the port {taken[0]} is a name of the shared part")
    own = [name for name in dict.fromkeys([*gadget.ports, *names]) if name not in (shared or ())]
    if odd := [n for n in own if "." in n or (form.site_word == "variable" and "~" in n)]:
        raise InputError(f"{quote(odd[0])} cannot be a name here")
    owner = dict.fromkeys(own, SHARED if shared is None else OWN)
    refs = [Tie(tuple(Ref(owner.get(n, SHARED), n) for n in scope), kind) for scope, kind in ties]
    return Template(gadget.family or family, own, refs, gadget.labels, _of_its_own(weights, own))


def attached(
    gadget: Gadget,
    family: str,
    form: Form,
    signs: Sequence[bool],
    site: Template,
    shared: Collection[str],
) -> Template:
    """The gadget of an edge, or of a clause with these signs, which may have fewer than it."""
    names, ties, _, weights, *_ = form.read(gadget.body)
    if taken := [name for name in gadget.ports if name in shared]:
        raise InputError(f"the port {taken[0]} is a name of the shared part")
    negates = form.site_word == "variable"

    def resolved(text: str) -> tuple[Ref, bool]:
        """With whether a formula's literal keeps its sign."""
        port, _, inner = text.removeprefix("~").partition(".")
        if port not in gadget.ports:
            if inner:
                raise InputError(unknown_name("port", port, gadget.ports))
            return Ref(SHARED if text in shared else OWN, text), True
        place, is_plain = gadget.ports.index(port), not text.startswith("~")
        if place >= len(signs) and gadget.fill is not None:
            name = gadget.fill if is_plain else negation(gadget.fill)
            if inner or (name.removeprefix("~") if negates else name) not in shared:
                raise InputError(f"{text} cannot be filled: the shared part has no {name}")
            is_negated = negates and name.startswith("~")
            return Ref(SHARED, name[is_negated:]), not is_negated
        place = min(place, len(signs) - 1)
        name, is_plain = inner or site.own[0], is_plain == signs[place]
        name = name if is_plain or negates else negation(name)
        if name not in site.own:
            raise InputError(f"{text} needs {name} in the {site.family} gadget, which lacks it")
        return Ref(place, name), is_plain

    found = {name: resolved(name) for name in names}
    refs = [
        Tie(
            tuple(found[name][0] for name in scope),
            tuple(s == found[n][1] for n, s in zip(scope, kind, strict=True)) if negates else kind,
        )
        for scope, kind in ties
    ]
    own = [ref.name for ref, _ in found.values() if ref.owner == OWN]
    return Template(gadget.family or family, own, refs, gadget.labels, _of_its_own(weights, own))


def _of_its_own(weights: Mapping[str, int], own: Sequence[str]) -> Mapping[str, int]:
    if foreign := [name for name in weights if name not in own]:
        raise InputError(f"{foreign[0]} belongs to another gadget, which gives it its weight")
    return weights


def require_distinct_labels(site: Template, ties: Sequence[Template], are_numbered: bool) -> None:
    """Two vertices with one label would be glued, and the tables would not know."""
    holes = _COPY if are_numbered else (*_COPY, *_ENDS)

    def patterns(template: Template) -> list[tuple[Hashable, ...]]:
        ways = [["#"], ["-#"]] if are_numbered else [["#"], *[[*_ENDS]] * (template is not site)]
        for name, pattern in template.labels.items():
            if not isinstance(pattern, tuple) or [p for p in pattern if p in holes] not in ways:
                due = " or ".join(" and ".join(map(repr, way)) for way in ways)
                raise InputError(f"the label of {name} must be a tuple with one {due}")
        return [template.labels.get(n, (template.family, "#", n)) for n in template.own]

    def may_meet(a: Hashable, b: Hashable) -> bool:
        if not are_numbered:
            # A vertex may have any name.
            return a == b or a in holes or b in holes
        is_one_hole = (a in holes) != (b in holes)
        return a == b or (is_one_hole and not isinstance(b if a in holes else a, str))

    def may_be_equal(one: tuple[Hashable, ...], other: tuple[Hashable, ...]) -> bool:
        return len(one) == len(other) and all(map(may_meet, one, other))

    # Clauses of different kinds have different numbers, so they may share a pattern.
    every = [*patterns(site), *dict.fromkeys(p for tie in ties for p in patterns(tie))]
    for group in (every, *map(patterns, ties)):
        for one, other in combinations(group, 2):
            if may_be_equal(one, other):
                raise InputError(f"the labels {one} and {other} can be equal")
