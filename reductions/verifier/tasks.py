"""The units of work that an executor runs, on this machine or another."""

import time
from dataclasses import dataclass, replace
from itertools import count

from reductions.verifier.messages import About, Batch, Candidate, Failure, Job, Outcome
from reductions.verifier.sandbox import Died, Sandbox, borrowed

_SHRINK_CHUNK = 16
_QUICK_HANG = 0.5


@dataclass(frozen=True)
class Tried:
    """A batch's outcomes, up to its first failure. It is not `whole` if time ran out."""

    batch: Batch
    outcomes: list[Outcome]
    whole: bool


def describe(job: Job) -> About:
    with borrowed(job.parcel) as sandbox:
        return sandbox.about()


def try_batch(job: Job, batch: Batch, deadline: float) -> Tried:
    """`deadline` is on the wall clock, as the task may wait first, or run on another machine."""
    outcomes: list[Outcome] = []
    if time.time() >= deadline:
        return Tried(batch, outcomes, whole=False)
    with borrowed(job.parcel) as sandbox:
        for candidate in sandbox.ask("draw", batch, job.seed):
            if time.time() >= deadline:
                return Tried(batch, outcomes, whole=False)
            if candidate.weight >= job.lighter_than:
                continue
            outcomes.append(_examine(sandbox, candidate, job))
            if outcomes[-1].failure:
                break
    return Tried(batch, outcomes, whole=True)


def try_typed(job: Job, typed: str) -> Outcome:
    with borrowed(job.parcel) as sandbox:
        return _examine(sandbox, sandbox.ask("candidate", typed), job)


def list_mutations(job: Job, batches: list[Batch]) -> list[str]:
    with borrowed(job.parcel) as sandbox:
        candidates = [each for batch in batches for each in sandbox.ask("draw", batch, job.seed)]
        return list(sandbox.ask("mutations", candidates))


def shrink(job: Job, failed: Outcome, seconds: float) -> tuple[Outcome, bool]:
    """A simpler failure, and whether no step to a simpler one was left."""
    deadline, passed, best = time.monotonic() + seconds, set(), failed
    hangs = failed.failure is not None and failed.failure.kind == "hang"
    # Waiting out each hang would leave time for one step. The last is confirmed at full length.
    quick = replace(job, hang_after=_QUICK_HANG) if hangs else job
    with borrowed(job.parcel) as sandbox:

        def simpler_failure(first: int) -> tuple[int, Outcome] | None:
            for start in count(first, _SHRINK_CHUNK):
                chunk = sandbox.ask("smaller", best.candidate, start, _SHRINK_CHUNK)
                for position, candidate in enumerate(chunk, start):
                    if time.monotonic() >= deadline:
                        return None
                    if candidate not in passed:
                        outcome = _examine_once(sandbox, candidate, quick)
                        if outcome.failure and (hangs or outcome.failure.kind != "hang"):
                            return position, outcome
                        passed.add(candidate)
                if len(chunk) < _SHRINK_CHUNK:
                    break
            return None

        # Go on from the step that worked: those before it have just failed on a similar instance.
        position = 0
        while found := simpler_failure(position) or (simpler_failure(0) if position else None):
            position, best = found
        finished = time.monotonic() < deadline
        if hangs and best is not failed:
            best = _examine_once(sandbox, best.candidate, job)
    return (best, finished) if best.failure else (failed, False)


def _examine(sandbox: Sandbox, candidate: Candidate, job: Job) -> Outcome:
    outcome = _examine_once(sandbox, candidate, job)
    # A busy machine can stall anything once.
    if outcome.failure and outcome.failure.kind == "hang":
        return _examine_once(sandbox, candidate, job)
    return outcome


def _examine_once(sandbox: Sandbox, candidate: Candidate, job: Job) -> Outcome:
    try:
        outcome: Outcome = sandbox.attempt("examine", candidate, job, seconds=job.hang_after)
    except Died as death:
        if death.method is None:
            return Outcome(candidate, "unknown")
        if not death.hung:
            return Outcome(candidate, "failed", Failure("crash", f"{death.method} {death}"))
        reason = f"{death.method} was still running after {job.hang_after:g} s{death.place}"
        return Outcome(candidate, "failed", Failure("hang", reason))
    return outcome
