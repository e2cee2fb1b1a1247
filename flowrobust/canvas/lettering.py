"""Text and simple formulas, measured and set without font files. It serves where matplotlib is not.

All lengths are in units of the font's size, and y runs upwards from the baseline.
"""

import html
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from flowrobust.canvas.layout import Math

# Near to Computer Modern's.
_WIDTHS = {
    **dict.fromkeys("ijl.,:;'!|[]", 0.28),
    **dict.fromkeys("Ifrst() -", 0.37),
    **dict.fromkeys("+=<>#%&@wm", 0.78),
    **dict.fromkeys("MW", 0.95),
}
_SCRIPT, _DOWN, _UP, _BAR, _AROUND_AN_OPERATOR = 0.7, 0.17, 0.4, 0.6, 0.2
_BARS = ("\u00af", "\u2015", "\u203e")
_UNSPACED = "()[]{}|,.;:!/\u00ac\u2032\u2203\u2200"


class Glyphs(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    is_italic: bool


@dataclass
class Setting:
    """Each of the `bars` is a left end, a right end and a height."""

    width: float = 0.0
    glyphs: list[Glyphs] = field(default_factory=list)
    bars: list[tuple[float, float, float]] = field(default_factory=list)

    def add(self, node: Element, y: float = 0.0, size: float = 1.0) -> None:
        start = self.width
        if node.tag in ("msub", "msup", "msubsup", "munder", "mover", "munderover"):
            self.add(node[0], y, size)
            if html.unescape(node[1].text or "") in _BARS:
                self.bars.append((start, self.width, y + _BAR * size))
                return
            shifts = [_UP] if node.tag in ("msup", "mover") else [-_DOWN, _UP]
            ends, start = [], self.width
            for script, shift in zip(node[1:], shifts, strict=False):
                self.width = start
                self.add(script, y + shift * size, _SCRIPT * size)
                ends.append(self.width)
            self.width = max(ends)
        elif node.tag == "mfrac":
            self.add(node[0], y, size)
            self._write("/", y, size)
            self.add(node[1], y, size)
        elif text := html.unescape(node.text or ""):
            gap = _AROUND_AN_OPERATOR * (node.tag == "mo" and size == 1 and text not in _UNSPACED)
            self.width += gap
            self._write(text, y, size, node.tag == "mi" and node.get("mathvariant") != "normal")
            self.width += gap
        else:
            self.width += 0.25 * size * (node.tag == "mspace")
            for child in node:
                self.add(child, y, size)

    def _write(self, text: str, y: float, size: float, is_italic: bool = False) -> None:
        self.glyphs.append(Glyphs(text, self.width, y, size, is_italic and text.isalpha()))
        self.width += size * text_width(text)


def text_width(text: str) -> float:
    def width(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 1.0
        return _WIDTHS.get(letter, 0.52 if letter.isascii() and not letter.isupper() else 0.72)

    return sum(map(width, text))


@lru_cache(maxsize=4096)
def setting_of(formula: Math) -> Setting:
    """Raises ValueError if it is not mathematics."""
    from latex2mathml.converter import convert_to_element

    setting = Setting()
    try:
        setting.add(convert_to_element(formula.tex))
    except Exception as error:
        raise ValueError(formula.tex) from error
    return setting
