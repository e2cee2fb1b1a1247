"""Verify a folder of students' rules. This runs their code."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from flowrobust.errors import FlowRobustError, InputError, Interrupted
from flowrobust.files.tables import as_csv
from flowrobust.files.text import PathLike, make_folder, save
from reductions.verifier.report import Report
from reductions.verifier.verifying import require_options, verify

_COLUMNS = (
    "file",
    "verdict",
    "rule",
    "source",
    "target",
    "yes",
    "no",
    "unknown",
    "kind",
    "counterexample",
    "reason",
)


@dataclass(frozen=True, kw_only=True)
class Grade:
    """One file's outcome: a `report`, or the `error` that kept it from being verified."""

    file: str
    report: Report | None
    error: str | None

    @property
    def verdict(self) -> str:
        return self.report.verdict if self.report else "error"


def grade(
    folder: PathLike,
    output: PathLike | None = None,
    *,
    budget: float | None = None,
    instances: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> list[Grade]:
    """Verify each `.py` file in a folder and its subfolders, in processes of its own.

    As it goes, it writes `grades.csv` and each file's feedback into `output`, by default
    `grades` in the folder. The other arguments are those of `verify`, and hold for each file.
    """
    if not os.path.isdir(folder):
        raise InputError("it is not a folder", file=os.fspath(folder))
    found = sorted(path.relative_to(folder) for path in Path(folder).rglob("*.py"))
    if not (files := [path for path in found if not any(part[0] in "._" for part in path.parts)]):
        raise InputError("it holds no .py file", file=os.fspath(folder))
    # A fault in the options is the grader's, and must not be written down as every student's.
    require_options(budget, instances, seed, time_limit, jobs, scheduler)
    target = Path(folder, "grades") if output is None else Path(output)
    grades: list[Grade] = []
    for path in files:
        report = error = None
        try:
            report = verify(
                str(Path(folder, path)),
                budget=budget,
                instances=instances,
                seed=seed,
                time_limit=time_limit,
                jobs=jobs,
                scheduler=scheduler,
            )
        except KeyboardInterrupt:
            raise Interrupted(grades) from None
        except FlowRobustError as fault:
            error = str(fault)
        grades.append(Grade(file=path.as_posix(), report=report, error=error))
        make_folder((target / path).parent)
        save(
            (target / path).with_suffix(".txt"),
            f"{report or error}\n".encode(errors="backslashreplace"),
        )
        save(target / "grades.csv", _table(grades).encode("utf-8-sig", "backslashreplace"))
    return grades


def _table(grades: list[Grade]) -> str:
    rows: list[Sequence[object]] = [_COLUMNS]
    for each in grades:
        cells = {"reason": each.error, **(vars(each.report) if each.report else {})}
        found = each.report and each.report.counterexample
        cells |= {"kind": found and found.kind, "counterexample": found and found.instance}
        cells |= {"file": each.file, "verdict": each.verdict}
        rows.append([cells.get(column) for column in _COLUMNS])
    return as_csv(rows)
