"""Running code that users wrote: loading it, and saying where it failed."""

import hashlib
import sys
import sysconfig
import traceback
import types
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path

import flowrobust
from flowrobust.errors import InputError
from flowrobust.files.text import load

_LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_TOOLKIT = (str(Path(flowrobust.__file__).parent / "_")[:-1], str(Path(__file__).parent / "_")[:-1])


def module_from(path: str, code: str | None = None) -> types.ModuleType:
    """Run a Python file, or `code` in its place, as a module that can import its neighbours."""
    code = load(path).content if code is None else code
    digest = hashlib.sha256(f"{path}\0{code}".encode()).hexdigest()[:12]
    name = f"_reduction_{digest}"
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = path
    if (folder := str(Path(path).resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(code, path, "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        del sys.modules[name]
        if isinstance(error, KeyboardInterrupt):
            raise
        if isinstance(error, SyntaxError) and error.filename == path:
            raise InputError(f"SyntaxError: {error.msg}", file=path, line=error.lineno) from None
        raise InputError(f"loading it raised {describe(error)}", file=path) from None
    return module


def describe(error: BaseException) -> str:
    """An exception's kind and message, with the user's line that led to it."""
    what = f"{type(error).__name__}: {error}" if str(error) else type(error).__name__
    return what + place(traceback.extract_tb(error.__traceback__))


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
