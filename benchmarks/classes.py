"""The classes at the verifier's defaults: `python -m benchmarks.classes [members] [wrong]`."""

import sys

import reductions
from tests.reductions import class_rules

SEEDS = range(5)


def members() -> bool:
    print("| Class | Source | Yes | No | Largest |\n" + "|---" * 5 + "|")
    enough = []
    for kind, *classes in class_rules.CLASSES:
        report = reductions.verify(class_rules.identity(kind, *classes))
        counts = (f"{n:,}" for n in (report.yes, report.no, report.largest_source))
        print(f"| {' | '.join([', '.join(report.assumes), kind.title, *counts])} |", flush=True)
        enough.append(report.yes + report.no >= 500 and report.verdict == "passed")
    return all(enough)


def wrong() -> bool:
    reports = []
    for declared in class_rules.WRONG:
        for rule in (declared, class_rules.with_a_plain_precondition(declared)):
            runs = [reductions.verify(rule, seed=seed) for seed in SEEDS]
            cells = (f"{run.verdict} at {run.drawn:,} in {run.seconds:.1f} s" for run in runs)
            print(f"{rule.name:47}", *cells, sep=" | ", flush=True)
            reports += runs
    seconds = [report.seconds for report in reports if report.counterexample]
    print(f"{len(seconds)} of {len(reports)} runs refuted their rule")
    return len(seconds) == len(reports)


if __name__ == "__main__":
    parts = {"members": members, "wrong": wrong}
    outcomes = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(not all(outcomes))
