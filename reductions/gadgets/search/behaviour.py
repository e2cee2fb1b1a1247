"""What a graph or a formula from a file does at its ports, as a table to print."""

import os
import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress, pairwise, product
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import InputError, located, unknown_name
from flowrobust.base.limits import Limit
from flowrobust.base.prose import columns
from flowrobust.base.text.reading import reading_with
from reductions.core.inputs import text_of
from reductions.gadgets.forms.form import Form, Network, Row, Tie
from reductions.gadgets.forms.marking import OnTours, mark_of
from reductions.gadgets.gluing.port_table import PortTable, form_for, table_of
from reductions.gadgets.proofs.wording import count_title
from reductions.gadgets.search import tours
from reductions.gadgets.search.space import palette_of
from reductions.language import Declared
from reductions.language.statement import Statement

_CHOICES = Limit(2**17, "certificates to try")


@dataclass(frozen=True)
class Behaviour:
    """`rows` has what extends, with its count. `remarks` say how to read it."""

    ports: Sequence[Hashable]
    rows: dict[Any, Any]
    heading: str
    remarks: Sequence[str] = ()
    is_of_paths: bool = False
    is_local: bool = False

    def offset_from(self, other: "Behaviour") -> int | None:
        if not (self.is_local and other.is_local):
            raise InputError("equal tables show a replacement only for a problem that is local")
        if self.remarks != other.remarks:
            return None
        return PortTable(self.ports, self.rows).offset_from(PortTable(other.ports, other.rows))

    def to_data(self) -> dict[str, Any]:
        key, count = "paths" if self.is_of_paths else "values", self.heading.split()[-1]
        rows = [
            {key: row, **({} if count == "extends" else {count: n})} for row, n in self.rows.items()
        ]
        return {
            "format": "reductions-table/1",
            "ports": self.ports,
            "rows": rows,
            "remarks": self.remarks,
        }

    def __str__(self) -> str:
        if self.is_of_paths:
            table = [["paths", self.heading]]
            table += [
                [", ".join(f"{a} to {b}" for a, b in r), str(n)] for r, n in self.rows.items()
            ]
        else:
            table = [[*map(str, self.ports), self.heading]]
            for row, count in self.rows.items():
                table.append([*map(str, row), "yes" if self.heading == "extends" else str(count)])
        rest = "No other row extends." if self.rows else "No row extends."
        return "\n".join([*columns(table), *self.remarks, rest])


def of(problem: Any, given: str, names: Sequence[str], colours: int | None) -> Behaviour:
    if len({*names}) < len(names):
        raise InputError("a port is named twice")
    instance, mark = _read(problem, given, colours), mark_of(problem)
    if isinstance(mark, OnTours):
        ports = _ports(names, {str(v): v for v in instance.graph})
        said = ["Only paths that end at ports are counted."]
        return Behaviour(ports, tours.passages(instance.graph, ports), "ways", said, True)
    if not mark or mark._beyond_ties:
        return _by_trying_all(instance, names)
    form = form_for(problem, instance.k if mark._k_colours else None)
    network = form.network(instance)
    network = Network(network.sites, form._all_ties(network), site_weights=network.site_weights)
    if form.site_word == "variable":
        named = dict(enumerate(getattr(instance, "names", ()) or (), start=1))
        labels = {v: named.get(v, f"x{v}") for v in network.sites}
        ties = [Tie(tuple(labels[v] for v in scope), kind) for scope, kind in network.ties]
        network, names = (
            Network([*labels.values()], ties),
            [labels.get(_number(n), n) if not named else n for n in names],
        )
    ports = _ports(names, {str(site): site for site in network.sites})
    return replace(_of_a_form(form, network, ports), is_local=True)


def _number(name: str) -> int:
    return int(name) if name.isdecimal() else 0


def _as_edges(given: str) -> str:
    """Paths such as `u-p-q`, as a `Gadget` has them, become edges."""
    if os.path.exists(given) or not all(
        re.fullmatch(r"\w+(-\w+)+(:\d+)?", w) for w in given.split()
    ):
        return given
    paths = (word.partition(":") for word in given.split())
    return " ".join(f"{u}-{v}{c}{w}" for p, c, w in paths for u, v in pairwise(p.split("-"))) + ";"


