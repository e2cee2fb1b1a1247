"""Names that differ only in how they were typed or stored."""

import unicodedata
from collections.abc import Collection


class Spellings:
    """Gives a name as `known` spells it. Unicode has two forms of é, and macOS uses both."""

    def __init__(self, known: Collection[str]) -> None:
        self._known = known
        self._by_form: dict[str, str] = {}
        self._indexed = 0

    def __call__(self, name: str) -> str:
        if name in self._known or name.isascii():
            return name
        if self._indexed != len(self._known):
            self._by_form = {unicodedata.normalize("NFC", each): each for each in self._known}
            self._indexed = len(self._known)
        return self._by_form.get(unicodedata.normalize("NFC", name), name)


def visible(name: str) -> str:
    """The same for names that print alike."""
    if name.isascii():
        return name
    plain = unicodedata.normalize("NFKC", name)
    return "".join(letter for letter in plain if unicodedata.category(letter) != "Cf")


def loosely(name: str) -> str:
    """The same for names that one writer may have meant as one."""
    return " ".join(visible(name).casefold().rstrip(".").split())
