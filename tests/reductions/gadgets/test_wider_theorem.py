"""Counted colours, pinned vertices, conditions on a neighbourhood, and weights."""

from collections import Counter
from itertools import product
from random import Random
from typing import Annotated

import networkx as nx
import pytest

import reductions
from flowrobust import InputError
from reductions import gadgets
from reductions.gadgets import Gadget, OnFormulas, OnGraphs, local, prove
from reductions.language import Declared, Integer, OnEdges, Positive, Vertex
from reductions.problems import (
    DeclaredFormula,
    DominatingSet,
    IndependentSet,
    MaxCut,
    ThreeTerminalCut,
    VertexCover,
)
from tests.brute import how_many
from tests.reductions import mutated_gadgets, wider_gadgets
from tests.reductions.gadgets.test_gadget_rules import rule
from tests.reductions.wider_gadgets import WeightedCover

EDGE, CORNER = Gadget("u-v", ports="u v"), Gadget("u-v-p-u", ports="u v")
DAHLHAUS = reductions.rule("max-cut-to-3-terminal-cut")


@pytest.mark.parametrize("kind", wider_gadgets.BASES, ids=lambda kind: kind.name)
def test_a_right_rule_is_proved_and_keeps_both_answers(kind):
    made, rng = kind(), Random(0)
    assert mutated_gadgets.judged(made, rng, sources=40) == "proved"
    sources = (mutated_gadgets.awkward_source(made, rng) for _ in range(200))
    assert {*map(mutated_gadgets.answer, filter(made.precondition, sources))} == {"yes", "no"}


def test_no_changed_rule_is_proved_wrongly():
    seen = Counter()
    for seed in range(how_many(60, 1000)):
        rng = Random(seed)
        seen[mutated_gadgets.judged(mutated_gadgets.mutant(rng, wider_gadgets.BASES), rng)] += 1
    assert min(seen["proved"], seen["refuted"]) > seen.total() / 10


def test_the_forms_mean_what_the_textbooks_say():
    for seed in range(25):
        graph = nx.gnp_random_graph(6, 0.45, seed=seed)
        nx.set_edge_attributes(graph, {e: 1 + sum(e) % 3 for e in graph.edges}, "weight")
        nx.set_node_attributes(graph, {v: v % 4 for v in graph}, "weight")
        sets = [{v for v in graph if row[v]} for row in product((0, 1), repeat=6)]
        covers = (s for s in sets if all(s & {*edge} for edge in graph.edges))
        cuts = (
            sum(w for u, v, w in graph.edges(data="weight") if row[u] != row[v])
            for row in product([0], [1], [2], *[range(3)] * 3)
        )
        dominating = [s for s in sets if nx.is_dominating_set(graph, s)]
        assert [s for s in sets if not DominatingSet(graph, 6).flaw(s)] == dominating
        assert ThreeTerminalCut(graph, (0, 1, 2), 0).solve().optimum == min(cuts)
        assert WeightedCover(graph, 0).solve().optimum == min(sum(v % 4 for v in s) for s in covers)


def test_dominating_set_keeps_the_name_of_its_argument():
    assert DominatingSet(nx.path_graph(2), 1).cost(chosen={0: True, 1: False}) == 1


def test_an_isolated_vertex_refutes_the_textbook_s_rule_until_it_is_skipped():
    proof = prove(rule(VertexCover, DominatingSet, edge=CORNER))
    assert (proof.verdict, proof.counterexample.instance) == ("refuted", "k=0; vertices: 0")
    assert ("leaves v in need" in proof.row, "skips_unused" in proof.row) == (True, True)
    assert (
        prove(rule(VertexCover, DominatingSet, edge=CORNER, skips_unused=True)).verdict == "proved"
    )


def test_the_written_proof_shows_how_each_solution_of_the_shared_part_reads_the_ports():
    proof = prove("independent-set-to-max-cut")
    assert proof.lemmas[0].columns == ["F", "most gain", "means out", "means in"]
    assert proof.lemmas[0].rows == [["out", "0", "out", "in"], ["in", "0", "in", "out"]]
    assert "depends on the solution of the shared part" in proof.argument[-1]
    assert prove(DAHLHAUS).lemmas[0].columns == ["A", "B", "C", "least cost"]


def test_the_written_proof_defines_its_words_before_it_uses_them():
    text = " ".join(str(prove("vertex-cover-to-dominating-set")).split())
    for word, definition in {
        "port": "called ports",
        "state": "called a state",
        "standard": "A standard state is",
        "budget": "A gadget's budget is",
        "serve": "A vertex is served if",
    }.items():
        assert word not in text[: text.index(definition)], word


def test_a_port_that_an_edge_does_not_serve_is_refuted():
    path = Gadget("u-p-v", ports="u v")
    proof = prove(rule(VertexCover, DominatingSet, edge=path, skips_unused=True))
    assert (proof.verdict, proof.counterexample.kind) == ("refuted", "yes-to-no")


