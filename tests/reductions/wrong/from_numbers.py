"""Wrong rules that start from lists of numbers."""

from itertools import combinations

from reductions import Reduction
from reductions.problems import (
    IndependentSet,
    Partition,
    Sat,
    SubsetSum,
    ThreePartition,
)
from tests.reductions.wrong.tools import (
    Cnf,
    graph_of,
    triples,
)


class GroupsOfAnySize(Reduction[ThreePartition, Sat]):
    """Groups must sum to the bound but need not be triples."""

    witness = ThreePartition((1, 1, 1, 7, 5, 5), 10)

    def build(self, p):
        cnf, items, bins = Cnf(), range(len(p.sizes)), range(len(p.sizes) // 3)
        for i in items:
            cnf.one([cnf(i, b) for b in bins])
        for b in bins:
            cnf.total(
                [cnf(i, b) for i in items],
                p.sizes,
                lambda q, w: min(q + w, p.bound + 1),
                lambda q: q == p.bound,
            )
        return cnf.sat()


class CoverNotPartition(Reduction[ThreePartition, Sat]):
    """Each item is in at least one chosen triple, not in exactly one."""

    witness = ThreePartition([1, 8, 4, 12, 8, 5, 8, 8, 8, 4, 4, 2], 18)

    def build(self, p):
        ts = triples(p)
        return Sat(
            len(ts), [[x for x, t in enumerate(ts, 1) if i in t] for i in range(len(p.sizes))]
        )


class TriplesAsBitMasks(Reduction[ThreePartition, SubsetSum]):
    """Exact cover is written in base 2, so overlapping triples carry into other items."""

    witness = ThreePartition([5, 12, 7, 8, 12, 9, 4, 4, 6, 8, 4, 9], 22)

    def build(self, p):
        return SubsetSum([sum(1 << i for i in t) for t in triples(p)], (1 << len(p.sizes)) - 1)


class LastTwoTriplesAreFree(Reduction[ThreePartition, IndependentSet]):
    """Asks for only half of the triples, rounded up; the rest follow by sum only for two."""

    witness = ThreePartition([8, 6, 7, 11, 3, 3, 4, 11, 4, 1, 3, 7], 17)

    def build(self, p):
        ts = triples(p)
        edges = [(a, b) for a, b in combinations(ts, 2) if set(a) & set(b)]
        return IndependentSet(graph_of(ts, edges), (len(p.sizes) // 3 + 1) // 2)


class FixedBigM(Reduction[SubsetSum, Partition]):
    """Big-M is 1000, so from a total of 1000 both padding numbers fit on one side."""

    witness = SubsetSum((130, 170, 210, 230, 260), 505)

    def precondition(self, s):
        return 0 <= s.target <= sum(s.numbers)

    def build(self, s):
        pads = [abs(1000 - s.target), abs(1000 - sum(s.numbers) + s.target)]
        return Partition([*s.numbers, *filter(None, pads)])


class AccumulatorOverflows(Reduction[SubsetSum, Sat]):
    """The accumulator has two guard bits and drops its carry, so many summands wrap round."""

    witness = SubsetSum((5, 5, 5, 6, 6, 6, 6), 7)

    def build(self, s):
        numbers = [a for a in s.numbers if a <= s.target]
        cnf, size = Cnf(), 1 << (s.target.bit_length() + 2)
        cnf.total(
            [cnf(i) for i in range(len(numbers))],
            numbers,
            lambda q, w: (q + w) % size,
            lambda q: q == s.target,
        )
        return cnf.sat()


class BackwardAssumesTheSide(Reduction[SubsetSum, Partition]):
    """Backward assumes that it is handed the side with the first padding number."""

    witness = SubsetSum((1, 2, 4), 3)
    bad_certificate = ("backward", {2, 4})

    def precondition(self, s):
        return 0 <= s.target <= sum(s.numbers)

    def build(self, s):
        total = sum(s.numbers)
        return Partition([*s.numbers, 2 * total - s.target + 1, total + s.target + 1])

    def forward(self, s, chosen):
        return {*chosen, len(s.numbers)}

    def backward(self, s, side):
        return {i for i in side if i < len(s.numbers)}


class HalfByTrueDivision(Reduction[Partition, SubsetSum]):
    """Half the total is taken with `/`, which rounds above 2**53."""

    witness = Partition((2**53 + 1, 2**53 + 1))

    def build(self, p):
        total = sum(p.numbers)
        return SubsetSum(p.numbers, total + 1 if total % 2 else int(total / 2))


class TooFewPrimes(Reduction[Partition, Sat]):
    """The sum is checked modulo 2, 3, 5 and 7 only, so it may be off by 210."""

    witness = Partition((1, 421))

    def build(self, p):
        cnf, total = Cnf(), sum(p.numbers)
        xs = [cnf(i) for i in range(len(p.numbers))]
        if total % 2:
            cnf.add()
        for m in (2, 3, 5, 7):
            cnf.total(
                xs, p.numbers, lambda q, w, m=m: (q + w) % m, lambda q, m=m: q == total // 2 % m
            )
        return cnf.sat()


class ThreeLargestNeverTogether(Reduction[Partition, Sat]):
    """A false symmetry cut keeps the three largest numbers from sharing a side."""

    witness = Partition((4, 4, 4, 3, 3, 3, 3))

    def precondition(self, p):
        """The formula has a variable for every partial sum."""
        return sum(p.numbers) <= 2000

    def build(self, p):
        numbers, cnf = sorted(p.numbers, reverse=True), Cnf()
        xs = [cnf(i) for i in range(len(numbers))]
        cnf.total(xs, numbers, lambda q, w: q + w, lambda q: 2 * q == sum(numbers))
        if len(xs) >= 3:
            cnf.add(*xs[:3])
            cnf.add(*(-x for x in xs[:3]))
        return cnf.sat()
