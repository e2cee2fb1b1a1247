"""Arguments that several commands take."""

from typing import Annotated

import typer

RULE_HELP = "A name from `reductions list`, or path/to/file.py:ClassName."
INPUT_HELP = "A file, -, or an instance typed in place. Left out, it is the rule's example."

Rule = Annotated[str, typer.Argument(metavar="RULE", help=RULE_HELP)]
Input = Annotated[str | None, typer.Argument(metavar="[INPUT]", help=INPUT_HELP)]
Index = Annotated[
    int | None, typer.Option(metavar="N", help="Which instance of a file with several, from 0.")
]
