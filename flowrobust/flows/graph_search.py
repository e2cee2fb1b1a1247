"""Searches on a directed graph given as arrays of tails and heads."""

from random import Random
from typing import Any

import numpy as np

from flowrobust.base import clock
from flowrobust.base.arrays import Ints, Mask


def _matrix(node_count: int, tails: Ints, heads: Ints) -> Any:
    from scipy.sparse import csr_array

    # From sorted rows without repeats, which skips most of what SciPy would do to get there.
    keys = np.sort(tails * node_count + heads)
    keys = keys[np.append(True, keys[1:] != keys[:-1])[: len(keys)]]
    starts = np.searchsorted(keys, np.arange(node_count + 1) * node_count).astype(np.int32)
    ends = (keys % node_count).astype(np.int32)
    return csr_array((np.ones(len(ends)), ends, starts), shape=(node_count, node_count))


def reachable(node_count: int, tails: Ints, heads: Ints, starts: Ints) -> Mask:
    from scipy.sparse.csgraph import breadth_first_order

    root = node_count
    tails = np.concatenate([tails, np.full(len(starts), root)])
    graph = _matrix(root + 1, tails, np.concatenate([heads, starts]))
    reached = np.zeros(root + 1, dtype=bool)
    reached[breadth_first_order(graph, root, return_predecessors=False)] = True
    return reached[:root]


def strong_components(node_count: int, tails: Ints, heads: Ints) -> Ints:
    from scipy.sparse.csgraph import connected_components

    labels: Ints = connected_components(_matrix(node_count, tails, heads), connection="strong")[1]
    return labels


def weak_components(node_count: int, tails: Ints, heads: Ints) -> Ints:
    return strong_components(node_count, np.append(tails, heads), np.append(heads, tails))


def nearby_arcs(node_count: int, tails: Ints, heads: Ints, rng: Random, count: int) -> Mask:
    """So many arcs round a random one. Random lengths give the patch a new shape each time."""
    from scipy.sparse.csgraph import dijkstra

    graph = _matrix(node_count, tails, heads)
    graph.data = np.random.default_rng(rng.getrandbits(30)).exponential(size=graph.nnz)
    distance = dijkstra(graph, directed=False, indices=tails[rng.randrange(len(tails))])
    reached = np.argsort(np.maximum(distance[tails], distance[heads]), kind="stable")
    return np.isin(np.arange(len(tails)), reached[:count])


def path(node_count: int, tails: Ints, heads: Ints, start: int, end: int) -> list[int]:
    """The arcs of a path from `start` to a different node `end`; empty if there is none."""
    from scipy.sparse.csgraph import breadth_first_order

    parents = breadth_first_order(_matrix(node_count, tails, heads), start)[1]
    if parents[end] < 0:
        return []
    tree = np.flatnonzero(parents[heads] == tails)
    arc_into = dict(zip(heads[tree].tolist(), tree.tolist(), strict=True))
    arcs = []
    while end != start:
        arcs.append(arc_into[end])
        end = int(parents[end])
    return arcs[::-1]


def potentials(node_count: int, tails: Ints, heads: Ints, lengths: Ints) -> Ints:
    """Shortest distances from a root joined to every node, where no cycle is negative.

    SciPy's Bellman-Ford counts in floats, so this one is our own.
    """
    distance = np.zeros(node_count, dtype=lengths.dtype)
    for _ in range(node_count + 1):
        clock.check()
        offered = distance[tails] + lengths
        better = offered < distance[heads]
        if not better.any():
            return distance
        np.minimum.at(distance, heads[better], offered[better])
    raise ArithmeticError("a cycle has negative length")
