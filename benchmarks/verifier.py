"""The verifier at its default settings: `python -m benchmarks.verifier [right] [wrong]`."""

import statistics
import sys

import reductions
from reductions import rules
from tests.reductions import wrong

SEEDS = range(5)


def right_rules() -> bool:
    print("| Rule | Verdict | Yes | No | Unknown | Certificates | Seconds |\n" + "|---" * 7 + "|")
    verdicts = set()
    for rule in (*rules.PAPER, *rules.TEXTBOOK):
        report = reductions.verify(rule.name)
        counts = (f"{n:,}" for n in (report.yes, report.no, report.unknown, report.witnesses))
        cells = [f"`{rule.name}`", report.verdict, *counts, f"{report.seconds:.0f}"]
        print(f"| {' | '.join(cells)} |", flush=True)
        verdicts.add(report.verdict)
    return verdicts == {"passed"}


def wrong_rules() -> bool:
    reports = []
    for rule in wrong.RULES:
        runs = [reductions.verify(rule, seed=seed) for seed in SEEDS]
        cells = (f"{run.verdict} at {run.drawn:,} in {run.seconds:.1f} s" for run in runs)
        print(f"{rule.name:30}", *cells, sep=" | ", flush=True)
        reports += runs
    refuted = [report for report in reports if report.counterexample]
    seconds = [report.seconds for report in refuted]
    print(f"{len(refuted)} of {len(reports)} runs refuted their rule")
    print(
        f"seconds, with shrinking: median {statistics.median(seconds):.1f}, most {max(seconds):.1f}"
    )
    return len(refuted) == len(reports)


if __name__ == "__main__":
    parts = {"right": right_rules, "wrong": wrong_rules}
    outcomes = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(not all(outcomes))
