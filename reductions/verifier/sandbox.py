"""Where the verifier runs a rule's code. It keeps faults apart; it is no guard against malice."""

import re
import tempfile
import threading
import time
import traceback
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any, Literal

from flowrobust.base import clock, host
from flowrobust.base.errors import InputError, SolverError
from flowrobust.base.processes import preemption
from flowrobust.base.processes.child import Child, Gone
from reductions.core import activity, faults
from reductions.core.activity import Activity, SharedBoard
from reductions.loading.pickling import Pickled
from reductions.verifier.messages import MOST_MEMORY, About
from reductions.verifier.pace import Pace

Cause = Literal["hang", "overdue", "memory", "crash"]

SECONDS_TO_LOAD = 20.0
_SECONDS_FOR_OUR_OWN_WORK = 120.0
_SECONDS_OVERDUE = 0.4
_KILLED = -9
_STACK = re.compile(r'(?:^  File ".*", line \S+ in .*\n)+', re.MULTILINE)
_FRAME = re.compile(r'File "(.*)", line (\d+) in')


class Closed(Exception):
    """The run is over, and its child processes are gone."""


@dataclass
class Died(Exception):
    """The worker ended during a request, while at `activity`. An `overdue` one was stopped."""

    cause: Cause
    status: int
    activity: Activity
    place: str

    def __str__(self) -> str:
        causes = {"crash": f"ended the process with status {self.status}"}
        return (causes | {"memory": "ran out of memory"}).get(
            self.cause, "did not finish"
        ) + self.place


class Sandbox(ABC):
    """One `Worker` at a time; a new one takes the place of one that died."""

    _board_file: Path | None = None

    def __init__(self, pickled: Pickled, pace: Pace) -> None:
        self._pickled, self.pace = pickled, pace
        self._about: About | None = None

    def about(self) -> About:
        if self._about is None:
            self._start()
            try:
                arguments = self._pickled, self._board_file
                self._about = self._exchange("load", arguments, SECONDS_TO_LOAD)
            except Died as death:
                raise InputError(f"loading the rule {death}") from None
        return self._about

    def attempt(self, method: str, *arguments: Any, seconds: float | None = None) -> Any:
        """A request that runs the rule's code, or a solver. Raises Died."""
        self.about()
        return self._exchange(method, arguments, seconds or _SECONDS_FOR_OUR_OWN_WORK)

    def ask(self, method: str, *arguments: Any) -> Any:
        try:
            return self.attempt(method, *arguments)
        except Died as death:
            raise fault_in_generator(death) from None

    @abstractmethod
    def _start(self) -> None: ...

    @abstractmethod
    def _exchange(self, method: str, arguments: tuple[Any, ...], seconds: float) -> Any: ...

    @abstractmethod
    def close(self) -> None: ...


class _InThisProcess(Sandbox):
    """For a browser. What Python cannot stop here, the page ends as a whole."""

    def _start(self) -> None:
        from reductions.verifier.worker import Worker

        self._worker = Worker()

    def _exchange(self, method: str, arguments: tuple[Any, ...], seconds: float) -> Any:
        def overran(frame: FrameType) -> _Overran:
            place = faults.place(traceback.extract_stack(frame))
            return _Overran(Died("hang", 0, board.posted, place))

        activity.post_on(board := activity.Board())
        try:
            # The steps of one instance are no progress of the run.
            with clock.listening(lambda *_: None):
                work = partial(self._worker.answer, method, arguments)
                answer = preemption.abandoned(work, seconds, overran)
        except _Overran as stop:
            self._about = None
            raise stop.args[0] from None
        finally:
            activity.post_on(None)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def close(self) -> None:
        self._about = None


class _Overran(BaseException):
    """It is no `Exception`, so that a rule's own handlers let it pass."""


