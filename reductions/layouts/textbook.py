"""Layouts of the textbook gadgets. They use the vertex labels of their rules."""

import math
from collections.abc import Hashable, Mapping, Sequence

from flowrobust.drawing.automatic import on_a_circle
from flowrobust.drawing.diagram import plain_name
from flowrobust.drawing.fonts import user_text
from flowrobust.drawing.layout import Label, Layout, Math, Point
from reductions.layouts.flow_gadgets import Routes, clause_order, variable_caption
from reductions.problems import Sat

Groups = list[tuple[Label, Sequence[Hashable]]]


def variable_label(formula: Sat, literal: int) -> Label:
    i = abs(literal)
    if formula.names:
        name = user_text(formula.names[i - 1])
        return name if literal > 0 else (Math(r"\neg"), name)
    return Math(f"x_{{{i}}}" if literal > 0 else rf"\bar{{x}}_{{{i}}}")


def _clause(p: int) -> Math:
    return Math(f"C_{{{p}}}")


def clause_cliques(formula: Sat) -> Layout:
    """The clauses stand in a ring, each with its literals turned to the middle."""
    at: dict[Hashable, Point] = {}
    labels: dict[Hashable, Label] = {}
    groups: Groups = []
    order = clause_order(formula)
    for p, (x, y) in zip(order, on_a_circle(order, 92).values(), strict=True):
        literals = sorted(set(formula.clauses[p - 1]), key=lambda x: (abs(x), x < 0))
        inwards = complex(-x, -y) / (math.hypot(x, y) or 1) or 1
        across = inwards * (1j if len(order) > 2 or inwards.real > 0 else -1j)
        for place, literal in enumerate(literals):
            step = (len(literals) - 1) / 2 - place
            z = (
                complex(x, y)
                + 21 * step * across
                - (inwards * 24 if len(literals) == 3 and not step else 0)
            )
            at["literal", p, literal] = (z.real, z.imag)
            labels["literal", p, literal] = variable_label(formula, literal)
        groups.append((_clause(p), [("literal", p, literal) for literal in literals]))
    return Layout(positions=at, labels=labels, groups=groups)


def coloring_gates(formula: Sat) -> Layout:
    """Base, the literals, each clause's two gates, and false, from left to right."""
    n, m = formula.variables, len(formula.clauses)
    half = max(25.0 * n, 29.0 * m, 25.0)
    literal_x = max(40.0, 0.55 * half)
    gate_x = literal_x + 40 + 0.4 * half
    false_x = gate_x + 66 + max(36.0, 0.4 * half)
    at: dict[Hashable, Point] = {
        "base": (0, 0),
        "false": (false_x, 0),
        "true": (false_x / 2, half + 16),
    }
    labels: dict[Hashable, Label] = {
        name: Math(rf"\mathrm{{{str(name)[0].upper()}}}") for name in at
    }
    groups: Groups = []
    routes: Routes = {
        ("base", "true"): [(6, half + 16)],
        ("true", "false"): [(false_x - 6, half + 16)],
        ("base", "false"): [(-6, half + 30), (false_x + 6, half + 30)],
    }
    for i in range(1, n + 1):
        for literal, offset in ((i, 12), (-i, -12)):
            at["literal", literal] = (literal_x, 25 * (n + 1 - 2 * i) + offset)
            labels["literal", literal] = variable_label(formula, literal)
        groups.append(("", [("literal", i), ("literal", -i)]))
    for place, p in enumerate(clause_order(formula)):
        y = 29.0 * (m - 1 - 2 * place) + 14
        corners = {
            ("left", p, 1): (0, 0),
            ("right", p, 1): (0, -18),
            ("output", p, 1): (20, -9),
            ("left", p, 2): (44, -9),
            ("right", p, 2): (44, -31),
            ("output", p, 2): (66, -20),
        }
        at |= {v: (gate_x + dx, y + dy) for v, (dx, dy) in corners.items()}
        labels |= dict.fromkeys(corners, "")
        groups.append((_clause(p), list(corners)))
        literals = dict.fromkeys(formula.clauses[p - 1])
        for x, corner in zip(
            literals, [("left", p, 1), ("right", p, 1), ("right", p, 2)], strict=False
        ):
            routes[("literal", x), corner] = [
                (literal_x + 16, at["literal", x][1]),
                (gate_x - 14, at[corner][1]),
            ]
        # Round the bottom, the lowest clause innermost.
        ring = m - 1 - place
        right, low = gate_x + 74 + 4 * ring, -half - 10 - 5 * ring
        routes[("output", p, 2), "base"] = [(right, y - 40), (right, low), (-4 * ring, low)]
    return Layout(positions=at, labels=labels, groups=groups, routes=routes)


