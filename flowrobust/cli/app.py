"""The `flowrobust` command. It only parses, calls and prints."""

from typing import Annotated, Any, Literal

import typer

import flowrobust
from flowrobust import Interrupted
from flowrobust.base.commands import application, figure_options, terminal
from flowrobust.base.commands.terminal import Exit, Json
from flowrobust.cli import approaches, options

app = application.create("flowrobust", "Solve flows and line plans, and their robust versions.")
for _solve in approaches.ALL:
    app.command()(approaches.as_command(_solve))


@app.command()
@application.with_option_groups
def compare(
    distance: options.Distance,
    sizes: Annotated[
        str | None, typer.Option(metavar="N,N", help="Scenario counts. [default: 2,6,all]")
    ] = None,
    ks: Annotated[
        str | None, typer.Option("--k", metavar="K,K", help="[default: 0,1,2,4,10]")
    ] = None,
    epsilons: Annotated[
        str | None, typer.Option("--epsilon", metavar="E,E", help="[default: 0.01,0.02,0.05]")
    ] = None,
    form: Annotated[
        Literal["text", "csv", "markdown", "latex"], typer.Option("--format", help="What to print.")
    ] = "text",
    folder: Annotated[
        str | None,
        typer.Option("-o", "--output", metavar="DIR", help="Keep tables and solves; resume."),
    ] = None,
    as_json: Json = False,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each solve.")] = 120,
    *,
    given: options.Source,
) -> None:
    """Compare the approaches, the effect of epsilon, and proactive with reactive."""
    from flowrobust.files.result_json import to_data

    typed = {"sizes": sizes, "ks": ks, "epsilons": epsilons}
    lists: dict[str, Any] = {
        name: text.split(",") for name, text in typed.items() if text is not None
    }
    try:
        with terminal.progress("reading"):
            instance = given.read()
            comparison = flowrobust.compare(
                instance, distance, folder=folder, time_limit=time_limit, seed=given.seed, **lists
            )
        code = Exit.YES if comparison.proved else Exit.UNDECIDED
        if obstacle := next(
            (
                r.result.obstacle
                for r in comparison.rows
                if r.method == "proactive" and r.result.obstacle
            ),
            None,
        ):
            terminal.note(f"{obstacle.status}: {obstacle}")
            code = Exit.NO
    except Interrupted as stop:
        comparison, code = stop.result, Exit.INTERRUPTED
    if as_json:
        rows = [{**vars(row), "result": to_data(row.result)} for row in comparison.rows]
        terminal.say_json({"format": "flowrobust-comparison/1", **vars(comparison), "rows": rows})
    else:
        terminal.say(comparison.format(form).rstrip("\n"))
    terminal.finish(code)


@app.command()
@application.with_option_groups
def draw(
    output: figure_options.Output,
    result: Annotated[
        str | None, typer.Option(metavar="RESULT.json", help="Draw this result, or Pareto front.")
    ] = None,
    panel: figure_options.Panels = None,
    theme: figure_options.Theme = "paper",
    width: figure_options.Width = None,
    fragment: figure_options.Fragment = False,
    *,
    given: options.Source,
) -> None:
    """Draw an instance, or a result on it."""
    figure_options.require_output(output, fragment, *given.files, result)
    with terminal.progress("drawing"):
        instance = given.read()
        solved = None if result is None else flowrobust.read_result(result)
        picture = flowrobust.draw(instance, solved, panels=panel, theme=theme, width=width)
        picture.save(output, fragment=fragment)
    terminal.say(f"wrote {output}")


def main() -> None:
    application.run(app)
