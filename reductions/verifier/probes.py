"""Measurements of `build` alone, in the child process, for telling whether it solves its input."""

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from random import Random
from typing import Any
from unittest.mock import patch

from flowrobust.base.errors import LimitError, quote
from reductions.checks.bound_rule import BoundRule, OutOfMemory
from reductions.checks.failure import Broken
from reductions.problems import Problem
from reductions.reduction import AnyRule
from reductions.verifier.messages import Timing


def time_build(rule: AnyRule, size: int, twin: int, seed: int) -> Timing | None:
    """On the hard instance, twin 0, or the easy one. None if there is nothing to measure."""
    if not (twins := rule.source.hard_and_easy(size, Random(f"{seed} {size}"))):
        return None
    bound = BoundRule(rule, twins[twin], seed)
    solved, search = list[Problem[Any]](), rule.source.search

    def spy(instance: Problem[Any], *arguments: Any) -> Any:
        solved.append(instance)
        return search(instance, *arguments)

    # The processor's time, which a busy machine does not stretch.
    start = time.process_time()
    try:
        with patch.object(rule.source, "search", spy):
            if not bound.applies():
                return Timing("skipped")
            target = bound.call("build")
    except OutOfMemory:
        return Timing("unfinished", math.inf)
    except Broken as failure:
        # A right rule may well recurse once for each clause.
        return (
            None if "RecursionError" in failure.reason else Timing("failed", reason=failure.reason)
        )
    except LimitError:
        return None
    seconds = time.process_time() - start
    if not isinstance(target, rule.target):
        return Timing("failed", reason=f"build returned {quote(target)}")
    return Timing("built", seconds, sum(target.size().values()), bound.source in solved)


def count_targets(rule: AnyRule, sources: Iterable[Problem[Any]]) -> tuple[int, int]:
    """How many unlike sources were built on, and how many targets they gave."""
    built, targets = set(), set()
    for source in sources:
        with suppress(Broken, LimitError):
            if (bound := BoundRule(rule, source, 0)).applies():
                targets.add(hash(bound.build().to_text()))
                built.add(source.unlabelled())
    return len(built), len(targets)
