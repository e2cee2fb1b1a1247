"""The best flows for each choice that a reader can make, as a lesson's script takes them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import flowrobust
from flowrobust import FlowInstance, Result
from flowrobust.base.exact import Number, show
from flowrobust.canvas.diagram import View

if TYPE_CHECKING:
    from reductions.problems.flows.robust_flow import RobustFlow

LEGEND = {"used arc": "kept", "rising arc": "paid for rising", "falling arc": "paid for falling"}

_SECONDS_FOR_A_STATE = 1.0


def solved(
    question: "RobustFlow", commitments: Iterable[FlowInstance], seed: int
) -> tuple[dict[str, Any], list[View]]:
    """The data, and views with room for the widest number that the script will write."""
    position = {arc.id: index for index, arc in enumerate(question.instance.arcs)}
    pool: dict[tuple[tuple[int, int], ...], int] = {}
    states = []
    for instance in commitments:
        result = flowrobust.reactive(
            instance, question.distance, time_limit=_SECONDS_FOR_A_STATE, seed=seed
        )
        flows = [result.values, *(scenario.values for scenario in result.scenarios)]
        keys = [tuple((position[arc], amount) for arc, amount in flow.items()) for flow in flows]
        numbers = [pool.setdefault(key, len(pool)) for key in keys]
        states.append(_state(result, question.threshold, numbers))
    data = {
        "scenarios": [scenario.name for scenario in question.instance.scenarios],
        "structural": question.distance == "struct",
        "threshold": show(question.threshold),
        "flows": [[[arc, str(amount)] for arc, amount in key] for key in pool],
        "states": states,
    }
    widest = {
        arc: "8" * len(str(amount)) for key in pool for arc, amount in sorted(key) if amount > 1
    }
    widest = dict.fromkeys(widest, max(widest.values(), key=len, default=""))
    views = [View("nominal", "The plan", edge_labels=widest)] * (question.distance == "val")
    return data, [*views, View("changes", "The repair, and what it changes", edge_labels=widest)]


def _state(result: Result, threshold: Number, flows: list[int]) -> dict[str, Any]:
    if (cost := result.solution_cost) is None:
        why = "No flow fits this choice." if result.obstacle else "No flow was found in time."
        return {"flows": flows, "costs": [], "total": None, "within": False, "verdict": why}
    over = cost - threshold
    verdict = f"{show(over)} above the threshold" if over > 0 else "within the threshold"
    return {
        "flows": flows,
        "costs": [str(scenario.solution_cost) for scenario in result.scenarios],
        "total": show(cost),
        "within": over <= 0,
        "verdict": verdict + ("" if result.status == "optimal" else "; not proved cheapest"),
    }
