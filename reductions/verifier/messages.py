"""What passes between the verifier and its child processes. Instances travel as typed text."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from reductions.trial import FailureKind


@dataclass(frozen=True)
class Parcel:
    """A rule in a form that another process, or machine, can load. `key` is new for each run."""

    key: str
    rule: str | bytes
    code: Mapping[str, str]
    import_paths: tuple[str, ...]


@dataclass(frozen=True)
class Job:
    """How each instance is tried. A `mutation` changes every target."""

    parcel: Parcel
    seed: int
    time_limit: float
    hang_after: float
    mutation: str | None = None
    maps: bool = True
    lighter_than: float = math.inf


@dataclass(frozen=True)
class About:
    name: str
    small_range: str = ""
    source: str = ""
    target: str = ""


@dataclass(frozen=True)
class Batch:
    """The `number`-th batch of its kind. A job and a batch always give the same instances."""

    kind: Literal["small", "random", "hypothesis"]
    number: int


@dataclass(frozen=True)
class Candidate:
    typed: str
    weight: int

    @property
    def rank(self) -> tuple[int, int, str]:
        """Shrinking must lower this, so it ends."""
        return self.weight, len(self.typed), self.typed


@dataclass(frozen=True)
class Failure:
    kind: FailureKind
    reason: str
    certificate: str | None = None


@dataclass(frozen=True)
class Outcome:
    candidate: Candidate
    status: Literal["yes", "no", "unknown", "skipped", "failed"]
    failure: Failure | None = None
    confirmed: tuple[str, ...] = ()
    witnesses: int = 0
    every_witness: bool = False
    source_size: int = 0
    source_digits: int = 0
    target_sizes: Mapping[str, int] = field(default_factory=dict)
