"""What both commands do alike: exit codes, one-line errors, warnings and progress."""

import copy
import functools
import glob
import inspect
import io
import json
import os
import re
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from enum import IntEnum
from typing import Annotated, Any, NoReturn

import typer
from typer.models import CommandInfo

from flowrobust import __version__
from flowrobust.base import clock
from flowrobust.base.errors import FlowRobustError, InputError, InputWarning
from flowrobust.base.launch import is_interrupt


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
    typer.Option("--cross-check", help="Solve again with HiGHS on the plain model, and compare."),
]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")]

_PROGRESS_AFTER_SECONDS = 1.0
_NON_ASCII = re.compile(r"[^\x00-\x7e]+")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def application(name: str, summary: str) -> typer.Typer:
    app = typer.Typer(
        name=name,
        help=summary,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    def show_version(asked: bool) -> None:
        if asked:
            print(f"{name} {__version__}")
            raise typer.Exit

    option = typer.Option(
        False, "--version", callback=show_version, is_eager=True, help="Print the version."
    )

    @app.callback()
    def root(version: bool = option) -> None:
        pass

    return app


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show each parameter that is a dataclass as one option for each of its fields."""
    signature = inspect.signature(command)
    groups: dict[str, Any] = {
        n: p.annotation for n, p in signature.parameters.items() if is_dataclass(p.annotation)
    }

    @functools.wraps(command)
    def spread(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{each.name: given.pop(each.name) for each in fields(group)})
        command(**given)

    parameters = [
        each.replace(kind=each.KEYWORD_ONLY)
        for name, own in signature.parameters.items()
        for each in (
            inspect.signature(groups[name]).parameters.values() if name in groups else [own]
        )
    ]
    vars(spread)["__signature__"] = inspect.Signature(parameters)
    spread.__annotations__ = {each.name: each.annotation for each in parameters}
    return spread


def run(app: typer.Typer) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its old code page, which lacks most letters.
            is_data = stream is sys.stdout and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if is_data else None, errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
        try:
            words = _with_files_expanded(sys.argv[1:]) if os.name == "nt" else sys.argv[1:]
            _trimmed(app, words)(args=words, windows_expand_args=False)
        except FlowRobustError as error:
            sys.exit(complain(error))
        except MemoryError:
            sys.exit(complain(InputError("the machine ran out of memory")))
        except Exception as error:
            if is_interrupt(error):
                sys.exit(Exit.INTERRUPTED)
            # Python's own status for this is 1, which here would mean "fails".
            traceback.print_exc()
            sys.exit(complain(FlowRobustError("see the traceback above")))


def _trimmed(app: typer.Typer, words: list[str]) -> typer.Typer:
    """Typer works out every option of every command at the start. Spare it those not called."""

    def listed_only(command: CommandInfo) -> CommandInfo:
        def nothing() -> None: ...

        assert command.callback
        nothing.__doc__ = command.callback.__doc__
        name = command.name or command.callback.__name__.replace("_", "-")
        return command if name in words else CommandInfo(name, callback=nothing)

    trimmed = copy.copy(app)
    trimmed.registered_commands = [*map(listed_only, app.registered_commands)]
    return trimmed


def _with_files_expanded(words: list[str]) -> list[str]:
    """What Windows' shells leave undone, but only for files: `~a & a` is a formula."""
    expanded = []
    for word in words:
        path = os.path.expanduser(word) if word.startswith(("~/", "~\\")) else word
        is_pattern = "*" in path or ("?" in path and "." in path)
        expanded += (sorted(glob.glob(path, recursive=True)) if is_pattern else []) or [path]
    return expanded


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
