"""Split amounts that can sum to zero into as many groups as possible, each of which can too."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints, Mask, integers
from flowrobust.modelling import cpsat
from flowrobust.modelling.model import Linear, Model


class Span(NamedTuple):
    """An amount that may be anything from `low` to `high`. It has one sign throughout.

    A `place` tells it from equal ones.
    """

    low: int
    high: int
    place: int = 0

    @property
    def sizes(self) -> tuple[int, int]:
        """The least and the most that its magnitude can be."""
        return (self.low, self.high) if self.low > 0 else (-self.high, -self.low)


Group = tuple[Span, ...]

_MOST_SUBSETS_AT_ONCE = 300_000
_MOST_WORK = 3_000_000
_MOST_GROUPS = 20_000
_STEPS_TO_COVER = 1_000
_PACKING_EFFORT = 5.0


class Split(NamedTuple):
    """The best split that was found. None has more than `most` groups."""

    groups: list[Group]
    most: int


class _TooMany(Exception):
    pass


def best_split(amounts: Sequence[Span], search: bool) -> Split:
    """Few exact amounts are split exactly; others take a `search`, which may leave a gap."""
    scarce, _ = _by_sign(amounts)
    if len(scarce) <= 1:
        return Split([tuple(amounts)] * bool(amounts), len(scarce))
    subsets = math.prod(copies + 1 for copies in Counter(amounts).values())
    if subsets <= _MOST_SUBSETS_AT_ONCE and all(a == Span(a.low, a.low) for a in amounts):
        chain = _longest_chain([amount.low for amount in amounts])
        return Split([tuple(Span(a, a) for a in group) for group in chain], len(chain))
    whole = Split([tuple(amounts)], len(scarce))
    return split_into(lambda _: True, amounts, whole.most) if search else whole


def split_into(allowed: Callable[[Group], bool], amounts: Sequence[Span], most: int) -> Split:
    """The bound is on splits into `allowed` groups, and `most` is one that is known already.

    What is left over from those groups may form others.
    """
    scarce, plentiful = _by_sign(amounts)
    best = Split([tuple(amounts)], most)
    candidates: list[tuple[Group, int]] = []
    for size in range(1, len(scarce) + 1):
        if len(best.groups) >= best.most:
            break
        try:
            candidates += [(g, size) for g in _groups_with(size, scarce, plentiful) if allowed(g)]
        except _TooMany:
            break
        may_be_perfect = size == 1 and most == len(scarce)
        if may_be_perfect and (perfect := _exact_cover(amounts, [g for g, _ in candidates])):
            return Split(perfect, most)
        packed = _pack(amounts, candidates, len(scarce), size + 1, best.most)
        best = Split(max(best.groups, packed.groups, key=len), packed.most)
    return best


def _by_sign(amounts: Sequence[Span]) -> list[list[Span]]:
    """The scarcer sign first."""
    return sorted(([a for a in amounts if a.low > 0], [a for a in amounts if a.low < 0]), key=len)


def _groups_with(size: int, scarce: list[Span], plentiful: list[Span]) -> list[Group]:
    """Every group with `size` of the scarce sign, by meeting in the middle."""
    largest = sum(sorted(amount.sizes[1] for amount in scarce)[-size:])
    kinds = sorted(Counter(plentiful).items())
    first, second = (_subsets(kinds[start::2], largest, len(plentiful)) for start in (0, 1))
    by_need = _subsets(sorted(Counter(scarce).items()), largest, size)
    if sum(map(len, by_need.values())) * len(first) > _MOST_WORK:
        raise _TooMany
    totals, widest = sorted(second), max(most - least for least, most in second)
    groups: list[Group] = []
    for (lowest, highest), every in by_need.items():
        clock.check()
        heads = [each for each in every if len(each) == size]
        for (least, most), parts in first.items() if heads else ():
            start = bisect_left(totals, (lowest - most - widest,))
            for total in totals[start : bisect_left(totals, (highest - least + 1,), start)]:
                if most + total[1] >= lowest:
                    if len(groups) + len(heads) * len(parts) * len(second[total]) > _MOST_GROUPS:
                        raise _TooMany
                    groups += [a + b + c for a, c, b in product(heads, second[total], parts)]
    return groups


def _subsets(
    kinds: list[tuple[Span, int]], limit: int, longest: int
) -> dict[tuple[int, int], list[Group]]:
    """The sub-multisets, by the least and the most of their sum's magnitude, up to `limit`."""
    subsets: list[tuple[int, int, Group]] = [(0, 0, ())]
    work = 0
    for amount, copies in kinds:
        without, (small, large) = list(subsets), amount.sizes
        for taken in range(1, min(copies, longest, limit // small) + 1):
            clock.check()
            added = [
                (least + taken * small, most + taken * large, subset + (amount,) * taken)
                for least, most, subset in without
                if least + taken * small <= limit and len(subset) + taken <= longest
            ]
            work += len(without) + sum(len(subset) for _, _, subset in added)
            if work > _MOST_WORK:
                raise _TooMany
            subsets += added
    by_total = defaultdict(list)
    for least, most, subset in subsets:
        by_total[least, most].append(subset)
    return by_total


def _exact_cover(amounts: Sequence[Span], groups: list[Group]) -> list[Group] | None:
    """Groups that use up every amount, if a short depth-first search finds some."""
    kinds, stock = [*Counter(amounts)], np.array([*Counter(amounts).values()])
    if not groups or len(groups) * len(kinds) > _MOST_WORK:
        return None
    uses = np.array([[use[kind] for kind in kinds] for use in map(Counter, groups)])
    waiting = [(stock, np.arange(len(groups)), list[int]())]
    for _ in range(_STEPS_TO_COVER):
        if not waiting:
            break
        left, options, taken = waiting.pop()
        if not left.any():
            return [groups[number] for number in taken]
        options = options[(uses[options] <= left).all(axis=1)]
        rarest = np.where(left > 0, (uses[options] > 0).sum(axis=0), len(groups) + 1).argmin()
        for number in options[uses[options, rarest] > 0].tolist():
            waiting.append((left - uses[number], options, [*taken, number]))
    return None


def _pack(
    amounts: Sequence[Span],
    candidates: list[tuple[Group, int]],
    scarce: int,
    larger: int,
    most: int,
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
    # What is left is a union of groups, so it can sum to zero as well.
    for end, sign in ((0, -1), (1, 1)):
        room = {
            v: sign * sum(a[end] for a in g) for v, (g, _) in zip(chosen, candidates, strict=True)
        }
        total = sign * sum(amount[end] for amount in amounts)
        model.add_row({v: used for v, used in room.items() if used}, None, total)
    model.add_cost(Linear(dict.fromkeys([*chosen, others], -1)), 1)
    groups: list[Group] = []

    def found(solution: Ints | None, bound: int) -> None:
        nonlocal groups, most
        most = min(most, -bound)
        if solution is not None:
            groups = [g for v, (g, _) in enumerate(candidates) for _ in range(solution[v])]

    cpsat.minimise(model, 0, found, seed=0, at_least=-most, effort=_PACKING_EFFORT)
    stock.subtract(amount for group in groups for amount in group)
    return Split(groups + best_split([*stock.elements()], search=False).groups, most)


def _longest_chain(amounts: Sequence[int]) -> list[tuple[int, ...]]:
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
