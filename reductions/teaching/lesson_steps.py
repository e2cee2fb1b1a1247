"""The steps of a lesson on a rule. Every number in them is computed from the instance."""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import Any

from flowrobust.base.exact import show
from flowrobust.canvas.layout import Label, Math, Runs
from reductions.drawing.cost_table import CostTable
from reductions.kit.sampling import answer_of
from reductions.loading.lookup import source_for
from reductions.problems import Problem
from reductions.reduction import AnyRule, defines, is_meant_for
from reductions.teaching.case import THEME, Case
from reductions.teaching.play import play_step
from reductions.teaching.steps import Step, Table, prose
from reductions.verifier.stream import sources_for

_CLAIM = """We turn any instance of the first problem into one of the second, the gadget, in
polynomial time and with the same answer. A fast method for the second problem would then solve
the first too. So if the first is NP-hard, that is, at least as hard as every problem in NP, the
second is as well.

That takes two proofs: a yes gives a yes, and a yes of the gadget gives a yes of what we started
from. Point at a piece of the instance, or of the gadget, to see what belongs to it."""


def steps(case: Case) -> Iterator[Step]:
    yield from _opening(case)
    yield from construction(case)
    yes, no = (_with_answer(case, answer) for answer in ("yes", "no"))
    examples = [case, yes, no, _example(case)]
    if broken := next(
        (each for each in examples if each and each.checked.verdict == "fails"), None
    ):
        yield failure(broken)
        return
    if yes:
        yield _forward(yes, _stand_in(case, yes))
        yield from _converse(yes)
    if no:
        yield _no_instance(no, _stand_in(case, no))
    if play := play_step(case):
        yield play
    yield _size(case)


def title_of(rule: AnyRule, target: Problem[Any]) -> str:
    return f"From {rule.source.title} to {_name_of(target)}"


def _name_of(instance: Problem[Any]) -> str:
    return instance.summary().partition(":")[0]


def _opening(case: Case) -> Iterator[Step]:
    source, target = case.source, case.target
    facts = {"Our instance": source.summary()} | _typed(case, "Written out")
    yield Step(
        "The problems",
        f"We start from {source.title}",
        prose(source.statement_text()),
        facts,
        figures=[case.source_figure()],
        chips=case.chips,
    )
    yield Step(
        "The problems",
        f"We end at {_name_of(target)}",
        prose(target.statement_text()),
        figures=[case.figure(case.bare()[0])],
        chips=case.chips,
    )
    facts = {"From": source.summary(), "To": target.summary()}
    if case.account:
        facts["Threshold"] = show(case.account.threshold)
    facts |= {f"Note {number}": note for number, note in enumerate(case.checked.notes, start=1)}
    yield Step(
        "The claim",
        "Both have the same answer",
        prose(_CLAIM),
        facts,
        figures=[case.source_figure(), case.figure(case.bare()[0])],
        chips=case.chips,
    )


def _typed(case: Case, label: str) -> dict[str, str]:
    """A formula is in sight anyway, with its own names."""
    return {} if case.chips_spell_the_source else {label: case.source.typed()[:300]}


def construction(case: Case) -> Iterator[Step]:
    panels, built = case.bare(), set[str]()
    for piece in case.argument.pieces:
        built.update(piece.families)
        shown = panels[:1] if piece.families else panels
        figures = [case.figure(panel, frozenset(built)) for panel in shown]
        yield Step(
            "The gadget",
            piece.title,
            prose(piece.text),
            figures=figures,
            chips=case.chips,
        )


def _example(case: Case) -> Case | None:
    if case.rule.example is None:
        return None
    return Case(case.rule, source_for(case.rule, None), case.seed)


def _with_answer(case: Case, answer: str) -> Case | None:
    """The given instance if it has this answer, and otherwise a small one that has."""
    if case.checked.source_answer == answer:
        return case
    rule, rng = case.rule, Random(0)

    def candidates() -> Iterator[Problem[Any]]:
        for typed in filter(None, (rule.example, rule.source.no_example)):
            yield source_for(rule, typed)
        drawn = sources_for(rule, rng, 40)
        yield from sorted(drawn, key=lambda each: abs(sum(each.size().values()) - 7))
        yield from islice(rule.source.small(), 500)

    fitting = (
        each for each in candidates() if answer_of(each) == answer and is_meant_for(rule, each)
    )
    return next((Case(rule, each, case.seed) for each in fitting), None)


def _stand_in(given: Case, used: Case) -> list[Runs]:
    if used is given:
        return []
    answers = given.checked.source_answer, used.checked.source_answer
    return [
        (
            f"Our instance is a {answers[0]}-instance, "
            f"so here we look at a {answers[1]}-instance instead.",
        )
    ]


