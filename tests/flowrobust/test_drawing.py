import re
import struct
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

import flowrobust
from flowrobust import Arc, FlowInstance, InputError, InputWarning, Node, Scenario
from flowrobust.base.text import tex
from tests import brute, geometry
from tests.flowrobust.test_files import DOCUMENT

NAMES = ["a_b $x$ 5%", "\\alpha <b>&--", "Zürich{é}"]
AWKWARD = FlowInstance(
    "max-flow",
    [Node(name) for name in NAMES],
    [
        Arc(NAMES[u], NAMES[v], capacity=2, id=f"$arc{i}")
        for i, (u, v) in enumerate([(0, 1), (0, 1), (1, 0), (1, 1), (1, 1), (1, 2)])
    ],
    [Scenario("50% & $", capacity={"$arc0": 0})],
    source=NAMES[0],
    sink=NAMES[2],
)


@settings(max_examples=settings.default.max_examples // 4)
@given(brute.instances(most_nodes=7, most_arcs=14, most_flow=30, unbounded=True))
def test_any_result_is_drawn_without_overlaps(instance):
    for result in (flowrobust.nominal(instance), flowrobust.reactive(instance, "val")):
        assert geometry.faults(flowrobust.draw(instance, result)) == []


def test_a_street_grid_is_drawn_without_overlaps():
    assert (
        geometry.faults(flowrobust.draw(flowrobust.read(brute.DATA / "mf-5x5-3.json", first=0)))
        == []
    )


def test_names_stay_text():
    picture, axes = flowrobust.draw(AWKWARD), Figure().subplots()
    assert geometry.faults(picture) == []
    drawn = {text.get_text(): text for text in picture.draw(axes).texts}
    assert not any(drawn[name].get_parse_math() for name in NAMES)
    tags = {
        element.tag.rpartition("}")[2]
        for element in ElementTree.fromstring(picture._repr_svg_()).iter()
    }
    assert "b" not in tags
    assert r"a\_b \$x\$ 5\%" in picture.tikz()
    assert r"Z\"{u}rich\{\'{e}\}" in picture.tikz()


def test_a_character_that_tex_lacks_is_announced():
    with pytest.warns(InputWarning, match="code point"):
        assert tex.escape("駅") == "{[}U+99C5{]}"


@pytest.mark.parametrize("kind", ["svg", "pdf", "png", "tex"])
def test_the_same_input_gives_the_same_bytes_whatever_the_settings(tmp_path, kind):
    flowrobust.draw(AWKWARD).save(tmp_path / f"a.{kind}")
    with matplotlib.rc_context(
        {"font.family": "monospace", "text.usetex": True, "savefig.bbox": "tight"}
    ):
        flowrobust.draw(AWKWARD).save(tmp_path / f"b.{kind}")
    content = (tmp_path / f"a.{kind}").read_bytes()
    assert content == (tmp_path / f"b.{kind}").read_bytes()
    assert not re.search(rb"CreationDate|dc:date", content)


def test_the_width_is_exact_and_fonts_are_embedded(tmp_path):
    picture = flowrobust.draw(AWKWARD, width="5in")
    for kind in ("pdf", "png"):
        picture.save(tmp_path / f"f.{kind}")
    pdf = (tmp_path / "f.pdf").read_bytes()
    assert float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(360)
    assert (b"FontFile2" in pdf, b"Type3" in pdf) == (True, False)
    assert struct.unpack(">I", (tmp_path / "f.png").read_bytes()[16:20])[0] == pytest.approx(
        1500, abs=1
    )
    with pytest.warns(InputWarning, match="smallest text"):
        flowrobust.draw(AWKWARD, width="3cm")


def test_axes_can_be_given():
    axes = Figure().subplots(1, 2)
    flowrobust.draw(AWKWARD, ax=axes[1])
    assert (bool(axes[0].texts), bool(axes[1].texts)) == (False, True)


@pytest.mark.parametrize(
    ("flow", "parts"), [(3, ("[1,3]", "[0,4]")), (0, ("[1,1]", "[0,6]")), (9, ("[1,7]", "[0,0]"))]
)
def test_an_arc_is_split_at_its_flow(flow, parts):
    arcs = [Arc("u", "v"), Arc("v", "u")]
    narrower = Scenario("n", lower={"u->v": 1}, capacity={"u->v": 7, "v->u": 0})
    ring = FlowInstance(
        "min-cost-flow", [Node("u"), Node("v")], arcs, [narrower], flow={"u->v": flow, "v->u": flow}
    )
    picture = flowrobust.draw(ring, panels="split")
    assert f"${parts[0]}$ cost $-1$" in picture.tikz()
    assert f"${parts[1]}$ cost $+1$" in picture.tikz()
    assert geometry.faults(picture) == []


def test_a_result_of_another_instance_is_refused():
    result = flowrobust.proactive(AWKWARD, "val")
    with pytest.raises(InputError, match="above its capacity"):
        flowrobust.draw(
            replace(AWKWARD, arcs=[replace(a, capacity=1) for a in AWKWARD.arcs]), result
        )
    with pytest.raises(InputError, match="it has the scenario"):
        flowrobust.draw(replace(AWKWARD, scenarios=[]), result)


def test_draw_command(command, file, tmp_path):
    network, plan, figure = file(DOCUMENT), tmp_path / "plan.json", tmp_path / "f.tex"
    command("flowrobust", "reactive", network, "--distance=val", "-o", plan)
    assert (
        command("flowrobust", "draw", network, "--result", plan, "-o", figure, "--fragment").code
        == 0
    )
    assert "Changes in strike: cost 2" in figure.read_text()
    assert "documentclass" not in figure.read_text()
    assert (
        "must end in .svg" in command("flowrobust", "draw", network, "-o", tmp_path / "f.jpg").err
    )


@pytest.mark.parametrize("capacity", [3, 10**12])
@pytest.mark.parametrize("extra", [["aa"], ["aa"] * 4, ["sa", "as"] * 4], ids=str)
def test_a_tiny_network_is_never_too_dense(extra, capacity):
    arcs = [
        flowrobust.Arc(*ends, id=str(number), lower=1, capacity=capacity, cost=15)
        for number, ends in enumerate(["sa", "at", *extra])
    ]
    nodes = [flowrobust.Node("s", 2), flowrobust.Node("a"), flowrobust.Node("t", -2)]
    instance = flowrobust.FlowInstance("min-cost-flow", nodes, arcs)
    picture = flowrobust.draw(instance, flowrobust.nominal(instance))
    assert geometry.faults(picture) == []
