"""The class that a rule made of gadgets is written as."""

from collections.abc import Hashable, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from inspect import getattr_static
from typing import Any

from flowrobust.base.errors import InputError, unknown_name
from flowrobust.canvas.fonts import plain_name, user_text
from flowrobust.canvas.layout import Label, Layout, Math
from reductions.core.overrides import first_change
from reductions.gadgets.forms.form import Form
from reductions.gadgets.forms.marking import mark_of
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.glued import Copy, Glued
from reductions.gadgets.gluing.scheme import scheme_of
from reductions.gadgets.gluing.tables import Tables
from reductions.gadgets.gluing.templates import negation
from reductions.gadgets.gluing.theorem import Theorem
from reductions.proof_text import Role
from reductions.reduction import AnyRule, Reduction, S, T, assumed, links_of

_PARTS = ("shared", "variable", "clause", "vertex", "edge")
_DECLARED = ("source", "target", *_PARTS, "colours", "pinned", "skips_unused")
# Claims, words and pictures. `prove` names the claims that it does not cover.
_FREE = (
    *("name", "citation", "growth", "example", "accepts", "assumes", "promises", "parsimonious"),
    *("precondition", "target_size", "at_most", "optimum", "lemmas", "notes", "layout"),
    *(
        "no_example",
        "proof_text",
        "sketches",
        "cost_formulas",
        "cost_symbols",
        "reader_choices",
        "mutants_of",
    ),
)


class GadgetRule(Reduction[S, T]):
    """A reduction that puts a gadget in place of each variable and clause, or vertex and edge.

    `build`, both maps, the threshold and the roles are generated, so `prove` can settle the rule
    for all sizes. A map is left out if the gadgets' tables do not support it.

    Attributes
    ----------
    shared
        The part that is there once, such as a palette. Every gadget may use its names.
    variable, vertex
        For each variable, or vertex, of the source. By default a single port.
    clause, edge
        For each clause, or edge. `clause` may be a list, with a gadget for each width.
    colours
        For a problem with colours, how many; or a pair, for the source and the target.
    pinned
        For a target that pins vertices, their names in the shared part, such as `"s t"`.
    skips_unused
        Whether a vertex with no edge, or a variable in no clause, gets no gadget.

    Examples
    --------
    >>> from reductions.problems import ThreeSat, VertexCover
    >>> class ToCover(GadgetRule[ThreeSat, VertexCover]):
    ...     variable = Gadget("x-~x", ports="x")
    ...     clause = Gadget("p-q-r-p a-p b-q c-r", ports="a b c")
    >>> ToCover().build(ThreeSat.read("(x1 | ~x2 | x3)")).k
    5
    """

    growth = 1
    shared: Gadget | None = None
    variable: Gadget | None = None
    vertex: Gadget | None = None
    clause: Gadget | Sequence[Gadget] | None = None
    edge: Gadget | None = None
    colours: int | tuple[int, int] | None = None
    pinned: str | None = None
    skips_unused: bool = False

    def __init__(self) -> None:
        for name, value in vars(type(self)).items():
            is_stray = isinstance(value, Gadget) and name not in _DECLARED
            if is_stray and get_close_matches(name, _PARTS, cutoff=0.8):
                raise InputError(f"{self.name}: {unknown_name('part', name, _PARTS)}")
        theorem = self._theorem
        for method, gap in (("forward", theorem.incomplete), ("backward", theorem.unsound)):
            if gap and getattr(type(self), method) is getattr(GadgetRule, method):
                vars(self)[method] = None
        if theorem.scheme.restriction:
            vars(self)["precondition"] = self._admits

    def _admits(self, source: S, /) -> bool:
        is_inside = self._theorem.scheme.admits(source)
        return is_inside and type(self).precondition(self, source)

    @property
    def _theorem(self) -> Theorem:
        parts = (getattr(self, name, None) for name in _DECLARED)
        frozen = (tuple(part) if isinstance(part, list) else part for part in parts)
        return _theorem_of(_Declaration(self, (*frozen, *assumed(self))))

    def _glued(self, source: S) -> Glued:
        return Glued(self._theorem, source)

    def build(self, source: S, /) -> T:
        glued = self._glued(source)
        target: T = glued.scheme.target.instance(self.target, glued.target())
        return target

    def forward(self, source: S, certificate: Any, /) -> Any:
        """Set the ports from the source's values, and each gadget's helpers as its table says."""
        return self._glued(source).forward(certificate)

    def backward(self, source: S, certificate: Any, /) -> Any:
        """Read each value off its ports."""
        return self._glued(source).backward(certificate)

    def roles_in(self, source: S, target: T, /) -> Mapping[Any, Role]:
        glued = self._glued(source)
        if isinstance(glued.scheme.target, OnFormulas):
            return dict(enumerate(copy.role for copy in glued.copies for _ in copy.template.ties))
        return {label: copy.role for copy in glued.copies for _, label in glued.own(copy)}

    def layout(self, source: S, /) -> Layout | None:
        glued = self._glued(source)
        names = getattr(source, "names", ())
        labels = {
            label: _shown(glued, copy, ref.name, names)
            for copy in glued.copies
            for ref, label in glued.own(copy)
        }
        if isinstance(glued.scheme.target, OnFormulas):
            return Layout(labels={n: labels[s] for n, s in enumerate(glued.target_sites(), 1)})
        return Layout(labels=labels)


