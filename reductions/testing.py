"""A reduction as one line of a test suite."""

from reductions.loading.lookup import RuleLike
from reductions.verifier.report import Report
from reductions.verifier.verifying import verify

__all__ = ["assert_reduction"]


def assert_reduction(
    rule: RuleLike, *, instances: int = 1500, seed: int = 0, jobs: int | None = None
) -> Report:
    """Fail with the verifier's report unless the rule passes; an inconclusive run fails too.

    The effort is a number of instances, not a time, so every machine tries the same ones.
    """
    __tracebackhide__ = True
    report = verify(rule, instances=instances, seed=seed, jobs=jobs)
    if report.verdict != "passed":
        raise AssertionError(str(report))
    return report
