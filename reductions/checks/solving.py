"""Solve one instance of a problem alone, so that its statement can be tried."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from random import Random
from typing import Any

from flowrobust.base import clock
from flowrobust.base.errors import InputError, Interrupted
from flowrobust.base.exact import show
from flowrobust.base.processes import preemption
from flowrobust.base.prose import columns
from flowrobust.flow_kit import CrossCheck
from reductions.checks.result import optimum_in_words
from reductions.kit.problem import Answer, Problem, checked_certificates
from reductions.kit.sampling import answer_of, near_the_boundary

FORMAT = "reductions-solve/1"

_SMALL_TRIED = 300
_WALKS_TRIED = 60


@dataclass
class Solved:
    """`count` is how many certificates were met, and `is_all` whether there are no more."""

    instance: Problem[Any]
    answer: Answer[Any] = field(default_factory=lambda: Answer("unknown"))
    cross_check: CrossCheck | None = None
    listed: list[Any] = field(default_factory=list)
    count: int | None = None
    is_all: bool = False
    is_finished: bool = False

    def __str__(self) -> str:
        instance, answer = self.instance, self.answer
        rows = [("instance", instance.summary()), ("answer", answer.answer)]
        if answer.reason:
            rows.append(("reason", answer.reason))
        threshold = instance.stated_threshold()
        if threshold is not None and answer.bound is not None:
            rows.append(("optimum", optimum_in_words(answer, threshold)))
        elif answer.cost is not None:
            rows.append(("optimum", show(answer.cost)))
        shown = self.listed or [answer.certificate] * (answer.certificate is not None)
        rows += [("certificate", instance.show_certificate(each)) for each in shown]
        if self.count is not None:
            rows.append(("certificates", f"{self.count:,}" + " or more" * (not self.is_all)))
        if self.cross_check:
            rows.append(("cross-check", self.cross_check))
        return "\n".join(columns(rows))

    def to_data(self) -> dict[str, Any]:
        instance, answer = self.instance, self.answer
        certificate = answer.certificate
        return {
            "format": FORMAT,
            "problem": instance.name,
            "size": dict(instance.size()),
            "answer": answer.answer,
            "reason": answer.reason,
            "certificate": None if certificate is None else instance.certificate_data(certificate),
            "threshold": instance.stated_threshold(),
            "optimum": answer.cost if answer.bound in (None, answer.cost) else None,
            "best": answer.cost,
            "bound": answer.bound,
            "certificates": [*map(instance.certificate_data, self.listed)],
            "count": self.count if self.is_all else None,
            "cross_check": self.cross_check,
        }


@dataclass(frozen=True)
class Asked:
    decide: bool = False
    cross_check: bool = False
    to_list: int = 0
    to_count: bool = False
    seed: int = 0
    time_limit: float | None = None


def solve(instance: Problem[Any], asked: Asked) -> Solved:
    solved = Solved(instance)
    try:
        with suppress(clock.OutOfTime), clock.limit(asked.time_limit):
            solved.answer = instance.solve(seed=asked.seed, decide=asked.decide)
            preemption.cut_off(lambda: _go_further(solved, asked))
    except KeyboardInterrupt as stop:
        if isinstance(result := getattr(stop, "result", None), Answer):
            solved.answer = result
        raise Interrupted(solved) from None
    return solved


def _go_further(solved: Solved, asked: Asked) -> None:
    instance, answer = solved.instance, solved.answer
    if answer.answer == "unknown":
        return
    if answer.cost is None and not asked.decide and answer.optimum is not None:
        solved.answer = Answer(answer.answer, answer.certificate, cost=answer.optimum)
    if asked.cross_check:
        solved.cross_check = "undecided"
        solved.cross_check = instance.second_opinion(asked.seed, asked.decide)
    if asked.to_list or asked.to_count:
        solved.count = 0
        every = checked_certificates(instance, Random(asked.seed))
        for certificate in every if answer.answer == "yes" else ():
            if solved.count == asked.to_list and not asked.to_count:
                break
            solved.listed += [certificate] * (solved.count < asked.to_list)
            solved.count += 1
            clock.check()
            clock.report(f"{solved.count:,} certificates")
        else:
            solved.is_all = True
    solved.is_finished = solved.cross_check != "undecided"


def samples(kind: type[Problem[Any]], seed: int) -> list[Problem[Any]]:
    """A small yes-instance and a small no-instance, ordinary ones if there are any."""

    def drawn() -> Iterator[Problem[Any]]:
        yield from islice(kind.small(), _SMALL_TRIED)
        rng = Random(seed)
        for _ in range(_WALKS_TRIED):
            yield from near_the_boundary(
                kind, rng, lambda each: answer_of(each) if each.weight() < 100 else "unknown"
            )

    found: dict[str, Problem[Any]] = {}
    for instance in sorted(drawn(), key=lambda each: (bool(each.why_degenerate()), each.weight())):
        found.setdefault(answer_of(instance), instance)
        if {"yes", "no"} <= found.keys():
            break
    if not found:
        raise InputError(f"{kind.title} has no generators, so it needs an input")
    return [found[answer] for answer in ("yes", "no") if answer in found]
