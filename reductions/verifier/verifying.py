"""The public calls that search for a counterexample."""

import math
import numbers
import platform
import sys
import time
from importlib.metadata import version

import flowrobust
from flowrobust import clock
from flowrobust.errors import InputError, Interrupted, quote, warn
from flowrobust.exact import to_count, to_integer
from reductions import rules
from reductions.composition import Chain
from reductions.lookup import RuleLike
from reductions.verifier import campaign, parcel, stream, tasks
from reductions.verifier.campaign import Effort
from reductions.verifier.messages import About, Job, Outcome
from reductions.verifier.report import Counterexample, Minimality, Report
from reductions.verifier.tally import Tally
from reductions.verifier.workforce import hire

DEFAULT_SECONDS = 15.0
DEFAULT_INSTANCES = 20_000
DEFAULT_TIME_LIMIT = 2.0
_SECONDS_IF_THIN = 20.0
_SMALL_BATCHES_FIRST = 16
_LEAST_SECONDS_OF_A_HANG = 3.0
_LIBRARIES = ("hypothesis", "networkx", "ortools", "python-sat")


def verify(
    rule: RuleLike,
    *,
    budget: float | None = None,
    instances: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Report:
    """Search for an instance on which a rule is wrong, and shrink it.

    Parameters
    ----------
    rule
        A rule's name, `path/to/file.py:ClassName`, or a `Reduction` class or object.
    budget, instances
        Stop after this many seconds, or this many instances. With neither, 15 s or 20,000.
    seed
        Fixes which instances are tried, and their order.
    time_limit
        Seconds for one instance, after which it counts as unknown; 2 by default.
    jobs, scheduler
        How many processes to use, and the address of a Dask scheduler to run them on.

    Raises
    ------
    Interrupted
        On Ctrl-C, with the report so far in its `result`.

    Examples
    --------
    >>> report = verify("3sat-to-mcf-val-as-printed")
    >>> report.verdict, report.counterexample.kind
    ('refuted', 'yes-to-no')
    """
    effort = _effort(budget, instances)
    return _run(rule, make_job(rule, seed, time_limit), effort, jobs, scheduler)


def replay(
    report: Report,
    rule: RuleLike | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Report:
    """Try a stored report's instances again, on its rule as that is now, or on another `rule`.

    If the report's counterexample no longer fails, a run of the default length follows.
    """
    if rule is None and (rule := report.spec) is None:
        raise InputError(f"the report does not say where {report.rule} is defined; name the rule")
    now = _versions()
    if changed := [
        f"{name} {old}" for name, old in report.versions.items() if now.get(name) != old
    ]:
        warn(f"the report was made with {', '.join(changed)}, so the instances may differ")
    job = make_job(rule, report.seed, report.time_limit)
    return _run(rule, job, _effort(None, report.drawn), jobs, scheduler, report.counterexample)


def require_options(
    budget: float | None,
    instances: int | None,
    seed: int,
    time_limit: float | None,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    """Raise what `verify` would raise for these arguments, whatever the rule."""
    _effort(budget, instances)
    with hire(make_job("", seed, time_limit).parcel.key, jobs, scheduler):
        pass


def make_job(rule: RuleLike, seed: int, time_limit: float | None) -> Job:
    limit = _seconds(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, "the time limit")
    # The watchdog's timer has a finite range; a day is as good as no limit.
    limit = min(limit, 86_400.0)
    hang_after = limit + max(limit, _LEAST_SECONDS_OF_A_HANG)
    return Job(parcel.pack(rule), to_integer(seed, "the seed"), limit, hang_after)


def _seconds(value: float, what: str) -> float:
    if not (isinstance(value, numbers.Real) and value >= 0):
        raise InputError(f"{what} must be 0 seconds or more, not {quote(value)}")
    return float(value)


def _effort(budget: float | None, instances: int | None) -> Effort:
    if budget is None and instances is None:
        return Effort(DEFAULT_SECONDS, DEFAULT_INSTANCES, time.monotonic(), _SECONDS_IF_THIN)
    return Effort(
        math.inf if budget is None else _seconds(budget, "the budget"),
        math.inf if instances is None else to_count(instances, "the number of instances"),
        time.monotonic(),
    )


def _run(
    rule: RuleLike,
    job: Job,
    effort: Effort,
    jobs: int | None,
    scheduler: str | None,
    earlier: Counterexample | None = None,
) -> Report:
    about, tally, found = About(str(getattr(rule, "name", rule))), Tally(), None

    def show_progress(tally: Tally) -> bool:
        counts = ", ".join(f"{tally.statuses[status]:,} {status}" for status in ("yes", "no"))
        clock.report(f"{about.name}: {counts}", effort.share_spent(tally))
        return True

    def report(interrupted: bool = False) -> Report:
        known = found or (counterexample(tally.failed, "partly shrunk") if tally.failed else None)
        return _report(about, _spec(rule), job, tally, known, effort, interrupted)

    try:
        with hire(job.parcel.key, jobs, scheduler) as workforce:
            # Every job loads the rule now, side by side.
            about, *_ = workforce.in_order(tasks.describe, [(job,)] * workforce.width)
            if earlier:
                again = workforce.call(tasks.try_typed, job, earlier.instance)
                if not (found := counterexample(again, earlier.minimality)):
                    effort = _effort(None, None)
            batches = stream.batches(_SMALL_BATCHES_FIRST)
            campaign.search(workforce, job, batches, effort, tally, show_progress)
            if tally.failed and not found:
                clock.report(f"{about.name}: shrinking a counterexample")
                found = counterexample(*campaign.minimised(workforce, job, tally, tally.failed))
    except KeyboardInterrupt:
        raise Interrupted(report(interrupted=True)) from None
    return report()


def counterexample(outcome: Outcome, minimality: Minimality) -> Counterexample | None:
    if outcome.failure is None:
        return None
    return Counterexample(
        instance=outcome.candidate.typed, minimality=minimality, **vars(outcome.failure)
    )


def _report(
    about: About,
    spec: str | None,
    job: Job,
    tally: Tally,
    found: Counterexample | None,
    effort: Effort,
    interrupted: bool,
) -> Report:
    counts = {status: tally.statuses[status] for status in ("yes", "no", "unknown", "skipped")}
    doubt = "the run was interrupted" if interrupted else lack_of_evidence(tally)
    return Report(
        rule=about.name,
        spec=spec,
        source=about.source,
        target=about.target,
        verdict="refuted" if found else "inconclusive" if doubt else "passed",
        reason=found.reason if found else doubt or "no counterexample found; evidence, not proof",
        counterexample=found,
        drawn=tally.drawn,
        exhaustive=None if tally.covered is None else about.small_range.format(tally.covered),
        witnesses=tally.witnesses,
        every_witness=tally.every_witness,
        confirmed=dict(tally.confirmed),
        largest_source=tally.largest_source,
        source_digits=tally.source_digits,
        growth=tally.growth(),
        seed=job.seed,
        time_limit=job.time_limit,
        seconds=round(time.monotonic() - effort.start, 2),
        versions=_versions(),
        **counts,
    )


def lack_of_evidence(tally: Tally) -> str | None:
    counts = tally.statuses
    if not tally.drawn:
        return "no instance was tried"
    if not counts["yes"] and not counts["no"]:
        return (
            "every instance timed out" if counts["unknown"] else "the precondition let nothing in"
        )
    return next(
        (f"no {each}-instance was decided" for each in ("no", "yes") if not counts[each]), None
    )


def _spec(given: RuleLike) -> str | None:
    """How a command could load the rule."""
    if isinstance(given, str):
        return given
    if isinstance(given, Chain):
        parts = [_spec(part) for part in given.rules]
        return None if None in parts else "+".join(filter(None, parts))
    kind = given if isinstance(given, type) else type(given)
    if rules.BY_NAME.get(kind.name) is kind:
        return kind.name
    module = sys.modules.get(kind.__module__)
    path = getattr(module, "__file__", None)
    # Loading a script would run it again.
    importable = getattr(module, kind.__name__, None) is kind and kind.__module__ != "__main__"
    return f"{path}:{kind.__name__}" if path and importable else None


def _versions() -> dict[str, str]:
    ours = {"flowrobust": flowrobust.__version__, "python": platform.python_version()}
    return ours | {name: version(name) for name in _LIBRARIES}
