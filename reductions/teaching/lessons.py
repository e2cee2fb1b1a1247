"""The public calls that make lessons."""

import html
import os
from collections.abc import Sequence
from contextlib import suppress

import flowrobust
from flowrobust import FlowInstance
from flowrobust.base.errors import InputError
from flowrobust.base.text.files import PathLike, save
from reductions.loading import lookup
from reductions.loading.lookup import RuleLike, SourceLike
from reductions.reduction import AnyRule
from reductions.teaching import endings, lesson_steps, pages, polynomial
from reductions.teaching.case import Case
from reductions.teaching.stand_ins import default_case
from reductions.teaching.steps import Step, as_text
from reductions.teaching.vetting import vetted


class Lesson:
    """A walk through a proof. `str` gives it for a terminal, and a notebook shows the page."""

    def __init__(self, title: str, name: str, steps: Sequence[Step]) -> None:
        self.title, self._name, self._steps = title, name, steps

    @property
    def _is_refutation(self) -> bool:
        return any(step.section == endings.FLAW for step in self._steps)

    def __str__(self) -> str:
        return "\n".join(as_text(self.title, self._steps))

    def html(self) -> str:
        """One page that needs no server and no network."""
        return self._page(home=None)

    def _page(
        self, home: str | None, onward: Sequence[tuple[str, str]] = (), practice: str | None = None
    ) -> str:
        """`onward` has the address and the title of each lesson that may follow."""
        told = {"title": self.title, "name": self._name, "steps": self._steps}
        return pages.render("lesson.html", home=home, onward=onward, practice=practice, **told)

    def save(self, path: PathLike) -> None:
        save(path, self.html())

    def _repr_html_(self) -> str:
        page, style = html.escape(self.html()), "width:100%;height:46rem;border:0"
        return f'<iframe srcdoc="{page}" title="Lesson" style="{style}"></iframe>'


def lesson(
    rule: RuleLike,
    source: SourceLike | FlowInstance = None,
    *,
    clauses: Sequence[int] | None = None,
    index: int | None = None,
    seed: int = 0,
) -> Lesson:
    """Walk through a rule's proof on an instance. The arguments are those of `figure`.

    A rule of your own is verified first, and if that fails, the lesson shows the flaw.
    The name `reactive-val` gives the lesson on why that problem is polynomial, on a flow instance.

    Examples
    --------
    >>> lesson("3sat-to-independent-set").title
    'From 3-SAT to independent set'
    """
    if rule == polynomial.NAME:
        if isinstance(source, str | os.PathLike):
            source = flowrobust.read(source)
        if not isinstance(source, FlowInstance | None):
            raise InputError(f"{polynomial.NAME} takes a flow instance, not {source.title}")
        return Lesson(
            polynomial.TITLE, polynomial.NAME, [*polynomial.steps(source or polynomial.EXAMPLE)]
        )
    found = lookup.rule(rule)
    if isinstance(source, FlowInstance):
        raise InputError(f"{found.name} starts from {found.source.title}, not from a flow instance")
    instance = None
    if not (source is None and clauses is None and index is None):
        instance = lookup.source_for(found, source, index)
        instance = instance if clauses is None else instance.excerpt(clauses)
    vetting = vetted(found)
    # A rule that was seen to hang is not run here, where nothing could stop it.
    if not (vetting.counterexample and vetting.counterexample.kind == "hang"):
        with suppress(*[InputError] * bool(vetting.flaw)):
            case = default_case(found, seed) if instance is None else Case(found, instance, seed)
            steps = [*lesson_steps.steps(case, vetting)]
            return Lesson(lesson_steps.title_of(found, case.target), found.name, steps)
    return in_place_of_a_lesson(found, [*lesson_steps.refutation(found, vetting, None, seed)])


def in_place_of_a_lesson(rule: AnyRule, steps: Sequence[Step]) -> Lesson:
    return Lesson(f"From {rule.source.title} to {rule.target.title}", rule.name, steps)
