"""A course site: every lesson, and an index that is the map of problems."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from pathlib import Path

import networkx as nx
from markupsafe import Markup

from flowrobust.base import clock
from flowrobust.base.errors import FlowRobustError, warn
from flowrobust.base.text.files import PathLike, make_folder, save
from flowrobust.canvas.layout import Runs
from reductions import rules
from reductions.core import docstrings
from reductions.loading import lookup
from reductions.loading.lookup import RuleLike
from reductions.reduction import AnyRule
from reductions.teaching import endings, lesson_steps, pages, polynomial, problem_map
from reductions.teaching.lessons import Lesson, in_place_of_a_lesson, lesson
from reductions.teaching.problem_map import Box
from reductions.teaching.steps import prose

_INDEX = "index.html"


@dataclass(frozen=True)
class _Entry:
    rule: AnyRule
    file: str
    lesson: Lesson

    @cached_property
    def arrow(self) -> tuple[Box, Box]:
        return problem_map.arrow_of(self.rule, self.is_wrong)

    @property
    def is_wrong(self) -> bool:
        return self.lesson._is_refutation

    @property
    def summary(self) -> Runs:
        return next(iter(prose(docstrings.words_of(type(self.rule)))), ())


def write_lessons(folder: PathLike, own: RuleLike | Iterable[RuleLike] = ()) -> Path:
    """Write every shipped rule's lesson on its example, and return the path of their index.

    The rules in `own` get a lesson and an arrow on the map too. A file's path gives all its rules.
    One whose lesson cannot be made gets a warning, and a page that says why.
    """
    return write_course(folder, own, lambda _: None)


def write_course(
    folder: PathLike, own: RuleLike | Iterable[RuleLike], practice: Callable[[AnyRule], str | None]
) -> Path:
    """`practice` gives the address at which a reader can write such a rule, if there is one."""
    theirs = [*chain(*map(_rules_in, [own] if _is_one(own) else own))]  # type: ignore[arg-type]
    shipped = [kind() for kind in rules.BY_NAME.values()]
    taken = {_INDEX, f"{polynomial.NAME}.html"}
    make_folder(folder)
    entries = []
    for done, rule in enumerate([*shipped, *theirs]):
        clock.report(rule.name, done / len([*shipped, *theirs]))
        made = lesson(rule) if done < len(shipped) else _own_lesson(rule)
        entries.append(_Entry(rule, _file_for(rule.name, taken), made))
    for entry in entries:
        following = (e for e in entries if e.arrow[0] == entry.arrow[1] and not e.is_wrong)
        onward = [(each.file, each.lesson.title) for each in following if each is not entry]
        save(Path(folder, entry.file), entry.lesson._page(_INDEX, onward, practice(entry.rule)))
    save(Path(folder, f"{polynomial.NAME}.html"), lesson(polynomial.NAME)._page(_INDEX))
    save(Path(folder, _INDEX), _index(entries))
    return Path(folder, _INDEX)


def _own_lesson(rule: AnyRule) -> Lesson:
    try:
        (made := lesson(rule)).html()
    except FlowRobustError as error:
        warn(f"{rule.name} has no lesson: {str(error).removeprefix(f'{rule.name}: ')}")
        return in_place_of_a_lesson(rule, [endings.cannot_be_taught(str(error))])
    return made


def _index(entries: Sequence[_Entry]) -> str:
    anchors = {box: f"problem-{n}" for n, box in enumerate(_from_the_roots_on(entries), start=1)}
    definitions: dict[Box, Sequence[Runs]] = {}
    for entry in entries:
        for box, step in zip(entry.arrow, entry.lesson._steps, strict=False):
            if step.section == lesson_steps.PROBLEMS:
                definitions.setdefault(box, step.paragraphs)
    problems = [
        {
            "anchor": anchor,
            "title": box.title,
            "definition": definitions.get(box, ()),
            "entries": [each for each in entries if each.arrow[0] == box],
            "arrivals": [each for each in entries if each.arrow[1] == box],
        }
        for box, anchor in anchors.items()
    ]
    of = {id(each.rule): each for each in entries}
    drawn = problem_map.svg(
        [each.rule for each in entries],
        lambda rule: of[id(rule)].file,
        lambda rule: of[id(rule)].is_wrong,
        lambda box: f"#{anchors[box]}",
    )
    return pages.render("index.html", title="Proof lessons", problems=problems, map=Markup(drawn))


def _from_the_roots_on(entries: Sequence[_Entry]) -> list[Box]:
    """Each problem after one that is reduced to it, as far as the arrows allow."""
    graph: nx.DiGraph[Box] = nx.DiGraph(each.arrow for each in entries)
    starts = sorted(graph, key=lambda box: -len(nx.descendants(graph, box)))
    return [*dict.fromkeys(box for start in starts for box in nx.bfs_tree(graph, start))]


def _is_one(given: object) -> bool:
    return isinstance(given, str) or not isinstance(given, Iterable)


def _rules_in(given: RuleLike) -> list[AnyRule]:
    if (
        isinstance(given, str)
        and len(lookup.parts_of(given)) == 1
        and lookup.file_of(given) == given
    ):
        names = lookup.rules_in(given)
        return [lookup.rule(f"{given}:{name}") for name in names] or [lookup.rule(given)]
    return [] if given in rules.BY_NAME else [lookup.rule(given)]


def _file_for(name: str, taken: set[str]) -> str:
    """Safe in a path and in an address, and distinct even where letter case does not count."""
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-")[:80] or "rule"
    names = (f"{stem}{ending}.html" for ending in chain([""], (f"-{n}" for n in count(2))))
    file = next(each for each in names if each.lower() not in taken)
    taken.add(file.lower())
    return file
