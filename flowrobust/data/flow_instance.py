"""A flow problem with its scenarios. Every instance is validated when it is made."""

from collections import Counter, deque
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from numbers import Integral
from types import NoneType
from typing import Any, Literal, TypeVar, get_args

from flowrobust.base import limits
from flowrobust.base.errors import InputError, KeyPath, quote, unknown_name
from flowrobust.base.exact import Number, show, to_count, to_integer, to_number
from flowrobust.base.prose import counted
from flowrobust.base.spelling import Spellings
from flowrobust.data.columns import NO_CAPACITY, ArcsWithColumns, Columns, packed

FlowKind = Literal["min-cost-flow", "max-flow"]
_T = TypeVar("_T")

_INTEGRAL = ": flows are integers"
_UNBOUNDED_WORDS = {"inf", "+inf", "infinity", "unbounded", "\N{INFINITY}"}


def to_supply(value: object, what: str) -> int:
    return to_integer(value, what, _INTEGRAL)


def to_amount(value: object, what: str) -> int:
    return to_count(value, what, _INTEGRAL)


def to_capacity(value: object, what: str) -> int | None:
    if value is None or (type(value) is not int and str(value).lower() in _UNBOUNDED_WORDS):
        return None
    return to_amount(value, what)


def _to_name(value: object, what: str) -> str:
    if isinstance(value, str) and value:
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return str(value)
    raise InputError(f"{what} must be a name or a whole number, not {quote(value)}")


def _read_field(owner: object, name: str, read: Callable[[object, str], object]) -> None:
    """Replace a field of a frozen dataclass by its validated form."""
    try:
        object.__setattr__(owner, name, read(getattr(owner, name), name))
    except InputError as error:
        error.key = (name, *error.key)
        raise


def _by_arc(read: Callable[[object, str], _T]) -> Callable[[object, str], dict[str, _T]]:
    def read_all(values: object, what: str) -> dict[str, _T]:
        if not isinstance(values, Mapping):
            raise InputError(f"{what} must map arc ids to numbers, not be {quote(values)}")
        if _plain(values, read):
            return dict(values)
        read_values = {}
        for arc, value in values.items():
            try:
                read_values[_to_name(arc, "an arc id")] = read(value, f"{what} of arc {quote(arc)}")
            except InputError as error:
                error.key = (arc,)
                raise
        return read_values

    return read_all


to_flow = _by_arc(to_amount)


def _plain(values: Mapping[Any, Any], read: Callable[[object, str], object]) -> bool:
    """Whether a mapping is valid as it stands. It may hold millions of entries, but few values."""
    if not set(map(type, values)) <= {str} or not set(map(type, values.values())) <= {
        int,
        NoneType,
    }:
        return False
    try:
        return all(read(value, "") == value for value in set(values.values()))
    except InputError:
        return False


