"""Us and the baselines side by side, as Markdown: `python -m benchmarks.speed --help`."""

import argparse
import math
import sys

from benchmarks.cases import GROUPS, Measurement, Missing, Settings, Target
from benchmarks.runs import Run

TITLES = "Work", "Seconds", "MB", "Baselines, in seconds", "Ratio", "Target"
MOST_SLOWDOWN = 1.2


def figure(number: float) -> str:
    """Two significant digits, or the whole number."""
    return f"{number:,.{max(0, 1 - math.floor(math.log10(number)))}f}"


def outcome(run: Run) -> str:
    if run.finished:
        return figure(run.seconds)
    known = "no solution" if run.best is None else f"best {run.best:,}, bound {run.bound:,}"
    return f"over {figure(run.seconds)} ({known})"


def speedup(row: Measurement) -> tuple[float, bool]:
    """Over the best rival, and whether that finished. If none did, the true ratio is higher."""
    best = min(row.rivals, key=lambda run: (not run.finished, run.seconds))
    return best.seconds / row.ours.seconds, best.finished


def ratios(row: Measurement) -> list[str]:
    shown = []
    if row.rivals and row.ours.finished:
        ratio, is_exact = speedup(row)
        shown.append(f"{'' if is_exact else 'over '}{figure(ratio)} times faster")
    if other := row.yardstick:
        shown.append(f"{figure(row.ours.seconds / other.seconds)} times {other.who}'s time")
    return shown


def verdict(row: Measurement) -> str:
    ours, target = row.ours, row.target
    if target == Target() and not row.rivals:
        return ""
    is_close = target.gap and ours.best and ours.best - ours.bound <= target.gap * ours.best
    ratio, is_exact = speedup(row) if row.rivals else (math.inf, False)
    too_slow = ratio < max(target.speedup or 0, 1 / MOST_SLOWDOWN)
    misses = {
        "answer": not (ours.finished or is_close),
        "time": ours.finished and ours.seconds > (target.seconds or math.inf),
        "memory": ours.megabytes > (target.megabytes or math.inf),
        "speed-up": is_exact and (too_slow or not ours.finished),
        "slow-down": target.slowdown and ours.seconds > target.slowdown * row.yardstick.seconds,
    }
    if any(misses.values()):
        return f"missed: {', '.join(name for name in misses if misses[name])}"
    return "open: the baselines need longer" if target.speedup and too_slow else "met"


def main() -> int:
    names = [group.__name__ for group in GROUPS]
    parser = argparse.ArgumentParser(
        description="Exits with 1 if two answers contradict each other."
    )
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(names)}")
    parser.add_argument("--quick", action="store_true", help="fewer cases and short limits")
    parser.add_argument("--limit", type=float, help="seconds for each baseline: 60, or 2 if quick")
    given = parser.parse_args()
    if unknown := set(given.groups) - set(names):
        parser.error(f"unknown group {min(unknown)}")
    settings, agreed = Settings(given.quick, given.limit or (2 if given.quick else 60)), True
    print(f"| {' | '.join(TITLES)} |\n" + "|---" * len(TITLES) + "|")
    for group in (each for each in GROUPS if each.__name__ in (given.groups or names)):
        try:
            for row in group(settings):
                others = [*row.rivals, *filter(None, [row.yardstick])]
                wrong = [run.who for run in others if run.contradicts(row.ours)]
                agreed &= not wrong
                cells = (
                    row.name,
                    outcome(row.ours),
                    figure(row.ours.megabytes),
                    "; ".join(f"{r.who} {outcome(r)}, {figure(r.megabytes)} MB" for r in others),
                    "; ".join(ratios(row)),
                    f"DISAGREES with {', '.join(wrong)}" if wrong else verdict(row),
                )
                print(f"| {' | '.join(cells)} |", flush=True)
        except Missing as reason:
            print(f"the rest of {group.__name__} is skipped: it {reason}", file=sys.stderr)
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
