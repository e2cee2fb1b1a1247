"""The exported proofs. Those that Lean reads are skipped where it is not installed."""

import ast
import re
import shutil
from random import Random

import networkx as nx
import pytest

import reductions
from flowrobust import InputError
from reductions.gadgets import Gadget, OnGraphs, local, prove
from reductions.gadgets.forms.marking import mark_of
from reductions.gadgets.lean import checking, document
from reductions.gadgets.lean.notation import record
from reductions.language import Declared
from reductions.problems import ThreeSat, VertexCover
from tests.reductions import made_up_forms, mutated_gadgets, wider_gadgets
from tests.reductions.gadgets.test_gadget_rules import rule

with_lean = pytest.mark.skipif(not shutil.which("lean"), reason="Lean 4 is not on the path")
EVERY = [*mutated_gadgets.SHIPPED, *wider_gadgets.OWN, mutated_gadgets.NaeToSimpleCut]
each_rule = pytest.mark.parametrize("kind", EVERY, ids=lambda kind: kind.name)
SHOW = """
def shown {V : Type} [DecidableEq V] (N : Net V) : String :=
  let place := (N.sites.map (·.1)).idxOf
  toString (N.k, N.sites.map (·.2), N.pinned.map place,
    N.ties.map fun t => (t.scope.map place, t.signs.map Bool.toNat, t.weight))
"""


@each_rule
def test_the_statement_is_first_and_short_and_the_theorem_is_last(kind):
    text = prove(kind).lean()
    assert len(text.partition("# 2. The construction")[0].splitlines()) < 85
    assert "running time" in text[:1000]
    assert text.rpartition("\ntheorem ")[2].startswith("correct :")
    assert not re.search(r"sorry|axiom|native_decide|^import", text, re.MULTILINE)
    claims = re.findall(r"^example :.* (¬?\w+\.\w+)\.Yes := by", text, re.MULTILINE)
    assert claims == ["Source.yes", "¬Source.no", "Target.yes", "¬Target.no"]


def test_fifteen_shipped_rules_are_proved():
    assert sum(prove(kind).verdict == "proved" for kind in mutated_gadgets.SHIPPED) >= 15


@with_lean
@pytest.mark.slow
@each_rule
def test_lean_accepts_the_proof(kind):
    said = checking.check(prove(kind).lean())
    assert said.is_accepted, said.text


@with_lean
@pytest.mark.slow
def test_lean_accepts_a_chain_and_a_rule_on_a_class():
    from reductions import classes

    chain = "coloring-to-3sat+3sat-to-1in3-sat+1in3-sat-to-3sat"
    parts = {"variable": Gadget("x-~x", "x"), "clause": Gadget("p-q-r-p a-p b-q c-r", "a b c")}
    narrow = rule(ThreeSat, VertexCover, assumes=(classes.width(3), classes.monotone), **parts)
    for each in (chain, narrow):
        said = checking.check(prove(each).lean())
        assert said.is_accepted, said.text


@with_lean
@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_lean_accepts_a_rule_between_made_up_problems(seed):
    rng = Random(seed)
    proofs = (prove(made_up_forms.some_rule(rng), time_limit=0.01) for _ in range(500))
    said = checking.check(next(each for each in proofs if each.verdict == "proved").lean())
    assert said.is_accepted, said.text


@with_lean
@pytest.mark.slow
def test_lean_accepts_a_gain_that_is_always_0():
    form = OnGraphs(words="is free", counts="gain", of_vertex=lambda _: 0)
    idle = local(form)(
        type("Idle", (Declared,), {"__annotations__": {"graph": nx.Graph, "k": int}})
    )
    said = checking.check(prove(rule(idle, idle, edge=Gadget("u-v", "u v"))).lean())
    assert said.is_accepted, said.text


@with_lean
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("vertex-cover-to-dominating-set", r".*-- u.v-v.v\n", ""),
        ("max-cut-to-3-terminal-cut", r".*-- p-q\n", ""),
        ("1in3-sat-to-3sat", r".*-- \(~a.x \| ~c.x\)\n", ""),
        ("independent-set-to-max-cut", r"budget := -4", "budget := -3"),
        ("vertex-cover-to-dominating-set", r"Int\) ≤ I.k", "Int) < I.k"),
    ],
)
def test_lean_refuses_a_file_that_was_changed(name, old, new):
    text, changes = re.subn(old, new, prove(name).lean(), count=1)
    said = checking.check(text)
    assert (changes, said.is_accepted, "error" in said.text) == (1, False, True)


