"""The tour behind `reductions demo`."""

from collections.abc import Iterator
from dataclasses import dataclass

from flowrobust.drawing.picture import Picture
from reductions import rules
from reductions.checking import CheckResult, check
from reductions.drawing.proof import figure
from reductions.problems import ThreePartition, ThreeSat
from reductions.rules.sat_to_mcf_val import SatToMcfValAsPrinted

_NO_INSTANCES: dict[type, str] = {
    ThreeSat: " & ".join(
        f"({a}x1 | {b}x2 | {c}x3)" for a in ("", "~") for b in ("", "~") for c in ("", "~")
    ),
    ThreePartition: "4 4 4 4 4 6",
}


@dataclass(frozen=True)
class Stop:
    label: str
    typed: str
    result: CheckResult
    expected: str


def stops() -> Iterator[Stop]:
    """Each of the paper's rules on its example and on a no-instance, then the printed rule."""
    for rule in rules.PAPER:
        for label, typed in (
            ("example", str(rule.example)),
            ("no-instance", _NO_INSTANCES[rule.source]),
        ):
            yield Stop(label, typed, check(rule, typed), "holds")
    typed = str(SatToMcfValAsPrinted.example)
    yield Stop("one clause", typed, check(SatToMcfValAsPrinted, typed), "fails")


def figures() -> Iterator[tuple[str, Picture]]:
    """The four gadgets, and the printed one. The reactive rules' figures would be the same."""
    for name in (*(rule.name for rule in rules.PAPER), SatToMcfValAsPrinted.name):
        if not name.endswith("reactive"):
            yield name, figure(name)
