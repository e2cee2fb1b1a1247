"""Put a rule to the test on one instance. `check` and `verify` both rest on this."""

import copy
import math
import sys
import traceback
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from random import Random
from typing import Any, Literal

from flowrobust import clock, preemption
from flowrobust.errors import InputError, Interrupted, LimitError, SolverError, quote
from flowrobust.exact import Number, show, to_number
from flowrobust.launch import is_interrupt
from flowrobust.result import CrossCheck
from reductions import activity, user_code
from reductions.problems import Answer, Problem, RobustFlow
from reductions.problems.base import has_own_solver, solver_error
from reductions.reduction import AnyRule, defines

COST_IDENTITY = "the cost identity"

_SMALL_TARGET = 40
_TIMES_MORE_IF_SMALL = 8

Direction = Literal["forward", "backward"]
FailureKind = Literal[
    "yes-to-no",
    "no-to-yes",
    "forward",
    "backward",
    "invalid-target",
    "crash",
    "hang",
    "nondeterministic",
    "side-effect",
    "size",
    "optimum",
    "lemma",
]


@dataclass
class Broken(Exception):
    """The rule is wrong on this instance. `certificate` is the offending one, ready to print."""

    kind: FailureKind
    reason: str
    certificate: str | None = None
    mapped: Any = None
    """For a map that fails, the certificate that it was given, as an object."""


class OutOfMemory(LimitError):
    """A method of the rule needs more memory than there is. That says nothing of the rule."""


