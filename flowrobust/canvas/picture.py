"""A finished figure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flowrobust.base import host
from flowrobust.base.text.files import PathLike, figure_format, save
from flowrobust.canvas import page, tikz_backend
from flowrobust.canvas.scene import Panel, Scene
from flowrobust.canvas.theme import Theme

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
        from flowrobust.canvas import matplotlib_backend

        matplotlib_backend.draw(self._scene, ax)
        return ax

    def _rendered(self, kind: str) -> bytes:
        if kind == "svg" and not host.has("matplotlib"):
            from flowrobust.canvas import svg_backend

            return svg_backend.document(self._scene).encode()
        from flowrobust.canvas import matplotlib_backend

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
