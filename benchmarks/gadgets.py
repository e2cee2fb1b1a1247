"""`python -m benchmarks.gadgets prove|lean|find|behaviours|mutants|wider [COUNT [SEED]]`"""

import subprocess
import sys
import time
from collections import Counter
from collections.abc import Sequence
from itertools import compress, product
from random import Random

from reductions import gadgets
from reductions.gadgets.lean import checking
from tests.reductions import mutated_gadgets, wider_gadgets

OR = "001,010,011,100,101,110,111"
WANTED = [
    ("or of three", OR, "coloring"),
    ("not all equal", OR[:-4], "coloring"),
    ("one in three", "001,010,100", "coloring"),
    ("or of three", OR, "1in3-sat"),
    ("or of three", OR, "max-2sat"),
]


def prove() -> None:
    """As a command, start-up included."""
    for rule in mutated_gadgets.SHIPPED:
        start = time.perf_counter()
        words = [sys.executable, "-m", "reductions", "prove", rule.name]
        said = subprocess.run(words, capture_output=True, text=True, check=False).stdout
        print(f"{said.splitlines()[0]} in {time.perf_counter() - start:.1f} s", flush=True)


def lean() -> None:
    for rule in mutated_gadgets.SHIPPED:
        text, start = gadgets.prove(rule).lean(), time.perf_counter()
        said, seconds = checking.check(text), time.perf_counter() - start
        print(
            f"{rule.name}: {len(text.splitlines())} lines, {seconds:.0f} s. {said.text}", flush=True
        )


def find() -> None:
    for name, rows, target in WANTED:
        start = time.perf_counter()
        found = gadgets.find(rows, target)
        seconds = time.perf_counter() - start
        print(f"| {name} | `{target}` | {found.status}: {found.reason} | {seconds:.2f} |")


def behaviours() -> None:
    every, seen, times = [*product((0, 1), repeat=3)], Counter[object](), []
    for kept in product((0, 1), repeat=8):
        start = time.perf_counter()
        found = gadgets.find([*compress(every, kept)], "coloring", ports=3)
        times.append(time.perf_counter() - start)
        seen[found.status, found.helpers] += 1
    print(sorted(seen.items(), key=str))
    print(f"median {sorted(times)[128]:.2f} s, longest {max(times):.2f} s")


def judge_changed(bases: Sequence, count: str, seed: str, instances: int = 0) -> list:
    """Prints the verdicts on changed copies of `bases`, and gives the rules that were proved."""
    seen, proved = Counter[str](), []
    for number in range(int(count)):
        rule = mutated_gadgets.mutant(rng := Random(f"{seed} {number}"), bases)
        seen[verdict := mutated_gadgets.judged(rule, rng, instances=instances, seconds=2)] += 1
        proved += [rule] * verdict.startswith("proved")
        if number % 100 == 99:
            print(dict(seen), flush=True)
    return proved


def mutants(count: str = "300", seed: str = "0") -> None:
    judge_changed(mutated_gadgets.BASES, count, seed, instances=200)


def wider(count: str = "1000", seed: str = "0") -> None:
    """Changed rules with counted colours, pins, needs or weights. Lean reads 20 of the proved."""
    proved = judge_changed(wider_gadgets.BASES, count, seed)
    for rule in Random(seed).sample(proved, min(20, len(proved))):
        said = checking.check(gadgets.prove(rule).lean())
        print(f"{rule.source.title} to {rule.target.title}: {said.text}", flush=True)


if __name__ == "__main__":
    jobs = (prove, lean, find, behaviours, mutants, wider)
    {job.__name__: job for job in jobs}[sys.argv[1]](*sys.argv[2:])