def _read(problem: Any, given: str, colours: int | None) -> Any:
    """A gadget has no k of its own, but for its number of colours."""
    text = text_of(_as_edges(given))
    with located(text.name):
        has_k = "k" in getattr(problem, "__dataclass_fields__", ())
        is_stated = re.search(r"\bk\s*=", text.content) and colours is None
        default = getattr(mark_of(problem), "_k_colours", None) or 0
        k = None if is_stated or not has_k else default if colours is None else colours
        with reading_with(k=k):
            return problem.parse(text.content)


def _ports(names: Sequence[str], known: dict[str, Any]) -> list[Any]:
    for name in names:
        if name not in known:
            raise InputError(unknown_name("port", name, known))
    return [known[name] for name in names]


def _of_a_form(form: Form, network: Network, ports: Sequence[Hashable]) -> Behaviour:
    heading, palette = count_title(form), palette_of(form)
    if {*palette} & {*network.sites} and not {*palette} & {*ports}:
        costs = table_of(form, network, [*ports, *palette]).costs
        shown = {value: {"F": 0, "T": 1}.get(name, name) for name, value in palette.items()}
        fixed = (row for row in costs if row[len(ports) :] == tuple(palette.values()))
        rows = {tuple(shown[v] for v in row[: len(ports)]): 0 for row in fixed}
        said = f"{', '.join(palette)} are the palette: 1 is the colour of T, and 0 that of F."
        return Behaviour(ports, rows, heading, [said])
    costs = {tuple(map(int, row)): c for row, c in table_of(form, network, ports).costs.items()}
    if palette and all(_renamed(row) in costs for row in costs):
        first = {row: cost for row, cost in costs.items() if row == _renamed(row)}
        if sum(_renamed(row) in first for row in product(form.values, repeat=len(ports))) == len(
            costs
        ):
            return Behaviour(ports, first, heading, ["The colours may be renamed in any way."])
    is_paid = any(map(form.site_cost, form.values))
    return Behaviour(ports, costs, heading, ["The ports themselves are not counted."] * is_paid)


def _renamed(row: Row) -> Row:
    order = [*dict.fromkeys(row)]
    return tuple(map(order.index, row))


def _by_trying_all(instance: Any, names: Sequence[str]) -> Behaviour:
    """For a problem with no local form: the gadget is a whole instance, with its ports fixed."""
    is_declared = isinstance(instance, Declared) and instance._is_its_statement()
    items, heading, solutions = (_of_a_statement if is_declared else _of_vertex_sets)(instance)
    ports, rows = _ports(names, {str(item): item for item in items}), dict[Any, Any]()
    better: Any = max if heading == "most gain" else min
    for values, count in solutions:
        row = tuple(int(v) if isinstance(v, bool) else v for v in (values[p] for p in ports))
        rows[row] = better(count, rows.get(row, count))
    said = (
        "The gadget is taken as a whole instance, so the ports' own conditions and counts are in."
    )
    return Behaviour(ports, dict(sorted(rows.items(), key=str)), heading, [said])


_Solutions = tuple[Sequence[Any], str, Iterator[tuple[Any, Any]]]


def _of_a_statement(instance: Any) -> _Solutions:
    statement = Statement(instance)
    _CHOICES.enforce(statement.count(), "the gadget")

    def solutions() -> Iterator[tuple[Any, Any]]:
        for certificate in statement.every():
            clock.check()
            if statement.flaw(certificate, None) is None:
                shape, part = statement.parts_of(certificate)[0]
                values = dict(zip(shape.items, shape.plain(part), strict=True))
                yield values, statement.value(certificate) if statement.sense else 0

    heading = {"cost": "least cost", "gain": "most gain", None: "extends"}[statement.sense]
    return statement.shapes[0].items, heading, solutions()


def _of_vertex_sets(instance: Any) -> _Solutions:
    if not (
        hasattr(instance, "graph")
        and hasattr(instance, "k")
        and "set of vertices" in instance.certificate_form
    ):
        raise InputError(
            f"{instance.title} has no port tables; state it as a Declared, or mark it local"
        )
    vertices = [*instance.graph]
    _CHOICES.enforce(2 ** len(vertices), "the gadget")
    with_k = [replace(instance, k=k) for k in range(-1, len(vertices) + 1)]

    def solutions() -> Iterator[tuple[Any, Any]]:
        for row in product((False, True), repeat=len(vertices)):
            clock.check()
            if with_k[1 + sum(row)].flaw({*compress(vertices, row)}) is None:
                yield dict(zip(vertices, row, strict=True)), sum(row)

    return vertices, "most gain" if with_k[0].flaw(set()) is None else "least cost", solutions()
