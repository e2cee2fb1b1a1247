"""The reference values of the Dutch instance: `python -m benchmarks.dutch [SECONDS] [FILTER]`."""

import sys
import time

from tests import dutch

if __name__ == "__main__":
    seconds = float(sys.argv[1]) if sys.argv[1:] else 120
    wrong = 0
    for row in dutch.ROWS:
        if all(word in dutch.name(row).split() for word in sys.argv[2:]):
            start = time.monotonic()
            result = dutch.solve(row, seconds)
            agrees = dutch.agrees(row, result)
            wrong += not agrees
            found = f"{result.status:8} {result.optimised} (bound {result.bound})"
            reference = (
                f"reference {row['at_least']}..{row['at_most']}{'' if agrees else ' MISSED'}"
            )
            print(
                f"{dutch.name(row):30} {time.monotonic() - start:6.1f} s  {found:34} {reference}",
                flush=True,
            )
    sys.exit(wrong > 0)
