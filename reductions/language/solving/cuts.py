"""Clauses for connected and acyclic, which are added only once a model breaks them."""

from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterable, Iterator, Mapping

from flowrobust.base import clock
from reductions.language.circuit import Part
from reductions.language.solving.sums import Cnf

Holds = Callable[[int], bool]
Neighbours = Mapping[int, list[tuple[int, int]]]


def cut_pieces(cnf: Cnf, guard: int, part: Part, holds: Holds) -> None:
    """Between a kept vertex on each side of a cut, some edge across it is kept."""
    every = _neighbours(part, range(len(part.edges)), both_ways=True)
    kept = _neighbours(part, _kept_edges(part, holds), both_ways=True)
    pieces, seen = [], set[int]()
    for vertex, literal in enumerate(part.vertices):
        if vertex not in seen and holds(literal):
            pieces.append(_reached(kept, vertex, ()))
            seen |= pieces[-1]
    for piece, other in zip(pieces, pieces[1:] + pieces[:1], strict=True) if pieces[1:] else ():
        clock.check()
        # With all that `other` reaches round the piece as one side, no edge of the cut is spare.
        far = _reached(every, min(other), piece)
        sides = [cnf.fresh(), cnf.fresh()]
        cnf.clauses += [[-literal, sides[v in far]] for v, literal in enumerate(part.vertices)]
        across = [literal for u, v, literal in part.edges if (u in far) != (v in far)]
        cnf.clauses.append([-guard, -sides[0], -sides[1], *across])


def cut_cycles(cnf: Cnf, guard: int, part: Part, holds: Holds) -> None:
    """Not every edge of a cycle is kept. The shortest cycles say the most."""
    edges = _kept_edges(part, holds)
    kept, covered = _neighbours(part, edges, both_ways=not part.directed), set[int]()
    for edge in _core(part, edges):
        clock.check()
        if edge not in covered and (cycle := _shortest_cycle(part, kept, edge)):
            covered.update(cycle)
            cnf.clauses.append([-guard, *(-part.edges[each][2] for each in cycle)])


def _kept_edges(part: Part, holds: Holds) -> list[int]:
    return [edge for edge, (_, _, literal) in enumerate(part.edges) if holds(literal)]


def _neighbours(part: Part, edges: Iterable[int], both_ways: bool) -> Neighbours:
    found = defaultdict(list)
    for edge in edges:
        u, v, _ = part.edges[edge]
        found[u].append((v, edge))
        if both_ways:
            found[v].append((u, edge))
    return found


def _reached(neighbours: Neighbours, start: int, avoided: Container[int]) -> set[int]:
    found, waiting = {start}, [start]
    while waiting:
        for vertex, _ in neighbours[waiting.pop()]:
            if vertex not in found and vertex not in avoided:
                found.add(vertex)
                waiting.append(vertex)
    return found


def _core(part: Part, edges: list[int]) -> Iterator[int]:
    """The edges that are left once dead ends are peeled off. Every cycle lies among them."""
    touching, left = _neighbours(part, edges, both_ways=True), set(edges)
    ways_in = [0] * len(part.vertices)
    for edge in edges:
        for end in part.edges[edge][part.directed : 2]:
            ways_in[end] += 1
    too_few = 0 if part.directed else 1
    waiting = [vertex for vertex, count in enumerate(ways_in) if count <= too_few]
    while waiting:
        for vertex, edge in touching[waiting.pop()]:
            if edge in left:
                left.remove(edge)
                ways_in[vertex] -= 1
                if ways_in[vertex] == too_few:
                    waiting.append(vertex)
    return (edge for edge in edges if edge in left)


def _shortest_cycle(part: Part, neighbours: Neighbours, through: int) -> list[int]:
    end, start, _ = part.edges[through]
    came_by, waiting = {start: (start, through)}, deque([start])
    while waiting and end not in came_by:
        for vertex, edge in neighbours[here := waiting.popleft()]:
            if vertex not in came_by and edge != through:
                came_by[vertex] = here, edge
                waiting.append(vertex)
    if end not in came_by:
        return []
    cycle = [through]
    while end != start:
        end, edge = came_by[end]
        cycle.append(edge)
    return cycle
