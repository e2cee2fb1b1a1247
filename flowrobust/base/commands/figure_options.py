"""Options of every command that draws."""

from typing import Annotated, Literal

import typer

from flowrobust.base.text.files import figure_format, require_writable

Output = Annotated[
    str, typer.Option("-o", "--output", metavar="FILE", help="Ends in .svg, .pdf, .png or .tex.")
]
Panels = Annotated[
    list[str] | None,
    typer.Option(metavar="NAMES", help="Draw only these, such as construction,nominal,scenario:1."),
]
Theme = Annotated[Literal["paper", "slides"], typer.Option(help="Fonts, colours and size.")]
Width = Annotated[str | None, typer.Option(metavar="LENGTH", help="Such as 12cm or 4.5in.")]
Fragment = Annotated[bool, typer.Option("--fragment", help="TikZ for \\input, with no preamble.")]


def require_output(output: str, fragment: bool, *inputs: str | None) -> None:
    figure_format(output, fragment)
    require_writable(output, *inputs)
