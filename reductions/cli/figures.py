"""The commands that draw and tabulate."""

import re
from pathlib import Path
from typing import Annotated, Literal

import typer

import reductions
from flowrobust.cli import figure_options, terminal
from flowrobust.cli.terminal import Seed, TimeLimit
from flowrobust.errors import InputError, quote
from flowrobust.files.text import require_writable, save
from reductions.cli.options import Index, Input, K, Rule

_Form = Literal["text", "markdown", "latex"]
_FORMS: dict[str, _Form] = {".md": "markdown", ".tex": "latex", ".txt": "text"}


def figure(
    rule: Rule,
    output: figure_options.Output,
    given: Input = None,
    panel: figure_options.Panels = None,
    clauses: Annotated[
        str | None, typer.Option(metavar="NUMBERS", help="Draw only these clauses, such as 1-3,7.")
    ] = None,
    theme: figure_options.Theme = "paper",
    width: figure_options.Width = None,
    fragment: figure_options.Fragment = False,
    index: Index = None,
    k: K = None,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
) -> None:
    """Draw a rule's gadget for the input, with its solution."""
    from reductions.lookup import file_of, source_for

    figure_options.require_output(output, fragment, given, file_of(rule))
    with terminal.progress("drawing"):
        found = reductions.rule(rule)
        picture = reductions.figure(
            found,
            source_for(found, given, index, k),
            panels=panel,
            clauses=None if clauses is None else _numbers(clauses),
            theme=theme,
            width=width,
            time_limit=time_limit,
            seed=seed,
        )
        picture.save(output, fragment=fragment)
    terminal.say(f"wrote {output}")


def _numbers(text: str) -> list[int]:
    numbers: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,6})(?:-([0-9]{1,6}))?\s*", part)
        if not match or not (run := range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise InputError(f"--clauses takes numbers and ranges such as 1-3,7, not {quote(part)}")
        numbers += run
    return numbers


def table(
    rule: Rule,
    given: Input = None,
    output: Annotated[
        str | None,
        typer.Option("-o", "--output", metavar="FILE", help="Ends in .md, .tex or .txt."),
    ] = None,
    form: Annotated[
        _Form | None, typer.Option("--format", help="By default, as the file ends.")
    ] = None,
    index: Index = None,
    k: K = None,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
) -> None:
    """Print what the solved flows pay on each family of arcs, beside the proof's formulas."""
    from reductions.lookup import file_of, source_for

    if output is not None:
        require_writable(output, given, file_of(rule))
        if not (form := form or _FORMS.get(Path(output).suffix.lower())):
            raise InputError("end the name in .md, .tex or .txt, or give --format", file=output)
    with terminal.progress("solving"):
        found = reductions.rule(rule)
        costs = reductions.table(
            found, source_for(found, given, index, k), time_limit=time_limit, seed=seed
        )
    text = costs.format(form or "text")
    if output is None or not costs.rows:
        terminal.say(text.rstrip("\n"))
    else:
        save(output, text)
        terminal.say(f"wrote {output}")
    terminal.finish(terminal.EXIT_FOR_STATUS[costs.status])
