"""An exercise sheet and its answer key, drawn from a seed."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from flowrobust.base import clock
from flowrobust.base.errors import InputError
from flowrobust.base.exact import show, to_integer
from flowrobust.base.text.files import PathLike, make_folder, save
from reductions import rules
from reductions.kit.sampling import answer_of
from reductions.loading import lookup
from reductions.loading.lookup import RuleLike
from reductions.reduction import AnyRule, defines
from reductions.teaching import lesson_steps, pages
from reductions.teaching.case import Case
from reductions.teaching.steps import Figure, Step, prose
from reductions.verifier.mutant import Mutant
from reductions.verifier.mutation import caught_mutations
from reductions.verifier.stream import sources_for

_WALKS = 400
_BEST_FEW = 12

_WORKED = """A paper reduces 3-SAT to a flow problem in which every arc holds m units, where m
is the number of clauses. Each scenario pushes n - 1 units over the arc from s to t, where n is
the number of variables. To look for a flaw, ask when a bound is tight: this fails once n - 1 is
more than m. So try few clauses and many variables. One clause of three variables does it."""


class Task(NamedTuple):
    question: Step
    answer: Step


def exercise(rule: RuleLike, folder: PathLike, *, seed: int = 0) -> tuple[Path, Path]:
    """Write an exercise sheet and, apart from it, its answer key; return the two paths."""
    found, seed = lookup.rule(rule), to_integer(seed, "the seed")
    make_folder(folder)
    rng = Random(f"{found.name} {seed}")
    clock.report("drawing instances")
    cases = _cases(found, rng, ["yes", rng.choice(["yes", "no"]), "yes", "yes"])
    if broken := next((case for case in cases if case.checked.verdict == "fails"), None):
        raise InputError(
            f"{found.name} must be right to be set, but fails on {broken.source.typed()}"
        )
    tasks = [_build(cases[0]), _predict(cases[1]), _decode(cases[2])]
    clock.report("planting a bug")
    tasks += _find_the_bug(rule, cases[3], rng)
    printed = lookup.rule(rules.MISPRINT)
    worked = lesson_steps.failure(Case(printed, lookup.source_for(printed, None), 0))
    example = Case(found, lookup.source_for(found, None), 0) if found.example else cases[2]
    recipe = [replace(step, figures=(), chips=()) for step in lesson_steps.construction(example)]
    recipe[-1] = replace(
        recipe[-1],
        figures=[*map(Figure, example.bare())],
        facts={"Shown for": example.source.typed()},
    )
    sheet = [
        Step("The problems", found.source.title, prose(cases[0].source.statement_text())),
        Step("The problems", "The target", prose(cases[0].target.statement_text())),
        *recipe,
        *(task.question for task in tasks[:3]),
        replace(
            worked,
            section="Worked example",
            title="Finding a bug",
            paragraphs=prose(_WORKED),
            chips=(),
        ),
        *(task.question for task in tasks[3:]),
    ]
    title, paths = (
        lesson_steps.title_of(found, cases[0].target),
        (Path(folder, "sheet.html"), Path(folder, "key.html")),
    )
    for path, kind, steps in zip(
        paths, ("Exercises", "Answer key"), (sheet, [t.answer for t in tasks]), strict=True
    ):
        save(path, pages.render("sheet.html", title=f"{kind}: {title}", seed=seed, steps=steps))
    return paths


def _cases(rule: AnyRule, rng: Random, answers: list[str]) -> list[Case]:
    """Distinct instances that can be worked by hand."""
    drawn = {each.typed(): each for each in sources_for(rule, rng, _WALKS)}
    pool = sorted(drawn.values(), key=lambda each: each.awkwardness())
    cases = []
    for answer in answers:
        fitting = list(islice((each for each in pool if answer_of(each) == answer), _BEST_FEW))
        if not fitting:
            raise InputError(f"no {answer}-instance was found for {rule.name}")
        best = [each for each in fitting if each.awkwardness() <= fitting[0].awkwardness() + 1]
        pool.remove(picked := rng.choice(best))
        cases.append(Case(rule, picked, 0))
    return cases


def _task(number: int, title: str, text: str, case: Case, **answer: Any) -> Task:
    facts = {"Instance": case.source.typed()}
    question = Step(f"Exercise {number}", title, prose(text), facts)
    return Task(question, replace(question, facts=facts | answer.pop("facts"), **answer))


def _limit(case: Case) -> dict[str, str]:
    return {"Threshold": show(case.account.threshold)} if case.account else {}


def _build(case: Case) -> Task:
    facts = {"Gadget": case.target.summary(), **_limit(case)}
    text = "Draw the gadget for this instance, with all its numbers. How large is it?"
    return _task(
        1, "Build the gadget", text, case, facts=facts, figures=[*map(Figure, case.bare())]
    )


def _predict(case: Case) -> Task:
    result = case.checked
    facts: dict[str, str] = {
        "The instance's answer": result.source_answer,
        "The gadget's answer": result.target_answer,
    }
    text = (
        "Without building it, say whether the gadget for this instance is a yes-instance, and why."
    )
    if result.optimum is not None:
        text = (
            "Without building the gadget, work out its threshold, and the least cost of any "
            "solution."
        )
        facts |= {**_limit(case), "Least cost": show(result.optimum)}
    return _task(2, "Predict the outcome", text, case, facts=facts)


def _decode(case: Case) -> Task:
    solution = case.target.solve().certificate
    own = case.rule.backward(case.source, solution) if defines(case.rule, "backward") else None
    label, found = (
        ("Read back", own)
        if own is not None
        else ("One certificate", case.source.solve().certificate)
    )
    text = (
        "Here is a solution of the gadget for this instance. Which certificate does it stand for?"
    )
    task = _task(
        3, "Decode a solution", text, case, facts={label: case.source.show_certificate(found)}
    )
    return task._replace(question=replace(task.question, figures=case.with_certificate(solution)))


def _find_the_bug(spec: RuleLike, case: Case, rng: Random) -> Iterator[Task]:
    with closing(caught_mutations(spec, rng)) as mutations:
        for mutation in mutations:
            try:
                wrong = Case(Mutant(case.rule, mutation.change, maps=False), case.source, 0)
            except InputError:
                continue
            found = mutation.counterexample
            if (
                wrong.target == case.target
                or not found
                or found.kind not in ("yes-to-no", "no-to-yes")
            ):
                continue
            text = """A student built the gadget below for this instance, and makes the same
            slip on every instance. What is the slip? Give a small instance on which it leads to
            the wrong answer."""
            facts = {
                "The slip": mutation.change,
                "Counterexample": found.instance,
                "Why": found.reason,
            }
            task = _task(4, "Find the bug", text, case, facts=facts)
            shown = {**task.question.facts, "Their gadget": wrong.target.summary(), **_limit(wrong)}
            yield task._replace(
                question=replace(task.question, facts=shown, figures=[*map(Figure, wrong.bare())])
            )
            return
