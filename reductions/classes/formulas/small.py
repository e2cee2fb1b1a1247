"""The smallest formulas of one width, by their variables and literals together."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from reductions.classes.structures import Formula

_HEAVIEST = 60
_MOST_DEAD_ENDS = 30_000

RANGE_IN_WORDS = "formulas with up to {} variables and literals together, each in one order"


class _Spent(Exception):
    pass


def formulas(traits: Mapping[str, int]) -> Iterator[Formula]:
    """The list ends where the next one would take too long to find."""
    width, exact = max(traits["width"], 1), traits.get("literal")
    signs, dead_ends = (1,) if "monotone" in traits else (1, -1), 0

    def extended(
        pool: Sequence[tuple[int, ...]], left: int, uses: Counter[int]
    ) -> Iterator[list[tuple[int, ...]]]:
        nonlocal dead_ends
        if not left:
            dead_ends = 0
            yield []
            return
        for place, clause in enumerate(pool):
            if (dead_ends := dead_ends + 1) > _MOST_DEAD_ENDS:
                raise _Spent
            # The clauses come in order, so the variables before this one's first are done with.
            if exact is not None and any(
                uses[v] + uses[-v] < 2 * exact for v in range(1, abs(clause[0]))
            ):
                return
            if all(has_room(x, uses) for x in clause):
                rests = extended(pool[place:], left - 1, uses + Counter(clause))
                yield from ([clause, *rest] for rest in rests)

    def has_room(x: int, uses: Counter[int]) -> bool:
        is_full = exact is not None and uses[x] >= exact
        return not is_full and uses[x] + uses[-x] < traits.get("occurrences", _HEAVIEST)

    try:
        for weight, variables in product(range(_HEAVIEST), repeat=2):
            count, rest = divmod(weight - variables, width)
            if (
                count >= 0
                and not rest
                and (exact is None or count * width == 2 * exact * variables)
            ):
                pool = [
                    tuple(map(int.__mul__, some, each))
                    for some in combinations(range(1, variables + 1), width)
                    for each in product(signs, repeat=width)
                ]
                yield from (
                    Formula(variables, clauses) for clauses in extended(pool, count, Counter())
                )
    except _Spent:
        return
