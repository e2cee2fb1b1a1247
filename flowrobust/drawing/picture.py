"""A finished figure, and the call that draws a flow instance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flowrobust.drawing import page, tikz_backend
from flowrobust.drawing.diagram import require_readable
from flowrobust.drawing.flow_views import FlowViews
from flowrobust.drawing.front import front_panel
from flowrobust.drawing.layout import Layout
from flowrobust.drawing.line_views import line_panels
from flowrobust.drawing.scene import Panel, Scene
from flowrobust.drawing.splitting import split_panels
from flowrobust.drawing.theme import Theme, theme_named
from flowrobust.errors import InputError
from flowrobust.files.text import PathLike, figure_format, save
from flowrobust.instance import FlowInstance
from flowrobust.line_checker import checker_for
from flowrobust.line_instance import Instance, require_any_instance
from flowrobust.result import Result, Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Picture:
    """A figure. It shows itself in a notebook."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    def save(self, path: PathLike, *, fragment: bool = False) -> None:
        """Write SVG, PDF, PNG or TikZ, by the file's ending. A `fragment` has no preamble."""
        kind = figure_format(path, fragment)
        save(path, self.tikz(fragment=fragment) if kind == "tex" else self._rendered(kind))

    def tikz(self, *, fragment: bool = False) -> str:
        return tikz_backend.write(self._scene, fragment)

    def draw(self, ax: "Axes") -> "Axes":
        """Draw on matplotlib axes, scaled to their present size."""
        from flowrobust.drawing import matplotlib_backend

        matplotlib_backend.draw(self._scene, ax)
        return ax

    def _rendered(self, kind: str) -> bytes:
        from flowrobust.drawing import matplotlib_backend

        return matplotlib_backend.render(self._scene, kind)

    def _repr_svg_(self) -> str:
        return self._rendered("svg").decode()


def finished(
    panels: Sequence[Panel], theme: Theme, width: float | None, ax: "Axes | None"
) -> Picture:
    picture = Picture(page.compose(panels, theme, width))
    if ax is not None:
        picture.draw(ax)
    return picture


def draw(
    instance: Instance,
    result: Result | Series | None = None,
    *,
    panels: str | Sequence[str] | None = None,
    theme: str = "paper",
    width: str | None = None,
    layout: Layout | None = None,
    ax: "Axes | None" = None,
) -> Picture:
    """Draw an instance and a result on it, or the Pareto front of a series.

    Parameters
    ----------
    panels
        Some of `construction`, `nominal`, `scenario`, `changes` and `split`; `scenario:2` is the
        second scenario's. By default all that there are, but for `split`.
    theme
        `paper` or `slides`.
    width
        With its unit, such as `12cm` or `4.5in`.
    layout
        Positions and labels for the nodes, by id.
    ax
        matplotlib axes to draw on.
    """
    look, points = theme_named(theme), page.width_in_points(width)
    require_any_instance(instance)
    for each in result.results if isinstance(result, Series) else filter(None, [result]):
        _require_match(instance, each)
    advice = "draw a part of it, or pass it to a graph viewer through to_networkx"
    if isinstance(result, Series):
        drawn = [front_panel(result, look)]
    elif isinstance(instance, FlowInstance):
        require_readable(len(instance.nodes), len(instance.arcs), advice)
        drawn = flow_panels(instance, result, layout or Layout(), panels, look)
    else:
        require_readable(len(instance.stations), len(instance.links), "draw a part of it")
        drawn = line_panels(instance, result, layout or Layout(), panels, look)
    return finished(drawn, look, points, ax)


def flow_panels(
    instance: FlowInstance,
    result: Result | None,
    layout: Layout,
    wanted: str | Sequence[str] | None,
    theme: Theme,
) -> list[Panel]:
    source = FlowViews(instance, result, layout.labels)
    views = {view.name: view for view in source.all()}
    names = page.chosen([*views, *["split"] * (source.nominal_flow is not None)], wanted, [*views])
    panels = source.diagram(layout).panels([views[name] for name in names if name in views], theme)
    if "split" in names:
        panels += split_panels(instance, source.nominal_flow or {}, layout.labels, theme)
    return panels


def _require_match(instance: Instance, result: Result) -> None:
    """A picture of flows that do not fit their network would be a wrong claim."""
    if not isinstance(result, Result):
        raise InputError(f"expected a Result, not a {type(result).__name__}")
    known = {scenario.name: scenario for scenario in instance.scenarios}
    named = [each.name for each in result.scenarios]
    named += [result.obstacle.scenario] if result.obstacle and result.obstacle.scenario else []
    arcs = {
        each.id
        for each in (instance.arcs if isinstance(instance, FlowInstance) else instance.lines)
    }
    if missing := [name for name in named if name not in known]:
        flaw: str | None = f"it has the scenario {missing[0]!r}"
    elif result.obstacle and not arcs.issuperset(result.obstacle.arcs):
        flaw = "it names other arcs"
    else:
        flaw = checker_for(
            replace(instance, scenarios=[known[name] for name in named])
        ).result_flaw(result)
    if flaw:
        raise InputError(f"the result is not one of this instance: {flaw}")
