"""Run the three studies."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from flowrobust.base.errors import InputError, Interrupted, warn
from flowrobust.base.exact import Number, NumberLike, show, to_count, to_number
from flowrobust.base.text.files import PathLike, save
from flowrobust.base.text.tables import ENDINGS
from flowrobust.data.line_instance import Instance, how_to_add_scenarios, require_any_instance
from flowrobust.data.result import Distance, Result, Series
from flowrobust.solving import calls
from flowrobust.studies.cells import Cells
from flowrobust.studies.comparison import Comparison, ComparisonRow

__all__ = ["Comparison", "compare"]

_OPTIMA = 4


def compare(
    instance: Instance,
    distance: Distance,
    *,
    sizes: Sequence[int] | None = None,
    ks: Sequence[int] = (0, 1, 2, 4, 10),
    epsilons: Sequence[NumberLike] = ("0.01", "0.02", "0.05"),
    folder: PathLike | None = None,
    time_limit: float | None = 120,
    seed: int = 0,
) -> Comparison:
    """The approaches side by side, the effect of epsilon, and proactive against reactive.

    Parameters
    ----------
    sizes
        How many of the first scenarios to take, in turn; by default 2, 6 and all.
    ks, epsilons
        The values for k-distance, and those besides 0 for the proactive approach.
    folder
        Keeps each solve as it ends, for a later run to go on from, and at the end the tables.
    time_limit
        Seconds for each solve.
    """
    require_any_instance(instance)
    if not (total := len(instance.scenarios)):
        raise InputError(f"there are no scenarios to compare on; {how_to_add_scenarios(instance)}")
    counts = sorted(
        {to_count(size, "a size") for size in sizes or (min(2, total), min(6, total), total)}
    )
    if not 1 <= counts[0] <= counts[-1] <= total:
        raise InputError(f"a size must be from 1 to {total}, the number of scenarios")
    changes = [to_count(k, "k") for k in ks]
    shares = [to_number(share, "epsilon") for share in (0, *epsilons)]
    cells = Cells(folder, time_limit, 1 + len(counts) * (3 + len(changes) + len(shares) + _OPTIMA))
    rows: list[ComparisonRow] = []

    def cell(kind: Any, name: str, size: int, approach: Any, **options: Any) -> Any:
        part = replace(instance, scenarios=instance.scenarios[:size])
        solve = partial(approach, part, distance, time_limit=time_limit, seed=seed, **options)
        return cells.get(
            f"{approach.__name__.strip('_')} {distance} {name} on {size}",
            (vars(part), options, seed),
            kind,
            solve,
        )

    def proactive(size: int, share: Number = 0) -> Any:
        name = show(share).replace("/", " over ")
        return cell(Result, name, size, calls.proactive, epsilon=share)

    def studies() -> Iterator[tuple[str, int, str, Result]]:
        for size in counts:
            yield "approaches", size, "proactive", proactive(size)
            yield "approaches", size, "anchored", cell(Result, "0", size, calls.anchored)
            for k in changes:
                result = cell(Result, str(k), size, calls.k_distance, k=k)
                yield "approaches", size, f"{k}-distance", result
        for size in counts:
            for share in shares:
                yield "epsilon", size, f"epsilon {show(100 * share)}%", proactive(size, share)
        for size in counts:
            yield "reactive", size, "proactive", proactive(size)
            for letter, optimum in zip("ABCD", optima().results, strict=False):
                result = cell(Result, letter, size, calls.reactive, flow=dict(optimum.values))
                yield "reactive", size, f"reactive from {letter}", result

    def optima() -> Series:
        series: Series = cell(Series, "optima", 0, _far_apart)
        return series

    try:
        for study, size, method, result in studies():
            rows.append(ComparisonRow(study=study, scenarios=size, method=method, result=result))
        complete = optima().status not in ("feasible", "unknown")
    except KeyboardInterrupt:
        raise Interrupted(Comparison(distance=distance, rows=tuple(rows), complete=False)) from None
    comparison = Comparison(distance=distance, rows=tuple(rows), complete=complete)
    for form, ending in ENDINGS.items() if folder is not None else ():
        save(Path(folder or "", f"comparison-{distance}{ending}"), comparison.format(form))
    return comparison


def _far_apart(instance: Instance, distance: Distance, **options: Any) -> Series:
    """Where flows can be any distance apart, those that differ most in their arcs stand in."""
    try:
        return calls.diverse(instance, distance, count=_OPTIMA, **options)
    except InputError as error:
        if distance == "struct":
            raise
        warn(f"{error}; the optima are chosen under struct instead")
        return calls.diverse(instance, "struct", count=_OPTIMA, **options)
