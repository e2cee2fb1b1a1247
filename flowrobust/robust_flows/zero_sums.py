"""Split amounts that sum to zero into as many groups as possible, each of which sums to zero."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints, Mask, integers
from flowrobust.modelling import cpsat
from flowrobust.modelling.model import Linear, Model

Group = tuple[int, ...]

_MOST_SUBSETS_AT_ONCE = 300_000
_MOST_WORK = 3_000_000
_MOST_GROUPS = 20_000
_PACKING_EFFORT = 5.0


class Split(NamedTuple):
    """The best split that was found. None has more than `most` groups."""

    groups: list[Group]
    most: int


class _TooMany(Exception):
    pass


def best_split(amounts: Sequence[int], search: bool) -> Split:
    """No amount is zero. Few are split exactly; many take a `search`, which may leave a gap."""
    scarce, plentiful = sorted(
        ([a for a in amounts if a > 0], [a for a in amounts if a < 0]), key=len
    )
    if len(scarce) <= 1:
        return Split([tuple(amounts)] * len(scarce), len(scarce))
    if math.prod(copies + 1 for copies in Counter(amounts).values()) <= _MOST_SUBSETS_AT_ONCE:
        groups = _longest_chain(amounts)
        return Split(groups, len(groups))
    best = Split([tuple(amounts)], len(scarce))
    candidates: list[tuple[Group, int]] = []
    for size in count(1):
        if not search or len(best.groups) == best.most:
            break
        try:
            candidates += [(group, size) for group in _groups_with(size, scarce, plentiful)]
        except _TooMany:
            break
        packed = _pack(amounts, candidates, len(scarce), size + 1)
        best = Split(max(best.groups, packed.groups, key=len), min(best.most, packed.most))
        search = size < len(scarce)
    return best


def _groups_with(size: int, scarce: list[int], plentiful: list[int]) -> list[Group]:
    """Every group with `size` of the scarce sign, by meeting in the middle."""
    largest = sum(sorted(map(abs, scarce))[-size:])
    kinds = sorted(Counter(plentiful).items())
    first, second = (_subsets(kinds[start::2], largest, len(plentiful)) for start in (0, 1))
    groups: list[Group] = []
    by_need = _subsets(sorted(Counter(scarce).items()), largest, size)
    if sum(map(len, by_need.values())) * len(first) > _MOST_WORK:
        raise _TooMany
    for needed, heads in by_need.items():
        clock.check()
        for head in (each for each in heads if len(each) == size):
            for total, parts in first.items():
                others = second.get(needed - total, ())
                if len(groups) + len(parts) * len(others) > _MOST_GROUPS:
                    raise _TooMany
                groups += [head + part + other for other in others for part in parts]
    return groups


def _subsets(kinds: list[tuple[int, int]], most: int, longest: int) -> dict[int, list[Group]]:
    """The sub-multisets, by the magnitude of their sum, which is at `most`."""
    subsets: list[tuple[int, Group]] = [(0, ())]
    work = 0
    for amount, copies in kinds:
        without = list(subsets)
        for taken in range(1, min(copies, longest, most // abs(amount)) + 1):
            clock.check()
            added = [
                (total + taken * abs(amount), subset + (amount,) * taken)
                for total, subset in without
                if total + taken * abs(amount) <= most and len(subset) + taken <= longest
            ]
            work += len(without) + sum(len(subset) for _, subset in added)
            if work > _MOST_WORK:
                raise _TooMany
            subsets += added
    by_total = defaultdict(list)
    for total, subset in subsets:
        by_total[total].append(subset)
    return by_total


def _pack(
    amounts: Sequence[int], candidates: list[tuple[Group, int]], scarce: int, larger: int
) -> Split:
    """Pack the most candidates. Any other group takes `larger` or more of the scarce sign.

    So the candidates packed, plus as many other groups as that leaves room for, bound every split.
    """
    model, stock = Model(), Counter(amounts)
    uses = [Counter(group) for group, _ in candidates]
    chosen = model.add_variables([min(stock[a] // n for a, n in use.items()) for use in uses])
    (others,) = model.add_variables([scarce // larger])
    for amount, copies in stock.items():
        terms = {v: use[amount] for v, use in zip(chosen, uses, strict=True) if amount in use}
        model.add_row(terms, None, copies)
    sizes = dict(zip(chosen, (size for _, size in candidates), strict=True))
    model.add_row({**sizes, others: larger}, None, scarce)
    model.add_cost(Linear(dict.fromkeys([*chosen, others], -1)), 1)
    groups: list[Group] = []
    most = scarce

    def found(solution: Ints | None, bound: int) -> None:
        nonlocal groups, most
        most = min(most, -bound)
        if solution is not None:
            groups = [g for v, (g, _) in enumerate(candidates) for _ in range(solution[v])]

    cpsat.minimise(model, 0, found, seed=0, effort=_PACKING_EFFORT)
    stock.subtract(amount for group in groups for amount in group)
    return Split(groups + best_split([*stock.elements()], search=False).groups, most)


def _longest_chain(amounts: Sequence[int]) -> list[Group]:
    """A best split is a longest chain of zero-sum subsets. This looks at every sub-multiset."""
    counts = Counter(amounts)
    sums = np.zeros((), dtype=integers(amounts).dtype)
    for amount, copies in counts.items():
        sums = np.add.outer(sums, integers([taken * amount for taken in range(copies + 1)]))
    balanced = sums == 0
    # chain_ends[k] marks the subsets that split into k zero-sum groups or more.
    chain_ends = [balanced]
    while (longer := _strict_supersets(chain_ends[-1]) & balanced).any():
        clock.check()
        chain_ends.append(longer)
    groups, left = [], np.array([*counts.values()])
    for ends in reversed(chain_ends[:-1]):
        rest = np.argwhere(ends[tuple(slice(copies + 1) for copies in left)])[0]
        taken = Counter(dict(zip(counts, (left - rest).tolist(), strict=True)))
        groups.append(tuple(taken.elements()))
        left = rest
    return groups


def _strict_supersets(marked: Mask) -> Mask:
    above, stride = np.zeros_like(marked), marked.size
    for choices in marked.shape:
        stride //= choices
        reached, start = above.reshape(-1, choices, stride), marked.reshape(-1, choices, stride)
        for taken in range(choices - 1):
            reached[:, taken + 1] |= reached[:, taken] | start[:, taken]
    return above
