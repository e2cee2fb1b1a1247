"""From a row that fails to an instance on which the two answers differ."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from random import Random
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import InputError
from flowrobust.base.processes import preemption
from reductions.checks.public_calls import check
from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Network, Tie
from reductions.gadgets.gluing.theorem import Gap, Theorem
from reductions.problems import Problem
from reductions.reduction import AnyRule, is_meant_for
from reductions.verifier.report import Counterexample

_SECONDS_EACH = 2.0
_COPIES = (1, 2, 3, 5, 9)
_WEIGHTS = (1, 2, 3, 9)
_RANDOM_NETWORKS = 400
_SMALL_INSTANCES = 300


def counterexample(
    rule: AnyRule, theorem: Theorem, gap: Gap, seconds: float | None, seed: int
) -> Counterexample | None:
    """It is shrunk, and `check` confirms it. None says only that none was found."""
    found, is_shrunk = None, False
    with suppress(clock.OutOfTime), clock.limit(seconds):
        wrong: Iterator[Problem[Any]] = (
            source for source in _sources(rule, theorem, gap, seed) if _differ(rule, source)
        )
        while smaller := preemption.cut_off(partial(next, wrong, None)):
            found = smaller
            wrong = _lighter_and_wrong(rule, found)
        is_shrunk = True
    return None if found is None else _confirmed(rule, found, seed, is_shrunk)


def _lighter_and_wrong(rule: AnyRule, source: Problem[Any]) -> Iterator[Problem[Any]]:
    def rank(instance: Problem[Any]) -> tuple[int, int, str]:
        return instance.weight(), len(typed := instance.typed()), typed

    return (s for s in source.smaller() if rank(s) < rank(source) and _differ(rule, s))


def _confirmed(
    rule: AnyRule, source: Problem[Any], seed: int, is_shrunk: bool
) -> Counterexample | None:
    result = check(rule, source, decide=True, seed=seed)
    if result.failure is None or result.failure not in ("yes-to-no", "no-to-yes"):
        return None
    solved = source if result.failure == "yes-to-no" else rule.build(source)
    certificate = solved.solve(seed=seed, decide=True).certificate
    return Counterexample(
        kind=result.failure,
        instance=source.typed(),
        reason=result.reason or "",
        certificate=None if certificate is None else solved.show_certificate(certificate),
        minimality="shrunk" if is_shrunk else "partly shrunk",
        degenerate=source.why_degenerate(),
        rests_on=result.rests_on[0],
    )


def _differ(rule: AnyRule, source: Problem[Any]) -> bool:
    clock.check()
    if not is_meant_for(rule, source):
        return False
    both = source, rule.build(source)
    return {each.solve(time_limit=_SECONDS_EACH, decide=True).answer for each in both} == {
        "yes",
        "no",
    }


def _sources(rule: AnyRule, theorem: Theorem, gap: Gap, seed: int) -> Iterator[Problem[Any]]:
    form = theorem.scheme.source
    for network in _weighted(theorem, _networks(theorem, gap, rng := Random(seed)), rng):
        # Only the source's optimum, and the k just past it, can tell the two sides apart.
        least = Elimination.of_all(form, network).cost({})
        beyond = 2 * len(network.sites) + len(network.ties)
        for bound in (beyond,) if least is None or not form.counts else (least, least - 1):
            with suppress(InputError):
                yield form.instance(rule.source, network._replace(bound=bound))
    yield from islice(rule.source.small(), _SMALL_INSTANCES)


def _weighted(theorem: Theorem, networks: Iterator[Network], rng: Random) -> Iterator[Network]:
    form = theorem.scheme.source
    for network in networks:
        yield network
        if theorem.scheme.multiplies:
            sites = {site: rng.choice(_WEIGHTS) for site in network.sites if form._weighs_sites}
            ties = [rng.choice(_WEIGHTS) for _ in network.ties if form._weighs_ties]
            yield network._replace(site_weights=sites, tie_weights=ties)


def _networks(theorem: Theorem, gap: Gap, rng: Random) -> Iterator[Network]:
    """The row's own clause or edge, pinned to that row if need be; then others, at random."""
    form, kinds = theorem.scheme.source, [*theorem.scheme.ties]
    yield from (Network(range(sites), []) for sites in range(3))
    if gap.case and gap.kind is not None:
        row = [theorem.read(state) for state in gap.case.states]
        pins = [
            Tie((site,), kind)
            for site, value in enumerate(row)
            for kind in kinds
            if form.arity(kind) == 1 and [*form.tie_costs(kind)] == [(value,)]
        ]
        tie = Tie(tuple(range(len(row))), gap.kind)
        for copies in _COPIES:
            yield Network(range(len(row)), [tie] * copies)
            yield Network(range(len(row)), [tie] * copies + pins)
    likely = [kind for kind in kinds if form.arity(kind)] + [gap.kind] * (gap.kind is not None) * 4
    widest = max(map(form.arity, kinds))
    for _ in range(_RANDOM_NETWORKS):
        sites = range(rng.randint(max(widest, 1), widest + 4))
        chosen = rng.choices(likely, k=rng.randint(1, 2 ** rng.randint(1, 5)))
        pick = rng.sample if rng.random() < 0.8 else lambda pool, n: rng.choices(pool, k=n)
        yield Network(sites, [Tie(tuple(pick(sites, form.arity(k))), k) for k in chosen])
