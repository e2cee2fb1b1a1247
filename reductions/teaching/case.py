"""A rule on one instance: checked, solved, and ready to be drawn in any state."""

import re
from collections.abc import Collection, Hashable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from flowrobust import Layout
from flowrobust.base.errors import InputError
from flowrobust.canvas.scene import Link, Panel, Shape
from flowrobust.canvas.svg_backend import Item
from flowrobust.canvas.theme import theme_named
from reductions import proof_text
from reductions.checks.public_calls import built, check
from reductions.checks.result import CheckResult
from reductions.drawing.cost_table import CostTable, table_of
from reductions.drawing.panels import asked, layout_of, panels_of, picture_of, roles_of
from reductions.kit.pictures import Part, Showing
from reductions.problems import Problem
from reductions.proof_text import Role
from reductions.reduction import AnyRule, from_docstrings
from reductions.teaching.steps import Chip, Figure

THEME = theme_named("paper")


class Case:
    """`account` is there if the target's solutions have a cost to show."""

    def __init__(self, rule: AnyRule, source: Problem[Any], seed: int) -> None:
        self.rule, self.source, self.seed = rule, source, seed
        self.bound, self.target = built(rule, source, seed)
        self._picture, self._source_picture = picture_of(self.target), picture_of(source)
        for picture in (self._picture, self._source_picture):
            picture.require_fits(self._source_picture.advice)
        self.layout = layout_of(self.bound)
        self.account = self._picture.account(self.layout, seed)
        text = asked(self.bound, "proof_text", read=str)
        try:
            self.argument = proof_text.parsed(text, from_docstrings(rule))
        except InputError as error:
            raise InputError(f"{rule.name}: {error}") from None
        self._names: dict[Part, str] = {}

    @cached_property
    def checked(self) -> CheckResult:
        return check(self.rule, self.source, seed=self.seed)

    @cached_property
    def costs(self) -> CostTable:
        assert self.account
        return table_of(self.bound, self.target, self.account)

    @cached_property
    def chips(self) -> list[Chip]:
        named, shown = self._source_picture.named_parts(), {r.part for r in self._roles.values()}
        spelling = self._source_picture.kind_that_spells_it()
        linked = [part for part in named if part in shown or part[0] == spelling]
        return [Chip(self.name_of(part), named[part], part[0]) for part in linked]

    @property
    def chips_spell_the_source(self) -> bool:
        return any(chip.kind == self._source_picture.kind_that_spells_it() for chip in self.chips)

    def name_of(self, part: Part) -> str:
        """Safe for an attribute, whatever the part is called."""
        number = part[1] if type(part[1]) is int else f"n{len(self._names)}"
        return self._names.setdefault(part, f"{re.sub('[^A-Za-z0-9]', '_', part[0])}-{number}")

    @cached_property
    def _roles(self) -> Mapping[Hashable, Role]:
        """By node, or row; a connection's is under `_at` its position."""
        given = roles_of(self.bound, self.target)
        roles: dict[Hashable, Role] = dict(given)
        for index, (key, *ends, family) in enumerate(self._picture.connections() if given else ()):
            tail, head = (given.get(end, Role("")).part for end in ends)
            roles[_at(index)] = given.get(key) or Role(family, tail if tail == head else None)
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
            key = _at(item.key) if isinstance(item, Link) else item.key
            ends = [item.route.tail.key, item.route.head.key] if isinstance(item, Link) else []
            role, attributes = self._roles.get(key), {}
            if not all(map(exists, [key, *ends])):
                return {"class": "later"}
            if stressed and role and role.family not in stressed and not isinstance(item, Shape):
                attributes["class"] = "aside"
            if role and role.part:
                attributes["data-part"] = self.name_of(role.part)
            if isinstance(item, Link):
                attributes["data-arc"] = str(item.key)
            return attributes

        return Figure(panel, marks)

    def bare(self) -> list[Panel]:
        return self._target_panels("construction", None)

    def with_certificate(self, certificate: Any) -> list[Figure]:
        return [*map(self.figure, self._target_panels("solution", certificate))]

    def _target_panels(self, name: str, certificate: Any) -> list[Panel]:
        if self.account:
            return self.account.lesson_panels(certificate, THEME)
        showing = Showing(name, self.target.summary(), certificate)
        return panels_of(self.target, [showing], self.layout, THEME)

    def source_figure(self, certificate: Any = None) -> Figure:
        showing = Showing("source", self.source.summary(), certificate)
        (panel,) = panels_of(self.source, [showing], Layout(), THEME)

        def marks(item: Item) -> Mapping[str, str]:
            if item.key is None or isinstance(item, Link):
                return {}
            return {"data-part": self.name_of(self._source_picture.part_at(item.key))}

        return Figure(replace(panel, remarks=()), marks)


def _at(position: Hashable) -> Hashable:
    """A key that no vertex can have."""
    return Link, position
