"""The `list` command."""

import textwrap

from flowrobust.base.commands import terminal
from flowrobust.base.commands.terminal import Json


def list_rules(as_json: Json = False) -> None:
    """Name the rules and the problems that ship with the toolkit."""
    from reductions import problems
    from reductions.reduction import headline
    from reductions.rules import BY_NAME

    for name, rule in BY_NAME.items():
        summary = headline(rule())
        if as_json:
            ends = {"source": rule.source.name, "target": rule.target.name}
            terminal.say_json({"name": name, **ends, "summary": summary})
        else:
            terminal.say(f"{name}\n    {summary}")
    if not as_json:
        terminal.say(
            "\n"
            + textwrap.fill(f"Problems: {', '.join(problems.BY_NAME)}", 100, break_on_hyphens=False)
        )
