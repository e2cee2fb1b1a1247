"""Keep Ctrl-C from a library that would mishandle it.

On the main thread PySAT takes over SIGINT, and jumps out of its work when it comes.
"""

import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from flowrobust.base import host

_T = TypeVar("_T")
_can_come = host.HAS_THREADS


def ignore() -> None:
    """For a child process, which its parent ends."""
    global _can_come
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A session's leader is out of the terminal's reach. Windows has no such thing.
    _can_come = not (hasattr(os, "getsid") and os.getsid(0) == os.getpid())


def aside(call: Callable[..., _T], *arguments: Any) -> _T:
    """Ctrl-C takes effect once the call has ended."""
    if not _can_come or threading.current_thread() is not threading.main_thread():
        return call(*arguments)
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(call, *arguments).result()
