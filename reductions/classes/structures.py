"""What a class speaks of: the graph, the formula or the sizes that an instance holds."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from typing import Any, Literal, NamedTuple

Subject = Literal["graph", "formula", "sizes", "instance"]


class Formula(NamedTuple):
    variables: int
    clauses: Sequence[Sequence[int]]


class Sizes(NamedTuple):
    sizes: Sequence[int]
    bound: int


class Held(NamedTuple):
    """`names` are the fields that hold the structure, in its own order."""

    subject: Subject
    structure: Any
    names: tuple[str, ...] = ()


def held_by(given: Any) -> Held:
    """It is told by the fields: one graph; `clauses` of integers; or `sizes` and a `bound`."""
    if hasattr(given, "is_directed"):
        return Held("graph", given)
    if isinstance(given, Formula | Sizes):
        return Held("formula" if isinstance(given, Formula) else "sizes", given)
    values = {f.name: getattr(given, f.name) for f in fields(given)} if is_dataclass(given) else {}
    graphs = [name for name, value in values.items() if hasattr(value, "is_directed")]
    if "graph" in graphs or len(graphs) == 1:
        name = "graph" if "graph" in graphs else graphs[0]
        return Held("graph", values[name], (name,))
    clauses: Any = values.get("clauses")
    if _are_clauses(clauses):
        for name in ("variables", "n"):
            if type(values.get(name)) is int:
                return Held("formula", Formula(values[name], clauses), (name, "clauses"))
        highest = max((abs(x) for clause in clauses for x in clause), default=0)
        return Held("formula", Formula(highest, clauses), ("", "clauses"))
    if type(values.get("bound")) is int and isinstance(values.get("sizes"), Sequence):
        return Held("sizes", Sizes(values["sizes"], values["bound"]), ("sizes", "bound"))
    return Held("instance", given)


def _are_clauses(value: Any) -> bool:
    collections = tuple, list, frozenset, set
    return isinstance(value, collections) and all(
        isinstance(clause, collections) and all(type(x) is int for x in clause) for clause in value
    )
