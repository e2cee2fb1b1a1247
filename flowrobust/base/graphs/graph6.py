"""graph6 and sparse6, one graph a line. networkx decodes them, once their size is known."""

import math
import re
from collections.abc import Sequence
from typing import Any

from flowrobust.base.errors import InputError, located, quote
from flowrobust.base.graphs.sketch import Edge, Sketch
from flowrobust.base.limits import Limit
from flowrobust.base.text.files import Text

_HEADER = re.compile(r">>(?:graph|sparse)6<<")
_CODE = re.compile(r"(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")
_OFFSET, _BITS = 63, 6


def recognises(text: str) -> bool:
    """Without a header, the evidence is that each line has exactly the length that it states."""
    if _HEADER.match(text := text.lstrip()):
        return True
    codes = [line.strip() for line in text[:1_000_000].split("\n", 20)[:20]]
    if len(text) > 1_000_000 and len(codes) == 1:
        return _CODE.fullmatch(codes[0]) is not None
    whole = codes[:-1] if len(text) > 1_000_000 and len(codes) < 20 else codes
    return bool(text) and not any(_flaw(code) for code in whole if code)


def _order(code: re.Match[str]) -> int:
    digits = code[2][{1: 0, 4: 1, 8: 2}[len(code[2])] :]
    return sum((ord(digit) - _OFFSET) << _BITS * place for place, digit in enumerate(digits[::-1]))


def _flaw(line: str) -> str | None:
    if not (code := _CODE.fullmatch(line)):
        return f"{quote(line)} is neither graph6 nor sparse6"
    if code[1]:
        return None
    pairs = math.comb(order := _order(code), 2)
    if len(code[3]) != (length := -(-pairs // _BITS)):
        counts = f"{order:,} vertices take {length:,} more characters, not {len(code[3]):,}"
        return f"not valid graph6: {counts}"
    if length and (ord(code[3][-1]) - _OFFSET) % 2 ** (-pairs % _BITS):
        return "not valid graph6: the last character has bits to spare that are not 0"
    return None


class Graphs(Sequence[Sketch]):
    """Decoded when asked for: a catalogue holds millions."""

    def __init__(self, text: str, limit: Limit) -> None:
        self._limit = limit
        self._lines = list(Text(_HEADER.sub("", text)).lines())
        if not self._lines:
            raise InputError("no graph follows the header")

    def __len__(self) -> int:
        return len(self._lines)

    def __getitem__(self, index: Any) -> Any:
        import networkx as nx

        number, line = self._lines[index]
        sketch = Sketch(self._limit)
        with located(line=number):
            if (flaw := _flaw(line)) or not (code := _CODE.fullmatch(line)):
                raise InputError(str(flaw))
            sketch.number_vertices(_order(code), first=0)
        graph = (nx.from_sparse6_bytes if code[1] else nx.from_graph6_bytes)(line.encode())
        sketch.edges = [Edge(u, v, directed=False) for u, v in graph.edges()]
        return sketch
