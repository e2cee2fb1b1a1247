"""Everything that the verifier asks of a rule on one instance."""

import re
from dataclasses import replace
from typing import Any

from flowrobust import clock
from flowrobust.errors import LimitError
from flowrobust.exact import show
from reductions.problems import Problem
from reductions.reduction import AnyRule, defines
from reductions.trial import Broken, Trial
from reductions.verifier.messages import Candidate, Failure, Job, Outcome

DIGITS = "digits in a number"

_SHARE_OF_TIME_FOR_A_MAP = 0.1


def examine(rule: AnyRule, source: Problem[Any], candidate: Candidate, job: Job) -> Outcome:
    trial, outcome = Trial(rule, source, job.seed), Outcome(candidate, "unknown")
    try:
        with clock.limit(job.time_limit):
            if not trial.applies():
                return replace(outcome, status="skipped")
            target = trial.run(decide=not defines(rule, "optimum"))
            trial.scrutinise(target, job.time_limit * _SHARE_OF_TIME_FOR_A_MAP)
            if "unknown" not in (trial.source_answer.answer, trial.target_answer.answer):
                outcome = _decided(trial, target, candidate)
    except Broken as broken:
        failure = Failure(broken.kind, broken.reason, broken.certificate)
        return Outcome(candidate, "failed", failure)
    except (clock.OutOfTime, LimitError):
        pass
    return outcome


def _decided(trial: Trial, target: Problem[Any], candidate: Candidate) -> Outcome:
    sizes = dict(target.size())
    if digits := _digits(target):
        sizes[DIGITS] = digits
    return Outcome(
        candidate,
        trial.source_answer.answer,
        confirmed=tuple(
            re.sub(r"^(the cost identity) .*", r"\1", each) for each in trial.confirmed
        ),
        witnesses=trial.witnesses,
        every_witness=trial.every_witness,
        source_size=sum(trial.source.size().values()),
        source_digits=_digits(trial.source),
        target_sizes=sizes,
    )


def _digits(instance: Problem[Any]) -> int:
    largest = instance.largest_number()
    return len(show(largest)) if largest else 0