@with_lean
@pytest.mark.parametrize("proof", ["by sorry", "cheat"])
def test_a_proof_that_assumes_itself_is_not_accepted(proof):
    assert not checking.check(
        f"axiom cheat : 1 = 2\ntheorem correct : 1 = 2 := {proof}"
    ).is_accepted


def structure(k, weights, pinned, ties, is_a_graph):
    """A graph that is isomorphic for instances that differ only in the names of their sites."""
    graph = nx.MultiGraph()
    graph.add_node("k", label=k)
    for site, weight in enumerate(weights):
        graph.add_node(site, label=(weight, [n for n, each in enumerate(pinned) if each == site]))
    for number, (scope, signs, weight) in enumerate(ties):
        if is_a_graph:
            graph.add_edge(*scope, label=weight)
            continue
        graph.add_node(("clause", number), label=(number, weight))
        for place, site in enumerate(scope):
            graph.add_edge(("clause", number), site, label=(place, signs[place]))
    return graph


def numbered(form, instance):
    network = form.network(instance)
    number = {site: place for place, site in enumerate(network.sites)}
    return network._replace(
        sites=[*number.values()],
        ties=[tie._replace(scope=[number[s] for s in tie.scope]) for tie in network.ties],
        site_weights={number[site]: weight for site, weight in network.site_weights.items()},
        pinned=[number[site] for site in network.pinned],
    )


@with_lean
@each_rule
def test_the_construction_in_lean_is_the_one_in_python(kind):
    made, rng, form = kind(), Random(1), mark_of(kind.target)
    drawn = (mutated_gadgets.awkward_source(made, rng) for _ in range(25))
    sources = [each for each in drawn if made._theorem.scheme.admits(each)]
    (stated, _), _ = document.parts_of([made])
    text = prove(made).lean().partition("/-! # 3.")[0] + SHOW
    for n, source in enumerate(sources):
        fields = stated.instance(numbered(mark_of(kind.source), source))
        text += f"{record(f'def I{n} : Source Nat', fields)}\n"
        text += f"#eval IO.println (shown (reduce I{n}).toRecord.toNet)\n"
    lines = checking.run(text, "--stdin").stdout.splitlines()
    assert len(lines) == len(sources) > 2
    for source, line in zip(sources, lines, strict=True):
        k, (weights, (pinned, ties)) = ast.literal_eval(line)
        is_a_graph, built = form.tie_word == "edge", numbered(form, made.build(source))
        ties = [(scope, signs, w if form._weighs_ties else 1) for scope, (signs, w) in ties]
        theirs = structure(k, weights, pinned, ties, is_a_graph)
        ours = structure(
            form.sign * (built.bound or 0),
            [built.site_weights.get(site, 1) for site in built.sites],
            built.pinned,
            [(*tie, weight) for tie, weight in built.weighted_ties()],
            is_a_graph,
        )
        assert nx.is_isomorphic(ours, theirs, dict.__eq__, same_edges), source


def same_edges(one, other):
    return sorted(e["label"] for e in one.values()) == sorted(e["label"] for e in other.values())


def test_a_user_s_words_stay_in_comments():
    hostile = "x -/\n#eval IO.println 1 /- \u2028 y"
    made = rule(VertexCover, VertexCover, name=hostile, edge=Gadget("u-v", "u v"))
    lines = [line for line in prove(made).lean().splitlines() if "#eval" in line]
    assert [line[:3] for line in lines] == ["-- "]


def test_the_command_writes_the_file_and_says_if_lean_is_missing(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = command("reductions", "prove", "3sat-to-nae-3sat", "-o", tmp_path / "p.lean", "--check")
    assert (run.code, "no `lean` on the path" in run.err, "proved" in run.out) == (3, True, True)
    assert (tmp_path / "p.lean").read_text("utf-8") == prove("3sat-to-nae-3sat").lean()
    run = command("reductions", "prove", "3sat-to-subset-sum", "-o", tmp_path / "q.lean")
    assert (run.code, (tmp_path / "q.lean").exists()) == (3, False)
    with pytest.raises(InputError, match="no proof to write"):
        prove(reductions.rule("3sat-to-subset-sum")).lean()


@with_lean
def test_the_command_reports_what_lean_said(command):
    run = command("reductions", "prove", "vertex-cover-to-dominating-set", "--check")
    assert (run.code, "accepts the proof. It uses the axioms propext" in run.err) == (0, True)
