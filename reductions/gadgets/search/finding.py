"""Find the smallest gadget with a behaviour."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from flowrobust.base import clock
from flowrobust.base.errors import InputError, SolverError, quote
from flowrobust.base.exact import to_count
from flowrobust.base.prose import ShownAsText, counted
from reductions.classes.instance_class import InstanceClass, listed_in, parts_of
from reductions.gadgets.forms.form import Form, Network
from reductions.gadgets.gluing.gadget import Gadget
from reductions.gadgets.gluing.port_table import form_for, table_of
from reductions.gadgets.search import by_counts, levels
from reductions.gadgets.search.space import Bits, Wanted, palette_of
from reductions.loading import lookup

if TYPE_CHECKING:
    from flowrobust import Picture

_PORTS = "abcdef"
_MOST_HELPERS = 40


@dataclass(frozen=True, kw_only=True)
class Found(ShownAsText):
    """The outcome of `find`. Its `gadget` has been checked by its table.

    Attributes
    ----------
    status
        `smallest` has the fewest helpers, and with those the fewest edges or clauses. `found` is
        right, but not shown to be smallest. `none` says that there is no gadget, and `unknown`
        that time ran out.
    helpers, least_helpers
        How many the gadget has, and how many any gadget is shown to need.
    """

    status: Literal["smallest", "found", "none", "unknown"]
    reason: str
    ports: Sequence[str]
    gadget: Gadget | None = None
    helpers: int | None = None
    least_helpers: int | None = None
    _form: Form = field(repr=False)
    _network: Network | None = field(default=None, repr=False)

    def code(self) -> str:
        """Lines to paste into a `GadgetRule`."""
        if not self.gadget:
            return ""
        lines = [f'clause = Gadget("{self.gadget.body}", ports="{" ".join(self.ports)}")']
        if palette := [*palette_of(self._form)]:
            clique = " ".join(f"{a}-{b}" for i, a in enumerate(palette) for b in palette[i + 1 :])
            literals = " ".join(["x-~x", *(f"x-{base}-~x" for base in palette[2:])])
            lines[:0] = (
                f'shared = Gadget("{clique}")',
                f'variable = Gadget("{literals}", ports="x")',
            )
        elif self._form.tie_word == "edge":
            lines.insert(0, 'variable = Gadget("x-~x", ports="x")')
        return "\n".join(lines)

    def figure(self, theme: str = "paper") -> "Picture":
        from reductions.gadgets.proofs.sketches import sketch

        if not self._network:
            raise InputError("there is no gadget to draw")
        return sketch(self._form, self._network, [*self.ports, *palette_of(self._form)], theme)

    def to_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {"format": "reductions-gadget/1", "ports": [*self.ports]}
        data |= {
            key: getattr(self, key) for key in ("status", "reason", "helpers", "least_helpers")
        }
        sites, ties, *_ = self._network or Network(self.ports, [])
        if self._form.tie_word == "edge":
            data["edges"] = [[*tie.scope] for tie in ties]
            if getattr(self._form, "weighted", False):
                data["weights"] = [tie.kind for tie in ties]
        else:
            number = {site: place for place, site in enumerate(sites, start=1)}
            data["ports"] = [number[port] for port in self.ports]
            data["clauses"] = [
                [number[v] if sign else -number[v] for v, sign in zip(*t, strict=True)]
                for t in ties
            ]
        return data | {"code": self.code()}

    def __str__(self) -> str:
        return f"{self.status}: {self.reason}" + f"\n\n{self.code()}" * bool(self.gadget)


def find(
    rows: str | Iterable[str | Sequence[int]],
    to: lookup.ProblemLike,
    *,
    ports: int | None = None,
    within: InstanceClass | Sequence[InstanceClass] = (),
    max_helpers: int = _MOST_HELPERS,
    colours: int | None = None,
    time_limit: float | None = 8,
) -> Found:
    """Search for the gadget with the fewest helpers, and then the fewest edges or clauses.

    Parameters
    ----------
    rows
        The assignments to the ports that must extend, such as `"001,010,100"`; the others must
        not. For a target with a count, they must reach the best count, and the others must not.
    to
        A problem that is marked `local`. With colours, 1 is that of `T`, and 0 that of `F`.
    ports
        Their number, if there are no rows to tell it by.
    within
        Classes that the gadget must be in. A `planar` one has its ports on one face.

    Examples
    --------
    >>> found = find("001,010,011,100,101,110", "coloring")
    >>> found.status, found.helpers
    ('smallest', 3)
    """
    form, (width, allowed) = form_for(lookup.problem(to), colours), _rows(rows, ports)
    if extra := form._beyond_ties or (form.counts and len(form.values) > 2 and "counted colours"):
        raise InputError(f"no search is known for the gadgets of a problem with {extra}")
    if len(form.values) < 2:
        raise InputError("true and false need two colours")
    classes = [*parts_of(listed_in(within, "within"))]
    wanted = Wanted(form, [*_PORTS[:width]], allowed, classes)
    most = to_count(max_helpers, "the most helpers")
    if why := wanted.why_impossible():
        return Found(status="none", reason=why, ports=wanted.ports, _form=form)
    with clock.limit(time_limit):
        progress = levels.search(wanted, most)
    if not (network := progress.best):
        needs = f"any gadget needs {counted(progress.ruled_out, 'helper')} or more{_scope(wanted)}"
        is_none = progress.ruled_out > most
        return Found(
            status="none" if is_none else "unknown",
            reason=needs if is_none else f"time ran out; {needs}",
            ports=wanted.ports,
            least_helpers=progress.ruled_out,
            _form=form,
        )
    used = {*wanted.ports, *(site for tie in network.ties for site in tie.scope)}
    if not classes:
        network = network._replace(sites=[site for site in network.sites if site in used])
    _require_right(wanted, network)
    return _found(wanted, network, progress)


def _found(wanted: Wanted, network: Network, progress: levels.Progress) -> Found:
    form, helpers = wanted.form, len(network.sites) - len(wanted.ports)
    size = f"{counted(helpers, 'helper')} and {counted(len(network.ties), form.tie_word)}"
    if helpers > progress.ruled_out:
        doubt = f"any gadget needs {counted(progress.ruled_out, 'helper')} or more"
    else:
        doubt = f"no fewer helpers will do, but fewer {form.tie_word}s may"
    is_least = helpers == progress.ruled_out and progress.has_fewest_ties
    return Found(
        status="smallest" if is_least else "found",
        reason=(size if is_least else f"{size}; {doubt}") + _scope(wanted),
        ports=wanted.ports,
        gadget=Gadget(form.write(network.ties), wanted.ports),
        helpers=helpers,
        least_helpers=progress.ruled_out,
        _form=form,
        _network=network,
    )


def _scope(wanted: Wanted) -> str:
    form, limits = wanted.form, []
    if getattr(form, "weighted", False):
        limits.append(f"weights from 1 to {by_counts.MOST_TIMES}")
    if getattr(form, "width", 0) is None:
        limits.append(f"clauses of up to {wanted.widest} literals")
    if form.counts and form.tie_word == "clause":
        limits.append(f"no clause more than {by_counts.MOST_TIMES} times")
    return f", with {' and '.join(limits)}" * bool(limits)


def _rows(
    given: str | Iterable[str | Sequence[int]], ports: int | None
) -> tuple[int, frozenset[Bits]]:
    listed = given.replace(",", " ").split() if isinstance(given, str) else given
    texts = [row if isinstance(row, str) else "".join(f"{v:d}" for v in row) for row in listed]
    if odd := [row for row in texts if not re.fullmatch("[01]+", row)]:
        raise InputError(f"a row is made of 0 and 1, as in 001,010,100, not {quote(odd[0])}")
    widths = {*map(len, texts), *([] if ports is None else [to_count(ports, "the ports")])}
    if len(widths) != 1:
        raise InputError("the rows differ in length" if widths else "with no rows, give --ports N")
    if not 1 <= (width := widths.pop()) <= len(_PORTS):
        raise InputError(f"a gadget is searched for on 1 to {len(_PORTS)} ports, not on {width}")
    return width, frozenset(tuple(bit == "1" for bit in row) for row in texts)


def _require_right(wanted: Wanted, network: Network) -> None:
    form, palette = wanted.form, palette_of(wanted.form)
    table = table_of(form, network, [*wanted.ports, *palette]).costs
    costs = {
        row: form.sign * table[full]
        for row in wanted.every_row
        if (full := (*row, *palette.values())) in table
    }
    best = {row for row, cost in costs.items() if cost == min(costs.values())}
    # With a count, a budget can always be set out of reach.
    if best != wanted.rows and (wanted.rows or not form.counts):
        raise SolverError(f"the gadget {form.write(network.ties)} fails its own table")
