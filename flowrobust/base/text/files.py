"""The one place where bytes become text, and where text is written out."""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from flowrobust.base import limits
from flowrobust.base.errors import InputError, located, quote, warn
from flowrobust.base.text.packed import bounded, unpacked
from flowrobust.base.text.reading import option

PathLike = str | os.PathLike[str]

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']((?![Uu][Tt][Ff])[\w.-]+)""")


@dataclass(frozen=True)
class Text:
    """Decoded input, with `\\n` line ends. `name` is its file, if it has one."""

    content: str
    name: str | None = None
    encoding_guessed: bool = False

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, stripped, each with its number."""
        for number, line in enumerate(self.content.split("\n"), start=1):
            if stripped := line.strip():
                yield number, stripped

    def line_at(self, offset: int) -> int:
        return self.content.count("\n", 0, offset) + 1

    def warn_if_guessed(self) -> None:
        """For formats that hold names. In a comment, a wrong guess does no harm."""
        if self.encoding_guessed:
            with located(self.name):
                warn("not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")


def load(path: PathLike) -> Text:
    """Read a file, or standard input for `-`, packed or not, in any common encoding."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path, not a {type(path).__name__}")
    from_stdin = os.fspath(path) == "-"
    name = "standard input" if from_stdin else os.fspath(path)
    with located(name):
        try:
            data = bounded(sys.stdin.buffer) if from_stdin else _file_bytes(Path(path))
        except OSError as error:
            raise InputError(f"cannot read it: {_cause(error)}") from None
        content, guessed = _decode(unpacked(data))
        content = content.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
        if "\0" in content:
            raise InputError("this is not a text file")
        if not content or content.isspace():
            raise InputError("it is empty")
    return Text(content, name, guessed)


def _file_bytes(path: Path) -> bytes:
    limits.FILE_BYTES.enforce(path.stat().st_size, "the file")
    with path.open("rb") as stream:
        return bounded(stream)


def _decode(data: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess. A byte-order mark outweighs all else."""
    stated = option("encoding")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not stated and (declared := _XML_ENCODING.match(data)):
        stated = declared[1].decode()
    if stated and encoding is None:
        try:
            return data.decode(stated), False
        except LookupError:
            raise InputError(f"unknown encoding {quote(stated)}; try one like cp1251") from None
        except ValueError:
            raise InputError(f"this is not text in the encoding {stated}") from None
    if encoding is None and len(data) > 1 and data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), False
    except UnicodeDecodeError:
        if encoding not in (None, "utf-8"):
            raise InputError(f"this is not a text file, or is damaged {encoding}") from None
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace"), True


def save(path: PathLike, content: str | bytes) -> None:
    """Write a file whole or not at all."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device is written to, never replaced.
            Path(path).write_bytes(data)
            return
        target = Path(path).resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        cause = f"cannot write it: {_cause(error)}"
        raise InputError(cause, file=os.fspath(path)) from None


def figure_format(path: PathLike, fragment: bool = False) -> str:
    kind = Path(path).suffix.lower().lstrip(".").replace("tikz", "tex")
    if kind not in ("svg", "pdf", "png", "tex"):
        raise InputError(
            "a figure's name must end in .svg, .pdf, .png or .tex", file=os.fspath(path)
        )
    if fragment and kind != "tex":
        raise InputError("only TikZ can be a fragment; end the name in .tex", file=os.fspath(path))
    return kind


def make_folder(path: PathLike) -> None:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot make this folder: {_cause(error)}", file=os.fspath(path)
        ) from None


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def require_writable(path: PathLike, *inputs: str | None) -> None:
    """Fail before a long solve, not after it."""
    target = Path(path)
    if any(
        each and os.path.isfile(each) and Path(each).resolve() == target.resolve()
        for each in inputs
    ):
        raise InputError("it is an input, and would be overwritten", file=os.fspath(path))
    if os.path.isdir(target):
        raise InputError("cannot write it: it is a folder", file=os.fspath(path))
    if not os.path.isdir(target.parent):
        raise InputError("cannot write it: its folder does not exist", file=os.fspath(path))
