"""A rule on one instance: checked, solved, and ready to be drawn in any state."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from flowrobust import Layout, Result
from flowrobust.drawing.diagram import View, plain_name
from flowrobust.drawing.flow_views import FlowViews
from flowrobust.drawing.layout import runs_of
from flowrobust.drawing.scene import Link, Panel, Shape
from flowrobust.drawing.svg_backend import Item
from flowrobust.drawing.theme import theme_named
from reductions.argument import Part, Role
from reductions.checking import CheckResult, built_trial, check
from reductions.drawing.instances import Showing, panels_of, require_drawable
from reductions.drawing.proof import advice_for, as_result, layout_of, source_panels
from reductions.gadget import FlowReduction
from reductions.problems import Partition, Problem, RobustFlow, Sat, SubsetSum, ThreePartition
from reductions.problems.graph_problem import GraphProblem
from reductions.reduction import AnyRule, argument_of
from reductions.teaching.steps import Chip, Figure

THEME = theme_named("paper")


class Case:
    def __init__(self, rule: AnyRule, source: Problem[Any], seed: int) -> None:
        self.rule, self.source, self.seed = rule, source, seed
        trial, self.target = built_trial(rule, source, seed)
        for instance in (self.target, source):
            require_drawable(instance, advice_for(source))
        self.layout = layout_of(trial)
        self.argument = argument_of(rule, source)
        self._names: dict[Part, str] = {}

    @cached_property
    def checked(self) -> CheckResult:
        return check(self.rule, self.source, seed=self.seed)

    @cached_property
    def result(self) -> Result:
        assert isinstance(self.target, RobustFlow)
        return self.target.result(self.seed)

    @cached_property
    def chips(self) -> list[Chip]:
        source = self.source
        named: dict[Part, str] = {}
        if isinstance(source, Sat):
            named |= {
                ("clause", p): source.show_clause(c) for p, c in enumerate(source.clauses, start=1)
            }
            named |= {
                ("variable", i): source.show_literal(i).strip('"')
                for i in range(1, source.variables + 1)
            }
        elif isinstance(source, GraphProblem):
            named |= {("vertex", v): plain_name(v) for v in source.graph}
        elif isinstance(source, ThreePartition | SubsetSum | Partition):
            numbers = source.sizes if isinstance(source, ThreePartition) else source.numbers
            named |= {("item", i): str(number) for i, number in enumerate(numbers, start=1)}
        shown = {role.part for role in self._roles.values()}
        is_linked = [part for part in named if part in shown or part[0] == "clause"]
        return [Chip(self._name(part), named[part], part[0]) for part in is_linked]

    def _name(self, part: Part) -> str:
        """Safe for an attribute, whatever the vertex is called."""
        number = part[1] if type(part[1]) is int else f"n{len(self._names)}"
        return self._names.setdefault(part, f"{part[0]}-{number}")

    @cached_property
    def _roles(self) -> Mapping[Hashable, Role]:
        """By node, or row; an arc's is under ("arc", its position)."""
        roles: dict[Hashable, Role] = {}
        if isinstance(self.rule, FlowReduction):
            gadget = self.rule.gadget(self.source)
            roles |= {node.id: role for node, role in gadget.nodes.items()}
            return roles | {("arc", i): role for i, role in enumerate(gadget.arcs.values())}
        if (role := self.argument.role) is None:
            return roles
        if not isinstance(self.target, GraphProblem):
            rows = (
                len(self.target.clauses)
                if isinstance(self.target, Sat)
                else sum(self.target.size().values()) + 1
            )
            return {row: role(row) for row in range(rows)}
        roles |= {v: role(v) for v in self.target.graph}
        for index, (u, v) in enumerate(self.target.graph.edges):
            part = roles[u].part if roles[u].part == roles[v].part else None
            roles["arc", index] = Role(self.target.graph[u][v].get("family", ""), part)
        return roles

    def figure(
        self, panel: Panel, built: Collection[str] | None = None, stressed: Collection[str] = ()
    ) -> Figure:
        """Only the families in `built` are there yet; beside `stressed` ones, the others fade."""
        told = {family for piece in self.argument.pieces for family in piece.families}

        def exists(key: Hashable) -> bool:
            family = self._roles[key].family if key in self._roles else ""
            return built is None or family in built or family not in told

        def marks(item: Item) -> Mapping[str, str]:
            key = ("arc", item.key) if isinstance(item, Link) else item.key
            ends = [item.route.tail.key, item.route.head.key] if isinstance(item, Link) else []
            role, attributes = self._roles.get(key), {}
            if not all(map(exists, [key, *ends])):
                return {"class": "later"}
            if stressed and role and role.family not in stressed and not isinstance(item, Shape):
                attributes["class"] = "aside"
            if role and role.part:
                attributes["data-part"] = self._name(role.part)
            if isinstance(item, Link):
                attributes["data-arc"] = str(item.key)
            return attributes

        return Figure(panel, marks)

    def flow_views(self, flows: Any = None, solved: bool = False) -> dict[str, View]:
        """By name: for given flows, for the solver's, or with bounds alone."""
        assert isinstance(self.target, RobustFlow)
        result = as_result(self.target, flows) if flows else self.result if solved else None
        views = FlowViews(self.target.instance, result, self.layout.labels).all()
        return {view.name: _in_a_student_s_words(view) for view in views}

    def flow_panels(self, views: Sequence[View]) -> list[Panel]:
        assert isinstance(self.target, RobustFlow)
        return FlowViews(self.target.instance, None, {}).diagram(self.layout).panels(views, THEME)

    def bare(self) -> list[Panel]:
        """The target, and for flows its first scenario too."""
        if not isinstance(self.target, RobustFlow):
            return panels_of(
                self.target, [Showing("construction", self.target.summary())], self.layout, THEME
            )
        views = self.flow_views()
        return self.flow_panels(
            [views[name] for name in ("construction", "scenario:1") if name in views]
        )

    def with_certificate(self, certificate: Any) -> list[Figure]:
        if isinstance(self.target, RobustFlow):
            views = self.flow_views(certificate)
            panels = self.flow_panels(
                [views[name] for name in ("nominal", "scenario:1") if name in views]
            )
        else:
            panels = panels_of(
                self.target,
                [Showing("solution", self.target.summary(), certificate)],
                self.layout,
                THEME,
            )
        return [*map(self.figure, panels)]

    def source_figure(self, certificate: Any = None) -> Figure:
        showing = Showing("source", self.source.summary(), certificate)
        (panel,) = source_panels(self.source, showing, Layout(), THEME)

        def marks(item: Item) -> Mapping[str, str]:
            if item.key is None or isinstance(item, Link):
                return {}
            if isinstance(item, Shape):
                return {"data-part": self._name(("vertex", item.key))}
            kind = "clause" if isinstance(self.source, Sat) else "item"
            return {"data-part": self._name((kind, int(str(item.key)) + 1))}

        return Figure(replace(panel, remarks=()), marks)


def _in_a_student_s_words(view: View) -> View:
    """Lessons say "plan" for the paper's "nominal flow"."""

    def reworded(text: str) -> str:
        return text.replace("Nominal flow", "The plan").replace("than nominal", "than the plan")

    first, *rest = runs_of(view.title)
    title = (reworded(first) if isinstance(first, str) else first, *rest)
    return replace(
        view, title=title, legend={style: reworded(t) for style, t in view.legend.items()}
    )
