"""Everything that the verifier asks of a rule on one instance."""

import time
from dataclasses import replace
from typing import Any

from flowrobust import clock, preemption
from flowrobust.errors import LimitError
from flowrobust.exact import show
from reductions import activity
from reductions.composition import claims_left_out
from reductions.problems import Problem
from reductions.reduction import AnyRule, defines
from reductions.trial import COST_IDENTITY, Broken, OutOfMemory, Trial
from reductions.verifier.messages import Candidate, Failure, Job, Outcome

DIGITS = "digits in a number"

_SHARE_OF_TIME_FOR_A_MAP = 0.1


def examine(rule: AnyRule, source: Problem[Any], candidate: Candidate, job: Job) -> Outcome:
    trial = Trial(rule, source, job.seed)
    try:
        with clock.limit(job.time_limit), activity.doing(until=time.monotonic() + job.time_limit):
            target = preemption.cut_off(lambda: _tried(trial, job))
    except Broken as broken:
        failure = Failure(broken.kind, broken.reason, broken.certificate)
        return Outcome(candidate, "failed", failure)
    except OutOfMemory as error:
        return Outcome(candidate, "unknown", cut_short=error.cause)
    except (clock.OutOfTime, LimitError, MemoryError):
        is_in_build = trial.stopped_in == "build" and trial.target is None
        how = "build was still solving at the time limit" if is_in_build else None
        return Outcome(candidate, "unknown", cut_short=how)
    if target is None:
        return Outcome(candidate, "skipped")
    if "unknown" in (trial.source_answer.answer, trial.target_answer.answer):
        return Outcome(candidate, "unknown")
    outcome = _decided(trial, target, candidate)
    if outcome.status not in job.unlabelled:
        return outcome
    return replace(outcome, unlabelled=repr(source.unlabelled()))


def _tried(trial: Trial, job: Job) -> Problem[Any] | None:
    if not trial.applies():
        return None
    target = trial.run(decide=not defines(trial.rule, "optimum"))
    trial.scrutinise(target, job.time_limit * _SHARE_OF_TIME_FOR_A_MAP)
    return target


def _decided(trial: Trial, target: Problem[Any], candidate: Candidate) -> Outcome:
    sizes = dict(target.size())
    if digits := _digits(target):
        sizes[DIGITS] = digits
    return Outcome(
        candidate,
        trial.source_answer.answer,
        confirmed=tuple(
            COST_IDENTITY if each.startswith(f"{COST_IDENTITY} (") else each
            for each in trial.confirmed
        ),
        witnesses=trial.witnesses,
        every_witness=trial.every_witness,
        source_size=sum(trial.source.size().values()),
        source_digits=_digits(trial.source),
        target_sizes=sizes,
        unchecked=trial.unchecked | claims_left_out(trial.rule),
    )


def _digits(instance: Problem[Any]) -> int:
    largest = instance.largest_number()
    return len(show(largest)) if largest else 0
