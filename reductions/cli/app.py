"""The commands, in the order that `--help` lists them."""

from flowrobust.cli import terminal
from reductions.cli import instances, overview

app = terminal.application("reductions", "Build reductions, and test what they claim.")
app.command()(overview.demo)
app.command("list")(overview.list_rules)
app.command()(instances.build)
app.command()(instances.check)


def main() -> None:
    terminal.run(app)
