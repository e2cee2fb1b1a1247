"""Build a rule's target for one instance, or check the rule on it."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from flowrobust.base import clock, host
from flowrobust.base.errors import InputError, Interrupted
from flowrobust.base.exact import to_integer
from flowrobust.base.processes import preemption
from reductions.checks import parsimony, steps, supervision
from reductions.checks.bound_rule import BoundRule
from reductions.checks.failure import Broken
from reductions.checks.findings import Findings
from reductions.checks.result import CheckResult
from reductions.loading import lookup
from reductions.loading.lookup import RuleLike, SourceLike
from reductions.problems import Problem
from reductions.reduction import AnyRule, defines
from reductions.rules.chain import claims_left_out

_LARGEST_SCRUTINISED = 2_500
_SECONDS_FOR_A_MAP = 0.4
_SECONDS_TO_COUNT = 2.0
_LONGEST_SUPERVISED = 1e6


def build(rule: RuleLike, source: SourceLike = None, *, index: int | None = None) -> Problem[Any]:
    """The target instance that a rule makes of `source`. The arguments are those of `check`.

    Examples
    --------
    >>> build("3sat-to-mcf-val", "(x1 | x2 | x3)").threshold
    12
    """
    found = lookup.rule(rule)
    return built(found, lookup.source_for(found, source, index), seed=0)[1]


def built(rule: AnyRule, source: Problem[Any], seed: int) -> tuple[BoundRule, Problem[Any]]:
    """Outside a check, a fault of the rule is bad input."""
    bound = BoundRule(rule, source, to_integer(seed, "the seed"))
    try:
        bound.require_precondition()
        return bound, bound.build()
    except Broken as failure:
        raise InputError(f"{rule.name}: {failure.reason}") from None


def check(
    rule: RuleLike,
    source: SourceLike = None,
    *,
    index: int | None = None,
    decide: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    cross_check: bool = False,
) -> CheckResult:
    """Solve both sides of a reduction on one instance, compare them, and map the certificates.

    Parameters
    ----------
    rule
        A rule's name, `path/to/file.py:ClassName`, or a `Reduction` class or object.
    source
        An instance, a file, or an instance typed in place; by default the rule's own example.
    index
        Which instance of a file that holds several, from 0.
    decide
        Ask only whether the threshold is reached, without proving the optimum.
    time_limit, seed
        As in `flowrobust.nominal`. Under a time limit, a rule that is given as a file runs in a
        process of its own, so that even compiled code is stopped.
    cross_check
        Solve again: a robust flow with HiGHS, and a declared problem with its other back end. The
        rule `holds` only if they agree.

    Examples
    --------
    >>> result = check("3sat-to-mf-struct", "(x1 | ~x2 | x3) & (~x1 | ~x2 | ~x3)")
    >>> result.verdict, result.optimum
    ('holds', 13)
    """
    found = lookup.rule(rule)
    instance = lookup.source_for(found, source, index)
    request = _Request(instance, decide, time_limit, to_integer(seed, "the seed"), cross_check)
    if cross_check:
        steps.require_second_opinion(found.source, found.target)
    with clock.limit(time_limit):
        seconds = clock.remaining()
    is_in_a_file = isinstance(rule, str) and lookup.files_of(rule)
    if is_in_a_file and seconds < _LONGEST_SUPERVISED and host.HAS_THREADS:
        nothing = _result(BoundRule(found, instance, request.seed), Findings(), [], finished=False)
        with suppress(supervision.CannotTravel):
            return supervision.supervised(str(rule), _check, request, seconds, nothing)
    return _check(found, request)


@dataclass(frozen=True)
class _Request:
    source: Problem[Any]
    decide: bool
    time_limit: float | None
    seed: int
    cross_check: bool


def _check(
    rule: AnyRule, request: _Request, tell: Callable[[CheckResult], None] | None = None
) -> CheckResult:
    bound, found, notes = BoundRule(rule, request.source, request.seed), Findings(), list[str]()
    result = partial(_result, bound, found, notes)

    def on_news() -> None:
        if tell:
            preemption.undisturbed(lambda: tell(result(finished=False)))

    def run() -> None:
        bound.require_precondition()
        notes.extend(bound.call("notes", read=lambda given: [*map(str, given)]))
        maps = ("forward", "backward")
        notes.extend(f"the rule has no {each} map" for each in maps if not defines(rule, each))
        target = steps.first_round(bound, found, request.decide, request.cross_check, on_news)
        # So that whatever `verify` finds shows here too, without slowing large checks down.
        if sum(target.size().values()) <= _LARGEST_SCRUTINISED:
            steps.second_round(bound, target, found, _SECONDS_FOR_A_MAP)
        parsimony.check(bound, target, found, _SECONDS_TO_COUNT, math.inf)

    try:
        with clock.limit(request.time_limit):
            preemption.cut_off(run)
    except Broken as failure:
        return result(failure)
    except clock.OutOfTime:
        return result(finished=False)
    except KeyboardInterrupt:
        raise Interrupted(result(finished=False)) from None
    return result()


def _result(
    bound: BoundRule,
    found: Findings,
    notes: list[str],
    failure: Broken | None = None,
    finished: bool = True,
) -> CheckResult:
    ours, theirs = found.source_answer, found.target_answer
    verdict: Literal["holds", "fails", "unknown"]
    if failure:
        verdict, reason = "fails", failure.reason
        if failure.certificate and failure.kind in ("forward", "backward", "crash"):
            reason += f"; it was given {failure.certificate}"
    elif "unknown" in (ours.answer, theirs.answer):
        verdict, reason = "unknown", "stopped before both sides were answered"
    elif found.in_doubt or ours.answer != theirs.answer:
        verdict, reason = "unknown", found.in_doubt or "the answers differ, but that is unconfirmed"
    elif found.cross_check == "undecided":
        verdict, reason = "unknown", "the answers agree, but the cross-check is undecided"
    elif not finished:
        verdict, reason = "unknown", "the answers agree, but stopped before the claims were checked"
    else:
        verdict, reason = "holds", None
        if theirs.reason:
            notes = [*notes, f"the target is {theirs.reason}"]
    unchecked = found.unchecked | claims_left_out(bound.rule)
    return CheckResult(
        rule=bound.rule.name,
        verdict=verdict,
        source=bound.source,
        target=found.target,
        source_answer=ours.answer,
        target_answer=theirs.answer,
        threshold=found.target.stated_threshold() if found.target else None,
        optimum=theirs.cost if theirs.cost == theirs.bound else None,
        best=theirs.cost,
        bound=theirs.bound,
        certificate=found.read_back,
        failure=failure.kind if failure else None,
        reason=reason,
        confirmed=tuple(found.confirmed),
        notes=tuple(notes),
        cross_check=found.cross_check,
        unchecked=tuple(f"{claim}: {why}" for claim, why in unchecked.items()),
        maximises=theirs.maximises,
        rests_on=found.rests_on(bound.source),
        solved_again=found.solved_again,
    )
