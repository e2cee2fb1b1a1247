"""Put a command together from its functions, and run it."""

import copy
import functools
import glob
import inspect
import io
import os
import sys
import traceback
import warnings
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any

import typer
from typer.models import CommandInfo

from flowrobust import __version__
from flowrobust.base.commands.terminal import Exit, complain, note
from flowrobust.base.errors import FlowRobustError, InputError, InputWarning
from flowrobust.base.launch import is_interrupt


def create(name: str, summary: str) -> typer.Typer:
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
