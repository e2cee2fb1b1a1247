"""Boxes in columns, with a lane through each column that an arrow has to pass."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations, pairwise
from random import Random
from statistics import fmean
from typing import NamedTuple

import networkx as nx
import numpy as np

_STARTS, _SWEEPS, _RELAXATIONS = 12, 6, 40
_LANE, _GAP = 2.0, 11.0
# Towards the middle, or parts that nothing joins would drift apart.
_PULL = 0.97

Columns = list[list[Hashable]]


class Lane(NamedTuple):
    arrow: int
    column: int


class Plan(NamedTuple):
    """Each arrow's `way` runs from left to right, whichever way it points. A loop has one stop."""

    column: Mapping[Hashable, int]
    y: Mapping[Hashable, float]
    ways: Sequence[Sequence[Hashable]]


def plan(heights: Mapping[Hashable, float], arrows: Sequence[tuple[Hashable, Hashable]]) -> Plan:
    """The first column has the boxes that reach the most; of several, the earliest."""
    column, ways = _columns([*heights], arrows), []
    for number, ends in enumerate(arrows):
        left, right = sorted(ends, key=column.__getitem__)
        lanes = [Lane(number, place) for place in range(column[left] + 1, column[right])]
        column |= {lane: lane.column for lane in lanes}
        ways.append([left] if left == right else [left, *lanes, right])
    graph: nx.Graph[Hashable] = nx.Graph()
    graph.add_nodes_from(column)
    graph.add_edges_from(step for way in ways for step in pairwise(way))
    columns: Columns = [[] for _ in range(max(column.values(), default=0) + 1)]
    for stop, place in column.items():
        columns[place].append(stop)
    orders = (_untangled(graph, columns, Random(start)) for start in range(_STARTS))
    best = min(orders, key=lambda each: _crossings(graph, each))
    return Plan(column, _levelled(graph, best, heights), ways)


def _columns(
    boxes: list[Hashable], arrows: Sequence[tuple[Hashable, Hashable]]
) -> dict[Hashable, int]:
    every: nx.DiGraph[Hashable] = nx.DiGraph()
    every.add_nodes_from(boxes)
    forward = every.copy()
    every.add_edges_from(arrows)
    # Outwards from the start, so that of a cycle it is the arrow home that points left.
    for root in sorted(boxes, key=lambda box: -len(nx.descendants(every, box))):
        for tail, head in nx.edge_bfs(every, root):
            if tail != head:
                ends = (head, tail) if nx.has_path(forward, head, tail) else (tail, head)
                forward.add_edge(*ends)
    column = {v: n for n, some in enumerate(nx.topological_generations(forward)) for v in some}
    for box in boxes:
        if not forward.in_degree(box) and forward.out_degree(box):
            column[box] = min(column[head] for head in forward[box]) - 1
    return {box: column[box] for box in boxes}


def _untangled(graph: "nx.Graph[Hashable]", start: Columns, rng: Random) -> Columns:
    columns = [rng.sample(stops, len(stops)) for stops in start]
    rightwards = [*pairwise(range(len(columns)))]
    sweep = [(b, a) for a, b in rightwards[::-1]] + rightwards
    for fixed, moved in sweep * _SWEEPS:
        place = {stop: n / len(columns[fixed]) for n, stop in enumerate(columns[fixed])}
        wanted = {
            stop: fmean([place[v] for v in graph[stop] if v in place] or [n / len(columns[moved])])
            for n, stop in enumerate(columns[moved])
        }
        columns[moved].sort(key=wanted.__getitem__)
    return columns


def _crossings(graph: "nx.Graph[Hashable]", columns: Columns) -> int:
    count = 0
    for left, right in pairwise(columns):
        place = {stop: n for n, stop in enumerate(right)}
        steps = [(n, place[v]) for n, stop in enumerate(left) for v in graph[stop] if v in place]
        count += sum((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(steps, 2))
    return count


def _levelled(
    graph: "nx.Graph[Hashable]", columns: Columns, heights: Mapping[Hashable, float]
) -> dict[Hashable, float]:
    """Each stop as near to the mean of its neighbours as the order of its column allows."""
    from scipy.optimize import isotonic_regression

    y: dict[Hashable, float] = {}
    packed = []
    for stops in columns:
        sizes = np.array([heights.get(stop, _LANE) + _GAP for stop in stops])
        packed.append(np.cumsum(sizes) - sizes / 2 - sizes.sum() / 2)
        y |= dict(zip(stops, packed[-1].tolist(), strict=True))
    for _ in range(_RELAXATIONS):
        for stops, least in zip(columns, packed, strict=True):
            if stops:
                wanted = np.array([fmean([y[v] for v in graph[stop] or [stop]]) for stop in stops])
                placed = isotonic_regression(_PULL * wanted - least).x + least
                y |= dict(zip(stops, placed.tolist(), strict=True))
    top = min((y[stop] - heights.get(stop, _LANE) / 2 for stop in y), default=0)
    return {stop: round(at - top, 1) for stop, at in y.items()}
