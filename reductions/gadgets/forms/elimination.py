"""A gadget's least cost for each state of its ports, by removing its helpers one at a time.

It is exact, and shares nothing with the solvers.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from flowrobust.base import clock
from flowrobust.base.limits import Limit
from reductions.gadgets.forms.form import Cost, Form, Network, Row, Tie, Values

ROWS = Limit(2_000_000, "rows")


class _Factor(NamedTuple):
    """A row that is missing is forbidden."""

    scope: tuple[Any, ...]
    costs: Mapping[Row, int]


class Elimination:
    """`helpers` are removed. The `paid` sites count towards the cost; they include the helpers."""

    def __init__(
        self,
        form: Form,
        ties: Iterable[Tie],
        helpers: Sequence[Any],
        paid: Iterable[Any],
        weights: Mapping[Any, int] = {},
    ) -> None:
        factors = [
            _Factor((site,), {(v,): weights.get(site, 1) * form.site_cost(v) for v in form.values})
            for site in paid
        ]
        factors += [_without_repeats(scope, form.tie_costs(kind)) for scope, kind in ties]
        self._choices: list[tuple[Any, tuple[Any, ...], dict[Row, Any]]] = []
        left = list(helpers)
        while left:
            around: dict[Any, set[Any]] = defaultdict(set)
            for factor in factors:
                for site in factor.scope:
                    around[site].update(factor.scope)
            site = min(left, key=lambda each: len(around[each]))
            left.remove(site)
            joined = _Factor((), {(): 0})
            for factor in (each for each in factors if site in each.scope):
                joined = _joined(joined, factor)
            factors = [each for each in factors if site not in each.scope]
            factors.append(self._least_over(site, joined))
        self._factors = factors

    @classmethod
    def of_all(cls, form: Form, network: Network) -> "Elimination":
        """A whole instance, in which every site is a helper."""
        sites = network.sites
        return cls(form, form._all_ties(network), sites, sites, network.site_weights)

    @property
    def order(self) -> list[Any]:
        return [site for site, *_ in self._choices]

    def _least_over(self, site: Any, factor: _Factor) -> _Factor:
        place = factor.scope.index(site)
        scope = factor.scope[:place] + factor.scope[place + 1 :]
        least: dict[Row, int] = {}
        best: dict[Row, Any] = {}
        for row, cost in factor.costs.items():
            rest = row[:place] + row[place + 1 :]
            if rest not in least or cost < least[rest]:
                least[rest], best[rest] = cost, row[place]
        self._choices.append((site, scope, best))
        return _Factor(scope, least)

    def cost(self, ports: Values) -> Cost:
        total = 0
        for scope, costs in self._factors:
            if (cost := costs.get(tuple([ports[site] for site in scope]))) is None:
                return None
            total += cost
        return total

    def extended(self, ports: Values) -> dict[Any, Any]:
        """With values for the helpers at which the least cost is reached."""
        values = dict(ports)
        for site, scope, best in reversed(self._choices):
            values[site] = best[tuple([values[each] for each in scope])]
        return values


def _without_repeats(scope: tuple[Any, ...], costs: Mapping[Row, int]) -> _Factor:
    distinct = tuple(dict.fromkeys(scope))
    if len(distinct) == len(scope):
        return _Factor(scope, costs)
    first = [scope.index(site) for site in scope]
    kept = (row for row in costs if row == tuple(row[place] for place in first))
    return _Factor(distinct, {tuple(r[scope.index(s)] for s in distinct): costs[r] for r in kept})


def _joined(one: _Factor, other: _Factor) -> _Factor:
    common = [place for place, site in enumerate(other.scope) if site in one.scope]
    new = [place for place, site in enumerate(other.scope) if site not in one.scope]
    matching = defaultdict(list)
    for row, cost in other.costs.items():
        matching[tuple([row[p] for p in common])].append((tuple([row[p] for p in new]), cost))
    places = [one.scope.index(other.scope[place]) for place in common]
    most = len(one.costs) * max(map(len, matching.values()), default=0)
    ROWS.enforce(most, "the gadget's table")
    clock.check()
    costs = {
        row + more: cost + extra
        for row, cost in one.costs.items()
        for more, extra in matching.get(tuple([row[place] for place in places]), ())
    }
    return _Factor(one.scope + tuple(other.scope[place] for place in new), costs)
