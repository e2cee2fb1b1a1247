"""A line-planning problem from a folder of CSV files."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import Any

import networkx as nx

from flowrobust.base import limits
from flowrobust.base.errors import InputError, located, quote, unknown_name, warn
from flowrobust.base.exact import Number, show, to_count, to_number
from flowrobust.base.prose import listed
from flowrobust.base.spelling import Spellings
from flowrobust.base.text import csv_table
from flowrobust.base.text.csv_table import Row
from flowrobust.base.text.files import load
from flowrobust.base.text.packed import ENDINGS
from flowrobust.data.flow_instance import Scenario, numbered
from flowrobust.data.line_instance import Demand, Line, LineInstance, Station

_FARTHEST = 10**100
_ENDS = ("origin", "destination")
_LINE_NUMBERS = ("fixed_cost", "frequency_cost", "train_capacity", "max_frequency")


def read_folder(folder: Path) -> LineInstance:
    stations: dict[str, Station] = {}
    for row in _rows(folder, "stations", ["id"], ["name", "x", "y"]):
        with row.located():
            if not row.text("id") or row.text("id") in stations:
                raise InputError(
                    f"each station needs an id of its own, not {quote(row.text('id'))}"
                )
            place = [_coordinate(row, axis) for axis in "xy" if row.text(axis)]
            position = (place[0], place[1]) if len(place) == 2 else None
            stations[row.text("id")] = Station(
                row.text("id"), row.text("name") or row.text("id"), position
            )
    network = _Network(stations)
    for row in _rows(folder, "links", ["source", "target", "length"], ()):
        with row.located():
            network.add_link(row)
    lines, seen = [], Counter[str]()
    for row in _rows(folder, "lines", [*_ENDS, *_LINE_NUMBERS], ["stops", "id"]):
        with row.located():
            lines.append(_line(row, network, seen))
    rows, demands = list(_rows(folder, "demand", [*_ENDS, "nominal"], None)), []
    titles = _scenario_columns(rows)
    names = list(titles.values())
    for row in rows:
        with row.located():
            nominal = _amount(row, "nominal")
            changed = {
                title: _amount(row, key) if row.text(key) else nominal
                for key, title in titles.items()
            }
            ends = [network.station(row.text(end)) for end in _ENDS]
            if nominal or any(changed.values()):
                demands.append(Demand(network.route(ends), nominal, changed))
    if network.tied:
        with located(str(folder)):
            rule = "the one with the fewest links, then the first by station ids, is taken"
            warn(f"shortest paths tie for {listed([*network.tied], 3)}; {rule}")
    limits.ARC_SCENARIOS.enforce(
        len(lines) * len(names), f"{len(lines):,} lines with {len(names):,} scenarios"
    )
    return LineInstance(
        [*stations.values()], network.links, lines, demands, [*map(Scenario, names)]
    )


def _rows(
    folder: Path, name: str, required: Sequence[str], optional: Collection[str] | None
) -> Iterator[Row]:
    wanted = [f"{name}.csv{ending}" for ending in ("", *ENDINGS)]
    path = next((each for each in sorted(folder.iterdir()) if each.name.lower() in wanted), None)
    if path is None:
        cause = f"it has no {name}.csv; a line plan needs stations, links, lines and demand"
        raise InputError(cause, file=str(folder))
    text = load(path)
    with located(text.name):
        rows = list(csv_table.rows(text, required, optional))
    return iter(rows)


def _scenario_columns(rows: Sequence[Row]) -> dict[str, str]:
    """The other columns of the demand, but for those that are empty or hold words alone."""
    titles = {}
    for key, title in rows[0].titles.items() if rows else ():
        if key in (*_ENDS, "nominal"):
            continue
        cells = [row.text(key) for row in rows if row.text(key)]
        if all(re.match(r"[^\W\d]", cell) for cell in cells):
            with located(rows[0].file):
                warn(f"the column {quote(title)} holds no numbers, so it is not a scenario")
        else:
            titles[key] = title
    return titles


def _coordinate(row: Row, axis: str) -> float:
    if not -_FARTHEST < (number := to_number(row.number(axis), axis)) < _FARTHEST:
        raise InputError(f"{axis} is too large to draw: {quote(row.text(axis))}")
    return float(number)


def _amount(row: Row, column: str) -> Number:
    what = row.titles[column]
    if (number := to_number(row.number(column), what)) < 0:
        raise InputError(f"{what} must not be negative, but is {show(number)}")
    return number


def _line(row: Row, network: "_Network", seen: Counter[str]) -> Line:
    origin, destination = (network.station(row.text(end)) for end in _ENDS)
    stops = row.text("stops")
    words = re.split(r"\s*[;,|>]\s*", stops) if re.search("[;,|>]", stops) else stops.split()
    if len(words) == 1 and "-" in stops and not network.knows(words[0]):
        words = words[0].split("-")
    route = network.route([origin, *(network.station(word) for word in words), destination])
    if len(route) < 2:
        raise InputError(f"the line from {origin} to {destination} goes nowhere")
    name = numbered(row.text("id") or f"{origin}-{destination}", seen)
    if row.text("id") and name != row.text("id"):
        raise InputError(f"two lines have the id {quote(row.text('id'))}")
    counts = [to_count(row.number(column), column) for column in _LINE_NUMBERS[2:]]
    return Line(name, route, _amount(row, "fixed_cost"), _amount(row, "frequency_cost"), *counts)


class _Network:
    def __init__(self, stations: Collection[str]) -> None:
        self.stations = stations
        self._spelt = Spellings(stations)
        self.links: list[tuple[str, str]] = []
        self.tied: dict[str, None] = {}
        self._graph: nx.Graph[Any] = nx.Graph()
        self._graph.add_nodes_from(stations)
        self._paths: dict[str, tuple[dict[str, tuple[str, ...]], set[str]]] = {}

    def knows(self, name: str) -> bool:
        return self._spelt(name) in self.stations

    def station(self, name: str) -> str:
        if (name := self._spelt(name)) not in self.stations:
            raise InputError(unknown_name("station", name, self.stations))
        return name

    def add_link(self, row: Row) -> None:
        u, v = (self.station(row.text(end)) for end in ("source", "target"))
        length = _amount(row, "length")
        if u == v or not length:
            raise InputError("a link needs two different stations, and a length above 0")
        if not self._graph.has_edge(u, v):
            self.links.append((u, v))
        elif self._graph[u][v]["weight"] != length:
            raise InputError(f"the link between {u} and {v} has another length on an earlier row")
        self._graph.add_edge(u, v, weight=length)

    def route(self, stops: Sequence[str]) -> tuple[str, ...]:
        """Through the stops by shortest paths, which are the same in both directions."""
        route = [stops[0]]
        for start, end in pairwise(stops):
            first, last = sorted((start, end))
            paths, tied = self._from(first)
            if last not in paths:
                raise InputError(f"no links connect {start} with {end}")
            if last in tied:
                self.tied[f"{first}-{last}"] = None
            route += paths[last][:: 1 if first == start else -1][1:]
        return tuple(route)

    def _from(self, start: str) -> tuple[dict[str, tuple[str, ...]], set[str]]:
        if start not in self._paths:
            before, distance = nx.dijkstra_predecessor_and_distance(self._graph, start)
            paths: dict[str, tuple[str, ...]] = {start: (start,)}
            tied = set()
            for v in sorted(distance, key=distance.__getitem__)[1:]:
                paths[v] = min(
                    ((*paths[u], v) for u in before[v]), key=lambda path: (len(path), path)
                )
                if len(before[v]) > 1 or before[v][0] in tied:
                    tied.add(v)
            self._paths[start] = paths, tied
        return self._paths[start]


def with_generated_scenarios(instance: LineInstance, count: int, seed: int) -> LineInstance:
    """The paper's rule: a demand stays with probability 0.2, or else is uniform within 10%."""
    limits.GENERATED_DEMANDS.enforce(count * max(1, len(instance.demands)), f"{count:,} scenarios")
    rng, names = Random(seed), [f"s{number}" for number in range(1, count + 1)]

    def drawn(nominal: Number) -> Number:
        stays, share = rng.random() < 0.2, Fraction(rng.random())
        return nominal if stays else round(nominal * (Fraction(9, 10) + share / 5))

    # A scenario at a time, so that asking for more leaves the first ones as they were.
    columns = [[drawn(demand.nominal) for demand in instance.demands] for _ in names]
    demands = [
        demand._replace(
            scenarios={name: column[row] for name, column in zip(names, columns, strict=True)}
        )
        for row, demand in enumerate(instance.demands)
    ]
    return replace(instance, demands=demands, scenarios=[*map(Scenario, names)])
