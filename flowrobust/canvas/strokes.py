"""The outline of a line and its arrowhead, for back ends that draw their own."""

from collections.abc import Sequence
from itertools import pairwise

from flowrobust.canvas.layout import Point
from flowrobust.canvas.scene import CORNER

Step = tuple[str, list[Point]]


def outline(knots: Sequence[Point], curved: bool, arrow: float) -> tuple[list[Step], list[Point]]:
    """Path steps by their SVG letters, and the corners of an arrowhead of that length, if any."""
    points, head = [complex(*knot) for knot in knots], []
    if arrow:
        tip = points[-1]
        barb = arrow * (points[-2] - tip) / abs(points[-2] - tip)
        head = [tip, tip + barb * (1 + 0.36j), tip + 0.72 * barb, tip + barb * (1 - 0.36j)]
        points[-1] += 0.65 * barb
    steps = [("M", points[:1])]
    if curved:
        steps.append(("C", points[1:]))
    else:
        for (before, corner), (_, after) in pairwise(pairwise(points)):
            cuts = [
                (z - corner) * min(0.5, CORNER / (abs(z - corner) or 1)) for z in (before, after)
            ]
            steps += [("L", [corner + cuts[0]]), ("Q", [corner, corner + cuts[1]])]
        steps.append(("L", points[-1:]))
    return [(letter, _plain(each)) for letter, each in steps], _plain(head)


def _plain(points: Sequence[complex]) -> list[Point]:
    return [(z.real, z.imag) for z in points]
