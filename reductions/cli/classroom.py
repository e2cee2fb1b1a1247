"""The commands for teaching."""

from pathlib import Path
from typing import Annotated

import typer

import reductions
from flowrobust.base.commands import terminal
from flowrobust.base.commands.terminal import Exit, Seed
from flowrobust.base.errors import InputError, Interrupted
from flowrobust.base.prose import columns
from flowrobust.base.text.files import require_writable
from reductions.cli.options import RULE_HELP, Clauses, Input, Reading, Rule, clause_numbers
from reductions.cli.rule_work import Searching


def lesson(
    output: Annotated[
        str, typer.Option("-o", "--output", metavar="PATH", help="The page; with --all, a folder.")
    ],
    rule: Annotated[str | None, typer.Argument(metavar="RULE", help=RULE_HELP)] = None,
    given: Input = None,
    every: Annotated[bool, typer.Option("--all", help="Every lesson, with a map.")] = False,
    own: Annotated[
        list[str] | None,
        typer.Option("--with", metavar="RULE", help="For --all: your rule, or a file of them."),
    ] = None,
    with_playground: Annotated[
        bool, typer.Option("--playground", help="For --all: link each lesson to a playground.")
    ] = False,
    clauses: Clauses = None,
    seed: Seed = 0,
    *,
    reading: Reading,
) -> None:
    """Write an interactive page that walks through the proof on the input."""
    from reductions.loading.lookup import file_of

    if every == (rule is not None):
        hint = "; to add your own rules to --all, give --with" * every
        raise InputError(f"name a rule, or give --all{hint}")
    if own and not every:
        raise InputError("--with adds rules to --all")
    if with_playground and not every:
        raise InputError("--playground adds a playground to --all")
    with terminal.progress("solving"):
        if with_playground:
            from reductions.playground import site

            output = str(site.write_with_lessons(output, own or ()))
        elif rule is None:
            output = str(reductions.write_lessons(output, own or ()))
        else:
            require_writable(output, given, file_of(rule))
            _lesson(rule, given, clauses, reading, seed).save(output)
    terminal.say(f"wrote {output}")


def explain(
    rule: Rule,
    given: Input = None,
    clauses: Clauses = None,
    seed: Seed = 0,
    *,
    reading: Reading,
) -> None:
    """Walk through the proof on the input, in the terminal."""
    with terminal.progress("solving"):
        made = _lesson(rule, given, clauses, reading, seed)
    terminal.say(made)


def _lesson(
    rule: str, given: str | None, clauses: str | None, reading: Reading, seed: int
) -> "reductions.Lesson":
    source = given if reading == Reading() else reading.source(reductions.rule(rule), given)
    return reductions.lesson(rule, source, clauses=clause_numbers(clauses), seed=seed)


def exercise(
    rule: Rule,
    output: Annotated[str, typer.Option("-o", "--output", metavar="DIR", help="Where to write.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Each seed gives another sheet.")] = 0,
) -> None:
    """Write an exercise sheet, and its answer key."""
    with terminal.progress("setting exercises"):
        sheet, key = reductions.exercise(rule, output, seed=seed)
    terminal.say(f"wrote {sheet} and {key}")


def grade(
    folder: Annotated[
        str, typer.Argument(metavar="DIR", help="The submissions, as .py or .ipynb.")
    ],
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="DIR", help="By default, grades in DIR.")
    ] = None,
    source: Annotated[
        str | None, typer.Option("--from", metavar="PROBLEM", help="The task's source problem.")
    ] = None,
    target: Annotated[
        str | None, typer.Option("--to", metavar="PROBLEM", help="The task's target problem.")
    ] = None,
    gradescope: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="DIR is one student's: also write this results.json."),
    ] = None,
    points: Annotated[
        float, typer.Option(metavar="N", help="The full score, for --gradescope.")
    ] = 1,
    *,
    search: Searching,
) -> None:
    """Verify students' rules, and write a CSV and feedback. This runs their code."""
    code = Exit.YES
    try:
        with terminal.progress("grading"):
            grades = reductions.grade(
                folder,
                output,
                source=source,
                target=target,
                gradescope=gradescope,
                points=points,
                **vars(search),
            )
    except Interrupted as stop:
        grades, code = stop.result, Exit.INTERRUPTED
    if grades:
        rows = [(each.file, each.rule or "", each.verdict, " ".join(each.flags)) for each in grades]
        terminal.say("\n".join(columns(rows, indent="")))
        terminal.say(f"wrote grades.csv and the feedback in {output or Path(folder, 'grades')}")
    if gradescope and code == Exit.YES:
        terminal.say(f"wrote {gradescope}")
    terminal.finish(code)
