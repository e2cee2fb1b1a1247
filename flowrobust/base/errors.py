"""The exceptions and the warning that callers can catch."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any

from flowrobust.base.spelling import visible

KeyPath = tuple[str | int, ...]

_file: ContextVar[str | None] = ContextVar("file", default=None)


class FlowRobustError(Exception):
    """Base of every error that this toolkit raises."""


class InputError(FlowRobustError, ValueError):
    """Bad input: the cause and, where known, the file, line and key that hold it."""

    def __init__(
        self, cause: str, *, file: str | None = None, line: int | None = None, key: KeyPath = ()
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        self.key = key

    def __str__(self) -> str:
        place = [self.file, f"line {self.line}" if self.line else None]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.cause}" if where else self.cause


class LimitError(InputError):
    """The input is past one of the stated limits."""


class SolverError(FlowRobustError):
    """An engine gave an answer that the checker refused. No result is returned."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `result` holds the best that was known by then."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


class InputWarning(UserWarning):
    """The input was read, but it is irregular."""


def warn(cause: str, line: int | None = None) -> None:
    warnings.warn(InputWarning(str(InputError(cause, file=_file.get(), line=line))), stacklevel=2)


@contextmanager
def located(file: str | None = None, line: int | None = None) -> Iterator[None]:
    """Give the input errors and warnings inside a place, unless they have one."""
    token = _file.set(file or _file.get())
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file = file
            error.line = error.line or line
        raise
    finally:
        _file.reset(token)


def quote(value: object) -> str:
    """A user's value, short enough for a message."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def unknown_name(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not one of `known`, and suggest the nearest."""
    choices = {choice.lower(): choice for choice in islice(known, 10_000)}
    nearest = difflib.get_close_matches(str(name)[:200].lower(), choices, n=1)
    message = f"unknown {kind} {quote(name)}"
    if (
        nearest
        and visible(nearest[0]) == visible(str(name).lower())
        and nearest[0] != str(name).lower()
    ):
        alike = f"{name!a} differs from {choices[nearest[0]]!a}"
        return f"{message}; though they look alike, {alike}"
    if nearest:
        return f"{message}; did you mean {quote(choices[nearest[0]])}?"
    if 0 < len(choices) <= 10:
        return f"{message}; choose from {', '.join(choices.values())}"
    return message
