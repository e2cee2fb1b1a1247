"""The commands, in the order that `--help` lists them."""

from flowrobust.cli import terminal
from reductions.cli import classroom, figures, instances, overview, rule_work

app = terminal.application("reductions", "Build reductions, and test what they claim.")
app.command()(overview.demo)
app.command("list")(overview.list_rules)
app.command()(instances.build)
app.command()(instances.check)
app.command()(rule_work.verify)
app.command()(rule_work.mutate)
app.command()(rule_work.new)
app.command()(figures.figure)
app.command()(figures.table)
app.command()(classroom.lesson)
app.command()(classroom.explain)
app.command()(classroom.exercise)
app.command()(classroom.grade)


def main() -> None:
    terminal.run(app)
