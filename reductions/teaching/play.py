"""The data behind a lesson's controls: the best flows for each choice a reader can make."""

from dataclasses import replace
from itertools import product
from typing import Any

import flowrobust
from flowrobust import clock
from flowrobust.drawing.diagram import View
from flowrobust.exact import show
from reductions.gadget import FlowReduction
from reductions.problems import RobustFlow, Sat, ThreePartition
from reductions.teaching.case import Case
from reductions.teaching.steps import Step, prose

MOST_STATES = 128
_SECONDS_FOR_A_STATE = 1.0

_LEGEND = {"used arc": "kept", "rising arc": "paid for rising", "falling arc": "paid for falling"}
_FLIP = """Flip the variables. Each time you get the cheapest repairs that agree with your
assignment. Pick a scenario in the table to see what it changes. Which assignments stay within
the threshold, and what do the others pay?"""
_MOVE = """Put each item into a subset. Each time you get the cheapest repair in which every
item sends something to the subset that you chose. If the sums are off, some item must be split,
and that takes an extra arc."""


def play_step(case: Case) -> Step | None:
    rule, source, target = case.rule, case.source, case.target
    if not (
        isinstance(rule, FlowReduction)
        and isinstance(target, RobustFlow)
        and target.instance.scenarios
    ):
        return None
    if isinstance(source, Sat):
        labels, options = (
            [source.show_literal(i).strip('"') for i in range(1, source.variables + 1)],
            ["false", "true"],
        )
        found = case.checked.certificate or {}
        start, order = (
            [int(found.get(i + 1, 0)) for i in range(len(labels))],
            list(range(len(labels))),
        )
    elif isinstance(source, ThreePartition):
        labels, options = [*map(str, source.sizes)], [f"E{j + 1}" for j in range(source.triples)]
        triples = case.checked.certificate or [
            range(3 * j, 3 * j + 3) for j in range(source.triples)
        ]
        start = [
            next(j for j, triple in enumerate(triples) if i in triple) for i in range(len(labels))
        ]
        # One item of each subset first, so that the few that can move can be swapped.
        order = [triple[place] for place in range(3) for triple in triples]
    else:
        return None
    free = sorted(
        each for count, each in enumerate(order, start=1) if len(options) ** count <= MOST_STATES
    )
    position = {arc.id: index for index, arc in enumerate(target.instance.arcs)}
    pool: dict[tuple[tuple[int, int], ...], int] = {}
    states: list[dict[str, Any]] = []
    for picked in product(range(len(options)), repeat=len(free)):
        clock.check()
        clock.report(f"solving choice {len(states) + 1} of {len(options) ** len(free)}")
        choices = list({**dict(enumerate(start)), **dict(zip(free, picked, strict=True))}.values())
        instance = rule.committed(source, choices)
        result = flowrobust.reactive(
            instance, target.distance, time_limit=_SECONDS_FOR_A_STATE, seed=case.seed
        )
        flows = [result.values, *(scenario.values for scenario in result.scenarios)]
        keys = [tuple((position[arc], amount) for arc, amount in flow.items()) for flow in flows]
        states.append(_state(result, target, [pool.setdefault(key, len(pool)) for key in keys]))
    kind = "variable" if isinstance(source, Sat) else "item"
    data = {
        "kind": kind,
        "options": options,
        "controls": [
            {"label": label, "part": f"{kind}-{i + 1}", "start": start[i], "free": i in free}
            for i, label in enumerate(labels)
        ],
        "scenarios": [scenario.name for scenario in target.instance.scenarios],
        "structural": target.distance == "struct",
        "threshold": show(target.threshold),
        "flows": [[[arc, str(amount)] for arc, amount in key] for key in pool],
        "states": states,
    }
    widest = {
        arc: "8" * len(str(amount)) for key in pool for arc, amount in sorted(key) if amount > 1
    }
    widest = dict.fromkeys(widest, max(widest.values(), key=len, default=""))
    views = [View("nominal", "The plan", edge_labels=widest)] * (target.distance == "val")
    views.append(View("changes", "The repair, and what it changes", edge_labels=widest))
    text = _FLIP if kind == "variable" else _MOVE
    if len(free) < len(labels):
        text += f" The page holds up to {MOST_STATES} solved choices,"
        text += f" so only {len(free)} {kind}s can change."
    figures = [case.figure(replace(panel, legend=_LEGEND)) for panel in case.flow_panels(views)]
    return Step(
        "Play", "Try it yourself", prose(text), figures=figures, chips=case.chips, play=data
    )


def _state(result: flowrobust.Result, target: RobustFlow, flows: list[int]) -> dict[str, Any]:
    if (cost := result.solution_cost) is None:
        why = "No flow fits this choice." if result.obstacle else "No flow was found in time."
        return {"flows": flows, "costs": [], "total": None, "within": False, "verdict": why}
    over = cost - target.threshold
    verdict = f"{show(over)} above the threshold" if over > 0 else "within the threshold"
    return {
        "flows": flows,
        "costs": [str(scenario.solution_cost) for scenario in result.scenarios],
        "total": show(cost),
        "within": over <= 0,
        "verdict": verdict + ("" if result.status == "optimal" else "; not proved cheapest"),
    }
