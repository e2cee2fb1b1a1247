"""Users' text as TeX that prints it, in plain pdflatex with no package."""

import unicodedata

from flowrobust.base.errors import warn


def _commands(characters: str, names: str, form: str) -> dict[str, str]:
    return dict(zip(characters, map(form.format, names.split()), strict=True))


def _greek(case: str, names: str) -> dict[str, str]:
    spelt = names.upper().replace("LAMBDA", "LAMDA").split()
    letters = "".join(unicodedata.lookup(f"GREEK {case} LETTER {name}") for name in spelt)
    return _commands(letters, names, "$\\{}$")


_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    # Braces keep these from forming ligatures, or from being read as a command's option.
    **{character: f"{{{character}}}" for character in "-`'[]*"},
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{RIGHT SINGLE QUOTATION MARK}": "{'}",
    **_commands(
        "ßæÆœŒøØłŁ\N{LATIN SMALL LETTER DOTLESS I}", "ss ae AE oe OE o O l L i", "{{\\{}}}"
    ),
    **_commands("¬∧∨→∞±≤≥", "neg wedge vee to infty pm leq geq", "$\\{}$"),
    **_greek("SMALL", "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi"),
    **_greek("SMALL", "pi rho sigma tau upsilon phi chi psi omega"),
    **_greek("CAPITAL", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"),
}
_ACCENTS = _commands(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
    "` ' ^ ~ = u . \" r H v d c c",
    "{}",
)


def escape(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isascii():
        return character if character.isprintable() else " "
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    warn(f"pdflatex has no {character!r} without a package, so its code point is printed")
    return f"{{[}}U+{ord(character):04X}{{]}}"
