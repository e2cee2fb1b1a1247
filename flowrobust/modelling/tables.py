"""Costs over a few 0/1 variables, as tables. Bit i of an index is variable i of the scope.

Large models repeat a few patterns many times over, so every operation remembers its results.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

Table = tuple[int, ...]
Scope = tuple[int, ...]
# A place in a scope, or its complement `~place` for the negated variable.
Literal = int

# Above any sum in a model, by far more than any negative cost could take off.
FORBIDDEN = 2**80
_remembered = lru_cache(maxsize=20_000)


def _saturated(cost: int) -> int:
    return FORBIDDEN if cost > FORBIDDEN // 2 else cost


def _holds(literal: Literal, index: int) -> int:
    return index >> literal & 1 if literal >= 0 else 1 - (index >> ~literal & 1)


@_remembered
def of_row(
    terms: tuple[tuple[Literal, int], ...], lower: int, upper: int, when: Literal | None, width: int
) -> Table:
    def allowed(index: int) -> bool:
        total = sum(weight * _holds(literal, index) for literal, weight in terms)
        return lower <= total <= upper or (when is not None and not _holds(when, index))

    return tuple(0 if allowed(index) else FORBIDDEN for index in range(2**width))


@_remembered
def total(parts: tuple[tuple[Table, Scope], ...], width: int) -> Table:
    """The sum of tables, each with the places of its variables in the common scope."""
    costs = [0] * 2**width
    for table, places in parts:
        # Each variable of the common scope doubles the list of indices into this table.
        indices = [0]
        for place in range(width):
            step = 1 << places.index(place) if place in places else 0
            indices += [index + step for index in indices]
        costs = [cost + table[index] for cost, index in zip(costs, indices, strict=True)]
    return tuple(map(_saturated, costs))


@_remembered
def without_first(table: Table) -> Table:
    """The least cost for each value of the other variables."""
    return tuple(map(min, table[::2], table[1::2]))


@_remembered
def split_off(table: Table, place: int) -> tuple[Table, Table]:
    """The least cost for each value of one variable, and a table of what comes on top of that."""
    least = tuple(
        min(cost for index, cost in enumerate(table) if _holds(place, index) == value)
        for value in (0, 1)
    )
    rest = tuple(
        FORBIDDEN if cost == FORBIDDEN else cost - least[_holds(place, index)]
        for index, cost in enumerate(table)
    )
    return least, rest


@_remembered
def as_clauses(table: Table) -> Sequence[tuple[int | None, Sequence[Sequence[Literal]]]]:
    """Each step above the least cost, or None for what is forbidden, with clauses that avoid it."""
    return [
        (None if level == FORBIDDEN else level - below, _avoiding(table, level))
        for below, level in pairwise(sorted(set(table)))
    ]


def _avoiding(table: Table, level: int) -> list[list[Literal]]:
    """Clauses that hold just where the cost is below `level`. None can lose a literal."""
    width, clauses, covered = len(table).bit_length() - 1, [], set[int]()
    for index, cost in enumerate(table):
        if cost >= level and index not in covered:
            cube, clause = [index], []
            for place in range(width):
                mirrored = [corner ^ 1 << place for corner in cube]
                if all(table[corner] >= level for corner in mirrored):
                    cube += mirrored
                else:
                    clause.append(~place if _holds(place, index) else place)
            covered.update(cube)
            clauses.append(clause)
    return clauses
