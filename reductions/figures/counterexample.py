"""The figure of a refuted rule."""

import copy
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from flowrobust import Layout, Picture
from flowrobust.base import clock
from flowrobust.base.errors import InputError
from flowrobust.canvas.picture import finished
from flowrobust.canvas.scene import Panel
from flowrobust.canvas.theme import Theme, theme_named
from reductions.checks import steps
from reductions.checks.bound_rule import BoundRule
from reductions.checks.failure import Broken, FailureKind
from reductions.checks.findings import Findings
from reductions.checks.maps import Direction
from reductions.checks.public_calls import built
from reductions.figures import blame
from reductions.figures.panels import panels_of, picture_of
from reductions.figures.proof import capital, proof_panels
from reductions.loading import lookup
from reductions.pictures.picture import InstancePicture, Showing
from reductions.problems import GraphPicture, Problem
from reductions.reduction import defines
from reductions.verifier.report import Counterexample, Report

_MAP_TO_TRY: Mapping[FailureKind, Direction] = {
    "forward": "forward",
    "yes-to-no": "forward",
    "backward": "backward",
    "no-to-yes": "backward",
}


def counterexample_figure(report: Report) -> Picture:
    """The refuted rule on its counterexample; for a bad map, with the condition that it breaks."""
    if not report.spec or not report.counterexample:
        raise InputError("there is no counterexample")
    return figure_of(report.spec, report.counterexample, report.seed, report.time_limit)


def figure_of(spec: str, found: Counterexample, seed: int, seconds: float) -> Picture:
    rule, kind, theme = lookup.rule(spec), found.kind, theme_named("paper")
    source = lookup.source_for(rule, found.instance)
    if kind in ("crash", "hang", "invalid-target", "side-effect"):
        # The rule's code is not run again here, outside its child process.
        picture_of(source).require_fits("see the report instead")
        showing = Showing("source", capital(source.title))
        return finished(panels_of(source, [showing], Layout(), theme), theme, None, None)
    bound, target = built(rule, source, seed)
    failed = _failed_map(bound, target, kind, seconds)
    panels = _with_the_fault(bound, target, failed, theme) if failed else []
    return finished(panels or proof_panels(bound, target, None, theme), theme, None, None)


class _FailedMap(NamedTuple):
    """What a map was `given`, what it `gave`, and the `flaw` in that."""

    direction: Direction
    given: Any
    gave: Any
    flaw: str


def _failed_map(
    bound: BoundRule, target: Problem[Any], kind: FailureKind, seconds: float
) -> _FailedMap | None:
    """Where the answers differ, the map from the yes side shows which step of the proof fails."""
    if not (direction := _MAP_TO_TRY.get(kind)) or not defines(bound.rule, direction):
        return None
    start, end = (bound.source, target) if direction == "forward" else (target, bound.source)
    if kind == direction:
        given = _offending(bound, seconds)
    else:
        given = start.solve(seed=bound.seed, decide=True).certificate
    if given is not None:
        with suppress(Broken, clock.OutOfTime), clock.limit(seconds):
            gave = bound.call(direction, copy.deepcopy(given))
            flaw = end.flaw(gave)
            return _FailedMap(direction, given, gave, flaw) if flaw else None
    return None


def _offending(bound: BoundRule, seconds: float) -> Any:
    try:
        found = Findings()
        steps.second_round(bound, steps.first_round(bound, found, decide=True), found, seconds)
    except Broken as failure:
        return failure.mapped
    return None


def _with_the_fault(
    bound: BoundRule, target: Problem[Any], failed: _FailedMap, theme: Theme
) -> list[Panel]:
    is_forward = failed.direction == "forward"
    end = target if is_forward else bound.source
    picture = _picture_if_any(end, failed.gave)
    gave = failed.gave if picture else None
    ours, theirs = (failed.given, gave) if is_forward else (gave, failed.given)
    panels = proof_panels(bound, target, None, theme, {"forward": ours, "backward": theirs})
    if panels[0].name == "source" and picture_of(target).account(Layout(), bound.seed):
        # Above a network's views, the source is otherwise drawn bare.
        marked, *_ = panels_of(bound.source, [Showing("source", "", ours)], Layout(), theme)
        panels[0] = replace(marked, title=panels[0].title, own_row=panels[0].own_row)
    own = [panel for panel in panels if (panel.name == "source") != is_forward]
    is_drawn = bool(own and picture)
    what = "fails" if is_drawn else "fails, and its result is not drawn"
    blame.say((own or panels)[0], f"{failed.direction} {what}: {failed.flaw}")
    if own and picture:
        blame.mark(own[0], end, picture, gave)
    return panels


def _picture_if_any(instance: Problem[Any], certificate: Any) -> InstancePicture | None:
    """None if what a map gave is too far from a certificate to be drawn."""
    if certificate is None or picture_of(instance).account(Layout(), 0):
        return None
    # A picture need only take certificates, so it may fail in any way on something else.
    with suppress(Exception):
        picture = picture_of(instance, certificate)
        if isinstance(picture, GraphPicture):
            drawn = [*picture.vertices, *picture.colors, *chain(*picture.edges or ())]
            is_whole = all(type(color) is int and color >= 0 for color in picture.colors.values())
            return picture if is_whole and all(v in picture.graph for v in drawn) else None
        picture.panels([(Showing("", ""), picture)], Layout(), theme_named("paper"))
        return picture
    return None
