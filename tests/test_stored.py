"""Files written by earlier versions. Never regenerate them: add new ones beside them."""

from fractions import Fraction

import flowrobust
import reductions
from reductions.problems import RobustFlow
from tests.brute import DATA
from tests.reductions.stated_examples import stated

STORED = DATA / "stored"


def test_instance_1():
    question = RobustFlow.read(STORED / "instance-1.json")
    assert question.instance == flowrobust.read(STORED / "instance-1.json")
    assert (question.approach, question.threshold, question.solve().optimum) == ("reactive", 5, 5)


def test_result_1():
    plan, cut, blocked = (
        flowrobust.read_result(STORED / f"result-1{kind}.json")
        for kind in ("", "-cut", "-infeasible")
    )
    assert (plan.epsilon, plan.objective, plan.solution_cost) == (Fraction(1, 5), Fraction(7, 2), 2)
    assert [scenario.name for scenario in plan.scenarios] == ["roadworks", "strike"]
    assert cut.cut == flowrobust.Cut(nodes=("1", "2", "3"), arcs=("4", "5"), capacity=4)
    assert (blocked.obstacle.required, blocked.obstacle.available) == (3, 2)


def test_series_1():
    front = flowrobust.read_result(STORED / "series-1.json")
    points = [(point.objective, point.solution_cost) for point in front.results]
    assert (front.status, points) == ("optimal", [(3, 4), (Fraction(7, 2), 2), (4, 0)])


def test_report_1():
    refuted, passed = reductions.read_reports(STORED / "report-1.json")
    assert (refuted.spec, refuted.counterexample.instance) == (
        "3sat-to-mcf-val-as-printed",
        "p cnf 3 1 / 1 0",
    )
    assert (passed.verdict, passed.drawn, passed.growth[0].quantity) == ("passed", 200, "variables")
    assert passed.versions["flowrobust"] == "0.1.0"


def test_series_1_with_a_cross_check():
    assert flowrobust.read_result(STORED / "series-1-cross-check.json").cross_check == "agrees"
    assert flowrobust.read_result(STORED / "series-1.json").cross_check is None


def test_report_1_with_an_ordinary_counterexample():
    (report,) = reductions.read_reports(STORED / "report-1-ordinary.json")
    assert report.counterexample.degenerate == "a variable does not occur"
    assert report.ordinary.counterexample.kind == "yes-to-no"
    assert all(old.ordinary is None for old in reductions.read_reports(STORED / "report-1.json"))


def test_declared_instance_1():
    tree = stated.SteinerTree.read(STORED / "declared-instance-1.txt")
    assert (list(tree.graph), tree.terminals) == (["root", ("set", 0), 0, -1], {0, "root"})
    assert (tree.graph.nodes[0], tree.solve().optimum) == ({"colour": "dark red"}, Fraction(5, 2))
