"""The instance format `flowrobust/1`."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flowrobust.base.text.json_text import items, members, require_format
from flowrobust.data.flow_instance import (
    Arc,
    FlowInstance,
    Node,
    Scenario,
    numbered,
    refuse_ambiguous_ids,
)

FORMAT = "flowrobust/1"
# "question" is the decision that a reduction asks about the instance. No solver reads it.
_OPTIONAL = ("nodes", "scenarios", "source", "sink", "flow", "question")


def from_data(data: Any) -> FlowInstance:
    require_format(data, FORMAT)
    members(data, "the instance", ("format", "problem", "arcs"), _OPTIONAL)
    unnamed: Counter[str] = Counter()

    def read_arc(item: object) -> Arc:
        fields = members(item, "an arc", ("source", "target"), ("id", "lower", "capacity", "cost"))
        arc = Arc(**fields)
        if "id" in fields or (name := numbered(arc.id, unnamed)) == arc.id:
            return arc
        return replace(arc, id=name)

    arcs = items(data, "arcs", read_arc)
    if "nodes" in data:
        nodes = items(
            data, "nodes", lambda item: Node(**members(item, "a node", ["id"], ["supply"]))
        )
    else:
        ends = dict.fromkeys(end for arc in arcs for end in (arc.source, arc.target))
        nodes = [Node(end) for end in ends]
    instance = FlowInstance(
        data["problem"],
        nodes,
        arcs,
        scenarios_from_data(data),
        **{key: data.get(key) for key in ("source", "sink", "flow")},
    )
    refuse_ambiguous_ids(instance, unnamed)
    return instance


def scenarios_from_data(data: Mapping[str, Any]) -> list[Scenario]:
    def read(item: object) -> Scenario:
        return Scenario(**members(item, "a scenario", ["name"], ["weight", "lower", "capacity"]))

    return items(data, "scenarios", read)


def to_data(instance: FlowInstance) -> dict[str, Any]:
    data = {
        "format": FORMAT,
        "problem": instance.problem,
        "source": instance.source,
        "sink": instance.sink,
        "nodes": [_fields(node, id=None, supply=0) for node in instance.nodes],
        "arcs": [
            _fields(arc, id=None, source=None, target=None, lower=0, capacity=None, cost=0)
            for arc in instance.arcs
        ],
        "scenarios": [
            _fields(scenario, name=None, weight=1, lower={}, capacity={})
            for scenario in instance.scenarios
        ],
        "flow": instance.flow,
    }
    return {key: value for key, value in data.items() if value is not None}


def _fields(owner: object, **defaults: object) -> dict[str, object]:
    """The named fields that differ from their defaults."""
    values = ((name, getattr(owner, name)) for name in defaults)
    return {name: value for name, value in values if value != defaults[name]}
