"""The commands that prove a rule from its gadgets, and that examine and find a gadget."""

import re
from typing import Annotated, Any

import typer

from flowrobust.base import clock
from flowrobust.base.commands import figure_options, terminal
from flowrobust.base.commands.terminal import Exit, Json, Seed, TimeLimit
from flowrobust.base.errors import FlowRobustError, InputError, unknown_name
from flowrobust.base.text.files import require_writable, save
from reductions.cli.options import PROBLEM_HELP, RULE_HELP

_VERDICTS = {"proved": Exit.YES, "refuted": Exit.NO, "not-local": Exit.UNDECIDED}
_STATUSES = {"smallest": Exit.YES, "found": Exit.YES, "none": Exit.NO, "unknown": Exit.UNDECIDED}

Colours = Annotated[int | None, typer.Option("--k", metavar="K", help="The number of colours.")]


def prove(
    rules: Annotated[list[str], typer.Argument(metavar="RULE...", help=RULE_HELP)],
    output: Annotated[
        str | None,
        typer.Option(
            "-o", "--output", "--latex", metavar="FILE", help="Write the proof, as .tex or .lean."
        ),
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Have Lean check the proof.")] = False,
    as_json: Json = False,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="To search for a counterexample.")
    ] = 10,
    seed: Seed = 0,
) -> None:
    """Prove a rule that is made of gadgets, for all sizes."""
    from reductions import gadgets
    from reductions.gadgets.lean import checking
    from reductions.loading.lookup import files_of

    if output is not None:
        if len(rules) > 1 or not output.lower().endswith((".tex", ".lean")):
            raise InputError(
                "-o writes the proof of one rule, to a file that ends in .tex or .lean"
            )
        require_writable(output, *files_of(rules[0]))
    codes = []
    for rule in rules:
        try:
            with terminal.progress(f"proving {rule}"):
                proof = gadgets.prove(rule, time_limit=time_limit, seed=seed)
        except FlowRobustError as error:
            codes.append(terminal.complain(error))
            if as_json and len(rules) > 1:
                terminal.say_json({"rule": rule, "error": str(error)})
            continue
        codes.append(_VERDICTS[proof.verdict])
        terminal.say_json(proof.to_data()) if as_json else terminal.say(proof)
        if proof.verdict != "proved":
            if output is not None:
                terminal.note(f"{output} is not written, as there is no proof")
            continue
        if output is not None:
            save(output, proof.lean() if output.lower().endswith(".lean") else proof.latex())
            terminal.note(f"wrote {output}")
        if check:
            with terminal.progress("Lean is checking the proof"):
                said = checking.check(proof.lean())
            terminal.note(said.text)
            codes.append(Exit.YES if said.is_accepted else Exit.UNDECIDED)
    terminal.finish(terminal.gravest(codes))


def table(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A graph or a formula, or one typed.")
    ],
    problem: Annotated[str, typer.Option(metavar="P", help=PROBLEM_HELP)],
    ports: Annotated[str, typer.Option(metavar="NAMES", help="Such as a,b,c.")],
    replaces: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Compare with another gadget on the same ports."),
    ] = None,
    colours: Colours = None,
    as_json: Json = False,
    time_limit: TimeLimit = None,
) -> None:
    """Show what a small graph or formula does at its ports."""
    from reductions.core import faults
    from reductions.gadgets.search import behaviour
    from reductions.loading import lookup

    kind, names = lookup.problem(problem), ports.replace(",", " ").split()
    try:
        with faults.blamed(), clock.limit(time_limit), terminal.progress("filling the table"):
            found = behaviour.of(kind, file, names, colours)
            other = None if replaces is None else behaviour.of(kind, replaces, names, colours)
    except clock.OutOfTime:
        terminal.note("time ran out before the table was whole")
        terminal.finish(Exit.UNDECIDED)
    offset = found.offset_from(other) if other else None
    if as_json:
        terminal.say_json(found.to_data() | ({"offset": offset} if other else {}))
    else:
        terminal.say(found)
        if other and offset is None:
            terminal.say(f"\nIt cannot stand for the other, whose table is:\n{other}")
        elif other:
            terminal.say(
                "\nIts table is the other's" + f", with k moved by {offset}" * bool(offset) + "."
            )
    terminal.finish(Exit.NO if other and offset is None else Exit.YES)


def find(
    rows: Annotated[
        str, typer.Option(metavar="ROWS", help="What must extend, such as 001,010,100.")
    ],
    to: Annotated[str, typer.Option(metavar="P", help=PROBLEM_HELP)],
    within: Annotated[
        list[str] | None,
        typer.Option(metavar="CLASS", help="Such as planar or max_degree(4); may be repeated."),
    ] = None,
    max_helpers: Annotated[int, typer.Option(metavar="N", min=0, help="Try no more.")] = 40,
    ports: Annotated[
        int | None, typer.Option(metavar="N", help="If there are no rows. [default: 3]")
    ] = None,
    output: Annotated[
        str | None, typer.Option("-o", "--figure", metavar="FILE", help="Draw the gadget.")
    ] = None,
    colours: Colours = None,
    as_json: Json = False,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="Then give the best that is known.")
    ] = 8,
) -> None:
    """Search for the smallest gadget with a behaviour."""
    from reductions import gadgets

    if output is not None:
        figure_options.require_output(output, False)
    classes = [_class_named(name) for each in within or () for name in each.split(",")]
    with terminal.progress("searching"):
        found = gadgets.find(
            rows,
            to,
            ports=3 if ports is None and not rows.strip(", ") else ports,
            within=classes,
            max_helpers=max_helpers,
            colours=colours,
            time_limit=time_limit,
        )
    terminal.say_json(found.to_data()) if as_json else terminal.say(found)
    if output is not None and found.gadget:
        found.figure().save(output)
        terminal.note(f"wrote {output}")
    terminal.finish(_STATUSES[found.status])


def _class_named(text: str) -> Any:
    from reductions import classes

    known = [name for name in classes.__all__ if name.islower()]
    found = re.fullmatch(r"\s*([a-z_-]+?)(?:[-_=:( ]\s*(\d{1,6})\s*\)?)?\s*", text)
    if not found or (name := found[1].replace("-", "_")) not in known:
        raise InputError(unknown_name("class", text, known))
    each = getattr(classes, name)
    if isinstance(each, classes.InstanceClass) == bool(found[2]):
        raise InputError(f"write {name}" + ("" if found[2] else "(N), with a number"))
    return each(int(found[2])) if found[2] else each
