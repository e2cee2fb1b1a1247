"""Running code that users wrote: loading it, and saying where it failed."""

import errno
import hashlib
import sys
import sysconfig
import traceback
import types
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path

import flowrobust
from flowrobust.base.errors import FlowRobustError, InputError, SolverError
from flowrobust.base.launch import is_interrupt
from flowrobust.base.text.files import load
from reductions.loading import notebook

_LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_TOOLKIT = (
    str(Path(flowrobust.__file__).parent / "_")[:-1],
    str(Path(__file__).parents[1] / "_")[:-1],
)


def module_from(path: str, code: str | None = None) -> types.ModuleType:
    """Run a script or notebook, or `code` in its place, as a module with its neighbours at hand."""
    code = load(path).content if code is None else code
    digest = hashlib.sha256(f"{path}\0{code}".encode()).hexdigest()[:12]
    name = f"_reduction_{digest}"
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = path
    _make_importable(str(Path(path).resolve().parent))
    try:
        with redirect_stdout(sys.stderr):
            is_notebook = path.lower().endswith(".ipynb")
            for place_name, part in (
                notebook.definitions(path, code) if is_notebook else [(path, code)]
            ):
                exec(compile(part, place_name, "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        del sys.modules[name]
        if is_interrupt(error):
            raise KeyboardInterrupt from None
        if getattr(error, "file", None) == path:
            raise
        if isinstance(error, SyntaxError) and str(error.filename).startswith(path):
            cause = f"SyntaxError: {error.msg}"
            raise InputError(cause, file=error.filename, line=error.lineno) from None
        raise InputError(f"loading it raised {describe(error)}", file=path) from None
    return module


def _make_importable(folder: str) -> None:
    """Behind the libraries, so that it hides none; but ahead of other users' folders."""
    libraries = (place for place, path in enumerate(sys.path, 1) if path.startswith(_LIBRARIES))
    if folder not in sys.path[: (end := max(libraries, default=0))]:
        sys.path[end:] = [folder, *(path for path in sys.path[end:] if path != folder)]


def describe(error: BaseException) -> str:
    """An exception's kind and message, with the user's line that led to it."""
    what = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    return what + place(traceback.extract_tb(error.__traceback__))


def blame(error: Exception) -> FlowRobustError:
    """An error outside the rule's methods comes from a user's own problem class, or from us."""
    if place(traceback.extract_tb(error.__traceback__)):
        return InputError(f"the problem's own code raised {describe(error)}")
    return SolverError(f"{describe(error)}\n{''.join(traceback.format_tb(error.__traceback__))}")


def is_lack_of_memory(error: BaseException) -> bool:
    return any(
        isinstance(each, MemoryError)
        or getattr(each, "errno", None) == errno.ENOMEM
        or (isinstance(each, RuntimeError) and "can't start new thread" in str(each))
        for each in (error, error.__cause__, error.__context__)
    )


def is_users(filename: str) -> bool:
    return not filename.startswith((*_LIBRARIES, *_TOOLKIT, "<frozen", "<string>", "<class"))


def place(frames: Iterable[traceback.FrameSummary]) -> str:
    """The innermost frame that is in neither this toolkit nor a library, as ` (file, line)`."""
    stack = list(frames)
    # What lies outside the toolkit's first frame is its caller, not the code that it called.
    first = next((i for i, frame in enumerate(stack) if frame.filename.startswith(_TOOLKIT)), 0)
    for frame in reversed(stack[first:]):
        if is_users(frame.filename):
            return f" ({frame.filename}, line {frame.lineno})"
    return ""
