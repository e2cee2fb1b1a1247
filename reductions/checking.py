"""Build a rule's target for one instance, or check the rule on it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from flowrobust import clock, preemption
from flowrobust.errors import InputError, Interrupted
from flowrobust.exact import Number, show, to_integer
from flowrobust.prose import ShownAsText, columns
from flowrobust.result import CrossCheck
from reductions import lookup, supervision
from reductions.composition import claims_left_out
from reductions.lookup import RuleLike, SourceLike
from reductions.problems import Problem, RobustFlow
from reductions.problems.base import YesNo
from reductions.reduction import AnyRule, defines
from reductions.trial import Broken, FailureKind, Trial

FORMAT = "reductions-check/1"
_LARGEST_SCRUTINISED = 2_500
_SECONDS_FOR_A_MAP = 0.4
_LONGEST_SUPERVISED = 1e6


@dataclass(frozen=True, kw_only=True)
class CheckResult(ShownAsText):
    """What `check` found.

    Attributes
    ----------
    verdict
        `holds` needs both answers, equal, and every map and claim that was tried to be right.
    optimum
        The target's optimum if it is proved. `best` and `bound` enclose it in any case.
    certificate
        The source's certificate, mapped back from the target's.
    failure, reason
        The kind of failure, and the failure or the lack of an answer in words.
    confirmed
        The maps and claims that were checked and hold.
    unchecked
        The claims that the rule makes and that could not be checked, each with the reason.
    """

    rule: str
    verdict: Literal["holds", "fails", "unknown"]
    source: Problem[Any]
    target: Problem[Any] | None
    source_answer: YesNo
    target_answer: YesNo
    threshold: Number | None
    optimum: Number | None
    best: Number | None
    bound: Number | None
    certificate: Any
    failure: FailureKind | None
    reason: str | None
    confirmed: tuple[str, ...]
    notes: tuple[str, ...]
    cross_check: CrossCheck | None = None
    unchecked: tuple[str, ...] = ()

    def __str__(self) -> str:
        rows = [("source", self.source.summary()), *(("note", note) for note in self.notes)]
        if self.target:
            rows.append(("target", self.target.summary()))
        if self.threshold is not None:
            rows += [("threshold", show(self.threshold)), ("optimum", self._optimum())]
        rows.append(("answers", f"source {self.source_answer}, target {self.target_answer}"))
        if self.certificate is not None:
            rows.append(("read back", self.source.show_certificate(self.certificate)))
        if self.cross_check:
            rows.append(("cross-check", self.cross_check))
        if self.confirmed:
            rows.append(("confirmed", "; ".join(self.confirmed)))
        rows += [("unchecked", claim) for claim in self.unchecked]
        rows.append(("verdict", f"{self.verdict}: {self.reason}" if self.reason else self.verdict))
        return "\n".join([self.rule, *columns(rows)])

    def _optimum(self) -> str:
        if self.optimum is not None and self.threshold is not None:
            over = self.optimum - self.threshold
            relation = f"{show(over)} above" if over > 0 else "within"
            return f"{show(self.optimum)}, proved: {relation} the threshold"
        if self.best is not None and self.bound is not None:
            return f"between {show(self.bound)} and {show(self.best)}"
        return "none" if self.target_answer == "no" else "not known"


def to_data(result: CheckResult) -> dict[str, Any]:
    data = {"format": FORMAT, **vars(result)}
    data["source"] = dict(result.source.size())
    data["target"] = result.target and dict(result.target.size())
    if result.certificate is not None:
        data["certificate"] = result.source.certificate_data(result.certificate)
    if names := getattr(result.source, "names", ()):
        data["names"] = dict(enumerate(names, start=1))
    return data


def build(rule: RuleLike, source: SourceLike = None, *, index: int | None = None) -> Problem[Any]:
    """The target instance that a rule makes of `source`. The arguments are those of `check`.

    Examples
    --------
    >>> build("3sat-to-mcf-val", "(x1 | x2 | x3)").threshold
    12
    """
    found = lookup.rule(rule)
    return built_trial(found, lookup.source_for(found, source, index), seed=0)[1]


def built_trial(rule: AnyRule, source: Problem[Any], seed: int) -> tuple[Trial, Problem[Any]]:
    trial = Trial(rule, source, to_integer(seed, "the seed"))
    try:
        _require_precondition(trial)
        return trial, trial.build()
    except Broken as failure:
        raise InputError(f"{trial.rule.name}: {failure.reason}") from None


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
        Have HiGHS solve a robust flow target again. The rule `holds` only if it agrees.

    Examples
    --------
    >>> result = check("3sat-to-mf-struct", "(x1 | ~x2 | x3) & (~x1 | ~x2 | ~x3)")
    >>> result.verdict, result.optimum
    ('holds', 13)
    """
    found = lookup.rule(rule)
    instance = lookup.source_for(found, source, index)
    request = _Request(instance, decide, time_limit, to_integer(seed, "the seed"), cross_check)
    if cross_check and not issubclass(found.target, RobustFlow):
        raise InputError(f"only a robust flow can be cross-checked, and not {found.target.title}")
    with clock.limit(time_limit):
        seconds = clock.remaining()
    if isinstance(rule, str) and lookup.files_of(rule) and seconds < _LONGEST_SUPERVISED:
        nothing = _result(Trial(found, instance, request.seed), [], finished=False)
        with suppress(supervision.CannotTravel):
            return supervision.supervised(rule, _check, request, seconds, nothing)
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
    trial, notes = Trial(rule, request.source, request.seed), list[str]()

    if tell:
        trial.on_news = lambda: preemption.undisturbed(
            lambda: tell(_result(trial, notes, finished=False))
        )

    def run() -> None:
        _require_precondition(trial)
        notes.extend(trial.call("notes", read=lambda given: [*map(str, given)]))
        maps = ("forward", "backward")
        notes.extend(f"the rule has no {each} map" for each in maps if not defines(rule, each))
        target = trial.run(request.decide, request.cross_check)
        # So that whatever `verify` finds shows here too, without slowing large checks down.
        if sum(target.size().values()) <= _LARGEST_SCRUTINISED:
            trial.scrutinise(target, _SECONDS_FOR_A_MAP)

    try:
        with clock.limit(request.time_limit):
            preemption.cut_off(run)
    except Broken as failure:
        return _result(trial, notes, failure)
    except clock.OutOfTime:
        return _result(trial, notes, finished=False)
    except KeyboardInterrupt:
        raise Interrupted(_result(trial, notes, finished=False)) from None
    return _result(trial, notes)


