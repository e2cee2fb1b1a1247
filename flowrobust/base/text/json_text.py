"""JSON with exact numbers, and with a line number for every fault."""

import json
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from typing import Any, TypeVar

from flowrobust.base import limits
from flowrobust.base.errors import InputError, KeyPath, LimitError, located, quote, unknown_name
from flowrobust.base.exact import show
from flowrobust.base.text.files import Text

_T = TypeVar("_T")
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_GAP = re.compile(r"[\s,:]*")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


class _Repeated(dict[str, Any]):
    """An object that gives `key` twice. Python would keep the last value without a word."""

    key: str


def looks_like_json(text: Text) -> bool:
    return re.match(r"\s*[\[{]", text.content) is not None


@contextmanager
def document(text: Text) -> Iterator[Any]:
    """Parse `text`. An error raised in the block gets the file, and the line of its key."""
    text.warn_if_guessed()
    with located(text.name):
        data = _parse(text.content)
        try:
            yield data
        except InputError as error:
            if error.file is None and error.line is None:
                error.line = text.line_at(_offset(text.content, error.key))
            raise


def _parse(content: str) -> Any:
    brackets = re.sub(r"[^\[\]{}]+", "", _STRING.sub("", content))
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    limits.NESTING.enforce(max(depths, default=0), "the JSON")
    repeats: list[_Repeated] = []

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) == len(pairs):
            return members
        repeats.append(_Repeated(members))
        last = {key: index for index, (key, _) in enumerate(pairs)}
        repeats[-1].key = next(key for index, (key, _) in enumerate(pairs) if last[key] != index)
        return repeats[-1]

    try:
        data = json.loads(
            content, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=build
        )
    except json.JSONDecodeError as error:
        cause = f"not valid JSON at column {error.colno}: {error.msg.lower().removesuffix(' at')}"
        raise InputError(cause, line=error.lineno) from None
    except (ValueError, ArithmeticError):
        raise LimitError(f"a number is past the limit of {limits.DIGITS.most:,} digits") from None
    if repeats:
        key = next(_repeated_keys(data, ()))
        line = Text(content).line_at(_offset(content, key))
        raise InputError(f"the key {quote(key[-1])} is given twice", line=line)
    if _SURROGATE.search(content):
        try:
            json.dumps(data, ensure_ascii=False, default=str).encode()
        except UnicodeEncodeError:
            raise InputError("a \\u escape gives half a character") from None
    return data


def _repeated_keys(data: Any, path: KeyPath) -> Iterator[KeyPath]:
    if isinstance(data, _Repeated):
        yield (*path, data.key)
    elif isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _repeated_keys(value, (*path, key))


def _offset(content: str, key: KeyPath) -> int:
    """Where the value at `key` starts, or else the nearest value that holds it."""

    def skip_gap(position: int) -> int:
        gap = _GAP.match(content, position)
        return gap.end() if gap else position

    decoder, start = json.JSONDecoder(), skip_gap(0)
    for step in key:
        if content[start] not in "[{":
            break
        position, index = skip_gap(start + 1), 0
        while content[position] not in "]}":
            name: object = index
            if content[start] == "{":
                name, position = decoder.raw_decode(content, position)
                position = skip_gap(position)
            if name == step:
                break
            position, index = skip_gap(decoder.raw_decode(content, position)[1]), index + 1
        else:
            break
        start = position
    return start


@contextmanager
def under(*key: str | int) -> Iterator[None]:
    """Say that the errors raised in the block are about the value at `key`."""
    try:
        yield
    except InputError as error:
        error.key = (*key, *error.key)
        raise


def members(
    data: object, what: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    """`data`, if it is an object with these keys and no others."""
    if not isinstance(data, dict):
        raise InputError(f"{what} must be a JSON object, not {quote(data)}")
    for key in data:
        if key not in required and key not in optional:
            raise InputError(unknown_name("key", key, [*required, *optional]), key=(key,))
    for key in required:
        if key not in data:
            raise InputError(f"{what} lacks the key {quote(key)}")
    return data


def items(data: Mapping[str, Any], key: str, read: Callable[[Any], _T]) -> list[_T]:
    """Each item of the list at `key`, which may be left out, through `read`."""
    listed = data.get(key, [])
    if not isinstance(listed, list):
        raise InputError(f"{key} must be a list, not {quote(listed)}", key=(key,))
    done: list[_T] = []
    try:
        for item in listed:
            done.append(read(item))
    except InputError as error:
        error.key = (key, len(done), *error.key)
        error.cause = f"{key}[{len(done)}]: {error.cause}"
        raise
    return done


def require_format(data: object, expected: str) -> None:
    stated = data.get("format") if isinstance(data, dict) else None
    if stated is None:
        raise InputError(f'expected a JSON object with "format": "{expected}"')
    if stated != expected:
        newer = str(stated).partition("/")[0] == expected.partition("/")[0]
        advice = "; a later flowrobust may read it" if newer else ""
        raise InputError(
            f"the format is {quote(stated)}, not {expected!r}{advice}", key=("format",)
        )


def dumps(data: object) -> str:
    """One line of JSON. A fraction is an exact decimal, or the string `p/q` where there is none."""
    import msgspec

    def encode(value: object) -> object:
        if not isinstance(value, Fraction):
            raise NotImplementedError(f"{type(value).__name__} has no JSON form")
        text = show(value)
        return text if "/" in text else msgspec.Raw(text.encode())

    return msgspec.json.format(msgspec.json.encode(data, enc_hook=encode), indent=0).decode()


def dumps_by_line(data: Mapping[str, object]) -> str:
    """JSON with one line for each key and list item, to be read and compared by people."""

    def value(content: object) -> str:
        if not isinstance(content, list) or not content:
            return dumps(content)
        return "[\n  " + ",\n  ".join(map(dumps, content)) + "]"

    return "{" + ",\n ".join(f"{dumps(key)}: {value(data[key])}" for key in data) + "}\n"
