import pytest

import reductions
from flowrobust import InputError
from reductions import Reduction, rules
from reductions.problems import Sat, ThreeSat
from reductions.testing import assert_reduction


@pytest.mark.parametrize("rule", [*rules.PAPER, *rules.TEXTBOOK], ids=lambda rule: rule.name)
def test_every_shipped_rule_passes(rule):
    report = assert_reduction(rule, instances=680 if rule in rules.PAPER else 800, jobs=1)
    assert min(report.yes, report.no) >= 50
    assert report.confirmed["the forward map"] == report.confirmed["the backward map"] == report.yes


@pytest.mark.parametrize("rule", rules.TEXTBOOK, ids=lambda rule: rule.name)
def test_every_example_is_read_back(rule):
    result = reductions.check(rule)
    assert (result.verdict, result.source.flaw(result.certificate)) == ("holds", None)


@pytest.mark.parametrize(
    "name",
    [
        rule.name
        for rule in rules.TEXTBOOK
        if rule.source.name in ("independent-set", "vertex-cover")
    ],
)
@pytest.mark.parametrize("k", range(4))
def test_loops(name, k):
    assert reductions.check(name, f"k={k}; a-a a-b b-c d").verdict == "holds"


@pytest.mark.parametrize(
    "name",
    [
        "sat-to-3sat+3sat-to-independent-set+independent-set-to-vertex-cover+vertex-cover-to-dominating-set",
        "3sat-to-directed-hamiltonian-cycle+directed-to-undirected-hamiltonian-cycle",
        "3sat-to-subset-sum+subset-sum-to-partition",
        "sat-to-3sat+3sat-to-mf-val",
    ],
)
def test_chains_carry_certificates(name):
    assert reductions.check(name).certificate is not None
    report = assert_reduction(reductions.compose(*name.split("+")), instances=150, jobs=1)
    assert (report.spec, report.confirmed["the backward map"]) == (name, report.yes)


def test_a_chain_has_a_map_only_if_every_link_has():
    class Same(Reduction[Sat, Sat]):
        def build(self, formula):
            return formula

    result = reductions.check(reductions.compose(Same, "sat-to-3sat"), ThreeSat(1, [(1,)]))
    assert (result.verdict, result.certificate) == ("holds", None)


def test_links_must_fit():
    with pytest.raises(InputError, match="ends at subset sum, but sat-to-3sat starts from SAT"):
        reductions.rule("3sat-to-subset-sum+sat-to-3sat")


def test_k_from_the_command_line(command, file):
    words = [
        "reductions",
        "check",
        "independent-set-to-clique",
        file("p edge 3 1 / e 1 2"),
        "--json",
    ]
    assert [command(*words, "--k", k).json["target_answer"] for k in (2, 3)] == ["yes", "no"]
