"""Read and write instances and results by path."""

from collections.abc import Mapping
from dataclasses import replace

from flowrobust.checker import require_nominal_flow
from flowrobust.errors import InputError
from flowrobust.exact import to_count
from flowrobust.files import dimacs, instance_json, json_text, result_json
from flowrobust.files.scenarios import add_scenarios
from flowrobust.files.text import PathLike, load, save
from flowrobust.instance import FlowInstance, to_flow
from flowrobust.result import Result


def read(
    path: PathLike, *, scenarios: PathLike | None = None, first: int | None = None
) -> FlowInstance:
    """Read an instance from JSON, or from a DIMACS `.min` or `.max` file.

    Parameters
    ----------
    path
        The file, or `-` for standard input. Its content tells the format, not its name.
    scenarios
        A JSON or CSV file of scenarios to add.
    first
        Keep only this many scenarios.

    Raises
    ------
    InputError
        With the file, the line and the cause.
    """
    text = load(path)
    if json_text.looks_like_json(text):
        with json_text.document(text) as data:
            instance = instance_json.from_data(data)
    else:
        instance = dimacs.parse(text)
    if scenarios is not None:
        instance = add_scenarios(instance, load(scenarios))
    if first is not None:
        count = to_count(first, "the number of scenarios to keep")
        instance = replace(instance, scenarios=instance.scenarios[:count])
    return instance


def read_result(path: PathLike) -> Result:
    """Read a result that `write` or a command's `--json` stored."""
    with json_text.document(load(path)) as data:
        return result_json.from_data(data)


def read_flow(path: PathLike, instance: FlowInstance) -> Mapping[str, int]:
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
            require_nominal_flow(instance, flow)
    return flow


def write(content: FlowInstance | Result, path: PathLike) -> None:
    """Store an instance or a result as JSON, whole or not at all."""
    if isinstance(content, FlowInstance):
        data = instance_json.to_data(content)
    elif isinstance(content, Result):
        data = result_json.to_data(content)
    else:
        raise InputError(f"expected an instance or a result, not a {type(content).__name__}")
    save(path, json_text.dumps_by_line(data))
