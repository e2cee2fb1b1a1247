"""The child process: it loads one rule and answers requests about it, one at a time.

A watchdog ends the process when a request overruns, and writes the stack to the log first. It is a
thread of the interpreter's own, so it also ends a call that never lets Python run.
"""

import copy
import faulthandler
import importlib
import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from flowrobust.base import clock, host
from flowrobust.base.errors import FlowRobustError, InputError, LimitError
from flowrobust.base.launch import collect_less_often
from flowrobust.base.processes import ctrl_c, preemption
from flowrobust.base.processes.child import Parent
from reductions import problems
from reductions.checks.parsimony import PARSIMONY
from reductions.checks.steps import require_second_opinion
from reductions.core import activity, faults, scrutiny
from reductions.core.inputs import typed_text
from reductions.instances import measures
from reductions.loading import lookup
from reductions.loading.fingerprint import fingerprint
from reductions.loading.pickling import Pickled, unpack
from reductions.problems import Problem
from reductions.reduction import assumed, defines, is_meant_for
from reductions.rules.chain import has_precondition
from reductions.verifier import idle_fields, probes
from reductions.verifier.examine import examine
from reductions.verifier.families import schema_of
from reductions.verifier.messages import (
    AFFORDABLE,
    MOST_MEMORY,
    About,
    Batch,
    Candidate,
    Drawn,
    Family,
    Job,
    Outcome,
    Point,
)
from reductions.verifier.mutant import Mutant
from reductions.verifier.stream import Stream, domain_of

_T = TypeVar("_T")
_STEPS_BACK_TO_ORDINARY = 30
_SECONDS_TO_FINISH = 0.5
_SECONDS_TO_PREPARE = 5
_SECONDS_FOR_SAMPLES = 15
_SECONDS_FOR_A_MEMBER = 2
_MORE_SOURCES = 20


class Worker:
    def answer(self, method: str, arguments: tuple[Any, ...]) -> Any:
        """An error is an answer too."""
        try:
            with scrutiny.sparingly():
                return getattr(self, method)(*arguments)
        except FlowRobustError as error:
            return error
        except Exception as error:
            return faults.blame(error)

    def load(self, pickled: Pickled, board: Path | None = None) -> About:
        if board:
            activity.post_on(activity.SharedBoard(board))
        if pickled.rule is None:
            return About("")
        self._rule = rule = unpack(pickled)
        self._domain = domain_of(rule)
        self._stream = Stream(rule, self._domain)
        self._prepared: Any = None
        self._shrinking: tuple[object, Iterator[Candidate]] = None, iter(())
        # Now, so that no import counts against an instance's time.
        libraries = [*rule.source.solver_imports, *rule.target.solver_imports, "networkx"]
        for library in filter(host.has, libraries):
            importlib.import_module(library)
        claims = tuple(each for each in ("forward", "backward", "optimum") if defines(rule, each))
        ends = rule.source, rule.target
        own = tuple(kind.name for kind in ends if not problems.is_shipped(kind))
        source, target = (kind.name for kind in ends)
        claims += (PARSIMONY,) * rule.parsimonious
        classes = tuple(map(str, assumed(rule)))
        return About(
            rule.name,
            self._domain.small_range,
            source,
            target,
            claims,
            own,
            classes,
            (*map(fingerprint, ends),),
            self._assumptions(),
            (*getattr(rule.source, "_kinds", ()),),
            rule.growth if isinstance(rule.growth, int) else None,
            rule.source.strongly_np_hard,
            has_precondition(rule),
        )

    def _assumptions(self) -> tuple[str, ...]:
        """To find them runs the problem's code. If that never ends, drawing will say so."""
        with suppress(clock.OutOfTime):
            return _within(_SECONDS_TO_PREPARE, lambda: (*self._rule.source._assumptions(),))
        return ()

    def rules_in(self, path: str) -> list[str]:
        return lookup.rules_in(path)

    def _parse(self, typed: str) -> Problem[Any]:
        source: Problem[Any] = self._rule.source.parse(typed_text(typed).content)
        return source

    def candidate(self, typed: str) -> Candidate:
        return _candidate(self._parse(typed))._replace(typed=typed)

    def draw(
        self, batch: Batch, seed: int, ceiling: float, seconds: float, may_evolve: bool
    ) -> Drawn:
        try:
            instances, slow = _within(
                seconds, lambda: self._stream.draw(batch, seed, ceiling, seconds, may_evolve)
            )
        except clock.OutOfTime:
            self._stream.rewind()
            return Drawn([], [], is_whole=False)
        if batch.is_extreme:
            instances = [*filter(self._can_be_typed, instances)]
        for instance in instances[:1] + instances[-1:]:
            if self._parse(instance.typed()) != instance:
                raise InputError(f"{instance.title}: parse does not undo typed on {instance!r}")
        return Drawn([*map(_candidate, instances)], slow)

    def _can_be_typed(self, instance: Problem[Any]) -> bool:
        """A file format of the problem's own may hold less than its types allow."""
        with suppress(InputError, ValueError):
            return self._parse(instance.typed()) == instance
        return False

    def examine(self, candidate: Candidate, job: Job) -> Outcome:
        if job.cross_check:
            require_second_opinion(self._rule.source, self._rule.target)
        rule = self._rule if job.mutation is None else Mutant(self._rule, job.mutation, job.maps)
        outcome = examine(rule, source := self._parse(candidate.typed), candidate, job)
        if outcome.status not in ("yes", "no") or not (schema := schema_of(type(source))):
            return outcome
        fields = schema.fields_of(source)
        is_signed = bool(outcome.source_digits) and measures.has_a_negative_number(schema, fields)
        doubted, admits = job.fields_in_doubt, self._domain.admits
        seen = idle_fields.seen_in(source, schema, doubted, admits) if doubted else {}
        return replace(outcome, is_signed=is_signed, fields=seen)

    def smaller(
        self, larger: Candidate, start: int, count: int, ordinary: bool, seconds: float
    ) -> list[Candidate]:
        """Candidates below `larger`, from the `start`-th on. The place is kept for the next."""

        def next_ones() -> list[Candidate]:
            place, rest = self._shrinking
            self._shrinking = None, iter(())
            if place != (larger, start, ordinary):
                simpler = self._domain.smaller(self._parse(larger.typed))
                every = map(_candidate, _ordinary(simpler) if ordinary else simpler)
                rest = islice((each for each in every if each.rank < larger.rank), start, None)
            found = list(islice(rest, count))
            self._shrinking = (larger, start + count, ordinary), rest
            return found

        with suppress(clock.OutOfTime):
            return _within(seconds, next_ones)
        return []

    def mutations(self, candidates: list[Candidate]) -> list[str]:
        names: dict[str, object] = {}
        for source in (self._parse(candidate.typed) for candidate in candidates):
            if is_meant_for(self._rule, source):
                names.update(self._rule.mutants_of(source, self._rule.build(source)))
        return list(names)

    def get_ready(self, seed: int, seconds: float = math.inf) -> bool:
        """Whether there are families. What `build` loads only once is no part of its growth."""
        families = self._stream.families(seed)
        try:
            _within(
                min(seconds, _SECONDS_FOR_SAMPLES), lambda: (families.samples, families.amounts)
            )
        except (clock.OutOfTime, InputError):
            return False
        is_first = self._prepared is None
        for source in families.samples[:is_first]:
            # On a heavy rule it is stopped, and the counts then show that.
            with suppress(clock.OutOfTime):
                _within(_SECONDS_FOR_A_MEMBER, partial(self._build_once, copy.deepcopy(source)))
        return True

    def _build_once(self, source: Problem[Any]) -> None:
        with suppress(Exception, SystemExit):
            self._rule.build(source)

    def prepare(self, family: Family, size: int, job: Job) -> Point | None:
        """Make the source that `measure` will build on. Gives what is known before that."""
        families = self._stream.families(job.seed)
        try:
            source = _within(
                _SECONDS_FOR_A_MEMBER * job.patience, lambda: families.member(family, size)
            )
        except clock.OutOfTime:
            raise LimitError("the source took too long to make") from None
        except InputError:
            return None
        self._prepared = source or False
        is_of_numbers = family.kind == "numbers"
        if not source or (not is_of_numbers and source.largest_number() > job.largest_number):
            return None
        return probes.before_building(source, size)

    def measure(self, size: int, most: int) -> Point | None:
        with suppress(InputError):
            return probes.measure(self._rule, self._prepared, size, most)
        return None

    def member(self, family: Family, size: int, job: Job) -> Candidate | None:
        is_made = self.prepare(family, size, job) and self._can_be_typed(self._prepared)
        return _candidate(self._prepared) if is_made else None

    def count_targets(self, job: Job) -> tuple[int, int]:
        families = self._stream.families(job.seed)
        more = (families.member(Family("random", n), 4 + n % 5) for n in range(_MORE_SOURCES))
        with suppress(clock.OutOfTime, InputError):
            every = chain(families.samples, filter(None, more))
            sources = (each for each in every if each.largest_number() <= job.largest_number)
            return _within(
                _SECONDS_FOR_A_MEMBER * job.patience,
                lambda: probes.count_targets(self._rule, sources, AFFORDABLE),
            )
        return 0, 0


