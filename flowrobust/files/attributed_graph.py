"""A flow problem from a graph whose attributes hold the numbers."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from flowrobust.base.errors import InputError, located, quote, unknown_name, warn
from flowrobust.base.graphs.sketch import Attributes, Edge, Sketch, Unclear, is_number
from flowrobust.base.prose import listed
from flowrobust.base.text import json_text
from flowrobust.base.text.files import Text
from flowrobust.data.flow_instance import (
    Arc,
    FlowInstance,
    Node,
    Scenario,
    numbered,
    refuse_ambiguous_ids,
    to_supply,
)
from flowrobust.files import instance_json

_ARC_ROLES = ("capacity", "cost", "lower")
_NODE_ROLES = ("supply", "demand")
_LIKE_A_ROLE = re.compile(
    r"cap(acit(y|ies))?|costs?|weights?|lower|(lower|upper)_?(bound)?|[lu]b|supply|demand",
    re.IGNORECASE,
)
_NOT_DATA = re.compile(
    r"id|key|flow|label|name|index|[xyz]|pos|lat(itude)?|lon(gitude)?|lng|colou?r|size|width"
    r"|layer|subset|bipartite|group|osmid|[rgb]",
    re.IGNORECASE,
)


@dataclass(frozen=True, kw_only=True)
class Names:
    """The attribute that plays each role; None for none."""

    capacity: str | None = None
    cost: str | None = None
    lower: str | None = None
    arc_id: str | None = None
    supply: str | None = None
    demand: str | None = None

    def filled(self, usual: "Names") -> "Names":
        if self.supply and self.demand:
            raise InputError("name the supply or the demand, but not both")
        given = {role.name: getattr(self, role.name) for role in fields(self)}
        if self.supply or self.demand:
            usual = replace(usual, supply=None, demand=None)
        # An attribute that the caller gave one role does not also play its usual one.
        free = {role: name for role, name in vars(usual).items() if name not in given.values()}
        return Names(**free | {role: name for role, name in given.items() if name})


def present(owners: Iterable[Attributes]) -> list[str]:
    return [*dict.fromkeys(name for data in owners for name in data if isinstance(name, str))]


def instance_of(
    sketch: Sketch,
    given: Names,
    usual: Names,
    *,
    spelt: str,
    source: Hashable = None,
    sink: Hashable = None,
    scenarios: Iterable[Scenario] | None = None,
    flow: Mapping[str, int] | None = None,
) -> FlowInstance:
    """`spelt` shows how the caller names an attribute, with `{}` for the role and the name."""
    names = given.filled(usual)
    on_edges, on_nodes = [edge.data for edge in sketch.edges], [*sketch.vertices.values()]
    for roles, owners in (((*_ARC_ROLES, "arc_id"), on_edges), (_NODE_ROLES, on_nodes)):
        for name in filter(None, (getattr(given, role) for role in roles)):
            if name not in (known := present(owners)):
                raise InputError(unknown_name("attribute", name, known))
    _warn_of_ignored("edge", on_edges, _ARC_ROLES, given, names, spelt)
    _warn_of_ignored("node", on_nodes, _NODE_ROLES, given, names, spelt)
    nodes = [_node(vertex, data, names) for vertex, data in sketch.vertices.items()]
    seen: Counter[str] = Counter()
    ids = _ids(sketch.edges, names.arc_id, given.arc_id is not None, seen)
    arcs = [_arc(edge, name, names) for edge, name in zip(sketch.edges, ids, strict=True)]
    stored = {"source": source, "sink": sink, "scenarios": scenarios, "flow": flow}
    stored = {key: sketch.data.get(key) if own is None else own for key, own in stored.items()}
    ends = {end: None if stored[end] is None else str(stored[end]) for end in ("source", "sink")}
    instance = FlowInstance(
        "max-flow" if any(name is not None for name in ends.values()) else "min-cost-flow",
        nodes,
        arcs,
        _scenarios(stored["scenarios"]),
        flow=_decoded(stored["flow"]),
        **ends,
    )
    refuse_ambiguous_ids(instance, seen)
    return instance


def _decoded(value: Any) -> Any:
    """GraphML and GML hold no tables, so `to_networkx` can store them as JSON."""
    if not isinstance(value, str):
        return value
    with json_text.document(Text(value)) as data:
        return data


def _scenarios(value: Any) -> Any:
    if isinstance(value, str):
        return instance_json.scenarios_from_data({"scenarios": _decoded(value)})
    return value or ()


def _number(data: Attributes, name: str | None, default: int | None) -> Any:
    value = default if name is None else data.get(name, default)
    if isinstance(value, Unclear):
        raise InputError(value.cause)
    return value


def _node(vertex: Hashable, data: Attributes, names: Names) -> Node:
    supply, demand = (
        to_supply(_number(data, getattr(names, role), 0), f"the {role} of node {quote(vertex)}")
        for role in _NODE_ROLES
    )
    if names.supply and names.demand and min(supply, demand) < 0:
        raise InputError(f"node {quote(vertex)}: beside each other, supply and demand start at 0")
    return Node(str(vertex), supply - demand, original=vertex)


def _ids(edges: Sequence[Edge], name: str | None, is_named: bool, seen: Counter[str]) -> list[Any]:
    ids = [edge.data.get(name or "") for edge in edges]
    given = [str(each) for each in ids if each is not None]
    # networkx stores a multigraph's keys as ids, and they start at 0 between every two nodes.
    if not is_named and len(set(given)) < len(given) and all(map(str.isdigit, given)):
        ids = [None] * len(edges)
    return [
        numbered(f"{edge.tail}->{edge.head}", seen) if own is None else own
        for edge, own in zip(edges, ids, strict=True)
    ]


def _arc(edge: Edge, name: Any, names: Names) -> Arc:
    with located(line=edge.line):
        try:
            return Arc(
                str(edge.tail),
                str(edge.head),
                id=name,
                lower=_number(edge.data, names.lower, 0),
                capacity=_number(edge.data, names.capacity, None),
                cost=_number(edge.data, names.cost, 0),
            )
        except InputError as error:
            raise type(error)(f"edge {quote(name)}: {error}") from None


def _warn_of_ignored(
    kind: str,
    owners: Sequence[Attributes],
    roles: Collection[str],
    given: Names,
    names: Names,
    spelt: str,
) -> None:
    """Of unread numbers; or, once the caller names some, of those named like a role."""
    read, has_chosen = {*vars(names).values()}, any(getattr(given, role) for role in roles)
    ignored = {
        name: None
        for data in owners
        for name, value in data.items()
        if name not in read and isinstance(name, str) and not _NOT_DATA.fullmatch(name)
        if _LIKE_A_ROLE.fullmatch(name) or is_number(value) or _is_numeral(value)
    }
    if has_chosen:
        unfilled = [role for role in _ARC_ROLES if not getattr(given, role) and role in roles]
        ignored = {name: None for name in ignored if _role_like(name) in unfilled}
    if not ignored:
        return
    first = next(iter(ignored))
    role = (
        _role_like(first) if _role_like(first) in roles else "cost" if kind == "edge" else "supply"
    )
    what = f"the {kind} attribute{'s' * (len(ignored) > 1)} {listed([*map(quote, ignored)])}"
    instead = f", and only `{name}` is read" if (name := getattr(names, role)) else ""
    verb = "are" if len(ignored) > 1 else "is"
    warn(f"{what} {verb} ignored{instead}; to use one, name it, as in {spelt.format(role, first)}")


def _is_numeral(value: object) -> bool:
    """Perhaps with a unit, or inside a table of its own."""
    if isinstance(value, dict):
        return any(_LIKE_A_ROLE.fullmatch(str(key)) for key in value)
    return isinstance(value, str) and bool(
        re.fullmatch(r"\W?\s?-?\d[\d.,]*(\s?\W|\s\w{1,4})?", value)
    )


def _role_like(name: str) -> str:
    hints = {"capacity": "cap|upper|^ub$", "lower": "low|^lb$|^min", "cost": "cost|weight"}
    hints |= {"supply": "supply", "demand": "demand"}
    return next((role for role in hints if re.search(hints[role], name, re.IGNORECASE)), "")
