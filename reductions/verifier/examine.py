"""Everything that the verifier asks of a rule on one instance."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from random import Random
from typing import Any, Literal

from flowrobust import clock
from flowrobust.errors import LimitError, SolverError
from flowrobust.exact import show
from reductions.problems import Problem
from reductions.reduction import AnyRule, defines
from reductions.trial import Broken, Trial
from reductions.verifier.messages import Candidate, Failure, Job, Outcome

DIGITS = "digits in a number"

_SHARE_OF_TIME_FOR_A_MAP = 0.1
_SMALL_TARGET = 40
_TIMES_MORE_ON_A_SMALL_TARGET = 8


def examine(rule: AnyRule, source: Problem[Any], candidate: Candidate, job: Job) -> Outcome:
    trial, outcome = Trial(rule, source, job.seed), Outcome(candidate, "unknown")
    try:
        with clock.limit(job.time_limit):
            if not trial.applies():
                return replace(outcome, status="skipped")
            target = trial.run(decide=not defines(rule, "optimum"))
            if trial.build() != target:
                raise Broken("nondeterministic", "two calls of build gave different targets")
            if "unknown" in (trial.source_answer.answer, trial.target_answer.answer):
                return outcome
            outcome = _decided(trial, target, candidate)
            if outcome.status == "yes":
                outcome = _with_witnesses(outcome, trial, target, job)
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
        source_size=sum(trial.source.size().values()),
        source_digits=_digits(trial.source),
        target_sizes=sizes,
    )


def _digits(instance: Problem[Any]) -> int:
    largest = instance.largest_number()
    return len(show(largest)) if largest else 0


def _with_witnesses(outcome: Outcome, trial: Trial, target: Problem[Any], job: Job) -> Outcome:
    rng = Random(f"{job.seed} {outcome.candidate.typed}")
    times = _TIMES_MORE_ON_A_SMALL_TARGET if sum(target.size().values()) <= _SMALL_TARGET else 1
    starts: dict[Literal["forward", "backward"], Problem[Any]] = {
        "forward": trial.source,
        "backward": target,
    }
    total, exhausted = 0, []
    for method, start in starts.items():
        if not defines(trial.rule, method):
            continue
        exhausted.append(False)
        with suppress(clock.OutOfTime), clock.limit(job.time_limit * _SHARE_OF_TIME_FOR_A_MAP):
            certificates = iter(start.certificates(rng))
            for certificate in islice(certificates, times * start.certificates_tried):
                if flaw := start.flaw(certificate):
                    raise SolverError(f"{start.title} listed a wrong certificate: {flaw}")
                trial.carry(method, certificate, target)
                total += 1
                clock.check()
            exhausted[-1] = next(certificates, None) is None
    return replace(outcome, witnesses=total, every_witness=bool(exhausted) and all(exhausted))
