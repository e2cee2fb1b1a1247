"""The time limit and the progress line of the running solve.

Both are ambient, so that a solve nested in another ends with the outer one.
"""

import math
import numbers
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flowrobust.base.errors import InputError, quote

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
Listener = Callable[[str, float | None], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class OutOfTime(BaseException):
    """Unwinds a solve at its deadline. Public calls turn it into an undecided result."""


@contextmanager
def limit(seconds: float | None) -> Iterator[None]:
    if seconds is not None and not (isinstance(seconds, numbers.Real) and seconds >= 0):
        raise InputError(f"the time limit must be 0 seconds or more, not {quote(seconds)}")
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    token = _deadline.set(min(deadline, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


def remaining() -> float:
    return max(0.0, _deadline.get() - time.monotonic())


def check() -> None:
    if not remaining():
        raise OutOfTime


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(stage: str, share_done: float | None = None) -> None:
    if listener := _listener.get():
        listener(stage, share_done)
