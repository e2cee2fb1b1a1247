"""The public calls that make lessons."""

import html
import os
from collections.abc import Hashable, Sequence
from pathlib import Path

import flowrobust
from flowrobust import FlowInstance, Layout
from flowrobust.base import clock
from flowrobust.base.errors import InputError
from flowrobust.base.text.files import PathLike, make_folder, save
from flowrobust.canvas.diagram import Diagram, View
from flowrobust.canvas.fonts import extent
from flowrobust.canvas.layout import Point
from reductions import rules
from reductions.loading import lookup
from reductions.loading.lookup import RuleLike, SourceLike
from reductions.reduction import headline
from reductions.teaching import lesson_steps, pages, polynomial
from reductions.teaching.case import THEME, Case
from reductions.teaching.steps import Figure, Step, as_text


class Lesson:
    """A walk through a proof. `str` gives it for a terminal, and a notebook shows the page."""

    def __init__(self, title: str, name: str, steps: Sequence[Step]) -> None:
        self.title, self._name, self._steps = title, name, steps

    def __str__(self) -> str:
        return "\n".join(as_text(self.title, self._steps))

    def html(self) -> str:
        """One page that needs no server and no network."""
        return pages.render("lesson.html", title=self.title, name=self._name, steps=self._steps)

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
    instance = lookup.source_for(found, source, index)
    case = Case(found, instance if clauses is None else instance.excerpt(clauses), seed)
    return Lesson(
        lesson_steps.title_of(found, case.target), found.name, [*lesson_steps.steps(case)]
    )


def write_lessons(folder: PathLike) -> Path:
    """Write every shipped rule's lesson on its example, and return the path of their index."""
    make_folder(folder)
    summaries = {name: headline(kind()) for name, kind in rules.BY_NAME.items()}
    summaries[polynomial.NAME] = "Splitting each arc in two makes it a min-cost flow."
    entries, arrows = [], []
    for done, (name, summary) in enumerate(summaries.items()):
        clock.report(name, done / len(summaries))
        made = lesson(name)
        made.save(Path(folder, f"{name}.html"))
        entries.append({"name": name, "title": made.title, "summary": summary})
        if name in rules.BY_NAME:
            arrows.append(tuple(made.title.removeprefix("From ").split(" to ", 1)))
    edges = [(start, end) for start, end in dict.fromkeys(arrows)]
    problems = list(dict.fromkeys(end for edge in edges for end in edge))
    view = View("reductions", "An arrow runs from a problem to one that it is reduced to")
    (graph,) = Diagram(problems, edges, True, _tree(edges)).panels([view], THEME)
    index = Path(folder, "index.html")
    save(
        index,
        pages.render("index.html", title="Proof lessons", entries=entries, graph=Figure(graph)),
    )
    return index


def _tree(edges: Sequence[tuple[str, str]]) -> Layout:
    """The reductions form a forest: each problem stands indented, under the one it comes from."""
    positions: dict[Hashable, Point] = {}
    routes: dict[tuple[Hashable, Hashable], list[Point]] = {}

    def place(problem: str, left: float) -> None:
        half = extent(problem, "vertex", THEME)[0] / 2
        positions[problem] = x, _ = left + half, -21.0 * len(positions)
        for child in (end for start, end in edges if start == problem):
            place(child, x + 24)
            routes[problem, child] = [(x, positions[child][1])]

    for root in dict.fromkeys(start for start, _ in edges if all(start != end for _, end in edges)):
        place(root, 0)
    return Layout(positions=positions, routes=routes)
