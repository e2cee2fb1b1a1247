"""Read and write instances and results by path."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowrobust.columns import in_bulk
from flowrobust.errors import InputError
from flowrobust.exact import to_count, to_integer
from flowrobust.files import dimacs, instance_json, json_text, result_json
from flowrobust.files.scenarios import add_scenarios
from flowrobust.files.text import PathLike, load, save
from flowrobust.instance import FlowInstance, to_flow
from flowrobust.line_checker import checker_for
from flowrobust.line_instance import Instance
from flowrobust.result import Result, Series


def read(
    path: PathLike,
    *,
    scenarios: PathLike | None = None,
    first: int | None = None,
    generate: int | None = None,
    seed: int = 0,
) -> Any:
    """Read a `FlowInstance` from JSON or DIMACS, or a `LineInstance` from a folder of CSV files.

    Parameters
    ----------
    path
        A file, whose content tells its format; `-` for standard input; a folder; or `dutch`, the
        example that ships.
    scenarios
        A JSON or CSV file of scenarios to add.
    first
        Keep only this many scenarios.
    generate, seed
        For a line plan, draw this many scenarios of demand in place of any that it has.

    Raises
    ------
    InputError
        With the file, the line and the cause.
    """
    instance: Instance
    if folder := _line_folder(path):
        from flowrobust.files import line_folder

        if scenarios is not None:
            raise InputError("a line plan's scenarios are columns of demand.csv, not another file")
        instance = line_folder.read_folder(folder)
        if generate is not None:
            count = to_count(generate, "the number of scenarios to generate")
            instance = line_folder.with_generated_scenarios(
                instance, count, to_integer(seed, "the seed")
            )
    elif generate is not None:
        raise InputError("scenarios can be generated only for a line plan")
    else:
        instance = _read_network(path)
        instance = instance if scenarios is None else add_scenarios(instance, load(scenarios))
    if first is not None:
        count = to_count(first, "the number of scenarios to keep")
        instance = replace(instance, scenarios=instance.scenarios[:count])
    return instance


def _line_folder(path: PathLike) -> Path | None:
    if isinstance(path, str | os.PathLike) and os.path.isdir(path) and os.fspath(path):
        return Path(path)
    if path == "dutch" and not os.path.exists(path):
        return Path(__file__).parents[1] / "examples" / "dutch"
    return None


@in_bulk()
def _read_network(path: PathLike) -> FlowInstance:
    text = load(path)
    if not json_text.looks_like_json(text):
        return dimacs.parse(text)
    with json_text.document(text) as data:
        return instance_json.from_data(data)


def read_result(path: PathLike) -> Any:
    """Read a `Result` or a `Series` that `write` or a command's `--json` stored."""
    with json_text.document(load(path)) as data:
        is_series = isinstance(data, dict) and "results" in data
        return result_json.series_from_data(data) if is_series else result_json.from_data(data)


def read_flow(path: PathLike, instance: Instance) -> Mapping[str, int]:
    """A nominal flow from a stored result, or from an object of arc ids and amounts."""
    with json_text.document(load(path)) as data:
        if isinstance(data, dict) and isinstance(data.get("status") or data.get("format"), str):
            result = result_json.from_data(data)
            if not result.values and result.status not in ("optimal", "feasible"):
                raise InputError(f"this result is {result.status}, and holds no flow")
            flow = result.values
        elif isinstance(data, dict) and isinstance(data.get("values"), dict):
            with json_text.under("values"):
                flow = to_flow(data["values"], "the flow")
        else:
            flow = to_flow(data, "the flow")
        with json_text.under("values"):
            checker_for(instance).require_nominal(flow)
    return flow


def write(content: FlowInstance | Result | Series, path: PathLike) -> None:
    """Store an instance or a result as JSON, whole or not at all."""
    if isinstance(content, FlowInstance):
        data = instance_json.to_data(content)
    elif isinstance(content, Result | Series):
        data = result_json.to_data(content)
    else:
        raise InputError(f"expected a flow instance or a result, not a {type(content).__name__}")
    save(path, json_text.dumps_by_line(data))
