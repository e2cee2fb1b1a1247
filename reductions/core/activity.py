"""What this process is running, kept where its parent can read it even after a crash."""

import math
import mmap
import struct
import time
from pathlib import Path
from typing import Any, NamedTuple

_LAYOUT = struct.Struct("dq32s")


class Activity(NamedTuple):
    """`method` is the rule's method that is running, if any. Past `until`, on the monotonic clock,
    the process may be ended. `weight` is that of an instance whose answer a generator wants.
    """

    until: float = math.inf
    weight: int = 0
    method: str = ""


class Board:
    """Where a watcher in this process can read it."""

    posted = Activity()

    def write(self, activity: Activity) -> None:
        self.posted = activity


class SharedBoard(Board):
    """A few bytes that two processes share."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            path.write_bytes(bytes(_LAYOUT.size))
        with path.open("r+b") as file:
            self._bytes = mmap.mmap(file.fileno(), _LAYOUT.size)

    def write(self, activity: Activity) -> None:
        until, weight, method = self.posted = activity
        self._bytes[:] = _LAYOUT.pack(until, min(weight, 2**63 - 1), method.encode())

    def read(self) -> Activity:
        until, weight, method = _LAYOUT.unpack(self._bytes[:])
        return Activity(until, weight, method.rstrip(b"\0").decode(errors="replace"))

    def close(self) -> None:
        self._bytes.close()


_board: Board | None = None


def post_on(board: Board | None) -> None:
    global _board
    _board = board


def is_watched() -> bool:
    return _board is not None


class PatienceWithImports:
    """An import hook. A process that is ended while it loads a library would never get past it."""

    def find_spec(self, *_: Any) -> None:
        if _board is not None and (now := _board.posted).until < time.monotonic():
            _board.write(now._replace(until=time.monotonic()))


class Doing:
    """Posts what differs while its block runs. A class, as it is entered for every certificate."""

    __slots__ = ("_before", "_changes")

    def __init__(self, **changes: Any) -> None:
        self._changes = changes

    def __enter__(self) -> None:
        if _board is not None:
            self._before = _board.posted
            _board.write(self._before._replace(**self._changes))

    def __exit__(self, *_: object) -> None:
        if _board is not None:
            _board.write(self._before)