def variable_rows(
    formula: Sat,
    rows: Mapping[int, Sequence[Hashable]],
    steps: Mapping[tuple[int, int], tuple[Hashable, Hashable]],
) -> Layout:
    """A row for each variable between two junctions, and the clauses on the right."""
    half = 11.0 * (max(map(len, rows.values()), default=1) - 1)
    at: dict[Hashable, Point] = {("junction", 0): (0, 0)}
    labels: dict[Hashable, Label] = {}
    routes: Routes = {}
    y = 0.0
    for i, row in rows.items():
        reach = 30 + 5 * (len(row) // 3 - 1)
        for place, v in enumerate(row):
            at[v], labels[v] = (half * (2 * place / (len(row) - 1) - 1), y - reach), ""
        for end in (row[0], row[-1]):
            routes[("junction", i - 1), end] = [(at[end][0], y - 9)]
            routes[end, ("junction", i)] = [(at[end][0], y - 2 * reach + 9)]
        y -= 2 * reach
        at["junction", i] = (0, y)
    labels |= {("junction", i): Math(f"s_{{{i}}}") for i in range(len(rows) + 1)}
    routes[("junction", len(rows)), ("junction", 0)] = [
        (0, y - 20),
        (-half - 34, y - 20),
        (-half - 34, 20),
        (0, 20),
    ]
    order = clause_order(formula)
    pitch = max(30.0, -y / max(1, len(order)))
    for place, p in enumerate(order):
        at["clause", p] = (half + 60 + 0.2 * -y, y / 2 + pitch * ((len(order) - 1) / 2 - place))
        labels["clause", p] = _clause(p)
    for (p, literal), (start, end) in steps.items():
        row = rows[abs(literal)]
        lane = 10 + 5 * ((len(row) - 1 - min(row.index(start), row.index(end))) // 3 - 1)
        for v, side in ((start, 1), (end, -1)):
            level = at[v][1] + side * (lane + 1)
            corners = [(at[v][0] + 5, level), (half + 14, level)]
            if side > 0:
                routes[v, ("clause", p)] = corners
            else:
                routes[("clause", p), v] = corners[::-1]
    groups: Groups = [
        (variable_caption(formula, i) or Math(f"x_{{{i}}}"), row) for i, row in rows.items()
    ]
    return Layout(positions=at, labels=labels, groups=groups, routes=routes)


def paths_of_three(vertices: Sequence[Hashable], parts: Sequence[str]) -> Layout:
    ring: list[Hashable] = [(part, v) for v in vertices for part in parts]
    signs: list[str | Math] = [Math("{}^{-}"), "", Math("{}^{+}")]
    marks = dict(zip(parts, signs, strict=True))
    labels: dict[Hashable, Label] = {
        (part, v): (plain_name(v), marks[part]) for v in vertices for part in parts
    }
    return Layout(positions=on_a_circle(ring, 31), labels=labels)


def literal_numbers(formula: Sat) -> Layout:
    variables, clauses = range(1, formula.variables + 1), range(1, len(formula.clauses) + 1)
    names = [variable_label(formula, x) for i in variables for x in (i, -i)]
    names += [Math(f"{letter}_{{{p}}}") for p in clauses for letter in "gh"]
    columns = [*(variable_label(formula, i) for i in variables), *map(_clause, clauses)]
    return Layout(labels=dict(enumerate(names)), columns=columns)
