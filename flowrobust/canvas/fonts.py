"""The fonts that ship with matplotlib, and how much room a label takes in them."""

import re
import unicodedata
import warnings
from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from flowrobust.base import host
from flowrobust.base.errors import InputError, quote
from flowrobust.canvas import lettering
from flowrobust.canvas.layout import Label, Math, runs_of
from flowrobust.canvas.theme import STYLES, Theme

_IN_COMPUTER_MODERN = re.compile(r"[A-Za-z0-9 ()\[\]:;,.+=/#%&@*?!-]*")
# At small sizes TeX takes a wider cut of the font than the one that is measured here.
_ROOM_FOR_TEX = 1.14
# How far the baseline lies below the middle of a label, in units of its size.
BASELINE = 0.3
_LONGEST_NAME = 48


def user_text(name: object) -> str:
    """A user's name on one line."""
    text = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", str(name)))
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 3] + "..."


def plain_name(node: Hashable) -> str:
    return user_text(",".join(map(plain_name, node)) if isinstance(node, tuple) else node) or " "


def font(run: str | Math, serif: bool, size: float) -> Any:
    """Computer Modern, as in TeX. matplotlib's copy has only some of ASCII, so the rest is STIX."""
    if not serif:
        return _font(("DejaVu Sans",), "dejavusans", size)
    plain = isinstance(run, Math) or _IN_COMPUTER_MODERN.fullmatch(run)
    return _font(
        ("cmr10",) if plain else ("STIXGeneral", "DejaVu Serif", "DejaVu Sans"), "cm", size
    )


@lru_cache(maxsize=256)
def _font(families: tuple[str, ...], mathematics: str, size: float) -> Any:
    from matplotlib.font_manager import FontProperties

    return FontProperties(
        family=list(families),
        math_fontfamily=mathematics,
        style="normal",
        weight="normal",
        stretch="normal",
        variant="normal",
        size=size,
    )


@lru_cache(maxsize=4096)
def run_width(run: str | Math, serif: bool) -> float:
    """In units of the font's size."""
    try:
        if host.has("matplotlib"):
            return _measured(run, serif)
        if isinstance(run, Math):
            return lettering.setting_of(run).width
        return lettering.text_width(run)
    except ValueError:
        tex = run.tex if isinstance(run, Math) else run
        raise InputError(f"the label {quote(tex)} is not mathematics that can be drawn") from None


def _measured(run: str | Math, serif: bool) -> float:
    from matplotlib.textpath import text_to_path

    is_math = isinstance(run, Math)

    def width(text: str) -> float:
        return (
            text_to_path.get_text_width_height_descent(text, font(run, serif, 100), is_math)[0]
            / 100
        )

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if not isinstance(run, Math):
            # Between two letters, as spaces at the ends would not be counted.
            return width(f"I{run}I") - width("II")
        return width(f"${run.tex}$")


def extent(label: Label, style: str, theme: Theme) -> tuple[float, float]:
    """The width and the height that a label needs in either back end."""
    size, runs = STYLES[style].size, runs_of(label)
    width = size * sum(run_width(run, theme.serif) for run in runs)
    return width * (_ROOM_FOR_TEX if theme.serif else 1.0), 1.1 * size
