"""What the page asks of this package. It runs in the browser's worker, among the task's files."""

import io
import json
import re
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import reductions
from flowrobust.base import clock
from flowrobust.base.errors import FlowRobustError, InputError, InputWarning
from reductions.core import faults
from reductions.loading import lookup
from reductions.loading.fingerprint import fingerprint
from reductions.playground import offer
from reductions.playground.offer import RULE_FILE
from reductions.verifier.report import Counterexample

News = dict[str, Any]

_SECONDS = 20.0
_SECONDS_BETWEEN_REPORTS = 0.2
_MOST_PRINTED = 5_000
_PLACE = re.compile(rf"{re.escape(RULE_FILE)}, line (\d+)")


def answer(request: str, post: Callable[[str], None]) -> None:
    """Both are JSON. A verdict is posted as soon as it is known, and its picture after it."""
    given, last = json.loads(request), 0.0

    def tell(news: News) -> None:
        place = _PLACE.search(news.get("error") or news.get("cause") or "")
        post(json.dumps(news | ({"line": int(place[1])} if place else {})))

    def show_progress(stage: str, share: float | None) -> None:
        nonlocal last
        if time.monotonic() > last + _SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            tell({"stage": stage, "share": share})

    with (
        redirect_stdout(printed := _Start()),
        redirect_stderr(printed),
        warnings.catch_warnings(record=True, action="default", category=InputWarning) as heard,
        clock.listening(show_progress),
    ):
        try:
            for news in getattr(_Request(given), given["action"])():
                tell(news)
        except Exception as error:
            known = error if isinstance(error, FlowRobustError) else faults.blame(error)
            is_ours = not isinstance(known, InputError)
            tell({"error": "internal error, please report it: " * is_ours + str(known)})
    said = [str(each.message) for each in heard if each.category is InputWarning]
    tell({"printed": printed.getvalue(), "warnings": said})


class _Start(io.StringIO):
    """Keeps only the start of what is printed, as a rule runs thousands of times."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, _MOST_PRINTED - self.tell())])
        return len(text)


@dataclass
class _Request:
    """Each public method is an action."""

    given: Mapping[str, Any]

    def starter(self) -> Iterator[News]:
        names = self.given["source"], self.given["target"]
        yield {"code": offer.rule_starter(names, [*map(lookup.problem, names)])}

    def code(self) -> Iterator[News]:
        yield {"code": self._code()}

    def tables(self) -> Iterator[News]:
        from reductions.playground import drawings

        rule: Any = reductions.rule(self._rule())
        yield drawings.tables_of(rule._theorem)

    def verify(self) -> Iterator[News]:
        options = {name: self.given[name] for name in ("instances", "seed")}
        report = reductions.verify(rule := self._rule(), **options)
        found = report._plainest_counterexample
        yield _verdict(report.verdict, report, found)
        yield from _picture(rule, found, report.seed)

    def prove(self) -> Iterator[News]:
        from reductions.gadgets import prove

        proof = prove(rule := self._rule(), time_limit=_SECONDS)
        yield _verdict(proof.verdict, proof, proof.counterexample)
        yield from _picture(rule, proof.counterexample, 0)

    def check(self) -> Iterator[News]:
        result = reductions.check(*self._rule_and_instance(), time_limit=_SECONDS)
        yield {"verdict": result.verdict, "text": str(result), "cause": result.reason}

    def figure(self) -> Iterator[News]:
        picture = reductions.figure(*self._rule_and_instance(), time_limit=_SECONDS)
        yield {"svg": picture._repr_svg_(), "tikz": picture.tikz()}

    def lesson(self) -> Iterator[News]:
        yield {"lesson": reductions.lesson(self._rule(), self._instance()).html()}

    def _instance(self) -> str | None:
        return self.given["instance"].strip() or None

    def _rule_and_instance(self) -> tuple[str, Any]:
        """A rule with no example gets a small instance, as in its lesson."""
        from reductions.teaching.stand_ins import default_case

        rule = reductions.rule(spec := self._rule())
        if self._instance() or rule.example is not None:
            return spec, self._instance()
        return spec, default_case(rule, 0).source

    def _code(self) -> str:
        if not (drawing := self.given.get("drawing")):
            return str(self.given["code"])
        from reductions.playground import drawings

        return drawings.code_of(drawing)

    def _rule(self) -> str:
        """The visitor's file, as a command would be given it."""
        Path(RULE_FILE).write_text(self._code(), "utf-8")
        if len(names := lookup.rules_in(RULE_FILE)) > 1:
            raise InputError(f"the code has the rules {', '.join(names)}; keep one of them")
        rule = reductions.rule(spec := ":".join([RULE_FILE, *names]))
        ends = [rule.source, rule.target]
        for kind in ends:
            offer.require_runnable(kind)
        task = [lookup.problem(name) for name in self.given.get("task") or ()]
        # A teacher's file is loaded twice, by its path and by the rule's import.
        known = [(kind.name, fingerprint(kind)) for kind in (*task, *ends)]
        if task and known[:2] != known[2:]:
            raise InputError(
                f"the task is from {task[0].title} to {task[1].title}, but this rule is from "
                f"{ends[0].title} to {ends[1].title}"
            )
        return spec


def _verdict(verdict: str, outcome: object, found: Counterexample | None) -> News:
    return {"verdict": verdict, "text": str(outcome), "cause": found and found.reason}


def _picture(rule: str, found: Counterexample | None, seed: int) -> Iterator[News]:
    if found:
        from reductions.figures.counterexample import figure_of

        clock.report("drawing the counterexample")
        with suppress(InputError):
            picture = figure_of(rule, found, seed, _SECONDS)
            yield {"svg": picture._repr_svg_(), "tikz": picture.tikz(), "instance": found.instance}
