"""The instances that a run tries, and their order. The seed decides them, unless some time out."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count, islice
from random import Random
from typing import Any

from reductions.kit import activity
from reductions.kit.problem import YesNo
from reductions.kit.sampling import answer_of, near_the_boundary
from reductions.problems import Problem
from reductions.verifier.messages import Batch

SMALL_PER_BATCH = 40
_WALKS_PER_BATCH = 10
_MOST_TIME_OUTS = 2


def batches(small_first: int, small_from: int = 0) -> Iterator[Batch]:
    """So many batches of the smallest instances; then mostly random ones, and the next smallest."""
    yield from (Batch("small", number) for number in range(small_from, small_from + small_first))
    for turn in count():
        yield from (Batch("random", 4 * turn + step) for step in range(4))
        yield Batch("hypothesis", turn)
        yield Batch("small", small_from + small_first + turn)


class Stream:
    def __init__(self, kind: type[Problem[Any]]) -> None:
        self._kind = kind
        self._small, self._position = kind.small(), 0

    def draw(
        self, batch: Batch, seed: int, ceiling: float, seconds: float
    ) -> tuple[list[Problem[Any]], list[int]]:
        """The batch, and the weights that proved too slow. It solves none from `ceiling` on."""
        if batch.kind == "small":
            return self._next_small(batch.number * SMALL_PER_BATCH), []
        rng, end = Random(f"{seed} {batch.kind} {batch.number}"), time.monotonic() + seconds
        slow: list[int] = []

        def answer(instance: Problem[Any]) -> YesNo:
            weight = instance.weight()
            is_spent = len(slow) >= _MOST_TIME_OUTS or time.monotonic() > end
            if is_spent or weight >= min([ceiling, *(each * 3 / 4 for each in slow)]):
                return "unknown"
            with activity.Doing(weight=weight):
                if (found := answer_of(instance)) == "unknown":
                    slow.append(weight)
            return found

        def walk(rng: Random) -> list[Problem[Any]]:
            return near_the_boundary(self._kind, rng, answer)

        if batch.kind == "hypothesis":
            return _by_hypothesis(walk, rng.getrandbits(64)), slow
        return [each for _ in range(_WALKS_PER_BATCH) for each in walk(rng)], slow

    def _next_small(self, start: int) -> list[Problem[Any]]:
        if start < self._position:
            self._small, self._position = self._kind.small(), 0
        skipped, self._position = start - self._position, start + SMALL_PER_BATCH
        return list(islice(self._small, skipped, skipped + SMALL_PER_BATCH))


def _by_hypothesis(walk: Callable[[Random], list[Problem[Any]]], seed: int) -> list[Problem[Any]]:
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
        drawn.extend(walk(rng))

    # A time-out changes which choices follow, and Hypothesis notices.
    with suppress(hypothesis.errors.Flaky):
        collect()
    return drawn
