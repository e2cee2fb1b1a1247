"""A line plan: the network with the trains on each link, and the lines that run."""

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from flowrobust.base.exact import Number, show
from flowrobust.canvas import automatic, page
from flowrobust.canvas.diagram import Diagram, View
from flowrobust.canvas.fonts import extent, user_text
from flowrobust.canvas.layout import Label, Layout, Math, Point
from flowrobust.canvas.scene import Panel
from flowrobust.canvas.theme import Theme
from flowrobust.checkers.flow_checker import changed_arcs
from flowrobust.data.line_instance import LineInstance, Link, links_of
from flowrobust.data.result import Result, ScenarioResult

_LINK_ROOM = 22.0
_ROW = 9.5


def line_panels(
    instance: LineInstance,
    result: Result | None,
    layout: Layout,
    wanted: str | Sequence[str] | None,
    theme: Theme,
) -> list[Panel]:
    """By default the plan and the first scenario's changes; with no plan, the passengers."""
    loads: dict[Link, Number] = {}
    for demand in instance.demands:
        for link in links_of(demand.route):
            loads[link] = loads.get(link, 0) + demand.nominal
    labels = _by_link(instance, loads)
    views = {
        "construction": View(
            "construction", "Network", ["passengers on each link"], edge_labels=labels
        )
    }
    lists: dict[str, tuple[str, list[str]]] = {}
    if result and result.objective is not None:
        views["nominal"] = _plan(
            "nominal", f"Nominal plan: cost {show(result.objective)}", instance, result.values
        )
        lists["nominal"] = _lines(result.values)
        for number, repair in enumerate(result.scenarios, start=1):
            name = f"scenario:{number}"
            views[name] = _plan(name, f"Scenario {user_text(repair.name)}", instance, repair.values)
            lists[name] = _lines(repair.values)
            name = f"changes:{number}"
            views[name], lists[name] = _changes(name, instance, result, repair)
    solved: list[str] = [name for name in ("nominal", "changes:1") if name in views]
    names = page.chosen([*views], wanted, solved or ["construction"])
    if not layout.positions:
        layout = replace(layout, positions=_on_the_map(instance, theme))
    diagram = Diagram([station.id for station in instance.stations], instance.links, False, layout)
    panels = diagram.panels([views[name] for name in names], theme)
    for panel in panels:
        _add_list(panel, *lists.get(panel.name, ("", [])), theme)
    return panels


def _on_the_map(instance: LineInstance, theme: Theme) -> Mapping[Hashable, Point]:
    """The stations' coordinates, scaled to the page and pushed apart where they crowd."""
    places = {station.id: station.position for station in instance.stations if station.position}
    if not places or len(places) < len(instance.stations):
        return {}
    xs, ys = zip(*places.values(), strict=True)
    side = 62 * math.sqrt(len(places))
    across, up = (0.8 * side / (max(xs) - min(xs) or 1), side / (max(ys) - min(ys) or 1))
    scaled: dict[Hashable, Point] = {
        v: ((x - min(xs)) * across, (y - min(ys)) * up) for v, (x, y) in places.items()
    }
    widths = {v: extent(user_text(v), "vertex", theme)[0] + _LINK_ROOM - 6 for v in scaled}
    return {v: (round(x), round(y)) for v, (x, y) in automatic.apart(scaled, widths).items()}


def _trains(instance: LineInstance, frequencies: Mapping[str, int]) -> Counter[Link]:
    trains: Counter[Link] = Counter()
    for line in instance.lines:
        trains.update(dict.fromkeys(links_of(line.route), frequencies.get(line.id, 0)))
    return trains


def _by_link(
    instance: LineInstance, amounts: Mapping[Link, Number], plus: str = ""
) -> dict[int, Label]:
    found = ((index, amounts.get(frozenset(link))) for index, link in enumerate(instance.links))
    return {index: Math(plus * (amount > 0) + show(amount)) for index, amount in found if amount}


def _plan(name: str, title: str, instance: LineInstance, frequencies: Mapping[str, int]) -> View:
    labels = _by_link(instance, _trains(instance, frequencies))
    styles = {i: "used arc" if i in labels else "unused arc" for i in range(len(instance.links))}
    return View(name, title, ["trains on each link"], edge_styles=styles, edge_labels=labels)


def _lines(frequencies: Mapping[str, int]) -> tuple[str, list[str]]:
    return "line, frequency", [f"{user_text(name)}  {f}" for name, f in frequencies.items()]


def _changes(
    name: str, instance: LineInstance, result: Result, repair: ScenarioResult
) -> tuple[View, tuple[str, list[str]]]:
    paid = changed_arcs(result.values, repair.values, result.distance or "val")
    steps = {
        x.id: repair.values.get(x.id, 0) - result.values.get(x.id, 0)
        for x in instance.lines
        if x.id in paid
    }
    added = _trains(instance, steps)
    styles = {
        index: "rising arc" if step > 0 else "falling arc" if step else "unused arc"
        for index, step in enumerate(added[frozenset(link)] for link in instance.links)
    }
    title = f"Changes in {user_text(repair.name)}: cost {repair.solution_cost}"
    view = View(
        name,
        title,
        ["trains on the lines that are paid for"],
        edge_styles=styles,
        edge_labels=_by_link(instance, added, "+"),
    )
    rows = [
        f"{user_text(x)}  {result.values.get(x, 0)} to {repair.values.get(x, 0)}" for x in steps
    ]
    return view, ("line, frequency", rows)


def _add_list(panel: Panel, title: str, rows: Sequence[str], theme: Theme) -> None:
    """In columns under the network."""
    if not rows:
        return
    box = panel.box
    width = 8 + max(extent(row, "amount", theme)[0] for row in rows)
    height = math.ceil(len(rows) / max(1, int(box.width // width)))
    panel.notes.append(page.note(title, (box.left, box.bottom - _ROW), theme, "remark", "left"))
    for index, row in enumerate(rows):
        at = box.left + width * (index // height), box.bottom - _ROW * (2 + index % height)
        panel.notes.append(page.note(row, at, theme, "small entry", "left"))
