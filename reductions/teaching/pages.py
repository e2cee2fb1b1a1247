"""Fill the HTML templates. A page holds its scripts, styles and figures, and asks for nothing."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup

from flowrobust.drawing import svg_backend
from flowrobust.drawing.layout import Label, Math, runs_of
from reductions.teaching.steps import Figure, plain


def render(template: str, **values: Any) -> str:
    writer = svg_backend.SvgWriter()

    def svg(figure: Figure) -> Markup:
        return Markup(writer.panel(figure.panel, plain(figure.panel.title), figure.marks))

    drawing = {"svg": svg, "definitions": lambda: Markup(writer.definitions())}
    return _environment().get_template(template).render(**values, **drawing)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reductions.teaching"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(typeset=_typeset, style_class=svg_backend.class_of)
    environment.globals.update(static=_static, figure_styles=Markup(svg_backend.stylesheet()))
    return environment


def _static(name: str) -> Markup:
    return Markup((files("reductions.teaching") / "static" / name).read_text("utf-8"))


def _typeset(label: Label) -> Markup:
    return Markup("").join(_mathml(run) if isinstance(run, Math) else run for run in runs_of(label))


@cache
def _mathml(formula: Math) -> Markup:
    return Markup(convert(formula.tex).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))
