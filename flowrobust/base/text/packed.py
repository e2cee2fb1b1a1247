"""Compressed files, known by their first bytes."""

import importlib
import io
import re
import zlib
from typing import BinaryIO

from flowrobust.base import limits
from flowrobust.base.errors import InputError

# The mark, the format's name, and its module in the standard library.
_PACKED = (
    (rb"\x1f\x8b", "gzip", "gzip"),
    (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "bzip2", "bz2"),
    (rb"\xfd7zXZ\0", "xz", "lzma"),
    (rb"\x5d\0\0[^\0]?[\x01-\xff]", "lzma", "lzma"),
)
_NOT_READ = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\x28\xb5\x2f\xfd": "packed by Zstandard; unpack it, or use gzip, bzip2 or xz",
    rb"7z\xbc\xaf|Rar!\x1a": "an archive; unpack it",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run any code; save it as text",
    rb"%PDF-": "a PDF document",
}
ENDINGS = (".gz", ".bz2", ".xz")


def bounded(stream: io.BufferedIOBase | BinaryIO) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(2**20):
        chunks.append(chunk)
        size += len(chunk)
        limits.FILE_BYTES.enforce(size, "the text")
    return b"".join(chunks)


def unpacked(data: bytes) -> bytes:
    for mark, name, module in _PACKED:
        if re.match(mark, data):
            data = _decompressed(data, name, module)
            break
    for mark, what in _NOT_READ.items():
        if re.match(mark, data):
            raise InputError(f"this is not a text file, but {what}")
    return data


def _decompressed(data: bytes, name: str, module: str) -> bytes:
    try:
        library = importlib.import_module(module)
    except ImportError:
        raise InputError(f"this Python was built without {name}; unpack the file") from None
    try:
        with library.open(io.BytesIO(data)) as stream:
            return bounded(stream)
    except (OSError, EOFError, zlib.error, getattr(library, "LZMAError", OSError)):
        raise InputError(f"the {name} data is damaged or cut short") from None
