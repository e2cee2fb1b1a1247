"""Rules made of gadgets, and `prove`."""

import shutil
import subprocess
from collections import Counter
from itertools import product
from random import Random
from types import new_class

import networkx as nx
import pytest

import reductions
from flowrobust import InputError
from reductions.classes import monotone, planar, width
from reductions.gadgets import Gadget, GadgetRule, OnFormulas, OnGraphs, local, prove
from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Network, Tie
from reductions.gadgets.forms.marking import mark_of
from reductions.language import Declared, Subset, any_of, connected
from reductions.problems import (
    Clique,
    Coloring,
    DeclaredFormula,
    MaxCut,
    MaxTwoSat,
    NaeThreeSat,
    OneInThreeSat,
    Sat,
    ThreeSat,
    VertexCover,
)
from tests.reductions import mutated_gadgets
from tests.reductions.mutated_gadgets import OWN, SHIPPED, SimpleMaxCut, TwoSatToCut, judged

LITERALS = Gadget("x-~x", ports="x")
TRIANGLE = Gadget("p-q-r-p a-p b-q c-r", ports="a b c")
PALETTE = Gadget("T-F-B-T")
SMALLEST_OR = Gadget("a-p a-q b-r c-s p-q p-r q-T r-s s-T", ports="a b c")


def rule(source, target, **body):
    return new_class("Mine", (GadgetRule[source, target],), {}, lambda names: names.update(body))


def to_cover(**body):
    return rule(ThreeSat, VertexCover, **{"variable": LITERALS, "clause": TRIANGLE, **body})


def test_ten_shipped_rules_onto_five_targets_are_local(command):
    listed = command("reductions", "list", "--json").out.count('"local": true')
    assert listed == len(SHIPPED) >= 10
    assert len({each.target for each in SHIPPED}) >= 5


@pytest.mark.parametrize("kind", [*SHIPPED, *OWN], ids=lambda kind: kind.name)
def test_a_right_rule_is_proved_and_holds_on_awkward_instances(kind):
    expected = "refuted" if kind is TwoSatToCut else "proved"
    assert judged(kind(), Random(0), sources=6) == expected


def test_no_mutant_is_falsely_proved_or_refuted():
    rng = Random(0)
    verdicts = Counter(judged(mutated_gadgets.mutant(rng), rng, sources=4) for _ in range(40))
    assert min(verdicts["proved"], verdicts["refuted"]) >= 8


@pytest.mark.parametrize("problem", [Coloring, MaxCut, VertexCover, MaxTwoSat, OneInThreeSat])
def test_tables_are_those_of_trying_every_value(problem):
    form, rng = mark_of(problem), Random(0)
    for _ in range(30):
        scopes = [tuple(rng.choices(range(5), k=2)) for _ in range(rng.randint(0, 6))]
        is_graph = form.tie_word == "edge"
        ties = [Tie(s, 1 if is_graph else (rng.random() < 0.5, True)) for s in scopes]
        filled = Elimination(form, ties, [2, 3, 4], [2, 3, 4])
        for ports in product(form.values, repeat=2):
            rows = (dict(enumerate(ports + rest)) for rest in product(form.values, repeat=3))
            costs = {form.cost(Network([2, 3, 4], ties), row) for row in rows} - {None}
            assert filled.cost(dict(enumerate(ports))) == min(costs, default=None)


@pytest.mark.parametrize(
    ("wrong", "row"),
    [
        (to_cover(clause=Gadget("p-q-r a-p b-q c-r", ports="a b c")), "a clause"),
        # Right on every clause of three literals, but a repeated literal counts twice here.
        (
            rule(OneInThreeSat, OneInThreeSat, clause=Gadget("(a | b | c)", "a b c")),
            "a clause (a | b)",
        ),
        # A port can take the colour B, which is neither true nor false, and satisfies any clause.
        (rule(ThreeSat, Coloring, shared=PALETTE, variable=LITERALS, clause=SMALLEST_OR), "none"),
        # With many clauses it pays to break a variable's gadget.
        (TwoSatToCut, "(out out)"),
        # Edges that fall together count once.
        (
            rule(NaeThreeSat, SimpleMaxCut, variable=LITERALS, clause=Gadget("a-b-c-a", "a b c")),
            "a clause|fall",
        ),
        (
            rule(
                ThreeSat,
                Coloring,
                shared=Gadget("T-F-B-T-A-F A-B"),
                variable=LITERALS,
                clause=SMALLEST_OR,
            ),
            "shared part",
        ),
    ],
)
def test_a_wrong_rule_is_refuted_by_what_check_confirms(wrong, row):
    proof = prove(wrong)
    assert proof.verdict == "refuted"
    assert row in proof.row or any(each in proof.row for each in row.split("|"))
    assert (
        reductions.check(wrong, proof.counterexample.instance).failure == proof.counterexample.kind
    )


