"""Layouts of the paper's gadgets, worked out from the roles of their nodes and arcs."""

from collections.abc import Hashable, Sequence
from statistics import fmean

from flowrobust.drawing.fonts import user_text
from flowrobust.drawing.layout import Label, Layout, Math, Point
from reductions.argument import Part
from reductions.gadget import Gadget
from reductions.problems import Sat

_STEP = 29.0
_LANE = 4.0
_LITERAL_OFFSET = 13.0
_VARIABLE_PITCH = 52.0
_CLAUSE_PITCH = 27.0
_ITEM_PITCH = 24.0
# A fan of arcs into a column needs about this much width for its height, or it grazes the nodes.
_FAN = 0.55

Routes = dict[tuple[Hashable, Hashable], Sequence[Point]]


def clause_order(formula: Sat) -> list[int]:
    """Clause numbers, from 1, by the mean height of their literals, so that few arcs cross."""

    def height(p: int) -> float:
        return fmean([2 * abs(x) + (x < 0) for x in formula.clauses[p - 1]] or [0])

    return sorted(range(1, len(formula.clauses) + 1), key=height)


def variable_caption(formula: Sat, i: int) -> str:
    return user_text(formula.names[i - 1]) if formula.names else ""


def _lone_scenario(gadget: Gadget) -> dict[Hashable, Label]:
    """A scenario that is named after no node is the only one."""
    nodes = {node.id for node in gadget.nodes}
    return {each.name: Math(r"\xi") for each in gadget.scenarios if each.name not in nodes}


def formula_layout(gadget: Gadget, formula: Sat) -> Layout:
    """Columns for the source, literals, variables, clauses and sink; clauses lie lower down."""
    parts: dict[Part | None, list[str]] = {}
    for node, role in gadget.nodes.items():
        parts.setdefault(role.part, []).append(node.id)
    at: dict[Hashable, Point] = {}
    labels: dict[Hashable, Label] = {"s": Math("s"), "t": Math("t")}
    labels |= _lone_scenario(gadget)
    pitch, y = _VARIABLE_PITCH + 9 * bool(formula.names), 0.0
    for i in range(1, formula.variables + 1):
        positive, negative, *chain = parts["variable", i]
        y = -(i - 1) * pitch
        at |= {positive: (0, y + _LITERAL_OFFSET), negative: (0, y - _LITERAL_OFFSET)}
        labels |= {positive: Math(rf"\ell_{{{i}}}"), negative: Math(rf"\bar{{\ell}}_{{{i}}}")}
        _place_chain(chain, "x", i, (_STEP + 2, y), at, labels)
    middle, exit_x = y / 2, max((x for x, _ in at.values()), default=0) + 13
    used = sorted({x for clause in formula.clauses for x in clause}, key=lambda x: (-abs(x), x > 0))
    # Each literal has a lane down to the clauses. Higher ones lie further out, and do not cross.
    lanes = {
        parts["variable", abs(x)][x < 0]: exit_x + 1 + _LANE * place for place, x in enumerate(used)
    }
    clause_x = exit_x + _LANE * len(used) + 24
    for place, p in enumerate(clause_order(formula)):
        _place_chain(
            parts["clause", p], "C", p, (clause_x, y - 44 - place * _CLAUSE_PITCH), at, labels
        )
    right, bottom = (
        max((x for x, _ in at.values()), default=0),
        min((y for _, y in at.values()), default=0),
    )
    at["s"] = (-max(34, _FAN * (_LITERAL_OFFSET - middle)), middle)
    at["t"] = (right + max(40, _FAN * (y - 10 - bottom)), y - 10)
    groups: list[tuple[Label, Sequence[Hashable]]] = [
        (variable_caption(formula, part[1]) if part[0] == "variable" else "", nodes)
        for part, nodes in parts.items()
        if part
    ]
    routes = _formula_routes(gadget, at, lanes, top=34 + 9 * bool(formula.names))
    return Layout(positions=at, labels=labels, groups=groups, routes=routes)


def _place_chain(
    chain: Sequence[str],
    letter: str,
    number: int,
    start: Point,
    at: dict[Hashable, Point],
    labels: dict[Hashable, Label],
) -> None:
    for place, node in enumerate(chain):
        at[node] = (start[0] + place * _STEP, start[1])
        labels[node] = Math(
            f"{letter}_{{{number}}}" + (f"^{{{place + 1}}}" if len(chain) > 1 else "")
        )


def _formula_routes(
    gadget: Gadget, at: dict[Hashable, Point], lanes: dict[str, float], top: float
) -> Routes:
    routes: Routes = {}
    entering: dict[str, list[str]] = {}
    for arc, role in gadget.arcs.items():
        if role.family == "source-sink":
            routes["s", "t"] = [(at["s"][0], top), (at["t"][0], top)]
        elif role.family == "source-variable" and at[arc.target][1] != at["s"][1]:
            routes["s", arc.target] = [(-13, at[arc.target][1])]
        elif role.family in ("literal-clause", "source-clause"):
            entering.setdefault(arc.target, []).append(arc.source)
    for clause, tails in entering.items():
        x, y = at[clause]
        tails.sort(key=lambda tail: (tail == "s", -at[tail][1]))
        for place, tail in enumerate(tails):
            entry = (
                x - 17,
                y + 9 - 18 * (place + 0.5 * (len(tails) == 1)) / max(len(tails) - 1, 1),
            )
            if tail == "s":
                routes[tail, clause] = [(at["s"][0] / 2, entry[1]), entry]
            else:
                routes[tail, clause] = [(lanes[tail], at[tail][1]), (lanes[tail], entry[1]), entry]
    return routes


def partition_layout(gadget: Gadget, subsets: int) -> Layout:
    """The hub, items and subsets in columns. The arcs back to the hub go round the outside."""
    items = 3 * subsets
    half = (items - 1) * _ITEM_PITCH / 2
    gap = max(86.0, 1.1 * half)
    at: dict[Hashable, Point] = {"alpha": (0, 0)}
    labels: dict[Hashable, Label] = {"alpha": Math(r"\alpha")}
    labels |= _lone_scenario(gadget)
    for i in range(1, items + 1):
        at[f"V{i}"], labels[f"V{i}"] = (gap, half - (i - 1) * _ITEM_PITCH), Math(f"V_{{{i}}}")
    routes: Routes = {}
    for j in range(1, subsets + 1):
        y = (subsets + 1 - 2 * j) * _ITEM_PITCH * 1.25
        at[f"E{j}"], labels[f"E{j}"] = (2 * gap, y), Math(f"E_{{{j}}}")
        side, ring = (1, j - 1) if y > 0 else (-1, subsets - j)
        level, right, left = side * (half + 19 + 11 * ring), 2 * gap + 11 + 11 * ring, -11 * ring
        out = [(right, y), (right, level)] if ring else [(2 * gap, level)]
        back = [(left, level), (left, side * 22)] if ring else [(0, level)]
        routes[f"E{j}", "alpha"] = out + back
    return Layout(positions=at, labels=labels, routes=routes)
