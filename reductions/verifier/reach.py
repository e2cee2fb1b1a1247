"""The batches that reach beyond small and ordinary instances, to where the answer changes."""

import copy
import math
import time
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import Any

from flowrobust.base.errors import InputError, SolverError
from reductions.classes.domain import Domain, Instance
from reductions.core import activity, best_k
from reductions.core.randomness import Sized
from reductions.instances import derived, measures
from reductions.instances.sampling import across, near_the_boundary
from reductions.language import Declared
from reductions.language.fields.places import replaced
from reductions.reduction import AnyRule
from reductions.verifier import tracing
from reductions.verifier.families import Families
from reductions.verifier.oracle import Oracle

# Most faults of size show just past the ordinary sizes, where instances are still quick.
_SIZES = (6, 7, 8, 9, 9, 10, 11, 11, 12, 13, 13, 15, 17, 21, 27, 33, 40, 52, 65)
_DRAWS = {"numbers": 10, "large": 7, "tour": 24, "labels": 4, "steered": 3}
_TRIES_TO_STEER = 10
_SECONDS_FOR_A_BUILD = 0.5
_ORDINARY_TRIED = 4
_MOST_CROWDED_TWICE = 20


def _cost(instance: Instance) -> float:
    """A small instance makes a quick extreme one, but one with a part or two shows little."""
    parts = sum(instance.size().values())
    return parts if parts > 2 else math.inf


class Reach:
    def __init__(self, rule: AnyRule, domain: Domain, families: Families) -> None:
        self._rule, self._domain, self.families = rule, domain, families

    def batch(self, kind: str, rng: Random, ask: Oracle) -> list[Instance]:
        if kind == "tour":
            return [*self._tour(rng, ask)]
        draw = getattr(self, f"_{kind}")
        found: list[Instance] = []
        for _ in range(_DRAWS[kind]):
            # The problem's own code, or a solver, may not be made for such an instance.
            try:
                found += draw(Random(rng.getrandbits(64)), ask)
            except SolverError:
                raise
            except InputError:
                continue
        return [each for each in found if self._domain.admits(each)]

    def _ordinary(self, rng: Random, ask: Oracle) -> list[Instance]:
        """Where there is no k to move later, a yes and a no side by side."""
        if not (samples := self.families.samples):
            return []
        if "k" in (self.families.schema.kinds if self.families.schema else ()):
            walk = self._domain.kind.walk(rng) if rng.random() < 0.5 else None
            drawn = [walk.at(rng.randint(0, walk.last))] if walk else []
            drawn = [min([*drawn, *rng.choices(samples, k=1 if drawn else 2)], key=_cost)]
        else:
            drawn = near_the_boundary(self._domain.kind, rng, ask)[:2]
        return [*filter(self._domain.admits, drawn)] or [rng.choice(samples)]

    def _numbers(self, rng: Random, ask: Oracle) -> Iterator[Instance]:
        if not self.families.amounts:
            return
        for each in self._ordinary(rng, ask):
            if rng.random() < 0.15:
                each = self.families.crowded(each, rng, rng.choice(_SIZES[:9])) or each
            yield from self._at_the_boundary(self.families.with_other_numbers(each, rng), rng, ask)

    def _labels(self, rng: Random, ask: Oracle) -> Iterator[Instance]:
        seed = _seed(rng)
        for each in self._ordinary(rng, ask) if self.families.schema else ():
            renamed = self.families.with_look_alike_labels(each, Random(seed))
            yield from self._at_the_boundary(renamed, rng, ask)

    def _large(self, rng: Random, ask: Oracle) -> Iterator[Instance]:
        families, size, seed, way = self.families, rng.choice(_SIZES), _seed(rng), rng.random()
        if way < 0.6 and families.schema:
            for each in self._ordinary(rng, ask):
                crowd = families.crowded(each, Random(seed), size)
                if crowd and way < 0.2 and size < _MOST_CROWDED_TWICE:
                    crowd = families.crowded(crowd, Random(seed + 1), size) or crowd
                yield from self._at_the_boundary(crowd, rng, ask)
        elif self._domain.is_restricted and families.population:
            yield from self._at_the_boundary(families.population.of_size(rng, size), rng, ask)
        elif (walk := self._domain.kind.walk(Sized(rng.getrandbits(64), size))) and walk.last:
            yield from (each for each in across(walk, rng, ask) if ask(each) != "unknown")
        elif walk:
            yield from self._at_the_boundary(walk.at(0), rng, ask)

    def _at_the_boundary(self, given: Instance | None, rng: Random, ask: Oracle) -> list[Instance]:
        """With k on both sides of the optimum. Without one, as it is and a few edits away."""
        if given is None:
            return []
        schema, ks = self.families.schema, best_k.values_of(given)
        if not schema or (schema.threshold is None and ks is None):
            if ask(given) == "unknown":
                return []
            return [given, *self._step(given, rng, ask)] if self._is_derived else [given]
        found, best = ask.optimum(given)
        if best is None:
            return [given] if found.answer != "unknown" else []
        k: Any = schema.kinds["k"]
        fields, sign = schema.fields_of(given), 1 if found.maximises or (ks and ks.step < 0) else -1
        last_yes = sign * math.floor(Fraction(sign * best) / k.unit) * k.unit
        values = [last_yes, last_yes + sign * k.unit]
        if k.is_plain or not measures.has_a_negative_number(schema, fields):
            values = [each for each in values if max(0, k.nearest(each)) == each]
        index = [*schema.kinds].index("k")
        near = [*filter(None, (schema.instance(replaced(fields, index, each)) for each in values))]
        return [*filter(self._domain.admits, near)] or [given]

    @cached_property
    def _is_derived(self) -> bool:
        own = getattr(self._domain.kind.walk, "__func__", None)
        return bool(self.families.schema) and own is Declared.walk.__func__  # type: ignore[attr-defined]

    def _step(self, given: Instance, rng: Random, ask: Oracle) -> list[Instance]:
        """A yes and a no that differ in one part, of any field; or nothing."""
        walker = derived.walker(self._domain.kind)
        walk = walker.walk_from(rng, derived.schema(self._domain.kind).fields_of(given))
        pair = across(walk, rng, ask)[:2] if walk.last else []
        return pair if pair[1:] and all(map(self._domain.admits, pair)) else []

    def _tour(self, rng: Random, ask: Oracle) -> Iterator[Instance]:
        """Each step starts where the answer hangs on one part, and finds another that it hangs on.

        So the instances come to have many parts that matter, and in every field.
        """
        if not self._is_derived:
            return
        starts = (near_the_boundary(self._domain.kind, rng, ask) for _ in range(_ORDINARY_TRIED))
        pairs = [pair for pair in starts if pair[1:] and self._domain.admits(pair[0])]
        if not (pair := max(pairs, key=lambda p: p[0].weight(), default=self.families.samples[:1])):
            return
        for _ in range(_DRAWS["tour"]):
            if found := self._step(rng.choice(pair[:2]), rng, ask):
                yield from (pair := found)

    def _steered(self, rng: Random, ask: Oracle) -> list[Instance]:
        """An instance that takes a branch of `build` which the ordinary ones leave out."""
        families = self.families
        for _ in range(_TRIES_TO_STEER if self._rare_lines else 0):
            size, sample = rng.choice(_SIZES), rng.choice(families.samples)
            match rng.randrange(4):
                case 0:
                    drawn = families.with_other_numbers(sample, rng)
                case 1:
                    drawn = families.crowded(sample, rng, size)
                case way:
                    walk = self._domain.kind.walk(
                        Sized(rng.getrandbits(64), size) if way == 2 else rng
                    )
                    drawn = walk and walk.at(rng.randint(0, walk.last))
            if drawn and self._domain.admits(drawn):
                lines = self._lines(drawn)
                if any(lines.get(line) for line in self._rare_lines):
                    return [drawn, *self._at_the_boundary(drawn, rng, ask)]
        return []

    @cached_property
    def _rare_lines(self) -> set[tracing.Line]:
        every = [*map(self._lines, self.families.samples)] if tracing.files_of(self._rule) else []
        return {line for lines in every for line in lines if not any(e.get(line) for e in every)}

    def _lines(self, source: Instance) -> dict[tracing.Line, bool]:
        """A fault in `build` is left to the check."""
        source, until = copy.deepcopy(source), time.monotonic() + _SECONDS_FOR_A_BUILD
        lines: dict[tracing.Line, bool] = {}
        with (
            activity.Doing(method="build", until=until),
            tracing.noting(lines, tracing.files_of(self._rule)),
            suppress(Exception, SystemExit),
        ):
            self._rule.build(source)
        return lines


def _seed(rng: Random) -> int:
    """A float would be hashed, and that differs between machines of 32 and of 64 bits."""
    return int(rng.random() * 2**61)
