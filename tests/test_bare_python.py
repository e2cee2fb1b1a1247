"""The core on one thread, without OR-Tools, SciPy and matplotlib. A timer stands for the page."""

import signal
import subprocess
import sys
from random import Random

import networkx as nx
import numpy as np
import pytest

from flowrobust import Math
from flowrobust.canvas import fonts, lettering
from flowrobust.canvas.gadgets.walks import cheapest_walk

BARE = """
import signal, subprocess, sys, threading
from xml.etree import ElementTree
sys.modules.update(dict.fromkeys(["ortools", "scipy", "matplotlib", "psutil", "hypothesis"]))
from flowrobust.base import host
host.HAS_THREADS = False
threading.Thread.start = subprocess.Popen.__init__ = None
signal.signal(signal.SIGALRM, lambda *_: None)
signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
import reductions
from reductions import problems, rules
{}
signal.setitimer(signal.ITIMER_REAL, 0)
"""
needs_a_timer = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer")


def bare(script):
    words = [sys.executable, "-c", BARE.format(script)]
    done = subprocess.run(words, capture_output=True, text=True, check=False, timeout=900)
    assert done.returncode == 0, done.stderr
    return done.stdout


@needs_a_timer
def test_every_rule_but_the_flows_is_checked_drawn_and_taught():
    script = """
for kind in rules.TEXTBOOK:
    if kind.target is not problems.RobustFlow:
        ElementTree.fromstring(reductions.figure(kind)._repr_svg_())
        page = reductions.lesson(kind).html()
        print(reductions.check(kind, time_limit=60).verdict, "<svg" in page)
on_a_line = [[abs(i - j) for i in range(8)] for j in range(8)]
print(problems.TravellingSalesperson(on_a_line, 14).solve(decide=True).answer)
print(problems.SubsetSum([2 * n for n in range(300, 330)], 9001).solve().answer)
"""
    *lines, tour, subset = bare(script).splitlines()
    assert ({*lines}, len(lines) > 45, tour, subset) == ({"holds True"}, True, "yes", "no")


@needs_a_timer
def test_the_verifier_finds_a_wrong_rule_and_a_hang(tmp_path):
    (tmp_path / "r.py").write_text(
        """from reductions import Reduction
from reductions.problems import Sat
class Same(Reduction[Sat, Sat]):
    def build(self, f):
        return f
class Wrong(Same):
    def build(self, f):
        return Sat(f.variables, f.clauses[:1])
class Hangs(Same):
    def build(self, f):
        while len(f.clauses) == 1:
            try:
                sorted(f.clauses)
            except Exception:
                pass
        return f
"""
    )
    script = f"""
for name in ("Same", "Wrong", "Hangs"):
    report = reductions.verify({str(tmp_path / "r.py")!r} + ":" + name, instances=300)
    print(report.verdict, report.counterexample and report.counterexample.kind)
print(report.reason)
"""
    *verdicts, reason = bare(script).splitlines()
    assert verdicts == ["passed None", "refuted no-to-yes", "refuted hang"]
    assert "r.py, line 1" in reason


@pytest.mark.parametrize(
    "run", ["Vertex cover: yes", "chosen", "1234", Math("x_{12}"), Math(r"\bar{x}_1"), Math("k=25")]
)
def test_widths_without_the_fonts_are_near_the_true_ones(run):
    is_math = isinstance(run, Math)
    ours = lettering.setting_of(run).width if is_math else lettering.text_width(run)
    assert ours == pytest.approx(fonts.run_width(run, True), rel=0.2)


@pytest.mark.parametrize("seed", range(30))
def test_the_router_s_walk_is_a_cheapest_one(seed):
    rng = Random(seed)

    def costs(*shape, blocked):
        drawn = [
            np.inf if rng.random() < blocked else rng.randint(1, 30) for _ in np.ndindex(shape)
        ]
        return np.array(drawn, float).reshape(shape)

    steps = costs(6, 5, blocked=0.35), costs(7, 4, blocked=0.35)
    start, end, graph = costs(2, 7, 5, blocked=0.97), costs(2, 7, 5, blocked=0.97), nx.Graph()
    for axis, x, y in np.ndindex(2, 7, 5):
        graph.add_edge((0, x, y), (1, x, y), weight=9)
        graph.add_edge("start", (axis, x, y), weight=start[axis, x, y])
        graph.add_edge("end", (axis, x, y), weight=end[axis, x, y])
        if (x, y)[axis] < (6, 4)[axis]:
            graph.add_edge((axis, x, y), (axis, x + 1 - axis, y + axis), weight=steps[axis][x, y])
    least, walk = (
        nx.dijkstra_path_length(graph, "start", "end"),
        cheapest_walk(*steps, 9, start, end),
    )
    assert bool(walk) == (least < np.inf)
    if walk:
        along = graph.subgraph(["start", "end", *((a, *point) for a in (0, 1) for point in walk)])
        assert nx.dijkstra_path_length(along, "start", "end") == least
