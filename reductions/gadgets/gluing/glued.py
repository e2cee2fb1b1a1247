"""The target of one source, and the maps between their certificates."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from reductions.core import limits
from reductions.gadgets.forms.form import Network, Tie
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.gluing.templates import OWN, SHARED, Ref, Template
from reductions.gadgets.gluing.theorem import Theorem
from reductions.proof_text import Role


class Copy(NamedTuple):
    """A template in place. `scope` has the source's sites that a clause or an edge is about."""

    template: Template
    name: Any
    role: Role
    scope: Sequence[Any] = ()
    times: int = 1


class Glued:
    def __init__(self, theorem: Theorem, source: Any) -> None:
        self.theorem, self.tables = theorem, theorem.tables
        self.scheme = scheme = theorem.scheme
        self.source, self._given = scheme.network(source), source
        site_word, tie_word = scheme.source.site_word, scheme.source.tie_word
        kinds = Counter(kind for _, kind in self.source.ties)
        made = len(scheme.shared.own) + len(self.source.sites) * len(scheme.site.own)
        made += sum(times * len(scheme.ties[kind].own) for kind, times in kinds.items())
        noun = "variables" if isinstance(scheme.target, OnFormulas) else "vertices"
        limits.admit_target(**{noun: made})
        self.shared = Copy(scheme.shared, None, Role(scheme.shared.family))
        weights = self.source.site_weights if scheme.multiplies else {}
        self.sites = [
            Copy(
                scheme.site,
                site,
                Role(scheme.site.family, (site_word, site)),
                (),
                weights.get(site, 1),
            )
            for site in self.source.sites
        ]
        self.ties = []
        for number, ((scope, kind), times) in enumerate(self.source.weighted_ties(), start=1):
            name, template = number if tie_word == "clause" else scope, scheme.ties[kind]
            role = Role(template.family, (tie_word, name))
            self.ties.append(Copy(template, name, role, scope, times if scheme.multiplies else 1))
        self.copies = [self.shared, *self.sites, *self.ties]

    def label(self, copy: Copy, ref: Ref) -> Hashable:
        if ref.owner == SHARED:
            return ref.name
        if ref.owner == OWN:
            return copy.template.label(ref.name, copy.name)
        return self.scheme.site.label(ref.name, copy.scope[ref.owner])

    def own(self, copy: Copy) -> Iterator[tuple[Ref, Hashable]]:
        owner = SHARED if copy is self.shared else OWN
        return ((r := Ref(owner, name), self.label(copy, r)) for name in copy.template.own)

    def target_sites(self) -> list[Hashable]:
        every = [label for copy in self.copies for _, label in self.own(copy)]
        if not isinstance(self.scheme.target, OnFormulas):
            return every
        # So that a variable keeps its number.
        return [*dict.fromkeys([*(next(self.own(copy))[1] for copy in self.sites), *every])]

    def target(self) -> Network:
        tables = self.tables
        ties = [
            Tie(tuple([self.label(copy, ref) for ref in scope]), kind)
            for copy in self.copies
            for scope, kind in copy.template.ties
        ]
        bound = tables.scale * (self.source.bound or 0) + tables.shared_budget
        bound += sum(copy.times for copy in self.sites) * tables.site_budget
        kinds = (tie.kind for tie in self.source.ties)
        bound += sum(c.times * tables.budgets[k] for c, k in zip(self.ties, kinds, strict=True))
        weights = {
            label: copy.times * copy.template.weights.get(ref.name, 1)
            for copy in (self.copies if self.scheme.target.counts else ())
            if copy.times != 1 or copy.template.weights
            for ref, label in self.own(copy)
        }
        times = [copy.times for copy in self.copies for _ in copy.template.ties]
        return Network(self.target_sites(), ties, bound, weights, times, self.scheme.pinned)

    def forward(self, certificate: Any) -> Any:
        code = self.theorem.code
        assert code
        given = self.scheme.source.values_of(self._all_sites(), certificate)
        filled = [code.shared_values(), *(code.site_values(given[s]) for s in self.source.sites)]
        for scope, kind in self.source.ties:
            filled.append(code.tie_values(kind, tuple([given[site] for site in scope])))
        values = {
            label: chosen[ref]
            for copy, chosen in zip(self.copies, filled, strict=True)
            for ref, label in self.own(copy)
        }
        return self.scheme.target.certificate(self.target_sites(), values)

    def backward(self, certificate: Any) -> Any:
        scheme, theorem = self.scheme, self.theorem
        given = scheme.target.values_of(self.target_sites(), certificate)
        shared = tuple(given[name] for name in scheme.shared_ports)
        meaning = {state.row: theorem.read(state) for state in self.tables.states[shared]}
        values = {
            site: meaning[tuple(given[scheme.site.label(port, site)] for port in scheme.ports)]
            for site in self.source.sites
        }
        for scope, kind in self.source.ties if theorem.repair else ():
            if tuple(values[site] for site in scope) not in scheme.source.tie_costs(kind):
                values[scope[0]] = theorem.repair and theorem.repair.value
        idle = min(scheme.source.values, key=scheme.source.site_cost)
        every = self._all_sites()
        return scheme.source.certificate(every, dict.fromkeys(every, idle) | values)

    def _all_sites(self) -> Sequence[Any]:
        """With those that have no gadget."""
        scheme = self.scheme
        return (scheme.source.network(self._given) if scheme.skips_unused else self.source).sites
