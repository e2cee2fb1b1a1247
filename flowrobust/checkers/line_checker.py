"""The exact checker for line plans. It counts seats and passengers, with no rounding to trains."""

import math
from collections import Counter

from flowrobust.base.errors import quote
from flowrobust.base.exact import Number, show, simplest
from flowrobust.checkers.flow_checker import BaseChecker, Checker, Flow
from flowrobust.data.flow_instance import FlowInstance, Scenario
from flowrobust.data.line_instance import Instance, LineInstance, Link, links_of
from flowrobust.data.result import Obstacle


def checker_for(instance: Instance) -> BaseChecker:
    return Checker(instance) if isinstance(instance, FlowInstance) else LineChecker(instance)


class LineChecker(BaseChecker):
    def __init__(self, instance: LineInstance) -> None:
        super().__init__(instance.scenarios, len(instance.lines), maximises=False)
        self._instance = instance
        self._lines = {line.id: line for line in instance.lines}

    def _passengers(self, scenario: str | None) -> dict[Link, Number]:
        loads: dict[Link, Number] = {}
        for demand in self._instance.demands:
            for link in links_of(demand.route):
                amount = demand.nominal if scenario is None else demand.scenarios[scenario]
                loads[link] = loads.get(link, 0) + amount
        return loads

    def _seats(self, frequencies: Flow) -> Counter[Link]:
        seats: Counter[Link] = Counter()
        for name, frequency in frequencies.items():
            line = self._lines[name]
            seats.update(dict.fromkeys(links_of(line.route), frequency * line.train_capacity))
        return seats

    def flow_flaw(self, flow: Flow, scenario: Scenario | None = None) -> str | None:
        for name, frequency in flow.items():
            if name not in self._lines:
                return f"there is no line {quote(name)}"
            most = self._lines[name].max_frequency
            if type(frequency) is not int or not 0 <= frequency <= most:
                return f"line {name} has the frequency {frequency!r}, outside 0 to {most}"
        seats = self._seats(flow)
        for link, load in self._passengers(scenario.name if scenario else None).items():
            if seats[link] < load:
                ends = "-".join(sorted(link))
                return f"the link {ends} has {seats[link]} seats for {show(load)} passengers"
        return None

    def objective(self, flow: Flow) -> Number:
        running = ((self._lines[name], frequency) for name, frequency in flow.items() if frequency)
        return simplest(sum(line.fixed_cost + line.frequency_cost * f for line, f in running))

    def proves(self, obstacle: Obstacle) -> bool:
        name = {station.id: station.name for station in self._instance.stations}
        seats = self._seats({line.id: line.max_frequency for line in self._instance.lines})
        return any(
            {name[end] for end in link} == set(obstacle.nodes)
            and (obstacle.required, obstacle.available) == (math.ceil(load), seats[link])
            and load > seats[link]
            for link, load in self._passengers(obstacle.scenario).items()
        )
