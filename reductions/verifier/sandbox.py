"""The verifier's end of a child process. It keeps faults apart; it is no guard against malice."""

import os
import pickle
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from traceback import FrameSummary
from typing import IO, Any, cast

from flowrobust.errors import InputError, SolverError
from flowrobust.stoppable import child_environment
from reductions import trial, user_code
from reductions.verifier.messages import About, Parcel

_SECONDS_TO_LOAD = 20.0
_SECONDS_FOR_OUR_OWN_WORK = 120.0
_FRAME = re.compile(r'^  File "(.*)", line (\d+) in (.*)$', re.MULTILINE)


class Closed(Exception):
    """The run is over, and its child processes are gone."""


@dataclass
class Died(Exception):
    """The child ended during a request. `method` is the rule's method that was running, if any."""

    hung: bool
    status: int
    method: str | None
    place: str

    def __str__(self) -> str:
        return (
            "did not finish" if self.hung else f"ended the process with status {self.status}"
        ) + self.place


class Sandbox:
    """One child process at a time; a new one takes the place of one that died."""

    def __init__(self, parcel: Parcel) -> None:
        self._parcel = parcel
        self._child: subprocess.Popen[bytes] | None = None
        self._about: About | None = None
        self._scratch = tempfile.TemporaryDirectory(
            prefix="flowrobust-", ignore_cleanup_errors=True
        )
        self._log = Path(self._scratch.name, "log")
        self._lock, self._closed = threading.Lock(), False

    def about(self) -> About:
        if self._about is None:
            self._start()
            try:
                self._about = self._exchange("load", (self._parcel,), _SECONDS_TO_LOAD)
            except Died as death:
                raise InputError(f"loading the rule {death}") from None
        return self._about

    def attempt(self, method: str, *arguments: Any, seconds: float) -> Any:
        """A request that runs the rule's code. Raises Died."""
        self.about()
        return self._exchange(method, arguments, seconds)

    def ask(self, method: str, *arguments: Any) -> Any:
        try:
            return self.attempt(method, *arguments, seconds=_SECONDS_FOR_OUR_OWN_WORK)
        except Died as death:
            error = InputError if death.place else SolverError
            raise error(f"making instances {death}") from None

    def _start(self) -> None:
        settings = {
            # The same order in every set of strings, so that a seed fixes the whole run.
            "PYTHONHASHSEED": "0",
            "HYPOTHESIS_STORAGE_DIRECTORY": self._scratch.name,
            "OPENBLAS_NUM_THREADS": "1",
        }
        with self._lock:
            self._stop()
            if self._closed:
                raise Closed
            with self._log.open("wb") as log:
                self._child = subprocess.Popen(
                    [sys.executable, "-P", "-m", "reductions.verifier.worker"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    env=child_environment() | settings,
                    start_new_session=True,
                )

    def _exchange(self, method: str, arguments: tuple[Any, ...], seconds: float) -> Any:
        if (child := self._child) is None:
            raise Closed
        requests, answers = cast(IO[bytes], child.stdin), cast(IO[bytes], child.stdout)
        try:
            requests.write(pickle.dumps((method, arguments, seconds)))
            requests.flush()
            answer = pickle.load(answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            with self._lock:
                if self._closed:
                    raise Closed from None
                self._about = None
                raise _post_mortem(child.wait(), self._log.read_text("utf-8", "replace")) from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _stop(self) -> None:
        if child := self._child:
            child.kill()
            child.wait()
            for pipe in (child.stdin, child.stdout):
                with suppress(OSError):
                    cast(IO[bytes], pipe).close()
            self._child = None

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._stop()
            self._scratch.cleanup()


def _post_mortem(status: int, log: str) -> Died:
    # The main thread's stack comes last, with its innermost frame first.
    lines = _FRAME.findall(log.rpartition("(most recent call first)")[2])[::-1]
    frames = [FrameSummary(file, int(line), name, lookup_line=False) for file, line, name in lines]
    calls = (
        callee.name
        for caller, callee in pairwise(frames)
        if caller.name == "call"
        and os.path.basename(caller.filename) == os.path.basename(trial.__file__)
    )
    return Died("Timeout (" in log, status, next(calls, None), user_code.place(frames))


_lock = threading.Lock()
_every: dict[str, list[Sandbox]] = {}
_idle: dict[str, list[Sandbox]] = {}
_finished: set[str] = set()


@contextmanager
def borrowed(parcel: Parcel) -> Iterator[Sandbox]:
    """A sandbox of this process for the parcel's rule. It is kept for the next task."""
    with _lock:
        if parcel.key in _finished:
            raise Closed
        idle = _idle.setdefault(parcel.key, [])
        if not idle:
            idle.append(Sandbox(parcel))
            _every.setdefault(parcel.key, []).append(idle[0])
        sandbox = idle.pop()
    yield sandbox
    idle.append(sandbox)


def close_all(key: str) -> None:
    with _lock:
        _finished.add(key)
        _idle.pop(key, None)
        sandboxes = _every.pop(key, [])
    for sandbox in sandboxes:
        sandbox.close()
