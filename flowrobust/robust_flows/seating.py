"""From groups of amounts to groups of nodes, which the open arcs must be able to join."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from flowrobust.base.arrays import Ints, Mask
from flowrobust.robust_flows.zero_sums import Group, Span, best_split, split_into

_MOST_NODES = 400


def connected_split(
    amounts: Sequence[Span], find_links: Callable[[], Mask] | None
) -> tuple[list[Ints], int]:
    """Ways to give each node a group, and a bound on the number of groups in any flow.

    Amounts alone give the bound quickly, as equal ones count once. Only if their groups cannot be
    joined is there a second search, among the nodes themselves. With no links there is no search.
    """
    groups, most = best_split(amounts, search=find_links is not None)
    seating = _seated(amounts, groups)
    if find_links is None or len(groups) < 2 or len(amounts) > _MOST_NODES:
        return [seating], most
    links = find_links()

    def is_joined(seats: Ints) -> bool:
        return all(_is_connected(links, np.flatnonzero(seats == n)) for n in range(len(groups)))

    if is_joined(seating) or is_joined(seating := _reseated(amounts, seating, links)):
        return [seating], most
    # The arcs in use join each group of a flow. So the bound need not count any other group.
    nodes = [amount._replace(place=place) for place, amount in enumerate(amounts)]
    groups, most = split_into(lambda g: _is_connected(links, [a.place for a in g]), nodes, most)
    return [seating, _seated(nodes, groups)], most


def _seated(amounts: Sequence[Span], groups: list[Group]) -> Ints:
    numbers = defaultdict(list)
    for number, group in enumerate(groups):
        for amount in group:
            numbers[amount].append(number)
    return np.array([numbers[amount].pop() for amount in amounts], dtype=np.int64)


def _reseated(amounts: Sequence[Span], seating: Ints, links: Mask) -> Ints:
    """Nodes with equal amounts change places, so that few lack a link to their group's others."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    seating, equals = seating.copy(), defaultdict(list)
    for place, amount in enumerate(amounts):
        equals[amount].append(place)
    gives = np.array([amount.low > 0 for amount in amounts])
    lacks = (~links & (gives[:, None] != gives)).astype(np.int64)
    for places in 2 * sorted((p for p in equals.values() if len(p) > 1), key=len, reverse=True):
        seats = seating[places]
        # One more, as SciPy takes a weight of 0 for no edge.
        weights = csr_array(1 + lacks[places] @ (seating[:, None] == seats))
        seating[places] = seats[min_weight_full_bipartite_matching(weights)[1]]
    return seating


def _is_connected(links: Mask, places: Ints | list[int]) -> bool:
    reached, *left = places
    waiting = [reached]
    while waiting and left:
        row = links[waiting.pop()]
        waiting += [place for place in left if row[place]]
        left = [place for place in left if not row[place]]
    return not left
