"""The report format `reductions-report/1`: one report, or a list of them."""

from collections.abc import Sequence
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from flowrobust.base.errors import InputError
from flowrobust.base.text import json_text
from flowrobust.base.text.files import PathLike, load, save
from reductions.verifier.report import Report

FORMAT = "reductions-report/1"


def to_data(report: Report) -> dict[str, Any]:
    return {"format": FORMAT, **asdict(report)}


def write_reports(reports: Report | Sequence[Report], path: PathLike) -> None:
    """Store one report or several as JSON, whole or not at all."""
    listed = [reports] if isinstance(reports, Report) else reports
    texts = [json_text.dumps_by_line(to_data(report)) for report in listed]
    save(path, texts[0] if len(texts) == 1 else f"[{','.join(texts)}]\n")


def read_reports(path: PathLike) -> list[Report]:
    """Read the reports that `write_reports` or `--report` stored."""
    with json_text.document(load(path)) as data:
        if isinstance(data, list):
            return json_text.items({"reports": data}, "reports", _from_data)
        return [_from_data(data)]


def _from_data(data: Any) -> Report:
    import msgspec

    json_text.require_format(data, FORMAT)
    try:
        return msgspec.convert(_with_floats(data), Report)
    except msgspec.ValidationError as error:
        raise InputError(f"not a whole report: {error}") from None


def _with_floats(data: Any) -> Any:
    """A report's decimals are times and fitted slopes, which were floats."""
    if isinstance(data, dict):
        return {key: _with_floats(value) for key, value in data.items()}
    if isinstance(data, list):
        return [*map(_with_floats, data)]
    return float(data) if isinstance(data, Decimal) else data
