"""The figure of a rule on one instance."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from flowrobust import Result, ScenarioResult, clock
from flowrobust.checker import Checker, distance_between
from flowrobust.drawing import page
from flowrobust.drawing.automatic import on_a_circle
from flowrobust.drawing.layout import Layout
from flowrobust.drawing.picture import Picture, finished, flow_panels
from flowrobust.drawing.scene import Panel
from flowrobust.drawing.theme import Theme, theme_named
from flowrobust.errors import InputError, warn
from reductions import lookup
from reductions.checking import built_trial
from reductions.drawing.instances import Showing, diagram_of, panels_of, require_drawable
from reductions.lookup import RuleLike, SourceLike
from reductions.problems import Flows, Problem, RobustFlow, Sat
from reductions.problems.graph_problem import GraphProblem
from reductions.reduction import defines
from reductions.trial import Broken, Trial
from reductions.verifier.report import Report

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def figure(
    rule: RuleLike,
    source: SourceLike = None,
    *,
    panels: str | Sequence[str] | None = None,
    clauses: Sequence[int] | None = None,
    theme: str = "paper",
    width: str | None = None,
    index: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    ax: "Axes | None" = None,
) -> Picture:
    """Draw the target that a rule makes of an instance, with the solution that the solver finds.

    Parameters
    ----------
    rule, source, index, time_limit, seed
        As in `check`.
    panels
        For flows as in `flowrobust.draw`; else some of `source`, `construction`, `solution`.
    clauses
        Of a formula, draw only these clauses, counted from 1, and their variables.
    theme, width, ax
        As in `flowrobust.draw`.

    Examples
    --------
    >>> "(s) -- (l1)" in figure("3sat-to-mcf-val", panels="construction").tikz()
    True
    """
    look, points = theme_named(theme), page.width_in_points(width)
    found = lookup.rule(rule)
    instance = lookup.source_for(found, source, index)
    if clauses is not None:
        instance = excerpt(instance, clauses)
    trial, target = built_trial(found, instance, seed)
    with clock.limit(time_limit):
        return finished(_panels(trial, target, panels, look), look, points, ax)


def counterexample_figure(report: Report) -> Picture:
    """The refuted rule on its counterexample; for a bad map, with the certificate at fault."""
    if not report.spec or not report.counterexample:
        raise InputError("there is no counterexample")
    rule, kind, theme = lookup.rule(report.spec), report.counterexample.kind, theme_named("paper")
    source = lookup.source_for(rule, report.counterexample.instance)
    if kind in ("crash", "hang", "invalid-target", "side-effect"):
        # The rule's code is not run again here, outside its child process.
        require_drawable(source, "see the report instead")
        showing = Showing("source", _capital(source.title))
        return finished(source_panels(source, showing, Layout(), theme), theme, None, None)
    trial, target = built_trial(rule, source, report.seed)
    at_fault = {}
    if kind in ("forward", "backward"):
        try:
            trial.scrutinise(trial.run(decide=True), report.time_limit)
        except Broken as failure:
            at_fault = {failure.kind: failure.mapped}
    return finished(_panels(trial, target, None, theme, at_fault), theme, None, None)


def _panels(
    trial: Trial,
    target: Problem[Any],
    wanted: str | Sequence[str] | None,
    theme: Theme,
    at_fault: Mapping[Any, Any] | None = None,
) -> list[Panel]:
    advice = advice_for(trial.source)
    require_drawable(target, advice)
    layout = layout_of(trial)
    if not isinstance(target, RobustFlow):
        require_drawable(trial.source, advice)
        return _both_sides(trial, target, layout, wanted, theme, at_fault or {})
    if flows := (at_fault or {}).get("backward"):
        return flow_panels(target.instance, as_result(target, flows), layout, wanted, theme)
    result = target.result(trial.seed)
    if result.status in ("feasible", "unknown"):
        warn("the time limit came first, so the flows, if any, are not proved optimal")
    return flow_panels(target.instance, result, layout, wanted, theme)


def as_result(target: RobustFlow, flows: Flows) -> Result:
    repairs = tuple(
        ScenarioResult(
            name=scenario.name,
            solution_cost=distance_between(flows.nominal, flow, target.distance),
            values=flow,
        )
        for scenario, flow in zip(target.instance.scenarios, flows.scenarios, strict=True)
    )
    objective = Checker(target.instance).objective(flows.nominal)
    return Result(
        status="feasible",
        distance=target.distance,
        objective=objective,
        values=flows.nominal,
        scenarios=repairs,
    )


def source_panels(
    source: Problem[Any], showing: Showing, layout: Layout, theme: Theme
) -> list[Panel]:
    if isinstance(source, RobustFlow):
        return flow_panels(source.instance, None, layout, "construction", theme)
    return panels_of(source, [showing], layout, theme)


def advice_for(source: Problem[Any]) -> str:
    is_formula = isinstance(source, Sat)
    return "draw a few clauses, as with --clauses 1-3" if is_formula else "use a smaller input"


def layout_of(trial: Trial) -> Layout:
    try:
        layout: Layout = trial.call("layout", read=_as_layout)
    except Broken as failure:
        raise InputError(f"{trial.rule.name}: {failure.reason}") from None
    return layout


def _as_layout(layout: object) -> Layout:
    if not isinstance(layout, Layout | None):
        raise TypeError(f"expected a Layout, not a {type(layout).__name__}")
    return layout or Layout()


def excerpt(formula: Problem[Any], numbers: Sequence[int]) -> Sat:
    """The variables are numbered anew, and keep their old names as captions."""
    if not isinstance(formula, Sat):
        raise InputError(f"--clauses is for formulas, not for {formula.title}")
    for number in numbers:
        if number not in range(1, len(formula.clauses) + 1):
            raise InputError(
                f"there is no clause {number}; they run from 1 to {len(formula.clauses)}"
            )
    kept = [formula.clauses[number - 1] for number in numbers]
    used = sorted({abs(x) for clause in kept for x in clause})
    names = [formula.names[v - 1] if formula.names else f"x{v}" for v in used]
    renamed = [[(used.index(abs(x)) + 1) * (1 if x > 0 else -1) for x in clause] for clause in kept]
    return type(formula)(len(used), renamed, names=names)


def _both_sides(
    trial: Trial,
    target: Problem[Any],
    layout: Layout,
    wanted: str | Sequence[str] | None,
    theme: Theme,
    at_fault: Mapping[Any, Any],
) -> list[Panel]:
    source = trial.source
    ours, theirs = (each.solve(seed=trial.seed, decide=True) for each in (source, target))
    certificate, solution = (
        at_fault.get("forward", ours.certificate),
        at_fault.get("backward", theirs.certificate),
    )
    if solution is not None and defines(trial.rule, "backward") and not at_fault:
        # Where the map works, the two certificates in the figure belong together.
        with suppress(Broken, clock.OutOfTime):
            certificate = trial.carry("backward", solution, target)
    title = f"{_capital(target.title)}: {theirs.answer}"
    showings = {"construction": Showing("construction", title)}
    if solution is not None:
        showings["solution"] = Showing("solution", title, solution)
    default = ["source", "solution" if "solution" in showings else "construction"]
    names = page.chosen(["source", *showings], wanted, default)
    panels, source_layout = [], Layout()
    if isinstance(source, GraphProblem) and isinstance(target, GraphProblem):
        source_layout, layout = _shared_positions(source, target, layout, theme)
    if "source" in names:
        showing = Showing("source", f"{_capital(source.title)}: {ours.answer}", certificate)
        panels = source_panels(source, showing, source_layout, theme)
    return panels + panels_of(target, [showings[n] for n in names if n in showings], layout, theme)


def _shared_positions(
    source: GraphProblem[Any], target: GraphProblem[Any], layout: Layout, theme: Theme
) -> tuple[Layout, Layout]:
    """A vertex that both graphs have stands in the same place in both."""
    if layout.positions or not set(target.graph) <= set(source.graph):
        return Layout(), layout
    if set(map(frozenset, target.graph.edges)) <= set(map(frozenset, source.graph.edges)):
        positions = diagram_of(source, Layout()).positions(theme)
    else:
        positions = on_a_circle([*source.graph], 40)
    return Layout(positions=positions), replace(layout, positions=positions)


def _capital(title: str) -> str:
    return title[:1].upper() + title[1:]
