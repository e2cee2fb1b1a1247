"""The executor that a run's tasks go to: threads here, a Dask cluster, or the caller itself."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any, TypeVar

from flowrobust.base import host
from flowrobust.base.errors import InputError
from flowrobust.base.exact import to_integer
from flowrobust.base.processes.child import SHORT_WAIT
from reductions.verifier.sandbox import close_all

_T = TypeVar("_T")
_SECONDS_TO_CONNECT = 10


@dataclass(frozen=True)
class Workers:
    executor: Executor
    width: int

    def call(self, task: Callable[..., _T], *arguments: Any) -> _T:
        return _result(self.executor.submit(task, *arguments))

    def in_order(
        self, task: Callable[..., _T], arguments: Iterable[tuple[Any, ...]]
    ) -> Generator[_T, None, None]:
        """Results in the order asked for, whichever is ready first. `arguments` is read lazily."""
        pending: deque[Future[_T]] = deque()
        try:
            for each in arguments:
                pending.append(self.executor.submit(task, *each))
                if len(pending) >= 2 * self.width:
                    yield _result(pending.popleft())
            while pending:
                yield _result(pending.popleft())
        finally:
            for future in pending:
                future.cancel()


class _InTurn(Workers):
    """Where there is one thread. It reads as far ahead as one job does, so the runs are alike."""

    def call(self, task: Callable[..., _T], *arguments: Any) -> _T:
        return task(*arguments)

    def in_order(
        self, task: Callable[..., _T], arguments: Iterable[tuple[Any, ...]]
    ) -> Generator[_T, None, None]:
        for now, _ in pairwise(chain(arguments, [()])):
            yield task(*now)


def _result(future: Future[_T]) -> _T:
    """In short waits, which Ctrl-C can end on Windows too."""
    while not future.done():
        wait([future], SHORT_WAIT)
    return future.result()


def hire(key: str, jobs: int | None, scheduler: str | None) -> AbstractContextManager[Workers]:
    """On the way out, every child process of the run `key` is ended."""
    if jobs is not None and to_integer(jobs, "the number of jobs") < 1:
        raise InputError(f"the number of jobs must be at least 1, not {jobs}")
    if not host.HAS_THREADS:
        return _alone(key)
    return _threads(key, jobs or _cores()) if scheduler is None else _cluster(key, jobs, scheduler)


def _cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Each job loads the solvers anew, which a short run on a large machine would not repay.
    return min(usable or 1, 8)


@contextmanager
def _alone(key: str) -> Iterator[Workers]:
    try:
        yield _InTurn(Executor(), 1)
    finally:
        close_all(key)


@contextmanager
def _threads(key: str, jobs: int) -> Iterator[Workers]:
    """Each thread only drives a child process, so the work is parallel."""
    executor = ThreadPoolExecutor(jobs)
    try:
        yield Workers(executor, jobs)
    finally:
        close_all(key)
        executor.shutdown(cancel_futures=True)


@contextmanager
def _cluster(key: str, jobs: int | None, address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a scheduler needs the dask extra: pip install ".[dask]"') from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            raise InputError(f"the scheduler at {address} has no workers")
        try:
            yield Workers(client.get_executor(pure=False), jobs or threads)
        finally:
            client.run(close_all, key, on_error="ignore")
