"""The whole file. What a reader must trust comes first, and the theorem last."""

from collections.abc import Iterator, Sequence
from functools import reduce
from importlib.resources import files
from itertools import pairwise, product
from typing import Any

import flowrobust
from reductions.gadgets.forms.form import Form
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.gadgets.gluing.scheme import Scheme
from reductions.gadgets.lean.link import Link
from reductions.gadgets.lean.notation import comment
from reductions.gadgets.lean.on_formulas import StatedFormula
from reductions.gadgets.lean.on_graphs import StatedGraph
from reductions.gadgets.lean.stated import Stated, all_of

_ABOUT = """/-
Lean 4 checks this file alone: run `lean` on it, and no output means that it is accepted.

Part 1 states the two problems and the claim. It is all that a reader must trust.
Part 2 is the construction `reduce`, which copies fixed gadgets.
Part 3 proves the gluing theorem, which is the same for every rule.
Part 4 checks this rule's tables, gives examples, and ends in the theorem `correct`.

The running time of `reduce` is not part of the theorem.
-/
set_option autoImplicit false
set_option linter.all false
set_option maxRecDepth 100000
set_option synthInstance.maxSize 2000"""
_THEORY = ("meaning", "elimination", "conditions", "gluing")
_NEEDED = {"Graph": "weighted_edge", "Formula": "literal"}


def document(title: str, rules: Sequence[Any]) -> str:
    problems, links = parts_of(rules)
    stated = [*dict.fromkeys(name for each in problems for name in each.types())]
    records = [*dict.fromkeys(each.record for each in problems)]
    assumed = links[0].assumed()
    condition = "I.Valid → " + "I.Assumed → " * bool(assumed)
    names = reduce(lambda inner, _: f"(Name {inner})", links, "V")
    blocks = [
        comment(f"The reduction {title}, as flowrobust {flowrobust.__version__} proved it."),
        _ABOUT,
        "/-! # 1. The statement -/",
        "-- Vertices and variables may be of any type `V`.\nvariable {V W : Type} [DecidableEq V] "
        "[DecidableEq W]",
        *map(_library, stated),
        problems[0].statement(),
        *[f"def Source.Assumed (I : Source V) : Prop :=\n  {all_of(assumed, 2)}"] * bool(assumed),
        problems[-1].statement(),
        "def Correct (reduce : Source V → Target W) : Prop :=\n"
        f"  ∀ I : Source V, {condition}(reduce I).Valid ∧ (I.Yes ↔ (reduce I).Yes)",
        "/-! # 2. The construction -/",
        *(each.statement() for each in problems[1:-1]),
        *(_library(_NEEDED[each]) for each in records if _NEEDED[each] not in stated),
        _library("construction"),
        *(_library(f"{each.lower()}_building") for each in records),
        *(each.conversions() for each in problems),
        *(each.construction() for each in links),
        f"def reduce (I : Source V) : Target {names} := {_applied(links)}",
        "/-! # 3. The gluing theorem -/",
        *map(_library, [*_THEORY, *(f"{each.lower()}s" for each in records)]),
        "/-! # 4. This rule -/",
        *(each.meaning() for each in problems),
        *problems[0].examples(bool(assumed)),
        *problems[-1].examples(False),
        *(block for each in links for block in (each.tables(), each.proof())),
        "\n  ".join(_conclusion(links)),
    ]
    return "\n\n".join(blocks) + "\n"


def parts_of(rules: Sequence[Any]) -> tuple[list[Stated], list[Link]]:
    """In a chain, a problem is stated as the next rule takes it."""
    schemes: list[Scheme] = [rule._theorem.scheme for rule in rules]
    names = ["Source", *(f"Middle{n}" for n in range(1, len(rules)))]
    problems = [
        _stated(name, rule.source.title, scheme.source, [*scheme.ties])
        for name, rule, scheme in zip(names, rules, schemes, strict=True)
    ]
    last = schemes[-1]
    every = (last.shared, last.site, *last.ties.values())
    widths = [len(tie.scope) for template in every for tie in template.ties]
    width = max([*widths, min(getattr(last.target, "width", 0) or 0, 5)])
    kinds = [signs for n in range(width + 1) for signs in product((True, False), repeat=min(n, 5))]
    kinds += [(True,) * width]
    problems.append(_stated("Target", rules[-1].target.title, last.target, kinds))
    links = (
        Link(f"Step{n}", rule._theorem, *ends)
        for n, (rule, ends) in enumerate(zip(rules, pairwise(problems), strict=True), start=1)
    )
    return problems, [*links]


def _stated(name: str, title: str, form: Form, kinds: Sequence[Any]) -> Stated:
    if isinstance(form, OnFormulas):
        return StatedFormula(name, title, form, [*dict.fromkeys(kinds)])
    assert isinstance(form, OnGraphs)
    return StatedGraph(name, title, form)


def _library(name: str) -> str:
    return (files(__package__) / "library" / f"{name}.lean").read_text("utf-8").strip()


def _applied(links: Sequence[Link]) -> str:
    return reduce(lambda inner, link: f"({link.name}.reduce {inner})", links, "I")[1:-1]


def _conclusion(links: Sequence[Link]) -> Iterator[str]:
    assumed = " assumed" * bool(links[0].assumed())
    yield "theorem correct : Correct (reduce (V := V)) := by"
    yield f"intro I valid{assumed}"
    yield f"obtain ⟨valid, same⟩ := {links[0].name}.correct I valid{assumed}"
    for link in links[1:]:
        yield f"obtain ⟨valid, next⟩ := {link.name}.correct _ valid"
        yield "replace same := same.trans next"
    yield "exact ⟨valid, same⟩"