def _require_precondition(trial: Trial) -> None:
    if not trial.applies():
        raise InputError(f"this instance is outside the precondition of {trial.rule.name}")


def _result(
    trial: Trial, notes: list[str], failure: Broken | None = None, finished: bool = True
) -> CheckResult:
    ours, theirs = trial.source_answer, trial.target_answer
    verdict: Literal["holds", "fails", "unknown"]
    if failure:
        verdict, reason = "fails", failure.reason
        if failure.certificate and failure.kind in ("forward", "backward", "crash"):
            reason += f"; it was given {failure.certificate}"
    elif "unknown" in (ours.answer, theirs.answer):
        verdict, reason = "unknown", "stopped before both sides were answered"
    elif trial.cross_check == "undecided":
        verdict, reason = "unknown", "the answers agree, but the cross-check is undecided"
    elif not finished:
        verdict, reason = "unknown", "the answers agree, but stopped before the claims were checked"
    else:
        verdict, reason = "holds", None
        if theirs.reason:
            notes = [*notes, f"the target is {theirs.reason}"]
    unchecked = trial.unchecked | claims_left_out(trial.rule)
    return CheckResult(
        rule=trial.rule.name,
        verdict=verdict,
        source=trial.source,
        target=trial.target,
        source_answer=ours.answer,
        target_answer=theirs.answer,
        threshold=getattr(trial.target, "threshold", None),
        optimum=theirs.cost if theirs.cost == theirs.bound else None,
        best=theirs.cost,
        bound=theirs.bound,
        certificate=trial.read_back,
        failure=failure.kind if failure else None,
        reason=reason,
        confirmed=tuple(trial.confirmed),
        notes=tuple(notes),
        cross_check=trial.cross_check,
        unchecked=tuple(f"{claim}: {why}" for claim, why in unchecked.items()),
    )
