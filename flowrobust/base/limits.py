"""Stated limits on input. Each is far above real use, and is checked before the work starts."""

from typing import NamedTuple

from flowrobust.base.errors import LimitError


class Limit(NamedTuple):
    most: int
    unit: str

    def enforce(self, amount: int, what: str, advice: str = "") -> None:
        if amount > self.most:
            message = f"{what} is past the limit of {self.most:,} {self.unit}"
            raise LimitError(f"{message}; {advice}" if advice else message)


FILE_BYTES = Limit(512 * 2**20, "bytes")
NESTING = Limit(64, "levels of nesting")
DIGITS = Limit(2_000, "digits")
NODES = Limit(10_000_000, "nodes")
ARCS = Limit(10_000_000, "arcs")
ARC_SCENARIOS = Limit(100_000_000, "for arcs times scenarios")
MODEL_VARIABLES = Limit(5_000_000, "model variables")
GENERATED_DEMANDS = Limit(5_000_000, "for demands times generated scenarios")
DRAWN_NODES = Limit(150, "nodes in a figure")
DRAWN_ARCS = Limit(400, "arcs in a figure")
PANELS = Limit(24, "panels")
# CP-SAT counts in 64 bits but compares objectives as doubles, which are exact up to here.
MODEL_MAGNITUDE = Limit(2**53, "for a sum in an NP-hard model")
