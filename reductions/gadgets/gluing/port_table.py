"""What one gadget does at its ports."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from flowrobust.base.errors import InputError, quote
from flowrobust.base.limits import Limit
from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Form, Network, Row
from reductions.gadgets.forms.marking import mark_of
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.gadgets.gluing.gadget import Gadget

ROWS = Limit(200_000, "rows")


@dataclass(frozen=True)
class PortTable:
    """The states of the ports that extend to the whole gadget.

    Attributes
    ----------
    costs
        For each such row, the helpers' and the ties' best cost, or gain; 0 if nothing is counted.
    names, edges
        Every vertex or variable, and the scope of each edge or clause.
    """

    ports: Sequence[Hashable]
    costs: Mapping[Row, int]
    names: Sequence[Hashable] = ()
    edges: Sequence[tuple[Any, ...]] = ()
    _elimination: Elimination | None = field(default=None, repr=False, compare=False)

    def extend(self, row: Sequence[Any]) -> dict[Any, Any]:
        """Values for every name, with these at the ports and the best count."""
        if tuple(row) not in self.costs or not self._elimination:
            raise InputError(f"the row {quote(tuple(row))} does not extend")
        return self._elimination.extended(dict(zip(self.ports, row, strict=True)))

    def offset_from(self, other: "PortTable") -> int | None:
        """The constant by which every row differs from the other's; None if there is none.

        With one, this gadget can stand for the other anywhere, and k moves by that constant.
        """
        if self.costs.keys() != other.costs.keys():
            return None
        offsets = {cost - other.costs[row] for row, cost in self.costs.items()} or {0}
        return offsets.pop() if len(offsets) == 1 else None


def table(gadget: Gadget, problem: type, *, colours: int | None = None) -> PortTable:
    """Fill a gadget's table exactly, and without the solvers.

    Examples
    --------
    >>> from reductions.problems import VertexCover
    >>> table(Gadget("u-p-q-v", ports="u v"), VertexCover).costs
    {(False, False): 2, (False, True): 1, (True, False): 1, (True, True): 1}
    """
    form = form_for(problem, colours)
    if isinstance(form, OnGraphs) and form.serves:
        raise InputError("a port may be served from outside, so its value alone makes no table")
    return table_of(form, form.read(gadget.body), gadget.ports)


def form_for(problem: Any, colours: int | None = None) -> Form:
    if not isinstance(form := mark_of(problem), Form):
        cure = "if it is local constraints, mark it with reductions.gadgets.local"
        raise InputError(f"gadgets cannot be glued for {problem.title}; {cure}")
    if isinstance(form, OnGraphs) and form.colours and colours is not None:
        return form.with_colours(colours)
    return form


def table_of(form: Form, network: Network, ports: Sequence[Hashable]) -> PortTable:
    ROWS.enforce(len(form.values) ** len(ports), f"a table on {len(ports)} ports")
    helpers = [name for name in network.sites if name not in ports]
    filled = Elimination(form, network.ties, helpers, helpers, network.site_weights)
    rows = product(form.values, repeat=len(ports))
    costs = {row: filled.cost(dict(zip(ports, row, strict=True))) for row in rows}
    return PortTable(
        ports,
        {row: form.sign * cost for row, cost in costs.items() if cost is not None},
        [*ports, *helpers],
        [tie.scope for tie in network.ties],
        filled,
    )
