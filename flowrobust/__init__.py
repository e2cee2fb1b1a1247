"""Exact solvers for solution robustness: when a scenario strikes, change the plan least."""

from typing import TYPE_CHECKING

from flowrobust.errors import (
    FlowRobustError,
    InputError,
    InputWarning,
    Interrupted,
    LimitError,
    SolverError,
)
from flowrobust.instance import Arc, FlowInstance, Node, Scenario
from flowrobust.lazy import lazy_exports
from flowrobust.result import Cut, Obstacle, Result, ScenarioResult

if TYPE_CHECKING:
    from flowrobust.drawing.layout import Layout, Math
    from flowrobust.drawing.picture import Picture, draw
    from flowrobust.files.access import read, read_result, write
    from flowrobust.graphs import from_networkx, to_networkx
    from flowrobust.solving import nominal, proactive, reactive
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "drawing.layout": ["Layout", "Math"],
            "drawing.picture": ["Picture", "draw"],
            "files.access": ["read", "read_result", "write"],
            "graphs": ["from_networkx", "to_networkx"],
            "solving": ["nominal", "proactive", "reactive"],
        },
    )

__version__ = "0.1.0"
__all__ = [
    "Arc",
    "Cut",
    "FlowInstance",
    "FlowRobustError",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Layout",
    "LimitError",
    "Math",
    "Node",
    "Obstacle",
    "Picture",
    "Result",
    "Scenario",
    "ScenarioResult",
    "SolverError",
    "draw",
    "from_networkx",
    "nominal",
    "proactive",
    "reactive",
    "read",
    "read_result",
    "to_networkx",
    "write",
]
