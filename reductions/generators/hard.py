"""Instances on which known solvers take exponential time, each with an easy twin of its size."""

import math
from collections.abc import Callable, Iterable
from itertools import combinations, pairwise
from random import Random

from reductions.generators.choices import shuffled

Edges = list[tuple[int, int]]

# Clauses for each variable at which half of all random 3-CNF formulas are satisfiable.
_THRESHOLD = 4.26


def formulas(variables: int, rng: Random) -> list[list[list[int]]]:
    """Every clause of the twin has both signs, so all true and all false satisfy it."""
    triples = [rng.sample(range(1, variables + 1), 3) for _ in range(round(_THRESHOLD * variables))]
    hard = [[v * rng.choice([1, -1]) for v in triple] for triple in triples]
    return [hard, [[a, -b, c * rng.choice([1, -1])] for a, b, c in triples]]


def _random_edges(
    order: int, size: int, rng: Random, allowed: Callable[[int, int], bool], start: Edges
) -> Edges:
    taken = {(min(edge), max(edge)) for edge in start}
    pairs = [p for p in combinations(range(order), 2) if allowed(*p) and p not in taken]
    return sorted([*taken, *shuffled(rng, pairs)[: max(0, size - len(taken))]])


def graphs(
    order: int,
    degree: float,
    rng: Random,
    allowed: Callable[[int, int], bool] = lambda *_: True,
    planted: Iterable[tuple[int, int]] = (),
) -> list[Edges]:
    """A random graph; and one with as many edges, the `planted` ones and `allowed` others."""
    size = min(round(order * degree / 2), order**2 // 4)
    hard = _random_edges(order, size, rng, lambda *_: True, [])
    return [hard, _random_edges(order, size, rng, allowed, list(planted))]


def largest_expected(order: int, density: float) -> int:
    """The greatest k for which a random graph is expected to have an independent set of k."""

    def is_expected(k: int) -> bool:
        return math.log(math.comb(order, k)) + math.comb(k, 2) * math.log1p(-density) >= 0

    return max(filter(is_expected, range(order + 1)))


def cycles(order: int, rng: Random) -> list[Edges]:
    """Two sides that differ by two have no Hamiltonian cycle, which a search is slow to see."""
    side = order // 2 - 1
    hard = {(rng.randrange(side), v) for v in range(side, order) for _ in range(4)}
    hard |= {(u, rng.randrange(side, order)) for u in range(side) for _ in range(4)}
    cycle = list(pairwise([*range(order), 0]))
    return [sorted(hard), _random_edges(order, len(hard), rng, lambda *_: True, cycle)]


def sums(count: int, rng: Random) -> list[list[int]]:
    """As many bits as numbers, and an even total. The twin's first number is half of its total."""
    hard = [rng.getrandbits(count) + 1 for _ in range(count)]
    hard[0] += sum(hard) % 2
    return [hard, [sum(hard[1:]), *hard[1:]]]


def triples(count: int, rng: Random) -> list[list[int]]:
    """Sizes between B/4 and B/2, with B small enough for a rule that writes it in unary."""
    bound = 12 * count
    easy = []
    for _ in range(count):
        first, second = (rng.randint(bound // 4 + 1, 3 * bound // 8 - 1) for _ in range(2))
        easy += [first, second, bound - first - second]
    hard = shuffled(rng, easy)
    for _ in range(6 * count):
        giver, taker = rng.sample(range(len(hard)), 2)
        if hard[giver] > bound // 4 + 1 and hard[taker] < bound // 2 - 1:
            hard[giver], hard[taker] = hard[giver] - 1, hard[taker] + 1
    return [hard, easy]