def test_a_right_rule_whose_table_fails_is_not_local_and_has_no_wrong_map():
    backwards = Gadget("x-~x-B-x", ports="x", means=lambda colour: colour["x"] == colour["F"])
    mine = rule(ThreeSat, Coloring, shared=PALETTE, variable=backwards, clause=SMALLEST_OR)
    proof = prove(mine, time_limit=0.4)
    assert (proof.verdict, proof.counterexample) == ("not-local", None)
    assert "does not extend, but must" in proof.row
    result = reductions.check(mine, "(a | b)")
    assert (result.verdict, result.certificate) == ("holds", None)


@pytest.mark.parametrize("name", ["build", "forward", "backward", "roles_in", "_glued"])
def test_a_rule_that_overrides_a_generated_part_is_not_local(name):
    same = getattr(GadgetRule, name)
    assert f"overrides {name}" in prove(to_cover(**{name: lambda *given: same(*given)})).reason
    patched = to_cover()()
    setattr(patched, name, getattr(patched, name))
    assert prove(patched).verdict == "not-local"


def test_what_is_assumed_spares_the_short_clauses_and_the_negations():
    body = {"clause": Gadget("a-b-c-a", ports="a b c"), "assumes": (width(3), monotone)}
    proof = prove(rule(NaeThreeSat, MaxCut, **body))
    assert (proof.verdict, len(proof.lemmas)) == ("proved", 2)
    assert "(width 3, monotone)" in proof.reason
    assert (
        prove(rule(Sat, VertexCover, variable=LITERALS, clause=TRIANGLE, assumes=width(3))).verdict
        == "proved"
    )


def test_further_claims_are_named_as_not_covered():
    assert prove(to_cover(promises=planar, parsimonious=True)).not_covered == [
        "the promise planar",
        "parsimony",
    ]


def test_an_own_precondition_adds_to_the_generated_one():
    mine = rule(
        Coloring, Coloring, edge=Gadget("u-v", "u v"), precondition=lambda _, p: len(p.graph) > 2
    )()
    sources = [Coloring(nx.path_graph(n), k) for n, k in ((3, 3), (3, 2), (2, 3))]
    assert [*map(mine.precondition, sources)] == [True, False, False]


def test_a_user_s_own_variant_of_sat_is_a_target():
    @local(
        OnFormulas(
            words="has an odd number of true literals", allowed=lambda t: sum(t) % 2 == 1, width=3
        )
    )
    class XorSat(DeclaredFormula):
        pass

    mine = rule(
        XorSat,
        XorSat,
        clause=Gadget("(a | b | p) & (~p | c)", "a b c", fill="Z"),
        shared=Gadget("~Z"),
    )
    assert (prove(mine).verdict, prove(mine).assumptions) == ("proved", [])
    assert reductions.check(mine, "(a | b) & (b | c) & (a | c)").target_answer == "no"


def test_a_form_that_is_not_the_problem_proves_nothing():
    @local(mark_of(VertexCover), vouched=True)
    class ConnectedCover(Declared):
        graph: nx.Graph
        k: int

        def choose(self):
            return Subset(self.graph)

        def conditions(self, x):
            yield "it is connected", connected(self.graph, vertices=x)
            for u, v in self.graph.edges:
                yield "an edge is covered", any_of([x[u], x[v]])

        def cost(self, x):
            return sum(x.values())

    @local(OnGraphs(words="is cut", counts="gain", of_edge=lambda a, b: a != b, weighted=True))
    class SmallCut(Declared):
        graph: nx.Graph
        k: int

        def valid(self):
            return len(self.graph) < 1000

    assert (
        "disagree"
        in prove(rule(ThreeSat, ConnectedCover, variable=LITERALS, clause=TRIANGLE)).reason
    )
    assert "might refuse" in prove(rule(MaxCut, SmallCut, edge=Gadget("u-v", "u v"))).reason


