"""Subsets with a given sum, exactly, for numbers of any size."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from random import Random
from typing import Any

from flowrobust.base import clock, host

_STEPS_BEFORE_DIGITS = 10_000
_FRESH_STARTS = 8
_MOST_DEAD_ENDS_KEPT = 2_000_000


class _TooLong(Exception):
    pass


def one_subset(numbers: Sequence[int], target: int, seed: int) -> set[int] | None:
    try:
        return next(_depth_first(numbers, target, Random(seed), set()), None)
    except _TooLong:
        from flowrobust.modelling import cpsat

    found: list[Any] = []
    cpsat.minimise(_by_digits(numbers, target), 0, lambda each, _: found.append(each), seed=seed)
    return None if found[-1] is None else _chosen(found[-1], len(numbers))


def every_subset(numbers: Sequence[int], target: int, rng: Random) -> Iterator[set[int]]:
    seen = set()
    for subset in _with_repeats(numbers, target, rng):
        if (key := frozenset(subset)) not in seen:
            seen.add(key)
            yield subset


def _with_repeats(numbers: Sequence[int], target: int, rng: Random) -> Iterator[set[int]]:
    dead_ends: set[tuple[int, int]] = set()
    try:
        # One search varies only its last choices, so begin with some fresh starts.
        for _ in range(_FRESH_STARTS if len(numbers) > 6 else 0):
            yield from islice(_depth_first(numbers, target, rng, dead_ends), 1)
        yield from _depth_first(numbers, target, rng, dead_ends)
    except _TooLong:
        from flowrobust.modelling import listing

        solutions = listing.solutions(_by_digits(numbers, target), 0, rng.getrandbits(30))
        yield from (_chosen(solution, len(numbers)) for solution in solutions)


def _chosen(solution: Any, count: int) -> set[int]:
    return {index for index in range(count) if solution[index]}


def _depth_first(
    numbers: Sequence[int], target: int, rng: Random, dead_ends: set[tuple[int, int]]
) -> Iterator[set[int]]:
    """Decide the largest numbers first, and never revisit a remainder that led nowhere."""
    order = sorted(range(len(numbers)), key=lambda index: -numbers[index])
    available = [*accumulate((numbers[index] for index in reversed(order)), initial=0)][::-1]
    found = steps = 0
    # Each entry: the depth, the remainder, the choices as bits, and `found` if it is being left.
    stack: list[tuple[int, int, int, int | None]] = [(0, target, 0, None)]
    while stack:
        depth, left, taken, found_before = stack.pop()
        if found_before is not None:
            if found == found_before and len(dead_ends) < _MOST_DEAD_ENDS_KEPT:
                dead_ends.add((depth, left))
        elif left == 0:
            found, steps = found + 1, 0
            yield {index for index in order if taken >> index & 1}
        elif 0 < left <= available[depth] and (depth, left) not in dead_ends:
            if steps % 1024 == 0:
                clock.check()
            if (steps := steps + 1) == _STEPS_BEFORE_DIGITS and host.has("ortools"):
                raise _TooLong
            index = order[depth]
            branches = [(left, taken), (left - numbers[index], taken | 1 << index)]
            stack.append((depth, left, taken, found))
            stack += [(depth + 1, *each, None) for each in branches[:: rng.choice([1, -1])]]


def _by_digits(numbers: Sequence[int], target: int) -> Any:
    """Column addition with carries, for CP-SAT, in the base that makes the digits smallest."""
    from flowrobust.modelling.model import Model

    base = min(range(2, 37), key=lambda base: sum(sum(_digits(n, base)) for n in numbers))
    columns: list[dict[int, int]] = [{} for _ in _digits(sum(numbers), base)]
    model = Model()
    for index in model.add_variables([1] * len(numbers)):
        for place, digit in enumerate(_digits(numbers[index], base)):
            if digit:
                columns[place][index] = digit
    for place, column in enumerate(columns):
        if place + 1 < len(columns) and (most_carried := model.span(column)[1] // base):
            (carry,) = model.add_variables([most_carried])
            column[carry], columns[place + 1][carry] = -base, 1
        digit = target // base**place % base
        model.add_row(column, digit, digit)
    return model


def _digits(number: int, base: int) -> list[int]:
    digits = []
    while number:
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits
