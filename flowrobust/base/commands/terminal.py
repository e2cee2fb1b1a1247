"""What both commands do alike: exit codes, one-line errors, warnings and progress."""

import json
import os
import re
import sys
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import Annotated, NoReturn

import typer

from flowrobust.base import clock
from flowrobust.base.errors import FlowRobustError, InputError


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


EXIT_FOR_STATUS = {
    "optimal": Exit.YES,
    "infeasible": Exit.NO,
    "unbounded": Exit.NO,
    "feasible": Exit.UNDECIDED,
    "unknown": Exit.UNDECIDED,
}

Json = Annotated[bool, typer.Option("--json", help="Print JSON alone, one line for each input.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="Stop after this long, with the best that is known."),
]
CrossCheck = Annotated[
    bool,
    typer.Option("--cross-check", help="Solve again with another engine, and compare."),
]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")]

_PROGRESS_AFTER_SECONDS = 1.0
_NON_ASCII = re.compile(r"[^\x00-\x7e]+")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def complain(error: FlowRobustError) -> Exit:
    if isinstance(error, InputError):
        note(f"error: {error}")
        return Exit.BAD_INPUT
    note(f"internal error, please report it: {error}")
    return Exit.INTERNAL


def note(message: str) -> None:
    print(_printable(message), file=sys.stderr, flush=True)


def say(message: object) -> None:
    emit(_printable(str(message)) + "\n")


def emit(text: str) -> None:
    """Write to standard output. A failure there must not look like a verdict."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            finish(Exit.CLOSED_PIPE)
        finish(complain(InputError(f"cannot write the output: {error.strerror}")))


def say_json(data: object) -> None:
    from flowrobust.base.text.json_text import dumps

    # Escaped, so that the output is the same JSON whatever the terminal's encoding.
    emit(_NON_ASCII.sub(lambda match: json.dumps(match[0])[1:-1], dumps(data)) + "\n")


def _printable(text: str) -> str:
    """Names come from files: their control characters must not drive the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def gravest(codes: Collection[Exit]) -> Exit:
    """One exit code for several inputs."""
    order = (Exit.INTERRUPTED, Exit.INTERNAL, Exit.BAD_INPUT, Exit.NO, Exit.UNDECIDED)
    return next((code for code in order if code in codes), Exit.YES)


def finish(code: Exit) -> NoReturn:
    raise typer.Exit(int(code))


@contextmanager
def progress(first_stage: str) -> Iterator[None]:
    """On a terminal, show the stage and the time spent, once the work has lasted a while."""
    if not sys.stderr.isatty():
        yield
        return
    latest: list[tuple[str, float | None]] = [(first_stage, None)]
    done, start = threading.Event(), time.monotonic()

    def show() -> None:
        if done.wait(_PROGRESS_AFTER_SECONDS):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        parts = BarColumn(20), TextColumn("{task.description}", markup=False)
        console = Console(stderr=True)
        with Progress(*parts, console=console, transient=True, redirect_stdout=False) as bar:
            # A bar with no total pulses, and cannot be given one later: keep one of each kind.
            pulsing, filling = (
                bar.add_task("", total=None),
                bar.add_task("", total=1, visible=False),
            )
            while not done.wait(0.1):
                stage, share = latest[0]
                text = _printable(f"{stage} ({time.monotonic() - start:.0f} s)")
                bar.update(pulsing, description=text, visible=share is None)
                bar.update(filling, description=text, visible=share is not None, completed=share)

    def listen(stage: str, share_done: float | None) -> None:
        latest[0] = stage, share_done

    painter = threading.Thread(target=show, daemon=True)
    painter.start()
    try:
        with clock.listening(listen):
            yield
    finally:
        done.set()
        painter.join()
