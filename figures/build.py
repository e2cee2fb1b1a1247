"""Rebuild the gallery: `python figures/build.py [FOLDER]`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import flowrobust
import reductions
from flowrobust import Arc, FlowInstance, Layout, Math, Node, Picture, Scenario
from reductions import rules
from reductions.problems import RobustFlow
from reductions.reduction import headline

HERE = Path(__file__).parent
OPENING = """\
# Gallery

Every rule on its own example, as `reductions figure RULE` draws it. `make figures` rebuilds this
folder. [Figures](../docs/figures.md) explains the panels and the options.
"""


def entries() -> Iterator[tuple[str, str, Picture]]:
    for name in rules.BY_NAME:
        rule = reductions.rule(name)
        text = f"{headline(rule)} The input is `{rule.example}`."
        if rule.target is RobustFlow and (costs := reductions.table(rule)).rows:
            text += "\n\n" + costs.format("markdown").rstrip()
        yield name, text, reductions.figure(rule)
    arcs = [Arc("u", "v", capacity=9), Arc("v", "u", capacity=4)]
    narrower = Scenario("narrower", lower={"u->v": 1}, capacity={"u->v": 7})
    ring = FlowInstance(
        "min-cost-flow", [Node("u"), Node("v")], arcs, [narrower], flow={"u->v": 3, "v->u": 3}
    )
    text = "Splitting each arc in two makes reactive `val` an ordinary min-cost flow."
    yield (
        "reactive-val-split",
        text,
        flowrobust.draw(
            ring, panels="split", layout=Layout(labels={"u": Math("u"), "v": Math("v")})
        ),
    )
    commute = flowrobust.read(HERE.parent / "examples" / "commute.json")
    text = "`flowrobust draw` on `examples/commute.json` and its proactive `val` result."
    yield "commute", text, flowrobust.draw(commute, flowrobust.proactive(commute, "val"))


def build(folder: Path) -> None:
    sections = [OPENING]
    for name, text, picture in entries():
        for ending in ("svg", "tex"):
            picture.save(folder / f"{name}.{ending}")
        sections.append(f"## {name}\n\n{text}\n\n![{name}]({name}.svg)\n\n[TikZ]({name}.tex)\n")
    (folder / "README.md").write_text("\n".join(sections), encoding="utf-8")


if __name__ == "__main__":
    build(Path(sys.argv[1]) if sys.argv[1:] else HERE)
