"""The public calls that search for a counterexample."""

import math
import platform
import sys
import time
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from itertools import islice

import flowrobust
from flowrobust.base import clock, host
from flowrobust.base.errors import InputError, Interrupted, warn
from reductions import rules
from reductions.loading.lookup import RuleLike
from reductions.reduction import links_of
from reductions.verifier import campaign, evidence, growth, stream, tasks
from reductions.verifier.executors import Workers
from reductions.verifier.messages import About, Job, Outcome
from reductions.verifier.report import Counterexample, Minimality, Ordinary, Report
from reductions.verifier.settings import Settings
from reductions.verifier.tally import ENOUGH, Tally

_SECONDS_FOR_GROWTH = 3.0
_MOST_SECONDS_FOR_GROWTH = 30.0
_CORNERS_NAMED = 4
_LIBRARIES = {name: name for name in ("hypothesis", "networkx", "ortools")} | {
    "python-sat": "pysat"
}


def verify(
    rule: RuleLike,
    *,
    budget: float | None = None,
    instances: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cross_check: bool = False,
) -> Report:
    """Search for an instance on which a rule is wrong, and shrink it.

    Parameters
    ----------
    rule
        A rule's name, `path/to/file.py:ClassName`, or a `Reduction` class or object.
    budget, instances
        Stop after this many seconds, or this many instances. With neither, 15 s or 20,000,
        and a pass then needs 25 instances of each answer that differ in more than labels and k.
    seed
        Fixes which instances are tried, and their order.
    time_limit
        Seconds for one instance, after which it counts as unknown; 2 by default.
    jobs, scheduler
        How many processes to use, and the address of a Dask scheduler to run them on.
    cross_check
        As in `check`, on every instance. One on which that is undecided counts as unknown.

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
    settings = Settings(budget, instances, seed, time_limit, jobs, scheduler, cross_check)
    return verify_with(rule, settings)


def verify_with(rule: RuleLike, settings: Settings) -> Report:
    is_strict = settings.has_default_effort or bool(settings.instances_if_thin)
    return _Run(rule, settings, is_strict).report()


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
    settings = Settings(None, report.drawn, report.seed, report.time_limit, jobs, scheduler)
    is_strict = report.verdict == "refuted" or (report.thin and report.verdict == "inconclusive")
    return _Run(rule, settings, is_strict, report.counterexample).report()


@dataclass
class _Run:
    """With `is_strict`, thin evidence is no pass. `earlier` is a counterexample to try first."""

    rule: RuleLike
    settings: Settings
    is_strict: bool
    earlier: Counterexample | None = None
    about: About | None = None
    tally: Tally = field(default_factory=Tally)
    found: Counterexample | None = None
    ordinary: Ordinary | None = None
    measured: growth.Measured | None = None

    def __post_init__(self) -> None:
        self.effort, self.job = self.settings.effort(), self.settings.job(self.rule)

    def report(self) -> Report:
        try:
            with self.settings.workers(self.job.pickled) as workers:
                self._search(workers)
        except KeyboardInterrupt:
            raise Interrupted(self._report(interrupted=True)) from None
        return self._report(interrupted=False)

    def _search(self, workers: Workers) -> None:
        job = self.job
        # Every job loads the rule now, side by side.
        about, *_ = workers.in_order(tasks.describe, [(job,)] * workers.width)
        self.about, self.tally = about, (tally := Tally(about.fields))

        def show_progress(tally: Tally) -> bool:
            counts = ", ".join(f"{tally.statuses[status]:,} {status}" for status in ("yes", "no"))
            clock.report(f"{about.name}: {counts}", self.effort.share_spent(tally))
            return True

        if self.earlier:
            again = workers.call(tasks.try_typed, job, self.earlier.instance)
            self.found = counterexample(again, self.earlier.minimality)
            self.effort = self.effort if self.found else Settings().effort()
        job = (measured := self._measure_growth(workers, about)).job
        # Where random instances are slow to come, the smallest must not wait for them.
        batches = stream.batches(
            small_first=0 if measured.most_parts else campaign.SMALLEST_BATCHES
        )
        counting = replace(
            job, unlabelled=("yes", "no"), traces_lines=True, spares_certificates=True
        )
        campaign.search(workers, counting, batches, self.effort, tally, show_progress)
        self._examine_suspects(workers, job)
        failed = tally.failed
        if failed and not self.found:
            clock.report(f"{about.name}: shrinking a counterexample")
            failed, minimality = campaign.minimised(workers, job, tally, failed)
            self.found = counterexample(failed, minimality)
        if self.found and self.found.degenerate:
            clock.report(f"{about.name}: looking for an ordinary counterexample")
            second, failure = campaign.ordinary_failure(workers, job, tally.failed)
            corners = (
                why for why, _ in second.corners.most_common() if why != self.found.degenerate
            )
            self.ordinary = Ordinary(
                counterexample=failure and counterexample(*failure),
                has_reach=bool(failed and evidence.has_reach(second, failed)),
                left_out=tuple(islice(corners, _CORNERS_NAMED)),
                **{answer: second.statuses[answer] for answer in ("yes", "no")},
            )

    def _measure_growth(self, workers: Workers, about: About) -> growth.Measured:
        """First, as it shows what `build` can afford. A set budget gives it half of its time."""
        clock.report(f"{about.name}: measuring how build grows")
        start, seconds = time.monotonic(), _MOST_SECONDS_FOR_GROWTH * self.job.patience
        if self.settings.budget is not None:
            seconds = min(seconds, self.effort.seconds_left(self.tally) / 2)
        self.measured = growth.measure(workers, self.job, about, seconds)
        if self.settings.budget is None:
            late = max(0, time.monotonic() - start - _SECONDS_FOR_GROWTH)
            self.effort = self.effort.longer_by(late)
        return self.measured

    def _examine_suspects(self, workers: Workers, job: Job) -> None:
        """A large source on which `build` failed, or did not end, while its growth was measured."""
        suspects = self.measured.suspects if self.measured and not self.tally.failed else []
        for family, size, _ in sorted(suspects, key=lambda each: not each.has_failed)[:1]:
            uncounted = replace(job, counted_from=math.inf, largest_number=math.inf)
            if not (outcome := workers.call(tasks.try_member, uncounted, family, size)):
                continue
            if outcome.failure and outcome.failure.kind == "hang":
                # On a source of this size, it may only be slow.
                self.tally.cut_short = f"{outcome.failure.reason} on a large source"
            elif outcome.failure:
                self.tally.failed = outcome

    def _report(self, interrupted: bool) -> Report:
        tally, about = self.tally, self.about or About(str(getattr(self.rule, "name", self.rule)))
        found = self.found
        if not found and tally.failed:
            found = counterexample(tally.failed, "partly shrunk")
        thin = None if found else evidence.thinness(tally)
        doubt = "the run was interrupted" if interrupted else evidence.lack_of_evidence(tally)
        if thin and self.is_strict and not doubt:
            doubt = f"of the instances decided, {thin}, and a pass needs {ENOUGH} of each"
            doubt += f"; {evidence.advice(tally)}"
        measured = self.measured or growth.Measured(self.job)
        concerns = [*measured.concerns, *([] if found else evidence.idle_fields(tally))]
        is_thin = bool(thin) or any(each.kind == "idle-field" for each in concerns)
        worth = "thin " * is_thin + "evidence, not proof" + f": {thin}" * bool(thin)
        worth += "; only the smallest instances were tried" * (tally.drawn == tally.small_drawn)
        is_grave = any(each.is_grave for each in concerns)
        said = (
            [] if is_grave and not interrupted else [doubt or f"no counterexample found; {worth}"]
        )
        unchecked = evidence.never_checked(tally, about.claims)
        unchecked += (f"that build is polynomial: {measured.unchecked}",) * bool(measured.unchecked)
        return Report(
            rule=about.name,
            spec=_spec(self.rule),
            source=about.source,
            target=about.target,
            verdict="refuted" if found else "inconclusive" if doubt or is_grave else "passed",
            reason=found.reason if found else "; ".join([*said, *map(str, concerns)]),
            counterexample=found,
            drawn=tally.drawn,
            exhaustive=evidence.range_tried(tally, about.small_range),
            witnesses=tally.witnesses,
            every_witness=tally.every_witness,
            confirmed=dict(tally.confirmed),
            largest_source=tally.largest_source,
            source_digits=tally.source_digits,
            growth=tally.growth(),
            seed=self.job.seed,
            time_limit=self.job.time_limit,
            seconds=round(time.monotonic() - self.effort.start, 2),
            versions=_versions(),
            thin=is_thin,
            unchecked=() if found else unchecked,
            passed_over=tally.passed_over,
            ordinary=self.ordinary,
            assumes=about.assumes,
            assumptions=about.assumptions,
            concerns=tuple(concerns),
            reach=evidence.reach(tally),
            unreached=() if found else evidence.lines_left_out(tally),
            **{status: tally.statuses[status] for status in ("yes", "no", "unknown", "skipped")},
        )


def counterexample(outcome: Outcome, minimality: Minimality) -> Counterexample | None:
    if outcome.failure is None:
        return None
    typed, _, degenerate = outcome.candidate
    return Counterexample(
        instance=typed, minimality=minimality, degenerate=degenerate, **vars(outcome.failure)
    )


def _spec(given: RuleLike) -> str | None:
    """How a command could load the rule."""
    if isinstance(given, str):
        return given
    if not isinstance(given, type) and (links := links_of(given)) != [given]:
        parts = [*map(_spec, links)]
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
    return ours | {name: version(name) for name, module in _LIBRARIES.items() if host.has(module)}
