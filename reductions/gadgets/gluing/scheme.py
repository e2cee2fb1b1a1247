"""A rule's declaration as plain data: a template for each kind of part of the source."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from typing import Any

from flowrobust.base.errors import InputError, quote
from reductions.gadgets.forms.form import Form, Network, Tie
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.gadgets.gluing import templates
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.port_table import form_for
from reductions.gadgets.gluing.templates import Template
from reductions.reduction import assumed

_PARTS = ("variable", "clause", "vertex", "edge")
_WIDEST = 5


@dataclass(frozen=True, eq=False)
class Scheme:
    """`ties` has every kind of clause or edge that a source can have, and `notes` what we added.

    If it `multiplies`, each weight of the source multiplies all weights in that part's gadget.
    """

    source: Form
    target: Form
    shared: Template
    site: Template
    ties: Mapping[Any, Template]
    shared_ports: Sequence[str]
    ports: Sequence[str]
    slots: Mapping[Any, Sequence[str]]
    means: Callable[[Mapping[str, Any]], Any] | None
    drops_repeats: bool
    notes: Sequence[str]
    pinned: Sequence[str]
    skips_unused: bool

    @property
    def multiplies(self) -> bool:
        return (self.source._weighs_sites or self.source._weighs_ties) and self.target._can_multiply

    @property
    def restriction(self) -> str | None:
        """What a source must meet for the tables to speak of it."""
        return "whole weights of 0 or more" if self.multiplies else self.source.restriction

    def admits(self, instance: Any) -> bool:
        if not self.multiplies:
            return self.source.admits(instance)
        return all(isinstance(w, int) and w >= 0 for w in self.source.network(instance).weights())

    def open_names(self, template: Template) -> list[str]:
        """Its own names that other gadgets use too."""
        ties = self.ties.values()
        if template is self.shared:
            return [n for each in (self.site, *ties) for n in each.names_of(templates.SHARED)]
        is_site = template is self.site
        return [n for each in ties for n in each.names_of(*range(_WIDEST))] if is_site else []

    def network(self, instance: Any) -> Network:
        if not self.admits(instance):
            raise InputError(f"the gadgets are for instances with {self.restriction}")
        network = self.source.network(instance)
        if self.skips_unused:
            used = {site for tie in network.ties for site in tie.scope}
            network = network._replace(sites=[site for site in network.sites if site in used])
        if self.drops_repeats:
            network = network._replace(ties=[*map(_without_repeats, network.ties)])
        if odd := [tie for tie in network.ties if tie.kind not in self.ties]:
            raise InputError(f"no gadget is for the clause {self.source.write(odd[:1])}")
        return network


def scheme_of(rule: Any) -> Scheme:
    colours = rule.colours if isinstance(rule.colours, tuple) else (rule.colours,) * 2
    source, target = map(form_for, (rule.source, rule.target), colours)
    if source.counts and not target.counts:
        raise InputError(f"{rule.target.title} counts nothing, so the source's k has no place")
    if source._beyond_ties:
        cause = f"{rule.source.title} has {source._beyond_ties}"
        raise InputError(f"{cause}, so gadgets can end at it, but cannot start from it")
    if rule.skips_unused and min(map(source.site_cost, source.values)):
        cause = f"an unused {source.site_word} counts in {rule.source.title}"
        raise InputError(f"{cause}, so it cannot be skipped")
    words = source.site_word, source.tie_word
    if unused := [part for part in _PARTS if part not in words and getattr(rule, part)]:
        raise InputError(f"{rule.source.title} has no {unused[0]}; declare {' and '.join(words)}")
    (common,) = _gadgets(rule, "shared", Gadget())
    (single,) = _gadgets(rule, words[0], Gadget(ports="x" if words[0] == "variable" else "v"))
    with _in("shared"):
        shared = templates.alone(common, "shared", target, None)
    with _in(words[0]):
        if not single.ports:
            raise InputError("name its port, as in ports='x'")
        site = templates.alone(single, words[0], target, shared.own)
    kinds, notes, ties, slots = _kinds(rule, source), dict[str, None](), {}, {}
    with _in(words[1]):
        gadgets = _gadgets(rule, words[1], None)
        for kind, signs in kinds.items():
            gadget = _fitting(gadgets, len(signs), source, target, notes)
            ties[kind] = templates.attached(gadget, words[1], target, signs, site, shared.own)
            slots[kind] = gadget.ports[: len(signs)]
    templates.require_distinct_labels(site, [*ties.values()], isinstance(source, OnFormulas))
    touched = [n for each in (site, *ties.values()) for n in each.names_of(templates.SHARED)]
    reached = [n for each in ties.values() for n in each.names_of(*range(_WIDEST))]
    return Scheme(
        source,
        target,
        shared,
        site,
        ties,
        [name for name in shared.own if not common.ports or name in (*common.ports, *touched)],
        [name for name in site.own if name in (*single.ports, *reached)],
        slots,
        single.means,
        isinstance(source, OnFormulas) and _repeats_are_idle(source, [*kinds]),
        [*notes],
        _pinned(rule, target, shared),
        bool(rule.skips_unused),
    )


def _pinned(rule: Any, target: Form, shared: Template) -> list[str]:
    names = str(rule.pinned or "").replace(",", " ").split()
    due = len(target.values) if isinstance(target, OnGraphs) and target.pinned else 0
    if names and not due:
        raise InputError(f"{rule.target.title} pins no vertex, so leave pinned out")
    if len(names) != due or not {*names} <= {*shared.own}:
        cure = f"name {due} vertices of the shared part in pinned, with spaces between them"
        raise InputError(f"{rule.target.title} pins a vertex to each value; {cure}")
    return names


@contextmanager
def _in(part: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"in the {part} gadget: {error.cause}") from None


def _gadgets(rule: Any, part: str, default: Gadget | None) -> Sequence[Gadget]:
    given = getattr(rule, part) or default
    if given is None:
        raise InputError(f"there is none; add {part} = Gadget(..., ports=...)")
    found = given if default is None and isinstance(given, list | tuple) else [given]
    if not all(type(each) is Gadget for each in found):
        raise InputError(f"{part} must be a Gadget, not {quote(given)}")
    if len({len(each.ports) for each in found}) < len(found):
        raise InputError("two have the same number of ports")
    return found


def _kinds(rule: Any, source: Form) -> dict[Any, Sequence[bool]]:
    """Each kind of tie, with the signs of its literals."""
    if not isinstance(source, OnFormulas):
        return {1: (True, True)}
    traits = {name: value for each in assumed(rule) for name, value in each._traits.items()}
    widest = traits.get("width", source.width)
    if widest is None or widest > _WIDEST:
        cure = f"bound them by {_WIDEST} or less, as with assumes = width(3)"
        raise InputError(f"the clauses of {rule.source.title} are too wide for a table; {cure}")
    signs = (True,) if "monotone" in traits else (True, False)
    widths = [widest] if "width" in traits else range(widest, -1, -1)
    return {kind: kind for width in widths for kind in product(signs, repeat=width)}


def _fitting(
    gadgets: Sequence[Gadget], width: int, source: Form, target: Form, notes: dict[str, None]
) -> Gadget:
    fit = [each for each in gadgets if len(each.ports) >= width]
    if not fit or (isinstance(source, OnGraphs) and len(fit[0].ports) > width):
        raise InputError(f"it needs {width} ports")
    gadget = min(fit, key=lambda each: len(each.ports))
    if len(gadget.ports) == width:
        return gadget
    if gadget.fill is not None:
        notes[f"A short clause is filled up with {gadget.fill}."] = None
    elif width:
        notes["A clause that is too short for its gadget fills it with its last literal."] = None
    elif target.counts:
        notes["An empty clause has no gadget."] = None
        return Gadget(family=gadget.family)
    else:
        impossible = "an empty clause" if isinstance(target, OnFormulas) else "a loop"
        notes[f"An empty clause becomes {impossible}."] = None
        return Gadget("()" if isinstance(target, OnFormulas) else "_-_", family=gadget.family)
    return gadget


def _without_repeats(tie: Tie) -> Tie:
    literals = dict.fromkeys(zip(*tie, strict=True))
    return Tie(tuple(v for v, _ in literals), tuple(sign for _, sign in literals))


def _repeats_are_idle(form: Form, kinds: Sequence[Any]) -> bool:
    """Whether a clause means the same with each of its literals written once."""
    for kind in kinds:
        for scope in product(range(len(kind)), repeat=len(kind)):
            # One naming of each pattern of repeats is enough.
            if any(scope.index(v) != v for v in scope):
                continue
            tie, sites = Tie(scope, kind), sorted(set(scope))
            if (short := _without_repeats(tie)).kind not in kinds:
                return False
            for row in product(form.values, repeat=len(sites)):
                at = dict(zip(sites, row, strict=True))
                if form.cost(Network((), [tie]), at) != form.cost(Network((), [short]), at):
                    return False
    return True
