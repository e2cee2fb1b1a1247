"""The options that settle how a file is read, for both commands."""

from dataclasses import dataclass
from typing import Annotated

import typer

from flowrobust.base.text.reading import FirstLine, InputFormat


@dataclass(frozen=True, kw_only=True)
class Guesses:
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The input's encoding, such as cp1251.")
    ] = None
    input_format: Annotated[
        InputFormat | None,
        typer.Option(metavar="NAME", help="A graph's format, such as csv, edge-list or graph6."),
    ] = None
    first_line: Annotated[
        FirstLine | None,
        typer.Option(help="What the first line of an edge list, or of a list of numbers, is."),
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(metavar="FROM,TO", help="The columns of an edge's ends, by title or from 1."),
    ] = None
    undirected: Annotated[
        bool, typer.Option("--undirected", help="Let every edge of a graph run both ways.")
    ] = False
