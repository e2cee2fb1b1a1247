"""The commands, in the order that `--help` lists them."""

import typer

from flowrobust.base.commands import application
from reductions.cli import (
    classroom,
    demo,
    figures,
    gadget_work,
    instances,
    overview,
    playground,
    problem_work,
    rule_work,
    starters,
)

app = application.create("reductions", "Build reductions, and test what they claim.")
_COMMANDS = (
    *(
        demo.demo,
        overview.list_rules,
        overview.path,
        instances.build,
        instances.check,
        problem_work.solve,
    ),
    *(
        rule_work.verify,
        gadget_work.prove,
        rule_work.mutate,
        starters.new,
        figures.figure,
        figures.table,
    ),
    *(classroom.lesson, classroom.explain, classroom.exercise, classroom.grade),
    playground.playground,
)
for _command in _COMMANDS:
    app.command(_command.__name__.removesuffix("_rules"))(application.with_option_groups(_command))
_gadget = typer.Typer(
    help="Examine one gadget, or find one.", no_args_is_help=True, rich_markup_mode=None
)
_gadget.command()(gadget_work.table)
_gadget.command()(gadget_work.find)
app.add_typer(_gadget, name="gadget")


def main() -> None:
    application.run(app)
