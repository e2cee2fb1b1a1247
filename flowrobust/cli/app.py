"""The `flowrobust` command. It only parses, calls and prints."""

from collections.abc import Callable
from typing import Annotated, Literal

import typer

import flowrobust
from flowrobust import FlowInstance, Interrupted, Result
from flowrobust.cli import figure_options, terminal
from flowrobust.cli.terminal import Exit, Json, Seed, TimeLimit
from flowrobust.errors import located, warn
from flowrobust.files.text import require_writable

app = terminal.application("flowrobust", "Solve flow problems, and their robust versions, exactly.")

Input = Annotated[
    str, typer.Argument(metavar="INPUT", help="A JSON instance, a DIMACS .min or .max file, or -.")
]
Distance = Annotated[
    Literal["val", "struct"],
    typer.Option(help="val sums the changes in flow; struct counts arcs that open or close."),
]
Scenarios = Annotated[
    str | None, typer.Option(metavar="FILE", help="Add the scenarios of a JSON or CSV file.")
]
First = Annotated[int | None, typer.Option(metavar="N", help="Keep the first N scenarios.")]
Engine = Annotated[
    Literal["auto", "networkx", "ortools"],
    typer.Option(help="The flow engine; auto takes ortools where the numbers fit."),
]
Output = Annotated[
    str | None,
    typer.Option("-o", "--output", metavar="FILE", help="Also store the result as JSON."),
]


@app.command()
def nominal(
    path: Input,
    scenarios: Scenarios = None,
    first: First = None,
    engine: Engine = "auto",
    output: Output = None,
    as_json: Json = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
) -> None:
    """Find a min-cost flow, or a maximum flow and its minimum cut."""

    def solve() -> Result:
        instance = flowrobust.read(path, scenarios=scenarios, first=first)
        return flowrobust.nominal(instance, engine=engine, time_limit=time_limit, seed=seed)

    _report(solve, "nominal", output, as_json, path, scenarios)


@app.command()
def reactive(
    path: Input,
    distance: Distance,
    flow: Annotated[
        str | None, typer.Option(metavar="RESULT.json", help="The nominal flow to repair.")
    ] = None,
    scenario: Annotated[
        str | None, typer.Option(metavar="NAME", help="Repair for this scenario alone.")
    ] = None,
    scenarios: Scenarios = None,
    first: First = None,
    engine: Engine = "auto",
    output: Output = None,
    as_json: Json = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
) -> None:
    """Repair a given flow for each scenario, with the least change."""
    from flowrobust.files.access import read_flow

    def solve() -> Result:
        instance = _read_with_scenarios(path, scenarios, first)
        return flowrobust.reactive(
            instance,
            distance,
            flow=None if flow is None else read_flow(flow, instance),
            scenario=scenario,
            engine=engine,
            time_limit=time_limit,
            seed=seed,
        )

    _report(solve, "reactive", output, as_json, path, scenarios)


@app.command()
def proactive(
    path: Input,
    distance: Distance,
    epsilon: Annotated[
        str, typer.Option(metavar="SHARE", help="How much of the optimum to give up; 0.02 is 2%.")
    ] = "0",
    scenarios: Scenarios = None,
    first: First = None,
    engine: Engine = "auto",
    output: Output = None,
    as_json: Json = False,
    time_limit: TimeLimit = None,
    seed: Seed = 0,
) -> None:
    """Choose the optimal flow that the scenarios disturb least."""

    def solve() -> Result:
        instance = _read_with_scenarios(path, scenarios, first)
        return flowrobust.proactive(
            instance, distance, epsilon=epsilon, engine=engine, time_limit=time_limit, seed=seed
        )

    _report(solve, "proactive", output, as_json, path, scenarios)


@app.command()
def draw(
    path: Input,
    output: figure_options.Output,
    result: Annotated[
        str | None, typer.Option(metavar="RESULT.json", help="Also draw this result's flows.")
    ] = None,
    panel: figure_options.Panels = None,
    theme: figure_options.Theme = "paper",
    width: figure_options.Width = None,
    fragment: figure_options.Fragment = False,
    scenarios: Scenarios = None,
    first: First = None,
) -> None:
    """Draw an instance, or a result on it."""
    figure_options.require_output(output, fragment, path, scenarios, result)
    with terminal.progress("drawing"):
        instance = flowrobust.read(path, scenarios=scenarios, first=first)
        solved = None if result is None else flowrobust.read_result(result)
        picture = flowrobust.draw(instance, solved, panels=panel, theme=theme, width=width)
        picture.save(output, fragment=fragment)
    terminal.say(f"wrote {output}")


def _read_with_scenarios(path: str, scenarios: str | None, first: int | None) -> FlowInstance:
    instance = flowrobust.read(path, scenarios=scenarios, first=first)
    if not instance.scenarios:
        with located(path):
            warn("there are no scenarios, so nothing changes; --scenarios FILE adds some")
    return instance


def _report(
    solve: Callable[[], Result],
    approach: str,
    output: str | None,
    as_json: bool,
    *inputs: str | None,
) -> None:
    from flowrobust.files import result_json

    if output is not None:
        require_writable(output, *inputs)
    try:
        with terminal.progress("reading"):
            result = solve()
        code = terminal.EXIT_FOR_STATUS[result.status]
    except Interrupted as stop:
        result, code = stop.result, Exit.INTERRUPTED
    except KeyboardInterrupt:
        result, code = Result(status="unknown", approach=approach), Exit.INTERRUPTED
    try:
        if as_json:
            terminal.say_json(result_json.to_data(result))
        else:
            terminal.say(result)
    finally:
        if output is not None:
            flowrobust.write(result, output)
    terminal.finish(code)


def main() -> None:
    terminal.run(app)