@dataclass(frozen=True, slots=True)
class Node:
    """A node. `supply` is negative for a demand; `original` is the networkx node it came from."""

    id: str
    supply: int = 0
    original: Hashable = field(default=None, kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        _read_field(self, "id", _to_name)
        _read_field(self, "supply", to_supply)


@dataclass(frozen=True, slots=True)
class Arc:
    """An arc. `capacity` None is unbounded, and `id` is `source->target` unless given."""

    source: str
    target: str
    lower: int = field(default=0, kw_only=True)
    capacity: int | None = field(default=None, kw_only=True)
    cost: Number = field(default=0, kw_only=True)
    id: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        if self.id == "":
            object.__setattr__(self, "id", f"{self.source}->{self.target}")
        if not self._is_plain():
            for name in ("source", "target", "id"):
                _read_field(self, name, _to_name)
            _read_field(self, "lower", to_amount)
            _read_field(self, "capacity", to_capacity)
            _read_field(self, "cost", to_number)

    def _is_plain(self) -> bool:
        capacity = 0 if self.capacity is None else self.capacity
        return (
            type(self.source) is type(self.target) is type(self.id) is str
            and type(self.lower) is type(capacity) is type(self.cost) is int
            and 0 <= self.lower | capacity | abs(int(self.cost)) < 2**63
        )


def valid_arcs(count: int, **columns: Iterable[object]) -> list[Arc]:
    """Arcs from a column for each field, whose values are known to be valid."""
    arcs = [object.__new__(Arc) for _ in range(count)]
    for name, values in columns.items():
        deque(map(vars(Arc)[name].__set__, arcs, values), maxlen=0)
    return arcs


@dataclass(frozen=True)
class Scenario:
    """What differs from the nominal data: lower bounds and capacities, by arc id."""

    name: str
    weight: Number = field(default=1, kw_only=True)
    lower: Mapping[str, int] = field(default_factory=dict, kw_only=True)
    capacity: Mapping[str, int | None] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        _read_field(self, "name", _to_name)
        _read_field(self, "weight", to_number)
        _read_field(self, "lower", to_flow)
        _read_field(self, "capacity", _by_arc(to_capacity))
        if self.weight <= 0:
            raise InputError(f"weight must be above 0, but is {show(self.weight)}", key=("weight",))


@dataclass(frozen=True, repr=False)
class FlowInstance:
    """A min-cost-flow or max-flow problem, its scenarios and, optionally, a nominal flow.

    Examples
    --------
    >>> FlowInstance("max-flow", [Node("s"), Node("t")], [Arc("s", "t", capacity=3)],
    ...              source="s", sink="t")
    <FlowInstance: max-flow, 2 nodes, 1 arc, 0 scenarios>
    """

    problem: FlowKind
    nodes: Sequence[Node]
    arcs: Sequence[Arc]
    scenarios: Sequence[Scenario] = ()
    source: str | None = field(default=None, kw_only=True)
    sink: str | None = field(default=None, kw_only=True)
    flow: Mapping[str, int] | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.problem not in get_args(FlowKind):
            cause = unknown_name("problem", self.problem, get_args(FlowKind))
            raise InputError(cause, key=("problem",))
        known = getattr(self.arcs, "columns", None) if type(self.arcs) is ArcsWithColumns else None
        is_new = known is None or known.nodes is not self.nodes
        parts = {"nodes": Node, "arcs": Arc} if is_new else {}
        for name, kind in {**parts, "scenarios": Scenario}.items():
            given = getattr(self, name)
            items = tuple(given) if isinstance(given, Iterable) else (None,)
            if not all(issubclass(each, kind) for each in set(map(type, items))):
                raise InputError(f"{name} must be a list of {kind.__name__} objects")
            object.__setattr__(self, name, items)
        enforce_size(len(self.nodes), len(self.arcs), len(self.scenarios))
        if is_new:
            object.__setattr__(self, "arcs", _with_columns(self.nodes, self.arcs))
        _distinct([scenario.name for scenario in self.scenarios], "scenarios", "name")
        self._check_terminals()
        arcs = columns_of(self).position
        scenarios = (_on_arcs(each, arcs, index) for index, each in enumerate(self.scenarios))
        object.__setattr__(self, "scenarios", tuple(scenarios))
        if self.flow is not None:
            _read_field(self, "flow", to_flow)
            object.__setattr__(self, "flow", _by_known_arc(self.flow, arcs, "flow", ("flow",)))

    def _check_terminals(self) -> None:
        for end in ("source", "sink"):
            if self.problem == "min-cost-flow":
                if getattr(self, end) is not None:
                    raise InputError(f"min-cost-flow has supplies, and no {end}", key=(end,))
                continue
            if getattr(self, end) is None:
                raise InputError(f"max-flow needs a {end}")
            _read_field(self, end, _to_name)
            if getattr(self, end) not in (nodes := columns_of(self).node_position):
                cause = unknown_name("node", getattr(self, end), nodes)
                raise InputError(f"{end}: {cause}", key=(end,))
        if self.problem == "max-flow":
            if self.source == self.sink:
                raise InputError(f"source and sink are both {quote(self.sink)}", key=("sink",))
            for index, node in enumerate(self.nodes):
                if node.supply:
                    cause = f"max-flow has no supplies, but node {quote(node.id)} has one"
                    raise InputError(cause, key=("nodes", index, "supply"))

    def only(self, name: str) -> "FlowInstance":
        """The same instance with one scenario."""
        by_name = {scenario.name: scenario for scenario in self.scenarios}
        if not isinstance(name, str) or (name := Spellings(by_name)(name)) not in by_name:
            raise InputError(unknown_name("scenario", name, by_name))
        return replace(self, scenarios=[by_name[name]])

    def __repr__(self) -> str:
        sizes = (
            (len(self.nodes), "node"),
            (len(self.arcs), "arc"),
            (len(self.scenarios), "scenario"),
        )
        return f"<FlowInstance: {self.problem}, {', '.join(counted(*size) for size in sizes)}>"


def columns_of(instance: FlowInstance) -> Columns:
    assert isinstance(instance.arcs, ArcsWithColumns)
    return instance.arcs.columns


def _with_columns(nodes: Sequence[Node], arcs: Sequence[Arc]) -> ArcsWithColumns:
    place = _distinct([node.id for node in nodes], "nodes", "id")
    ids = [arc.id for arc in arcs]
    position = _distinct(ids, "arcs", "id")
    try:
        tails, heads = [place[arc.source] for arc in arcs], [place[arc.target] for arc in arcs]
    except KeyError:
        index, end = next(
            (index, end)
            for index, arc in enumerate(arcs)
            for end in ("source", "target")
            if getattr(arc, end) not in place
        )
        cause = unknown_name("node", getattr(arcs[index], end), place)
        raise InputError(f"arc {quote(ids[index])}: {cause}", key=("arcs", index, end)) from None
    lower, costs = [arc.lower for arc in arcs], [arc.cost for arc in arcs]
    capacities = [NO_CAPACITY if arc.capacity is None else arc.capacity for arc in arcs]
    demanding = dict(compress(zip(ids, lower, strict=True), lower))
    result = ArcsWithColumns(arcs)
    numbers = packed(tails), packed(heads), packed(lower), packed(capacities), packed(costs)
    result.columns = Columns(
        nodes, place, [node.supply for node in nodes], demanding, ids, position, *numbers
    )
    return result


def numbered(default_id: str, seen: Counter[str]) -> str:
    """The id of an arc that was given none: parallel ones get `#2`, `#3` and so on."""
    seen[default_id] += 1
    return default_id if seen[default_id] == 1 else f"{default_id}#{seen[default_id]}"


def refuse_ambiguous_ids(instance: FlowInstance, seen: Counter[str]) -> None:
    uses: dict[KeyPath, Collection[str]] = {("flow",): instance.flow or {}}
    for index, scenario in enumerate(instance.scenarios):
        uses["scenarios", index, "lower"] = scenario.lower
        uses["scenarios", index, "capacity"] = scenario.capacity
    for name in (name for name in seen if seen[name] > 1):
        for key, used in uses.items():
            if name in used:
                cause = f"{quote(name)} could be any of several parallel arcs; give each an id"
                raise InputError(cause, key=(*key, name))


def require_instance(instance: object) -> None:
    if not isinstance(instance, FlowInstance):
        kind = type(instance).__name__
        raise InputError(f"expected a FlowInstance, not a {kind}; see read and from_networkx")


def enforce_size(nodes: int, arcs: int, scenarios: int) -> None:
    limits.NODES.enforce(nodes, f"a network of {nodes:,} nodes")
    limits.ARCS.enforce(arcs, f"a network of {arcs:,} arcs")
    what = f"a network of {arcs:,} arcs with {scenarios:,} scenarios"
    limits.ARC_SCENARIOS.enforce(arcs * scenarios, what)


def _distinct(names: list[str], kind: str, key: str) -> dict[str, int]:
    positions = dict(zip(names, range(len(names)), strict=True))
    if len(positions) < len(names):
        name = next(name for index, name in enumerate(names) if positions[name] != index)
        cause = f"two {kind} have the {key} {quote(name)}; give each its own"
        raise InputError(cause, key=(kind, positions[name], key))
    return positions


def _on_arcs(scenario: Scenario, known: Mapping[str, int], index: int) -> Scenario:
    owner = f"scenario {quote(scenario.name)}"
    lower = _by_known_arc(scenario.lower, known, owner, ("scenarios", index, "lower"))
    capacity = _by_known_arc(scenario.capacity, known, owner, ("scenarios", index, "capacity"))
    if lower is scenario.lower and capacity is scenario.capacity:
        return scenario
    return replace(scenario, lower=lower, capacity=capacity)


def _by_known_arc(
    used: Mapping[str, _T], known: Mapping[str, int], owner: str, key: KeyPath
) -> Mapping[str, _T]:
    if used.keys() <= known.keys():
        return used
    spelt, values = Spellings(known), {}
    for arc, value in used.items():
        if (name := spelt(arc)) not in known:
            raise InputError(f"{owner}: {unknown_name('arc', arc, known)}", key=(*key, arc))
        if name in values:
            raise InputError(f"{owner}: arc {quote(arc)} is given twice", key=(*key, arc))
        values[name] = value
    return values
