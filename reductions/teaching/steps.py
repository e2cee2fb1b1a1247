"""What a lesson is made of, before it becomes a page or terminal text."""

import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flowrobust.base.errors import InputError, quote
from flowrobust.base.prose import columns
from flowrobust.canvas.layout import Label, Math, Runs, runs_of
from flowrobust.canvas.scene import Panel
from flowrobust.canvas.svg_backend import Marks

_PLAIN = {
    r"\ell": "l",
    r"\max": "max",
    r"\alpha": "alpha",
    r"\xi": "xi",
    r"\vee": "|",
    r"\infty": "inf",
    r"\neg": "~",
    r"\mathrm": "",
    r"\;": " ",
}


class Figure(NamedTuple):
    panel: Panel
    marks: Marks = lambda _: {}


class Chip(NamedTuple):
    """A piece of the source instance. Pointing at it lights up all that has the same `part`."""

    part: str
    text: str
    kind: str


@dataclass(frozen=True)
class Table:
    """`marked` are the rows to draw the eye to."""

    titles: Sequence[str]
    rows: Sequence[Sequence[Label]]
    marked: Sequence[int] = ()


@dataclass(frozen=True)
class Step:
    """`section` is the step's place in the proof. `play` is data for the page's script."""

    section: str
    title: str
    paragraphs: Sequence[Runs]
    facts: Mapping[str, str] = field(default_factory=dict)
    table: Table | None = None
    figures: Sequence[Figure] = ()
    chips: Sequence[Chip] = ()
    play: Mapping[str, Any] | None = None

    @property
    def legend(self) -> dict[str, str]:
        return {style: text for each in self.figures for style, text in each.panel.legend.items()}


def prose(text: str) -> list[Runs]:
    """Paragraphs. TeX stands between dollars; one with a backslash before it is just a dollar."""
    paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", text) if part.strip())
    return [_runs(paragraph) for paragraph in paragraphs]


def _runs(paragraph: str) -> Runs:
    runs = re.split(r"(?<!\\)\$", paragraph)
    if not len(runs) % 2:
        raise InputError(f"a dollar is never closed in {quote(paragraph)}; write \\$ for the sign")
    return tuple(Math(run) if odd % 2 else run.replace(r"\$", "$") for odd, run in enumerate(runs))


def plain(label: Label) -> str:
    return "".join(_plain_math(run.tex) if isinstance(run, Math) else run for run in runs_of(label))


def _plain_math(tex: str) -> str:
    tex = re.sub(r"\\bar ?", "~", tex)
    for command, text in _PLAIN.items():
        tex = tex.replace(command, text)
    return re.sub("[{}]", "", tex)


def as_text(title: str, steps: Sequence[Step]) -> Iterator[str]:
    yield title
    for number, step in enumerate((step for step in steps if not step.play), start=1):
        yield f"\n{number}. {step.section}: {step.title}"
        for paragraph in step.paragraphs:
            yield textwrap.fill(plain(paragraph), 96, initial_indent="   ", subsequent_indent="   ")
        yield from columns([(f"{name}:", value) for name, value in step.facts.items()], "     ")
        if step.table:
            yield from columns(
                [step.table.titles, *([*map(plain, row)] for row in step.table.rows)], "     "
            )