class _Declaration:
    """Equal for rules that declare the very same things, so their tables are filled once."""

    def __init__(self, rule: AnyRule, parts: tuple[Any, ...]) -> None:
        self.rule, self.parts = rule, parts

    def __hash__(self) -> int:
        return hash(self.parts[:2])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Declaration) and self.parts == other.parts


@lru_cache(maxsize=64)
def _theorem_of(declaration: _Declaration) -> Theorem:
    rule = declaration.rule
    if not all(isinstance(part, type) for part in declaration.parts[:2]):
        raise InputError(f"{rule.name} must name its problems: GadgetRule[Source, Target]")
    try:
        return Theorem(Tables(scheme_of(rule)))
    except InputError as error:
        raise type(error)(f"{rule.name}: {error.cause}") from None


def _shown(glued: Glued, copy: Copy, name: str, names: Sequence[str]) -> Label:
    scheme = glued.scheme
    if copy is glued.shared:
        return user_text(name)
    is_site, main = copy.template is scheme.site, scheme.ports[0]
    if is_site and name in (main, negation(main)):
        is_formula, is_plain = isinstance(scheme.source, OnFormulas), name == main
        if is_formula and not names:
            return Math(f"x_{{{copy.name}}}" if is_plain else rf"\bar{{x}}_{{{copy.name}}}")
        if len(scheme.ports) == 1 or negation(main) in scheme.ports:
            text = user_text(names[copy.name - 1] if is_formula else plain_name(copy.name))
            return text if is_plain else (Math(r"\neg"), text)
    if not isinstance(scheme.target, OnFormulas):
        return ""
    if isinstance(copy.name, int) and name.isascii() and name.isalpha():
        return Math(f"{name}_{{{copy.name}}}")
    ends: Sequence[Hashable] = [copy.name] if is_site or not copy.scope else copy.scope
    return user_text(f"{name}({','.join(map(plain_name, ends))})")


def why_not_local(rule: AnyRule) -> str | None:
    """What keeps the tables from speaking for a rule's code."""
    if not isinstance(rule, GadgetRule):
        return f"{rule.name} is not a GadgetRule, and tables say nothing about its Python; " + (
            _in_the_way(rule) or "its problems are local, so gadgets may be able to state it"
        )
    free = (*_DECLARED, *_FREE)
    changed = [first_change(type(rule), GadgetRule, free)] + [
        name
        for name, value in vars(rule).items()
        if hasattr(GadgetRule, name) and name not in free and value is not None
    ]
    if name := next(filter(None, changed), None):
        return f"{rule.name} overrides {name}, which is generated from its gadgets"
    for name in (*_DECLARED, "assumes", "accepts"):
        if hasattr(type(getattr_static(rule, name)), "__get__"):
            return f"{rule.name} computes its {name}, so that may change from one use to the next"
    if rule.accepts not in (None, rule.source):
        return f"{rule.name} accepts more than {rule.source.title}"
    return None


def _in_the_way(rule: AnyRule) -> str | None:
    for end, kind in (("source", rule.source), ("target", rule.target)):
        if not isinstance(form := mark_of(kind), Form):
            return f"its {end}, {kind.title}, has no local form"
        if end == "source" and form._beyond_ties:
            return f"no gadget can start from {kind.title}, which has {form._beyond_ties}"
    return None


def is_local(rule: AnyRule) -> bool:
    """Whether a rule, or each link of a chain, is made of gadgets and of nothing else."""
    return not any(map(why_not_local, links_of(rule)))
