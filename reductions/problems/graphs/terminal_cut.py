"""Three-terminal cut."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

from reductions.gadgets.forms.marking import local
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.language import Declared, Natural, OnEdges, Usually, Vertex
from reductions.problems.amounts import Amount

if TYPE_CHECKING:
    import networkx as nx


@local(
    OnGraphs(
        words="is cut",
        colours=3,
        pinned="terminals",
        counts="cost",
        of_edge=lambda a, b: a != b,
        weighted=True,
    )
)
class ThreeTerminalCut(Declared):
    """Can the three terminals be parted from each other by cutting edges that weigh k, or less?

    A solution gives each vertex the colour 0, 1 or 2, and the terminals have these colours in turn.
    An edge is cut if its ends differ in colour. It weighs 1 unless it has a weight written on it.
    """

    graph: Annotated["nx.Graph[Any]", Usually(OnEdges(weight=Natural))]
    terminals: tuple[Vertex, Vertex, Vertex]
    k: Amount

    name = "3-terminal-cut"
    title = "three-terminal cut"
    cost_name = "weight of the cut"
    drawn_as = "cut"
    strongly_np_hard = True

    def quick_certificates(self) -> Iterator[Any]:
        """Cut two of the terminals off from all other vertices."""
        pinned = {v: colour for colour, v in enumerate(self.terminals)}
        yield from (dict.fromkeys(self.graph, colour) | pinned for colour in range(3))