def test_a_problem_that_may_differ_from_its_form_proves_nothing():
    covers, halves = mark_of(VertexCover), mark_of(MaxTwoSat)

    class Weighted(Declared):
        graph: nx.Graph
        k: int

        def choose(self):
            return Subset(self.graph)

        def conditions(self, x):
            yield from (("it is covered", any_of([x[u], x[v]])) for u, v in self.graph.edges)

        def cost(self, x):
            return sum(weight * x[v] for v, weight in self.graph.nodes(data="weight", default=1))

    @local(covers)
    class Banned(Declared):
        graph: nx.Graph
        k: int
        banned: frozenset[int] = frozenset()

    @local(halves)
    class Distinct(DeclaredFormula):
        k: int

        def __post_init__(self):
            vars(self)["clauses"] = tuple(dict.fromkeys(self.clauses))

    def reason(source):
        return prove(rule(source, VertexCover, edge=Gadget("u-v", "u v"))).reason

    assert "a checker of its own" in reason(local(covers)(Weighted))
    assert "disagree" in reason(local(covers, vouched=True)(Weighted))
    assert "the field banned" in reason(Banned)
    same = rule(MaxTwoSat, Distinct, clause=Gadget("(a | b)", "a b"))
    assert "its own __post_init__" in prove(same).reason
    with pytest.raises(InputError, match="2 literals at most"):
        Distinct(3, [[1, 2, 3]], 0)


def test_a_chain_is_proved_only_if_its_links_fit():
    assert prove("nae-3sat-to-coloring+coloring-to-3sat").verdict == "proved"
    for links in (
        (mutated_gadgets.ThreeToFourColours, "coloring-to-3sat"),
        ("nae-3sat-to-max-cut", mutated_gadgets.CutToTwoSat),
    ):
        assert "takes only some" in prove(reductions.compose(*links)).reason


class NarrowerCover(VertexCover):
    pass


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (rule(ThreeSat, Clique, clause=TRIANGLE), "cannot be glued for clique"),
        (rule(ThreeSat, NarrowerCover, clause=TRIANGLE), "cannot be glued"),
        (rule(Sat, VertexCover, variable=LITERALS, clause=TRIANGLE), "too wide"),
        (rule(VertexCover, ThreeSat, edge=Gadget("(u | v)", "u v")), "k has no place"),
        (to_cover(variables=LITERALS), "variables"),
        (to_cover(edge=TRIANGLE), "3-SAT has no edge"),
        (to_cover(variable=None), "needs ~x in the variable gadget"),
        (to_cover(clause=None), "in the clause gadget: there is none"),
        (to_cover(clause="a-b"), "must be a Gadget"),
        (to_cover(clause=Gadget("a-b", "a b")), "needs 3 ports"),
        (to_cover(clause=Gadget("a--b", "a b c")), "expected paths"),
        (to_cover(clause=Gadget("a-b:2", "a b c")), "has a weight"),
        (to_cover(shared=Gadget("a")), "port a is a name of the shared part"),
        (to_cover(variable=Gadget("x-~x", "x", means=lambda at: at["y"])), "means raised KeyError"),
        (
            to_cover(variable=Gadget("x-~x", "x", labels={"x": ("clause", "#", "p")})),
            "can be equal",
        ),
        (to_cover(variable=Gadget("x-~x", "x", labels={"x": ("x",)})), "with one '#'"),
        (rule(ThreeSat, MaxTwoSat, clause=Gadget("(a | b | c)", "a b c")), "target allows 2"),
    ],
)
def test_a_bad_declaration_gets_one_clear_message(bad, message):
    with pytest.raises(InputError, match=f"^Mine: .*{message}"):
        prove(bad)


def test_the_command_and_its_exit_codes(command, file):
    lines = ["from reductions.gadgets import *", "from reductions.problems import *"]
    lines += [
        "class Same(GadgetRule[ThreeSat, NaeThreeSat]):",
        "    clause = Gadget('(a|b|c)', 'a b c')",
    ]
    names = [
        "3sat-to-nae-3sat+nae-3sat-to-max-cut",
        file("\n".join(lines), "same.py"),
        "sat-to-3sat",
    ]
    runs = [command("reductions", "prove", name, "--json") for name in names]
    assert [(run.code, run.json["verdict"]) for run in runs] == [
        (0, "proved"),
        (1, "refuted"),
        (3, "not-local"),
    ]
    assert (
        command("reductions", "check", names[1], runs[1].json["counterexample"]["instance"]).code
        == 1
    )


def test_the_threshold_is_written_out():
    assert "Its bound is n + 2m - m', where" in " ".join(prove("3sat-to-vertex-cover").argument)
    assert "Its bound is k + m, where" in " ".join(prove("independent-set-to-max-2sat").argument)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_proof_compiles_with_odd_names(tmp_path):
    odd = to_cover(name="50% #1 & {mine}_~", clause=Gadget("p_1-q'-r-p_1 a-p_1 b-q' c-r", "a b c"))
    text = prove(odd).latex()
    (tmp_path / "proof.tex").write_text(text, "utf-8")
    words = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "proof.tex"]
    assert subprocess.run(words, cwd=tmp_path, capture_output=True, check=False).returncode == 0
    assert text.count(r"\begin{tikzpicture}") == 4