def _within(seconds: float, work: Callable[[], _T]) -> _T:
    """Generators run a user's code too. What Python cannot stop, the parent will."""
    seconds = max(0, seconds) + _SECONDS_TO_FINISH
    with clock.limit(seconds), activity.Doing(until=time.monotonic() + seconds):
        return preemption.cut_off(work)


def _candidate(instance: Problem[Any]) -> Candidate:
    return Candidate(instance.typed(), instance.weight(), instance.why_degenerate())


def _ordinary(instances: Iterator[Problem[Any]]) -> Iterator[Problem[Any]]:
    """One edit often leaves a loose end, such as an unused variable, that the next one clears."""
    for instance in instances:
        if not instance.why_degenerate():
            yield instance
        else:
            further = islice(instance.smaller(), _STEPS_BACK_TO_ORDINARY)
            yield from islice((each for each in further if not each.why_degenerate()), 1)


def main() -> None:
    # On Windows a child hears the console's Ctrl-C, which would pass for a crash of the rule.
    ctrl_c.ignore()
    collect_less_often()
    parent, log = Parent(), os.dup(2)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    faulthandler.enable(log)
    _leave_a_trace_on_exit(log)
    _limit_memory()
    sys.meta_path.insert(0, activity.PatienceWithImports())
    worker = Worker()
    while True:
        method, arguments, seconds = parent.receive()
        faulthandler.dump_traceback_later(seconds, exit=True, file=log)
        answer = worker.answer(method, arguments)
        faulthandler.cancel_dump_traceback_later()
        parent.send(answer)


def _leave_a_trace_on_exit(log: int) -> None:
    real_exit = os._exit

    def traced_exit(status: int) -> NoReturn:
        faulthandler.dump_traceback(log)
        real_exit(status)

    os._exit = traced_exit


def _limit_memory() -> None:
    """Only Linux keeps to this. The parent also watches, which is slower but works anywhere."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
