"""Scenario files, in JSON or CSV, for a network that comes from another file."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

from flowrobust.base.errors import InputError, located, quote, unknown_name, warn
from flowrobust.base.exact import Number, to_number
from flowrobust.base.spelling import Spellings, loosely
from flowrobust.base.text import csv_table, json_text
from flowrobust.base.text.files import Text
from flowrobust.data.flow_instance import FlowInstance, Scenario, columns_of, to_amount, to_capacity
from flowrobust.files import instance_json

_T = TypeVar("_T")


def add_scenarios(instance: FlowInstance, text: Text) -> FlowInstance:
    if not json_text.looks_like_json(text):
        with located(text.name):
            added = _from_csv(instance, text)
            _warn_of_parallel_arcs(instance, added)
            return replace(instance, scenarios=[*instance.scenarios, *added])
    with json_text.document(text) as data:
        try:
            holder = {"scenarios": data} if isinstance(data, list) else data
            if "format" in holder:
                json_text.require_format(holder, instance_json.FORMAT)
            json_text.members(holder, "a scenario file", ["scenarios"], ["format"])
            added = instance_json.scenarios_from_data(holder)
            # Alone first, so that a fault's key counts scenarios as this file does.
            alone = replace(instance, scenarios=added)
        except InputError as error:
            error.key = error.key[isinstance(data, list) :]
            raise
    with located(text.name):
        _warn_of_parallel_arcs(instance, added)
        return (
            replace(alone, scenarios=[*instance.scenarios, *added]) if instance.scenarios else alone
        )


def _warn_of_parallel_arcs(instance: FlowInstance, scenarios: list[Scenario]) -> None:
    arcs = columns_of(instance).position
    for arc in dict.fromkeys(arc for each in scenarios for arc in (*each.lower, *each.capacity)):
        if f"{arc}#2" in arcs:
            warn(f"{quote(arc)} is taken as the first of several parallel arcs; give each an id")


@dataclass
class _Draft:
    lower: dict[str, int] = field(default_factory=dict)
    capacity: dict[str, int | None] = field(default_factory=dict)


def _from_csv(instance: FlowInstance, text: Text) -> list[Scenario]:
    arcs = columns_of(instance).position
    drafts: dict[str, _Draft] = {}
    spellings: dict[str, str] = {}
    weights: dict[str, Number] = {}
    spelt_name, spelt_arc = Spellings(drafts), Spellings(arcs)
    for row in csv_table.rows(text, ["scenario", "arc"], ["lower", "capacity", "weight"]):
        with row.located():
            name, arc = spelt_name(row.text("scenario")), spelt_arc(row.text("arc"))
            if not name:
                raise InputError("the scenario has no name")
            if (earlier := spellings.setdefault(loosely(name), name)) != name:
                cause = f"scenario {quote(name)} is spelt {quote(earlier)} on an earlier row"
                raise InputError(f"{cause}; spell them alike, or name them further apart")
            if not any(map(row.text, ("lower", "capacity", "weight"))):
                warn(f"this row of scenario {quote(name)} changes nothing", row.line)
            if arc not in arcs and arc.removesuffix(".0").isdigit():
                arc = arc.removesuffix(".0")
            draft = drafts.setdefault(name, _Draft())
            if cell := row.number("weight"):
                weight = Scenario(name, weight=to_number(cell, "weight")).weight
                _set_once(weights, name, weight, "the weight of scenario")
            if not arc and (row.text("lower") or row.text("capacity")):
                raise InputError("a bound is given, but no arc")
            if arc and arc not in arcs:
                raise InputError(unknown_name("arc", arc, arcs))
            if cell := row.number("lower"):
                _set_once(draft.lower, arc, to_amount(cell, "lower"), "the lower bound of arc")
            if cell := row.number("capacity"):
                _set_once(draft.capacity, arc, to_capacity(cell, "capacity"), "the capacity of arc")
    return [
        Scenario(name, weight=weights.get(name, 1), lower=draft.lower, capacity=draft.capacity)
        for name, draft in drafts.items()
    ]


def _set_once(values: dict[str, _T], key: str, value: _T, what: str) -> None:
    if values.setdefault(key, value) != value:
        raise InputError(f"{what} {quote(key)} differs from that on an earlier row")
