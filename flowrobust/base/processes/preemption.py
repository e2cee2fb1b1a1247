"""Stop code at the deadline, though it never looks at the clock.

A timer signal does it where there is one. On Windows, and off the main thread, a watching thread
has the interpreter raise the exception. A browser has neither, so its page sends the signal at
every tick. None of these reaches into compiled code; for that, see `left_behind` and `child`.
"""

import contextvars
import gc
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from types import FrameType
from typing import TypeVar

from flowrobust.base import clock, host

_T = TypeVar("_T")

# Code that checks the clock itself gets the first chance, as it leaves more behind.
_TICK = 0.05
_LONGEST = 1e8
# An exception in these could leave a lock held, a context never left, or memory freed twice.
# One in a weak reference's callback would only be printed.
_DELICATE = (
    *(__name__, clock.__name__, "threading", "contextlib", "concurrent.futures", "pysat"),
    *("weakref", "_weakrefset"),
)
_CLEANING_UP = ("__enter__", "__exit__", "__del__", "close", "delete", "shutdown")

_deadlines: dict[FrameType, float] = {}
_watchdogs: dict[FrameType, tuple[float, Callable[[FrameType], BaseException]]] = {}
_watched: dict[FrameType, int] = {}
_wanted = threading.Event()
_watcher: threading.Thread | None = None


def cut_off(work: Callable[[], _T], grace: float = _TICK) -> _T:
    """Call `work`, and raise OutOfTime inside it `grace` after the ambient time limit."""
    if not (left := clock.remaining()) < _LONGEST:
        return work()
    frame = sys._getframe()
    _deadlines[frame] = time.monotonic() + left + grace
    try:
        if not host.HAS_THREADS:
            return _under_ticks(work)
        if _can_signal():
            return _under_a_timer(work, left + grace + _TICK / 5)
        _watch(frame)
        return work()
    finally:
        del _deadlines[frame]
        _watched.pop(frame, None)
        del frame


def undisturbed(work: Callable[[], _T]) -> _T:
    """Call `work` out of the reach of any `cut_off` around it."""
    _deadlines[sys._getframe()] = math.inf
    try:
        return work()
    finally:
        del _deadlines[sys._getframe()]


def abandoned(
    work: Callable[[], _T], seconds: float, reason: Callable[[FrameType], BaseException]
) -> _T:
    """Without child processes, this stands for ending one. It reaches `undisturbed` work too.

    After `seconds`, what `reason` makes of the running frame is raised there.
    """
    _watchdogs[sys._getframe()] = time.monotonic() + seconds, reason
    try:
        return _under_ticks(work)
    finally:
        del _watchdogs[sys._getframe()]


def left_behind(work: Callable[[], _T]) -> _T:
    """As `cut_off`, on a thread that is left to itself if it waits or runs in compiled code."""
    if not (clock.remaining() < _LONGEST and host.HAS_THREADS):
        return cut_off(work)
    outcome: Future[_T] = Future()

    def run() -> None:
        try:
            outcome.set_result(cut_off(work))
        except BaseException as error:
            outcome.set_exception(error)

    give_up = time.monotonic() + clock.remaining() + 4 * _TICK
    threading.Thread(target=contextvars.copy_context().run, args=[run], daemon=True).start()
    while not undisturbed(lambda: wait([outcome], _TICK).done):
        if time.monotonic() > give_up:
            raise clock.OutOfTime
    if isinstance(outcome.exception(), Exception):
        # It may be tied to the caller's thread, as signal handlers and SQLite connections are.
        return cut_off(work)
    return outcome.result()


def _is_due(innermost: FrameType | None, deadlines: Mapping[FrameType, float] = _deadlines) -> bool:
    if innermost is None or innermost.f_globals.get("__name__", "").startswith(_DELICATE):
        return False
    frame: FrameType | None = innermost
    # What the garbage collector's callbacks raise is only printed.
    callbacks = [getattr(each, "__code__", None) for each in gc.callbacks]
    while frame:
        if (deadline := deadlines.get(frame)) is not None:
            return time.monotonic() >= deadline
        # A library that is half imported stays broken.
        code = frame.f_code
        if code.co_name in _CLEANING_UP or code.co_filename.startswith("<frozen importlib"):
            return False
        if code in callbacks:
            return False
        frame = frame.f_back
    return False


def _on_signal(_: int, frame: FrameType | None) -> None:
    for owner, (deadline, reason) in _watchdogs.items():
        if frame and _is_due(frame, {owner: deadline}):
            raise reason(frame)
    if _is_due(frame):
        raise clock.OutOfTime


def _under_ticks(work: Callable[[], _T]) -> _T:
    if signal.getsignal(signal.SIGALRM) is not _on_signal:
        signal.signal(signal.SIGALRM, _on_signal)
    return work()


def _can_signal() -> bool:
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        return False
    handler = signal.getsignal(signal.SIGALRM)
    return handler is _on_signal or (
        handler is not None and not signal.getitimer(signal.ITIMER_REAL)[0]
    )


def _under_a_timer(work: Callable[[], _T], seconds: float) -> _T:
    start, handler = time.monotonic(), signal.signal(signal.SIGALRM, _on_signal)
    outer, _ = signal.setitimer(signal.ITIMER_REAL, seconds, _TICK)
    try:
        return work()
    finally:
        rest = max(outer - (time.monotonic() - start), _TICK) if outer else 0
        signal.setitimer(signal.ITIMER_REAL, rest, _TICK)
        signal.signal(signal.SIGALRM, handler)


def _watch(frame: FrameType) -> None:
    global _watcher
    _watched[frame] = threading.get_ident()
    _wanted.set()
    if _watcher is None or not _watcher.is_alive():
        _watcher = threading.Thread(target=_keep_watch, daemon=True)
        _watcher.start()


def _keep_watch() -> None:
    import ctypes

    while _wanted.wait():
        time.sleep(_TICK)
        _wanted.clear()
        for thread in set(_watched.copy().values()):
            _wanted.set()
            if _is_due(sys._current_frames().get(thread)):
                stop = ctypes.py_object(clock.OutOfTime)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), stop)