class _InAChild(Sandbox):
    def __init__(self, pickled: Pickled, pace: Pace) -> None:
        super().__init__(pickled, pace)
        self._child: Child | None = None
        self._scratch = tempfile.TemporaryDirectory(
            prefix="flowrobust-", ignore_cleanup_errors=True
        )
        self._log, self._board_file = (Path(self._scratch.name, n) for n in ("log", "activity"))
        self._board = SharedBoard(self._board_file)
        self._lock, self._closed = threading.Lock(), False

    def _start(self) -> None:
        settings = {
            # The same order in every set of strings, so that a seed fixes the whole run.
            "PYTHONHASHSEED": "0",
            "OPENBLAS_NUM_THREADS": "1",
        }
        with self._lock:
            self._stop()
            if self._closed:
                raise Closed
            self._board.write(Activity())
            with self._log.open("wb") as log:
                module = "reductions.verifier.worker"
                self._child = Child(module, settings, stderr=log, start_new_session=True)

    def _exchange(self, method: str, arguments: tuple[Any, ...], seconds: float) -> Any:
        if (child := self._child) is None:
            raise Closed
        # The child's own watchdog goes first, as it can tell where the code stands.
        limit, memory, seen = time.monotonic() + seconds, 0, None
        cause: Cause | None = None
        try:
            child.send((method, arguments, seconds))
            while not cause and not (answers := child.receive()):
                memory, before, seen = max(memory, child.memory()), seen, self._activity()
                if memory > MOST_MEMORY:
                    cause = "memory"
                elif seen == before and time.monotonic() > seen.until + _SECONDS_OVERDUE:
                    cause = "overdue"
                elif time.monotonic() > limit + 5:
                    cause = "hang"
        except Gone:
            cause = "hang" if time.monotonic() >= limit else "crash"
        if cause:
            raise self._post_mortem(child, cause, memory)
        if isinstance(answers[0], Exception):
            raise answers[0]
        return answers[0]

    def _activity(self) -> Activity:
        with self._lock:
            if self._closed:
                raise Closed
            return self._board.read()

    def _post_mortem(self, child: Child, cause: Cause, memory: int) -> Died:
        doing = self._activity()
        with self._lock:
            if self._closed:
                raise Closed
            self._about, status = None, child.end(patience=5 * (cause == "crash"))
            log = self._log.read_text("utf-8", "replace")
        # When memory runs short, the system stalls or kills a process, and compiled code aborts.
        if memory > MOST_MEMORY / 4 or (cause == "crash" and status == _KILLED):
            cause = "memory"
        return Died(cause, status, doing, _place(log))

    def _stop(self) -> None:
        if self._child:
            self._child.end()
            self._child = None

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._stop()
            self._board.close()
            self._scratch.cleanup()


def fault_in_generator(death: Died) -> Exception:
    return (InputError if death.place else SolverError)(f"making instances {death}")


def _place(log: str) -> str:
    """The user's innermost line in a stack dump. It only adds to a message, and decides nothing."""
    # The main thread's stack comes last, with its innermost frame first.
    frames = (frame for stack in _STACK.findall(log)[::-1] for frame in _FRAME.findall(stack))
    return next((f" ({file}, line {line})" for file, line in frames if faults.is_users(file)), "")


@dataclass
class _Run:
    every: list[Sandbox] = field(default_factory=list)
    idle: list[Sandbox] = field(default_factory=list)
    pace: Pace = field(default_factory=Pace)


_lock = threading.Lock()
_runs: dict[str, _Run] = {}
_finished: set[str] = set()


@contextmanager
def borrowed(pickled: Pickled) -> Iterator[Sandbox]:
    """A sandbox of this process for this rule. It is kept for the next task."""
    with _lock:
        if pickled.key in _finished:
            raise Closed
        run = _runs.setdefault(pickled.key, _Run())
        if not run.idle:
            run.idle.append((_InAChild if host.HAS_THREADS else _InThisProcess)(pickled, run.pace))
            run.every.append(run.idle[0])
        sandbox = run.idle.pop()
    yield sandbox
    run.idle.append(sandbox)


def close_all(key: str) -> None:
    with _lock:
        _finished.add(key)
        run = _runs.pop(key, _Run())
    for sandbox in run.every:
        sandbox.close()