def _forward(case: Case, preface: list[Runs]) -> Step:
    source, target, argument = case.source, case.target, case.argument
    certificate = source.solve(seed=case.seed).certificate
    text = prose(argument.forward)
    if defines(case.rule, "forward"):
        carried = case.rule.forward(source, certificate)
        text = text or prose("The rule's forward map turns a certificate into one of the gadget.")
    else:
        carried = target.solve(seed=case.seed).certificate
        text += prose(
            "The rule has no forward map, so the gadget's certificate here is the solver's."
        )
    facts = _typed(case, "Instance") | {"Certificate": source.show_certificate(certificate)}
    figures = case.with_certificate(carried)
    if case.account:
        facts["These flows cost"] = (
            f"{show(case.account.cost(carried))}, "
            f"and the threshold is {show(case.account.threshold)}"
        )
    else:
        facts["It becomes"] = "what is marked in the gadget, which the checker accepts"
        figures.insert(0, case.source_figure(certificate))
    return Step(
        "Yes gives yes",
        "Carry the certificate forward",
        preface + text,
        facts,
        figures=figures,
        chips=case.chips,
    )


def _converse(case: Case) -> Iterator[Step]:
    source, target, argument = case.source, case.target, case.argument
    table, read_back = None, case.checked.certificate
    if case.account:
        costs, known = case.costs, set[str]()
        (panel,) = case.account.change_panels(THEME, worst=False)
        for piece in argument.reasons:
            known.update(piece.families)
            yield Step(
                "The converse",
                piece.title,
                prose(piece.text),
                table=_cost_table(costs, known, piece.families),
                figures=[case.figure(panel, stressed=piece.families)],
                chips=case.chips,
            )
        table, figures = (
            _cost_table(costs, {row.family for row in costs.rows}, ["total"]),
            [case.figure(panel)],
        )
    else:
        solution = target.solve(seed=case.seed).certificate
        figures = [*case.with_certificate(solution), case.source_figure(read_back)]
    text, facts = prose(argument.backward), {}
    if read_back is None:
        text += prose("The rule has no backward map, so nothing is read back here.")
    else:
        text = text or prose(
            "The rule's backward map turns the gadget's certificate into one of the source."
        )
        facts["Read back from the solver's solution"] = source.show_certificate(read_back)
    yield Step("The converse", "Read the certificate back", text, facts, table, figures, case.chips)


def _cost_table(costs: CostTable, known: set[str], stressed: Any) -> Table:
    """The cost over all scenarios. Rows that the proof has not reached yet stay empty."""
    rows: list[list[Label]] = []
    for row in costs.rows:
        cells: list[Label] = [
            Math(row.formula) if row.formula else "",
            "" if row.claimed is None else show(row.claimed),
            show(row.paid),
        ]
        rows.append(
            [
                row.family.replace("-", " to ").replace(" to chain", " chain"),
                *(cells if row.family in known else ["?"] * 3),
            ]
        )
    marked = [index for index, row in enumerate(costs.rows) if row.family in stressed]
    if not any(row.formula for row in costs.rows):
        return Table(["Arcs", "Paid"], [[row.family, show(row.paid)] for row in costs.rows], marked)
    return Table(["Arcs, in all scenarios", "For a yes", "That is", "Paid"], rows, marked)


def _no_instance(case: Case, preface: list[Runs]) -> Step:
    argument, result, table = case.argument, case.checked, None
    text = prose(argument.no)
    text = text or prose("The converse says the same from the other side: a no must give a no.")
    facts = _typed(case, "Instance") | {"The solver's answer on the gadget": result.target_answer}
    panels = case.bare()[:1]
    if case.account and result.optimum is not None:
        facts["Least possible cost"] = (
            f"{show(result.optimum)}, but the threshold is {show(case.account.threshold)}"
        )
        costs = case.costs
        over = [
            row.family for row in costs.rows if row.claimed is not None and row.paid != row.claimed
        ]
        table = _cost_table(costs, {row.family for row in costs.rows}, over)
        panels = case.account.change_panels(THEME, worst=True) or panels
    return Step(
        "No gives no",
        "Why a no-instance falls short",
        preface + text,
        facts,
        table,
        [*map(case.figure, panels)],
        case.chips,
    )


def failure(case: Case) -> Step:
    panels = (case.account.obstacle_panels(THEME) if case.account else []) or case.bare()
    text = "This rule is wrong. One instance on which it fails is enough to show that."
    facts = {"Instance": case.source.typed()[:300], "What goes wrong": case.checked.reason or ""}
    return Step(
        "The flaw",
        "The claim fails",
        prose(text),
        facts,
        figures=[*map(case.figure, panels)],
        chips=case.chips,
    )


def _size(case: Case) -> Step:
    sides = (("source", case.source), ("gadget", case.target))
    rows = [
        [side, noun, f"{count:,}"]
        for side, instance in sides
        for noun, count in instance.size().items()
    ]
    if case.argument.size:
        text = prose(
            f"{case.argument.size} The gadget can be written down in polynomial time, "
            "which completes the proof."
        )
    else:
        text = prose(
            "A proof must also show that the gadget can be built in polynomial time. These "
            "are its counts here."
        )
    figures = [case.figure(case.bare()[0])]
    return Step(
        "The size",
        "The gadget is small",
        text,
        table=Table(["", "What", "Here"], rows),
        figures=figures,
        chips=case.chips,
    )
