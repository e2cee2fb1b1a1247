"""Loading code that users wrote."""

import hashlib
import sys
import types
from contextlib import redirect_stdout
from pathlib import Path

from flowrobust.base.errors import InputError
from flowrobust.base.launch import is_interrupt
from flowrobust.base.text.files import load
from reductions.kit.faults import LIBRARIES, describe
from reductions.loading import notebook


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
        if str(getattr(error, "file", None)).startswith(path):
            raise
        if isinstance(error, SyntaxError) and str(error.filename).startswith(path):
            cause = f"SyntaxError: {error.msg}"
            raise InputError(cause, file=error.filename, line=error.lineno) from None
        raise InputError(f"loading it raised {describe(error)}", file=path) from None
    return module


def _make_importable(folder: str) -> None:
    """Behind the libraries, so that it hides none; but ahead of other users' folders."""
    libraries = (place for place, path in enumerate(sys.path, 1) if path.startswith(LIBRARIES))
    if folder not in sys.path[: (end := max(libraries, default=0))]:
        sys.path[end:] = [folder, *(path for path in sys.path[end:] if path != folder)]
