"""Read and write instances and results by path."""

import os
import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from flowrobust.base.errors import InputError, located
from flowrobust.base.exact import to_count, to_integer
from flowrobust.base.text import json_text
from flowrobust.base.text.files import PathLike, load, save
from flowrobust.base.text.reading import ReadingOptions, option, reading_with
from flowrobust.checkers.line_checker import checker_for
from flowrobust.data.columns import in_bulk
from flowrobust.data.flow_instance import FlowInstance, to_flow
from flowrobust.data.line_instance import Instance
from flowrobust.data.result import Result, Series
from flowrobust.files import dimacs, instance_json, result_json
from flowrobust.files.scenarios import add_scenarios


def read(
    path: PathLike,
    *,
    scenarios: PathLike | None = None,
    first: int | None = None,
    generate: int | None = None,
    seed: int = 0,
    source: Hashable = None,
    sink: Hashable = None,
    amount: int | None = None,
    nodes: PathLike | None = None,
    capacity: str | None = None,
    cost: str | None = None,
    lower: str | None = None,
    arc_id: str | None = None,
    supply: str | None = None,
    demand: str | None = None,
    **options: Unpack[ReadingOptions],
) -> Any:
    """Read a `FlowInstance` from a file, or a `LineInstance` from a folder of CSV files.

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
    source, sink, amount
        For an edge CSV, GraphML or GML: the ends of a maximum flow, or with `amount` of so many
        units at least cost.
    nodes
        For the same, a CSV file of supplies.
    capacity, cost, lower, arc_id, supply, demand
        For the same, the column or attribute that holds each.
    options
        `encoding`, `input_format`, `first_line`, `columns` and `undirected` settle a guess.

    Raises
    ------
    InputError
        With the file, the line and the cause.
    """
    names = {"capacity": capacity, "cost": cost, "lower": lower, "arc_id": arc_id}
    request = {"source": source, "sink": sink, "amount": amount, "nodes": nodes}
    request |= {**names, "supply": supply, "demand": demand}
    request = {name: value for name, value in request.items() if value is not None}
    instance: Instance
    with reading_with(**options):
        if folder := _line_folder(path):
            _refuse_request(request, "a line plan")
            instance = _read_lines(folder, scenarios, generate, seed)
        elif generate is not None:
            raise InputError("scenarios can be generated only for a line plan")
        else:
            instance = _read_network(path, request)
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


def _read_lines(
    folder: Path, scenarios: PathLike | None, generate: int | None, seed: int
) -> Instance:
    from flowrobust.files import line_folder

    if scenarios is not None:
        raise InputError("a line plan's scenarios are columns of demand.csv, not another file")
    instance = line_folder.read_folder(folder)
    if generate is None:
        return instance
    count = to_count(generate, "the number of scenarios to generate")
    return line_folder.with_generated_scenarios(instance, count, to_integer(seed, "the seed"))


@in_bulk()
def _read_network(path: PathLike, request: dict[str, Any]) -> FlowInstance:
    text = load(path)
    if option("input_format") in (None, "dimacs") and dimacs.recognises(text):
        with located(text.name):
            _refuse_request(request, "a DIMACS network")
        return dimacs.parse(text)
    if json_text.looks_like_json(text) and not _is_node_link(text.content):
        with json_text.document(text) as data:
            _refuse_request(request, "an instance in JSON")
            return instance_json.from_data(data)
    from flowrobust.files import network_file

    return network_file.parse(text, **request)


def _is_node_link(content: str) -> bool:
    has_links = re.search(r'"(links|edges)"\s*:\s*\[', content)
    return bool(has_links) and not re.search(r'"format"\s*:\s*"flowrobust', content)


def _refuse_request(request: dict[str, Any], what: str) -> None:
    if request:
        raise InputError(f"{what} takes no --{min(request).replace('_', '-')}")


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
