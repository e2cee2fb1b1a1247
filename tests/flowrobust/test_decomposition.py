from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flowrobust
import reductions
from benchmarks import near_gadgets
from benchmarks.instances import disguised
from flowrobust import Arc, FlowInstance, Node, Scenario
from flowrobust.robust_flows import decomposition, problem
from reductions.problems import ThreeSat


@pytest.fixture
def proofs(monkeypatch):
    """Makes every small instance go to the cuts, and records whether they settled it."""
    seen, search = [], decomposition.search

    def watched(*arguments):
        search(*arguments)
        seen.append(arguments[5].settles())

    monkeypatch.setattr(decomposition, "search", watched)
    monkeypatch.setattr(decomposition, "_FEWEST_SCENARIOS", 0)
    monkeypatch.setattr(decomposition, "_FEWEST_CELLS", 0)
    monkeypatch.setattr(problem, "_CELLS_FOR_BRANCHING", range(10**6))
    return seen


@pytest.mark.parametrize("clauses", [[[1, 2], [-1, 2], [-2, 3]], [[1, 2], [-1], [-2], [1, -2]]])
def test_a_gadget_with_a_return_arc(clauses, proofs, highs_in_process):
    gadget = reductions.build("3sat-to-mcf-val", ThreeSat(3, clauses)).instance
    instance = disguised(near_gadgets.return_arc(gadget, Random(1)))
    assert flowrobust.proactive(instance, "val", cross_check=True).cross_check == "agrees"
    assert proofs == [True]


@pytest.mark.parametrize("clauses", [[[1, 2], [-1, 2], [-2, 3]], [[1, 2], [-1], [-2], [1, -2]]])
@pytest.mark.parametrize("cuts", [0, 6])
def test_a_model_with_few_free_arcs_gets_cuts_after_a_first_try(
    clauses, cuts, proofs, highs_in_process, monkeypatch
):
    monkeypatch.setattr(problem, "_LEAST_SHARE_OF_FREE_ARCS", 2)
    monkeypatch.setattr(problem, "_FIRST_TRY", 1e-12)
    monkeypatch.setattr(decomposition, "_MOST_CUTS_A_SCENARIO", cuts)
    gadget = reductions.build("3sat-to-mf-val", ThreeSat(3, clauses)).instance
    arcs = [replace(arc, capacity=2) if arc.id == "C1->t" else arc for arc in gadget.arcs]
    result = flowrobust.proactive(replace(gadget, arcs=arcs), "val", cross_check=True)
    assert (result.status, result.cross_check) == ("optimal", "agrees")
    assert proofs == [bool(cuts)]


def test_unit_networks_agree_with_the_plain_model(proofs, highs_in_process):
    @settings(max_examples=settings.default.max_examples // 3)
    @given(st.randoms(use_true_random=False))
    def check(rng):
        ends = [(u, v) for u in range(5) for v in range(5) if u != v]
        arcs = [Arc(str(u), str(v), capacity=1, cost=int(rng.random() < 0.3)) for u, v in ends]
        scenarios = [
            Scenario(
                f"s{n}",
                weight=rng.randint(1, 3),
                capacity={arc.id: rng.choice([0, 0, 2]) for arc in rng.sample(arcs[1:], 2)},
                lower={arcs[0].id: rng.randrange(2)},
            )
            for n in range(3)
        ]
        nodes = [Node(str(v), {0: 2, 4: -2}.get(v, 0)) for v in range(5)]
        instance = FlowInstance("min-cost-flow", nodes, arcs, scenarios)
        epsilon = rng.choice([0, 1])
        result = flowrobust.proactive(instance, "val", epsilon=epsilon, cross_check=True)
        assert result.cross_check == "agrees"

    check()
    assert proofs.count(True) >= 5
