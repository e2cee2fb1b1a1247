"""The solves behind a comparison, kept in a folder so that a later run can go on from them."""

import hashlib
import math
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from flowrobust.base import clock
from flowrobust.base.errors import InputError
from flowrobust.base.text.files import PathLike, make_folder
from flowrobust.data.result import Result, Series
from flowrobust.files.access import read_result, write

_R = TypeVar("_R", Result, Series)


class Cells:
    def __init__(self, folder: PathLike | None, time_limit: float | None, expected: int) -> None:
        self._folder = None if folder is None else Path(folder, "cells")
        self._time_limit, self._expected, self._done = time_limit, expected, 0
        self._known: dict[str, Result | Series] = {}
        if self._folder:
            make_folder(self._folder)

    def get(self, name: str, inputs: object, kind: type[_R], solve: Callable[[], _R]) -> _R:
        """`inputs` is all that the outcome depends on. An unproved one keeps its time limit."""
        stem = f"{name.replace(' ', '-')}-{hashlib.sha256(repr(inputs).encode()).hexdigest()[:12]}"
        unproved = f"{stem}-in-{math.inf if self._time_limit is None else self._time_limit:g}s"
        self._done += 1
        found = self._known.get(stem) or self._stored(stem) or self._stored(unproved)
        if not isinstance(found, kind):
            clock.report(name, (self._done - 1) / self._expected)
            # A solve's own stages would take the place of the bar.
            with clock.listening(lambda *_: None):
                found = solve()
            if self._folder:
                is_open = found.status in ("feasible", "unknown")
                write(found, self._folder / f"{unproved if is_open else stem}.json")
        self._known[stem] = found
        return found

    def _stored(self, stem: str) -> Any:
        with suppress(InputError):
            return self._folder and read_result(self._folder / f"{stem}.json")
        return None
