"""Subsets with a given sum, exactly, for numbers of any size."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random

from flowrobust import clock

_STEPS_BEFORE_DIGITS = 20_000
_MOST_DEAD_ENDS_KEPT = 2_000_000


class _TooLong(Exception):
    pass


def one_subset(numbers: Sequence[int], target: int, seed: int) -> set[int] | None:
    try:
        return next(_depth_first(numbers, target, Random(seed), _STEPS_BEFORE_DIGITS), None)
    except _TooLong:
        return _by_digits(numbers, target, seed)


def every_subset(numbers: Sequence[int], target: int, rng: Random) -> Iterator[set[int]]:
    """A few subsets from fresh starts, as one search varies only its last choices; then all."""
    dead_ends: set[tuple[int, int]] = set()
    seen: list[set[int]] = []
    for _ in range(12):
        subset = next(_depth_first(numbers, target, rng, None, dead_ends), None)
        if subset is None or subset in seen:
            break
        seen.append(subset)
        yield set(subset)
    yield from (s for s in _depth_first(numbers, target, rng, None, dead_ends) if s not in seen)


def _depth_first(
    numbers: Sequence[int],
    target: int,
    rng: Random,
    most_steps: int | None,
    dead_ends: set[tuple[int, int]] | None = None,
) -> Iterator[set[int]]:
    """Decide the largest numbers first, and never revisit a remainder that led nowhere."""
    dead_ends = set() if dead_ends is None else dead_ends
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
            found += 1
            yield {index for index in order if taken >> index & 1}
        elif 0 < left <= available[depth] and (depth, left) not in dead_ends:
            if steps % 1024 == 0:
                clock.check()
            if (steps := steps + 1) == most_steps:
                raise _TooLong
            index = order[depth]
            branches = [(left, taken), (left - numbers[index], taken | 1 << index)]
            stack.append((depth, left, taken, found))
            stack += [(depth + 1, *each, None) for each in branches[:: rng.choice([1, -1])]]


def _by_digits(numbers: Sequence[int], target: int, seed: int) -> set[int] | None:
    """Column addition with carries, for CP-SAT, in the base that makes the digits smallest."""
    from flowrobust.arrays import Ints
    from flowrobust.modelling import cpsat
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
    subsets = []

    def keep(solution: Ints | None, bound: int) -> None:
        if solution is not None:
            subsets.append({index for index in range(len(numbers)) if solution[index]})

    cpsat.minimise(model, 0, keep, seed=seed, any_will_do=True)
    return subsets[0] if subsets else None


def _digits(number: int, base: int) -> list[int]:
    digits = []
    while number:
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits
