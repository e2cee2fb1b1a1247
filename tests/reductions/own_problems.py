"""Problems and rules as a user might write them, with solvers that are slow or wrong."""

import time
from dataclasses import dataclass
from itertools import product

from reductions import Reduction
from reductions.problems import Problem, Sat, ThreeSat


@dataclass(frozen=True)
class Wrapped(Problem):
    formula: Sat

    def flaw(self, assignment):
        return self.formula.flaw(assignment)

    def certificates(self, rng):
        every = product([False, True], repeat=self.formula.variables)
        return (a for bits in every if not self.flaw(a := dict(enumerate(bits, start=1))))

    def size(self):
        return self.formula.size()

    def to_text(self):
        return self.formula.to_text()

    @classmethod
    def parse(cls, text):
        return cls(Sat.parse(text))


class Endless(Wrapped):
    def certificates(self, rng):
        return (x for x in range(10**12) if x < 0)


class Asleep(Wrapped):
    def certificates(self, rng):
        time.sleep(600)


class Compiled(Wrapped):
    def certificates(self, rng):
        sum(range(10**15))


class SlowWhenLarge(Wrapped):
    def certificates(self, rng):
        while self.formula.weight() > 12:
            pass
        return super().certificates(rng)


class SlowUnlessTiny(Wrapped):
    def certificates(self, rng):
        while self.formula.weight() > 3:
            pass
        return super().certificates(rng)


class NeverDoneListing(Wrapped):
    def certificates(self, rng):
        yield next(super().certificates(rng))
        yield from (x for x in range(10**12) if x < 0)


class Pruning(Wrapped):
    def certificates(self, rng):
        return (a for a in super().certificates(rng) if sum(a.values()) < 2)


class Wrap(Reduction[ThreeSat, Wrapped]):
    def build(self, formula):
        return self.target(formula)


class ToEndless(Wrap):
    target = Endless


class ToAsleep(Wrap):
    target = Asleep


class ToCompiled(Wrap):
    target = Compiled


class ToPruning(Wrap):
    target = Pruning


def rule_to(kind, **methods):
    return type(f"To{kind.__name__}", (Wrap,), {"target": kind, **methods})
