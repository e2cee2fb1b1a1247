"""The commands that show what there is."""

import textwrap
from pathlib import Path
from typing import Annotated

import typer

import reductions
from flowrobust.cli import terminal
from flowrobust.cli.terminal import Exit, Json
from flowrobust.exact import show
from flowrobust.files.text import make_folder, save
from flowrobust.prose import columns


def list_rules(as_json: Json = False) -> None:
    """Name the rules and the problems that ship with the toolkit."""
    from reductions import problems
    from reductions.reduction import headline
    from reductions.rules import BY_NAME

    for name, rule in BY_NAME.items():
        summary = headline(rule())
        if as_json:
            ends = {"source": rule.source.name, "target": rule.target.name}
            terminal.say_json({"name": name, **ends, "summary": summary})
        else:
            terminal.say(f"{name}\n    {summary}")
    if not as_json:
        terminal.say(
            "\n"
            + textwrap.fill(f"Problems: {', '.join(problems.BY_NAME)}", 100, break_on_hyphens=False)
        )


def demo(
    folder: Annotated[
        str,
        typer.Option("-o", "--output", metavar="DIR", help="For the figures, gadgets and checks."),
    ] = "reductions-demo",
) -> None:
    """Check the paper's reductions, and watch the printed one fail."""
    from flowrobust.files.json_text import dumps_by_line
    from reductions import tour
    from reductions.checking import to_data

    make_folder(folder)
    with terminal.progress("checking"):
        stops = list(tour.stops())
    first, last = stops[0], stops[-1]
    rows = [("rule", "input", "source", "target", "threshold", "optimum", "verdict")]
    for stop in stops:
        result = stop.result
        numbers = ["none" if n is None else show(n) for n in (result.threshold, result.optimum)]
        answers = result.source_answer, result.target_answer
        rows.append((result.rule, stop.label, *answers, numbers[0], numbers[1], result.verdict))
        if result.target:
            stem = Path(folder, f"{result.rule}-{stop.label.replace(' ', '-')}")
            save(f"{stem}.json", result.target.to_text())
            save(f"{stem}.check.json", dumps_by_line(to_data(result)))
    terminal.say(f"The paper's formula {first.typed} becomes a flow problem.")
    terminal.say(f"Each side is solved on its own, and the two must agree.\n\n{first.result}\n")
    terminal.say(
        "\n".join(["Every rule, on the paper's example and on a no-instance:\n", *columns(rows)])
    )
    terminal.say(f"\nAs the paper prints it, the first construction is wrong. On {last.typed}:\n")
    terminal.say(f"{last.result}\n")
    with terminal.progress("drawing"):
        for name, picture in tour.figures():
            for ending in ("svg", "tex"):
                picture.save(Path(folder, f"{name}.{ending}"))
        page = Path(folder, "lesson.html")
        reductions.lesson(first.result.rule).save(page)
    terminal.say(f"An interactive lesson on the first proof is in {page}; open it in a browser.")
    terminal.say(f"Figures, as SVG and TikZ, are in {folder}, with each gadget and its check.")
    terminal.say('Try your own: reductions check 3sat-to-mf-struct "(a | b) & (~a | c) & ~b"')
    as_expected = all(stop.result.verdict == stop.expected for stop in stops)
    terminal.finish(Exit.YES if as_expected else Exit.NO)