def test_a_gadget_that_is_right_only_without_weights_is_refuted_with_them():
    parts = {"edge": Gadget("u-p-q-v", ports="u v")}
    assert prove(rule(VertexCover, WeightedCover, **parts)).verdict == "proved"
    proof = prove(rule(WeightedCover, WeightedCover, **parts))
    graph = WeightedCover.read(proof.counterexample.instance).graph
    assert (proof.verdict, max(w for _, w in graph.nodes(data="weight")) > 1) == ("refuted", True)


def test_a_refutation_says_how_k_and_the_ports_were_taken():
    parts = {"vertex": Gadget("v-T", "v"), "edge": Gadget("u-p-v", "u v")}
    said = str(prove(rule(VertexCover, DominatingSet, shared=Gadget("T-F"), **parts)))
    assert ("the target's k is" in said, "compared with the shared T and F" in said) == (True, True)


def test_the_row_is_that_of_the_gadget_that_is_wrong():
    parts = {"shared": Gadget("H-A-C"), "vertex": Gadget("v-H", "v")}
    ends = VertexCover, wider_gadgets.TotalDomination
    assert prove(rule(*ends, edge=Gadget("u-p-v", "u v"), **parts)).verdict == "proved"
    assert prove(rule(*ends, edge=Gadget("u-p v-q", "u v"), **parts)).row.startswith("an edge")


def test_python_s_any_serves_as_a_form():
    @local(OnFormulas(words="holds", counts="gain", of_clause=any, width=2))
    class Most(DeclaredFormula):
        k: Integer

    assert Most(1, [[1], [-1], [1, 1]], 0).solve().optimum == 2


def test_weights_multiply_and_a_negative_one_is_outside_the_rule():
    target = DAHLHAUS.build(MaxCut.read("k=3; a-b:3"))
    assert (target.k, target.graph.size("weight"), target.terminals) == (81, 162, ("A", "B", "C"))
    assert "whole weights of 0 or more" in prove(DAHLHAUS).reason
    for weight in (-1, 0.5):
        assert not DAHLHAUS.precondition(MaxCut(nx.Graph([(0, 1, {"weight": weight})]), 0))


@pytest.mark.parametrize(
    ("source", "target", "parts", "cause"),
    [
        (DominatingSet, VertexCover, {}, "cannot start from it"),
        (ThreeTerminalCut, MaxCut, {}, "has pinned vertices"),
        (MaxCut, ThreeTerminalCut, {}, "name 3 vertices of the shared part"),
        (MaxCut, ThreeTerminalCut, {"shared": Gadget("A B"), "pinned": "A B C"}, "name 3"),
        (MaxCut, ThreeTerminalCut, {"colours": (3, 4)}, "has 3 colours"),
        (MaxCut, MaxCut, {"shared": Gadget("A"), "pinned": "A"}, "pins no vertex"),
        (IndependentSet, MaxCut, {"skips_unused": True}, "cannot be skipped"),
        (VertexCover, WeightedCover, {"edge": Gadget("u-v u:2", "u v")}, "another gadget"),
    ],
)
def test_a_declaration_that_cannot_work_is_named(source, target, parts, cause):
    with pytest.raises(InputError, match=cause):
        rule(source, target, **{"edge": EDGE, **parts})()


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"graph": Annotated[nx.Graph, OnEdges(weight=Positive)]}, "graph"),
        ({"terminals": frozenset[Vertex]}, "terminals"),
        ({"terminals": tuple[int, int, int]}, "terminals"),
    ],
)
def test_a_field_that_could_refuse_the_target_stands_in_the_way(fields, field):
    hints = {"graph": nx.Graph, "terminals": tuple[Vertex, Vertex, Vertex], "k": Integer} | fields
    form = OnGraphs(colours=3, counts="cost", pinned="terminals", **wider_gadgets.CUT)
    target = local(form)(type("Cut", (Declared,), {"__annotations__": hints}))
    parts = {name: getattr(DAHLHAUS, name) for name in ("shared", "pinned", "edge")}
    proof = prove(rule(MaxCut, target, **parts))
    assert (proof.verdict, f"the field {field} of" in proof.reason) == ("not-local", True)


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("3sat-to-subset-sum", "its target, subset sum, has no local form"),
        ("clique-to-multicolored-clique", "its source, clique, has no local form"),
        ("3sat-to-independent-set", "its problems are local"),
    ],
)
def test_not_local_says_which_part_stands_in_the_way(name, part):
    assert part in prove(name).reason


@pytest.mark.parametrize(("pinned", "cause"), [("s", "name 2 fields"), ("s u", "the field `u`")])
def test_pins_that_do_not_fit_the_fields_are_named(pinned, cause):
    hints = {"graph": nx.Graph, "s": Vertex, "k": Integer}
    with pytest.raises(InputError, match=cause):
        local(OnGraphs(counts="cost", pinned=pinned, **wider_gadgets.CUT))(
            type("Cut", (Declared,), {"__annotations__": hints})
        )


def test_what_has_no_table_of_values_is_refused():
    with pytest.raises(InputError, match="served from outside"):
        gadgets.table(CORNER, DominatingSet)
    with pytest.raises(InputError, match="pinned vertices"):
        gadgets.find("01,10", ThreeTerminalCut)
