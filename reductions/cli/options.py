"""Arguments that several commands take."""

from typing import Annotated

import typer

RULE_HELP = "A name from `reductions list`, path/to/file.py:ClassName, or several joined by +."
INPUT_HELP = "A file, -, or an instance typed in place. Left out, it is the rule's example."

Rule = Annotated[str, typer.Argument(metavar="RULE", help=RULE_HELP)]
Input = Annotated[str | None, typer.Argument(metavar="[INPUT]", help=INPUT_HELP)]
K = Annotated[int | None, typer.Option("--k", metavar="K", help="The k of a graph problem.")]
Index = Annotated[
    int | None, typer.Option(metavar="N", help="Which instance of a file with several, from 0.")
]
