"""The child process: it loads one rule and answers requests about it, one at a time.

A watchdog ends the process when a request overruns, and writes the stack to the log first. It is a
thread of the interpreter's own, so it also ends a call that never lets Python run.
"""

import faulthandler
import importlib
import os
import pickle
import traceback
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NoReturn

from flowrobust.errors import FlowRobustError, InputError, SolverError
from reductions import user_code
from reductions.problems import Problem, RobustFlow
from reductions.problems.base import typed_text
from reductions.verifier.examine import examine
from reductions.verifier.messages import About, Batch, Candidate, Job, Outcome, Parcel
from reductions.verifier.mutant import Mutant, mutants
from reductions.verifier.parcel import unpack
from reductions.verifier.stream import Stream

_MOST_MEMORY = 4 * 2**30


class Worker:
    def load(self, parcel: Parcel) -> About:
        self._rule = rule = unpack(parcel)
        self._stream = Stream(rule.source)
        self._shrinking: tuple[object, Iterator[Candidate]] = None, iter(())
        # Now, so that no import counts against an instance's time.
        libraries = ["flowrobust.solving", "pysat.card", "pysat.solvers"]
        if RobustFlow in (rule.source, rule.target):
            libraries += ["ortools.sat.python.cp_model", "scipy.sparse.csgraph"]
        for library in libraries:
            importlib.import_module(library)
        return About(rule.name, rule.source.small_range, rule.source.name, rule.target.name)

    def _parse(self, typed: str) -> Problem[Any]:
        source: Problem[Any] = self._rule.source.parse(typed_text(typed).content)
        return source

    def candidate(self, typed: str) -> Candidate:
        return Candidate(typed, self._parse(typed).weight())

    def draw(self, batch: Batch, seed: int) -> list[Candidate]:
        instances = self._stream.draw(batch, seed)
        for instance in instances[:1] + instances[-1:]:
            if self._parse(instance.typed()) != instance:
                raise InputError(f"{instance.title}: parse does not undo typed on {instance!r}")
        return [Candidate(instance.typed(), instance.weight()) for instance in instances]

    def examine(self, candidate: Candidate, job: Job) -> Outcome:
        rule = self._rule if job.mutation is None else Mutant(self._rule, job.mutation, job.maps)
        return examine(rule, self._parse(candidate.typed), candidate, job)

    def smaller(self, larger: Candidate, start: int, count: int) -> list[Candidate]:
        """Candidates below `larger`, from the `start`-th on. The place is kept for the next."""
        if self._shrinking[0] != (larger, start):
            every = (Candidate(x.typed(), x.weight()) for x in self._parse(larger.typed).smaller())
            self._shrinking = None, islice((c for c in every if c.rank < larger.rank), start, None)
        self._shrinking = (larger, start + count), self._shrinking[1]
        return list(islice(self._shrinking[1], count))

    def mutations(self, candidates: list[Candidate]) -> list[str]:
        names: dict[str, object] = {}
        for source in (self._parse(candidate.typed) for candidate in candidates):
            if self._rule.precondition(source):
                names.update(mutants(self._rule, source, self._rule.build(source)))
        return list(names)


def serve() -> None:
    requests, answers, log = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), os.dup(2)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    faulthandler.enable(log)
    _leave_a_trace_on_exit(log)
    _limit_memory()
    worker = Worker()
    while True:
        try:
            method, arguments, seconds = pickle.load(requests)
        except EOFError:
            return
        faulthandler.dump_traceback_later(seconds, exit=True, file=log)
        try:
            answer = getattr(worker, method)(*arguments)
        except FlowRobustError as error:
            answer = error
        except Exception as error:
            answer = _blame(error)
        faulthandler.cancel_dump_traceback_later()
        answers.write(pickle.dumps(answer))
        answers.flush()


def _blame(error: Exception) -> FlowRobustError:
    """An error outside the rule's methods comes from a user's own problem class, or from us."""
    described = user_code.describe(error)
    if user_code.place(traceback.extract_tb(error.__traceback__)):
        return InputError(f"the problem's own code raised {described}")
    return SolverError(f"{described}\n{''.join(traceback.format_tb(error.__traceback__))}")


def _leave_a_trace_on_exit(log: int) -> None:
    real_exit = os._exit

    def traced_exit(status: int) -> NoReturn:
        faulthandler.dump_traceback(log)
        real_exit(status)

    os._exit = traced_exit


def _limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


if __name__ == "__main__":
    serve()