class Trial:
    """Each step raises `Broken` if the rule fails it, and records what it found."""

    def __init__(self, rule: AnyRule, source: Problem[Any], seed: int) -> None:
        self.rule, self.source, self.seed = rule, source, seed
        self.target: Problem[Any] | None = None
        self.source_answer: Answer[Any] = Answer("unknown")
        self.target_answer: Answer[Any] = Answer("unknown")
        self.read_back: Any = None
        self.cross_check: CrossCheck | None = None
        self.confirmed: list[str] = []
        self.unchecked: dict[str, str] = {}
        self.stopped_in: str | None = None
        self.on_news: Callable[[], None] = lambda: None
        self.witnesses, self.every_witness = 0, False

    def call(self, method: str, *arguments: Any, read: Callable[[Any], Any] = lambda x: x) -> Any:
        """Call a method of the rule on the source. `read` checks the form of what it returns."""
        # Where a parent watches, the method is left to run: that is how a hang shows.
        guard = preemption.undisturbed if activity.is_watched() else preemption.cut_off
        try:
            with redirect_stdout(sys.stderr), activity.doing(method=method, until=math.inf):
                return guard(lambda: read(getattr(self.rule, method)(self.source, *arguments)))
        except clock.OutOfTime:
            self.stopped_in = method
            raise
        except (LimitError, SolverError):
            raise
        except (Exception, SystemExit) as error:
            if is_interrupt(error):
                raise KeyboardInterrupt from None
            if user_code.is_lack_of_memory(error):
                traceback.clear_frames(error.__traceback__)
                place = user_code.place(traceback.extract_tb(error.__traceback__))
                raise OutOfMemory(f"{method} ran out of memory{place}") from None
            # A solve inside the rule's code gives no answer once time is up. That is not its fault.
            clock.check()
            if method == "build" and isinstance(error, InputError):
                where = user_code.describe(error).partition(": ")[2]
                raise Broken(
                    "invalid-target", f"the target is not a valid instance: {where}"
                ) from None
            raise Broken("crash", f"{method} raised {user_code.describe(error)}") from None

    def applies(self) -> bool:
        return bool(self.call("precondition", read=bool))

    def build(self) -> Problem[Any]:
        clock.report("building the target")
        before = copy.deepcopy(self.source)
        target = self.call("build")
        if self.source != before:
            self.source = before
            raise Broken(
                "side-effect", "build changed the instance that it was given; copy it first"
            )
        if not isinstance(target, self.rule.target):
            kind = self.rule.target.__name__
            raise Broken("invalid-target", f"build returned {quote(target)}, which is not a {kind}")
        built: Problem[Any] = target
        self.target = built
        return built

    def solve(self, target: Problem[Any], decide: bool) -> None:
        self.on_news()
        clock.report("solving the source")
        half = clock.remaining() / 2
        self.source_answer = self.source.solve(time_limit=half, seed=self.seed, decide=True)
        self.on_news()
        try:
            self.target_answer = target.solve(seed=self.seed, decide=decide)
        except Interrupted as stop:
            if isinstance(stop.result, Answer):
                self.target_answer = stop.result
            raise
        if self.source_answer.answer == "unknown":
            self.source_answer = self.source.solve(seed=self.seed, decide=True)
        self.on_news()

    def compare(self, target: Problem[Any]) -> None:
        ours, theirs = self.source_answer, self.target_answer
        if (ours.answer, theirs.answer) == ("yes", "no"):
            self._cross_examine("forward", ours.certificate, target)
            why = theirs.reason or (
                theirs.bound is not None and f"its cost is at least {show(theirs.bound)}"
            )
            reason = "the source is a yes-instance, but the target is not" + (
                f"; {why}" if why else ""
            )
            reason += _whose_word(target)
            raise Broken("yes-to-no", reason, self.source.show_certificate(ours.certificate))
        if (ours.answer, theirs.answer) == ("no", "yes"):
            self._cross_examine("backward", theirs.certificate, self.source)
            reason = "the source is a no-instance, but the target is a yes-instance"
            reason += _whose_word(self.source)
            raise Broken("no-to-yes", reason, target.show_certificate(theirs.certificate))

    def _cross_examine(self, method: str, certificate: Any, denied: Problem[Any]) -> None:
        """Before blaming the rule, see that its own map does not prove our solver's no wrong."""
        try:
            if denied.flaw(self.call(method, copy.deepcopy(certificate))) is not None:
                return
        except (Broken, clock.OutOfTime):
            return
        raise solver_error(
            denied, f"said no, but {method} gives a certificate for {_named(denied)}"
        )

    def carry(self, method: Direction, certificate: Any, target: Problem[Any]) -> Any:
        """Map a certificate across, and check what arrives."""
        start, end = (self.source, target) if method == "forward" else (target, self.source)
        try:
            mapped = self.call(method, copy.deepcopy(certificate))
            if flaw := end.flaw(mapped):
                raise Broken(method, f"{method} gives an invalid certificate: {flaw}")
        except Broken as failure:
            failure.certificate, failure.mapped = start.show_certificate(certificate), certificate
            raise
        return mapped

    def carry_both(self, target: Problem[Any]) -> None:
        clock.report("mapping the certificates")
        if self.target_answer.answer == "yes" and defines(self.rule, "backward"):
            self.read_back = self.carry("backward", self.target_answer.certificate, target)
            self.confirmed.append("the backward map")
        if self.source_answer.answer == "yes" and defines(self.rule, "forward"):
            self.carry("forward", self.source_answer.certificate, target)
            self.confirmed.append("the forward map")

    def check_claims(self, target: Problem[Any]) -> None:
        clock.report("checking the rule's claims")
        actual = target.size()
        sizes: Mapping[str, int] = self.call("target_size", read=dict)
        for noun, claimed in sizes.items():
            if actual.get(noun) != claimed:
                found = actual.get(noun, f"only {', '.join(actual)}")
                raise Broken(
                    "size", f"the size formula gives {claimed} {noun}, but there are {found}"
                )
        if sizes:
            self.confirmed.append("the size formulas")
        if defines(self.rule, "optimum"):
            self._check_optimum(target)
        for statement, holds in self.call("lemmas", target, read=dict).items():
            if not holds:
                clock.check()
                raise Broken("lemma", f"the lemma {quote(statement)} is false")
            self.confirmed.append(str(statement))

    def _check_optimum(self, target: Problem[Any]) -> None:
        answer = self.target_answer
        if answer.optimum is None and answer.reason is None:
            self.unchecked[COST_IDENTITY] = f"the solver for {target.title} proved no optimum"
            return
        if (claim := self.call("optimum", read=_as_range)) is None:
            return
        least, most = claim
        if least == most:
            claimed = show(least)
        else:
            claimed = (
                f"at least {show(least)}" if most is None else f"{show(least)} to {show(most)}"
            )
        if answer.optimum is None:
            # With no solution the optimum is infinite, which only an upper bound contradicts.
            if most is None:
                return
            raise Broken(
                "optimum", f"the cost identity gives {claimed}, but the target is {answer.reason}"
            )
        if answer.optimum < least or (most is not None and answer.optimum > most):
            clock.check()
            found = show(answer.optimum)
            raise Broken(
                "optimum",
                f"the cost identity gives {claimed}, but the optimum is {found}"
                + _whose_word(target, "optimum"),
            )
        self.confirmed.append(f"{COST_IDENTITY} ({claimed})")

    def run(self, decide: bool, cross_check: bool = False) -> Problem[Any]:
        target = self.build()
        self.solve(target, decide)
        if cross_check and isinstance(target, RobustFlow):
            self.cross_check = "undecided"
            self.cross_check = target.result(self.seed, decide, cross_check).cross_check
        self.compare(target)
        self.carry_both(target)
        self.check_claims(target)
        return target

    def scrutinise(self, target: Problem[Any], seconds_for_a_map: float) -> None:
        """Build once more, and try the maps on other certificates than the solvers' own."""
        if self.build() != target:
            raise Broken("nondeterministic", "two calls of build gave different targets")
        if not self.source_answer.answer == self.target_answer.answer == "yes":
            return
        rng = Random(f"{self.seed} {self.source.typed()}")
        times = _TIMES_MORE_IF_SMALL if sum(target.size().values()) <= _SMALL_TARGET else 1
        starts: dict[Direction, Problem[Any]] = {"forward": self.source, "backward": target}
        exhausted = {method: False for method in starts if defines(self.rule, method)}
        for method in exhausted:
            with suppress(clock.OutOfTime), clock.limit(seconds_for_a_map):
                exhausted[method] = preemption.cut_off(
                    partial(self._carry_many, method, starts[method], target, times, rng)
                )
        self.every_witness = bool(exhausted) and all(exhausted.values())

    def _carry_many(
        self, method: Direction, start: Problem[Any], target: Problem[Any], times: int, rng: Random
    ) -> bool:
        """Says whether those were all the certificates."""
        certificates = iter(start.certificates(rng))
        for certificate in islice(certificates, times * start.certificates_tried):
            if flaw := start.flaw(certificate):
                raise solver_error(start, f"listed a wrong certificate: {flaw}")
            self.carry(method, certificate, target)
            self.witnesses += 1
            clock.check()
        return next(certificates, None) is None


def _whose_word(instance: Problem[Any], what: str = '"no"') -> str:
    """A yes has a checked certificate. A no has nothing, and a new solver may be at fault."""
    own = f"; that {what} is only the word of your own solver for {instance.title}"
    return own if has_own_solver(instance) else ""


def _named(instance: Problem[Any]) -> str:
    return typed if len(typed := instance.typed()) <= 200 else instance.summary()


def _as_range(claim: Any) -> tuple[Number, Number | None] | None:
    if claim is None:
        return None
    least, most = claim if isinstance(claim, tuple | list) else (claim, claim)
    return to_number(least, "the optimum"), None if most is None else to_number(most, "the optimum")
