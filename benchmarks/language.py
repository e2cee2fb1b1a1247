"""`verify` at its defaults on declared problems: `python -m benchmarks.language [RULE...]`."""

import sys
from pathlib import Path

import reductions
from reductions.loading import lookup

PROOFS = str(Path(__file__).parent.parent / "examples" / "declared" / "proofs.py")


def right_rules(names: list[str]) -> bool:
    print("| Rule | From | Verdict | Yes | No | Unknown | Seconds |\n" + "|---" * 7 + "|")
    verdicts = set()
    for name in names or [name for name in lookup.rules_in(PROOFS) if name.startswith("To")]:
        report = reductions.verify(f"{PROOFS}:{name}")
        counts = (f"{n:,}" for n in (report.yes, report.no, report.unknown))
        cells = [f"`{name}`", report.source, report.verdict, *counts, f"{report.seconds:.0f}"]
        print(f"| {' | '.join(cells)} |", flush=True)
        verdicts.add(report.verdict)
        if report.verdict != "passed":
            print(report, file=sys.stderr)
    return verdicts == {"passed"}


if __name__ == "__main__":
    sys.exit(not right_rules(sys.argv[1:]))
