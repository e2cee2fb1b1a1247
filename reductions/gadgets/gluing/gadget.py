"""One gadget, as its author writes it."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from flowrobust.base.errors import InputError, quote


@dataclass(frozen=True, eq=False)
class Gadget:
    """A small graph or formula over names. Each copy has its own helpers.

    Attributes
    ----------
    body
        Paths such as `"a-p-q b-q:3 p:2"`, where `:3` is an edge's weight and `:2` a vertex's; or
        clauses such as `"(a | ~p) & (p | b)"`; or a list of edges, or of clauses, as tuples.
    ports
        Names with spaces between them. Of a clause or an edge, they stand for its literals or its
        ends: `a` is the first port of that gadget, `~a` its negation, and `a.p` its vertex `p`.
    fill
        Of a clause: the shared name that stands in for the literals that a short clause lacks.
        By default the last literal is repeated.
    means
        Of a variable or a vertex: from the values of its ports and of the shared part, by name, to
        the source's value, or None. By default it is the first port's value, or whether that is
        the value of the shared `T`, or not that of the shared `F`.
    family
        What roles and labels call it.
    labels
        A vertex is `(family, copy, name)` in the target. This gives some names another tuple, with
        `"#"` for the number of the variable or the clause, or `"-#"` for its negative. From a
        graph, `"#"` is the vertex or the edge, and `"#1"` and `"#2"` are the edge's ends.
    """

    body: str | Iterable[Sequence[Any]] = ""
    ports: str | Sequence[str] = ()
    _: KW_ONLY
    fill: str | None = None
    means: Callable[[Mapping[str, Any]], Any] | None = None
    family: str | None = None
    labels: Mapping[str, tuple[Hashable, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        given = self.ports
        ports = tuple(given.replace(",", " ").split() if isinstance(given, str) else given)
        if len(set(ports)) < len(ports) or not all(isinstance(port, str) for port in ports):
            raise InputError(f"the ports must be distinct names, not {quote(given)}")
        if not isinstance(self.body, Iterable):
            raise InputError(f"a gadget is text, edges or clauses, not {quote(self.body)}")
        body = self.body if isinstance(self.body, str) else tuple(self.body)
        vars(self).update(ports=ports, body=body, labels=dict(self.labels))
