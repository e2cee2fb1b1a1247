"""Exact solvers for solution robustness: when a scenario strikes, change the plan least."""

from typing import TYPE_CHECKING

from flowrobust.lazy import lazy_exports

if TYPE_CHECKING:
    from flowrobust.drawing.layout import Layout, Math
    from flowrobust.drawing.picture import Picture, draw
    from flowrobust.errors import (
        FlowRobustError,
        InputError,
        InputWarning,
        Interrupted,
        LimitError,
        SolverError,
    )
    from flowrobust.files.access import read, read_result, write
    from flowrobust.graphs import from_networkx, to_networkx
    from flowrobust.instance import Arc, FlowInstance, Node, Scenario
    from flowrobust.line_instance import LineInstance
    from flowrobust.result import Cut, Obstacle, Result, ScenarioResult, Series
    from flowrobust.solving import (
        anchored,
        diverse,
        k_distance,
        nominal,
        pareto,
        proactive,
        reactive,
    )
    from flowrobust.studies.comparing import Comparison, compare
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "drawing.layout": ["Layout", "Math"],
            "drawing.picture": ["Picture", "draw"],
            "errors": [
                "FlowRobustError",
                "InputError",
                "InputWarning",
                "Interrupted",
                "LimitError",
                "SolverError",
            ],
            "files.access": ["read", "read_result", "write"],
            "graphs": ["from_networkx", "to_networkx"],
            "instance": ["Arc", "FlowInstance", "Node", "Scenario"],
            "line_instance": ["LineInstance"],
            "result": ["Cut", "Obstacle", "Result", "ScenarioResult", "Series"],
            "solving": [
                "anchored",
                "diverse",
                "k_distance",
                "nominal",
                "pareto",
                "proactive",
                "reactive",
            ],
            "studies.comparing": ["Comparison", "compare"],
        },
    )

__version__ = "0.1.0"
__all__ = [
    "Arc",
    "Comparison",
    "Cut",
    "FlowInstance",
    "FlowRobustError",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Layout",
    "LimitError",
    "LineInstance",
    "Math",
    "Node",
    "Obstacle",
    "Picture",
    "Result",
    "Scenario",
    "ScenarioResult",
    "Series",
    "SolverError",
    "anchored",
    "compare",
    "diverse",
    "draw",
    "from_networkx",
    "k_distance",
    "nominal",
    "pareto",
    "proactive",
    "reactive",
    "read",
    "read_result",
    "to_networkx",
    "write",
]
