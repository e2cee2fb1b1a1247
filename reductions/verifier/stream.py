"""The instances that a run tries, and their order. Only the seed decides them, never the clock."""

from collections.abc import Iterator
from itertools import count, islice
from random import Random
from typing import Any

from reductions.problems import Problem
from reductions.sampling import near_the_boundary
from reductions.verifier.messages import Batch

SMALL_PER_BATCH = 40
_WALKS_PER_BATCH = 10


def batches(small_first: int) -> Iterator[Batch]:
    """So many batches of the smallest instances; then mostly random ones, and the next smallest."""
    yield from (Batch("small", number) for number in range(small_first))
    for turn in count():
        yield from (Batch("random", 4 * turn + step) for step in range(4))
        yield Batch("hypothesis", turn)
        yield Batch("small", small_first + turn)


class Stream:
    def __init__(self, kind: type[Problem[Any]]) -> None:
        self._kind = kind
        self._small, self._position = kind.small(), 0

    def draw(self, batch: Batch, seed: int) -> list[Problem[Any]]:
        if batch.kind == "small":
            return self._next_small(batch.number * SMALL_PER_BATCH)
        rng = Random(f"{seed} {batch.kind} {batch.number}")
        if batch.kind == "hypothesis":
            return self._by_hypothesis(rng.getrandbits(64))
        return [
            each for _ in range(_WALKS_PER_BATCH) for each in near_the_boundary(self._kind, rng)
        ]

    def _next_small(self, start: int) -> list[Problem[Any]]:
        if start < self._position:
            self._small, self._position = self._kind.small(), 0
        skipped, self._position = start - self._position, start + SMALL_PER_BATCH
        return list(islice(self._small, skipped, skipped + SMALL_PER_BATCH))

    def _by_hypothesis(self, seed: int) -> list[Problem[Any]]:
        """Let Hypothesis make the generator's choices: it favours extremes and repeats."""
        import hypothesis
        from hypothesis import strategies as st

        drawn: list[Problem[Any]] = []

        @hypothesis.seed(seed)
        @hypothesis.settings(
            max_examples=_WALKS_PER_BATCH,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
            database=None,
            deadline=None,
            derandomize=False,
        )
        @hypothesis.given(st.randoms(use_true_random=False))
        def collect(rng: Random) -> None:
            drawn.extend(near_the_boundary(self._kind, rng))

        collect()
        return drawn
