"""Gadget rules changed at random, and a judge of `prove` that shares no code with it."""

from dataclasses import replace
from itertools import product
from types import new_class

import networkx as nx

import reductions
from flowrobust import InputError
from reductions import gadgets, rules
from reductions.gadgets import Gadget, GadgetRule, OnGraphs, local
from reductions.gadgets.forms.marking import mark_of
from reductions.language import Declared
from reductions.problems import (
    Coloring,
    IndependentSet,
    MaxCut,
    MaxTwoSat,
    NaeThreeSat,
    ThreeSat,
    VertexCover,
)

PARTS = ("shared", "variable", "vertex", "clause", "edge")
WEIGHTS = (0, 1, 1, 2, 5)


@local(OnGraphs(words="is cut", counts="gain", of_edge=lambda a, b: a != b))
class SimpleMaxCut(Declared):
    graph: nx.Graph
    k: int


class NaeToSimpleCut(GadgetRule[NaeThreeSat, SimpleMaxCut]):
    variable = Gadget("x-~x", ports="x")
    clause = Gadget("p-q-r-p a-p b-q c-r", ports="a b c")


class SatToIndependent(GadgetRule[ThreeSat, IndependentSet]):
    variable = Gadget("x-~x", ports="x")
    clause = Gadget("p-q-r-p ~a-p ~b-q ~c-r", ports="a b c")


class CutToTwoSat(GadgetRule[MaxCut, MaxTwoSat]):
    edge = Gadget("(u | v) & (~u | ~v)", ports="u v")


class TwoSatToCut(GadgetRule[MaxTwoSat, MaxCut]):
    shared = Gadget("F")
    variable = Gadget("x-~x:1", ports="x")
    clause = Gadget("a-b-F-a", ports="a b", fill="F")


class IndependentToCut(GadgetRule[IndependentSet, MaxCut]):
    shared = Gadget("F")
    vertex = Gadget("v-F:2", ports="v")
    edge = Gadget("u-v u-p-F v-q-F", ports="u v")


class CoverToIndependent(GadgetRule[VertexCover, IndependentSet]):
    vertex = Gadget(ports="v", means=lambda chosen: not chosen["v"])
    edge = Gadget("u-v", ports="u v")


class ThreeToFourColours(GadgetRule[Coloring, Coloring]):
    colours = 3, 4
    shared = Gadget("A")
    vertex = Gadget("v-A", ports="v", means=lambda c: c["v"] - (c["v"] > c["A"]))
    edge = Gadget("u-v", ports="u v")


OWN = [
    *(NaeToSimpleCut, SatToIndependent, CutToTwoSat, TwoSatToCut, IndependentToCut),
    *(CoverToIndependent, ThreeToFourColours),
]
SHIPPED = [rule for rule in rules.BY_NAME.values() if issubclass(rule, GadgetRule)]


BASES = (*SHIPPED, *OWN)


def mutant(rng, bases=BASES):
    """A rule with one to three changes, and none of the claims of the one it comes from."""
    while True:
        base = rng.choice(bases)
        parts = {name: getattr(base, name) for name in PARTS if getattr(base, name)}
        for _ in range(rng.choice([1, 1, 1, 2, 3])):
            name = rng.choice([*parts, *(n for n in parts if n in ("clause", "edge"))])
            each = [*parts[name]] if isinstance(parts[name], tuple) else [parts[name]]
            place = rng.randrange(len(each))
            each[place] = _changed(each[place], base, parts.get("shared"), rng)
            parts[name] = tuple(each) if len(each) > 1 else each[0]
        body = parts | {name: getattr(base, name) for name in ("colours", "pinned", "skips_unused")}
        body["skips_unused"] ^= rng.random() < 0.05
        kind = new_class(
            "Mutant", (GadgetRule[base.source, base.target],), {}, lambda d, b=body: d.update(b)
        )
        try:
            return kind()
        except InputError:
            continue


def _changed(gadget, base, shared, rng):
    form = mark_of(base.target)
    names, ties, _, weights, *_ = form.read(gadget.body)
    is_graph = form.tie_word == "edge"
    alone = [name for name in names if all(name not in tie.scope for tie in ties)]
    pool = [*names, *gadget.ports, "new"]
    pool += [*form.read(shared.body).sites, *shared.ports] if shared else []
    pool += [f"~{port}" for port in gadget.ports] * is_graph
    ties, place = [*ties], rng.randrange(len(ties) or 1)
    change = rng.choice(["add", "add", "drop", "move", "flip", "twice", "means"]) if ties else "add"
    if change == "means":
        salt = rng.random()
        values = [*mark_of(base.source).values, None]

        def means(at):
            return values[hash((salt, *at.values())) % len(values)]

        return replace(gadget, means=means, fill=None)
    if change == "add":
        width = 2 if is_graph else rng.randint(1, form.width)
        kind = 1 if is_graph else tuple(rng.random() < 0.5 for _ in range(width))
        ties.append((tuple(rng.choices(pool, k=width)), kind))
    elif change == "drop" or not ties[place].scope:
        del ties[place]
    elif change == "twice":
        ties.append(ties[place])
    else:
        scope, kind = ties[place]
        end = rng.randrange(len(scope))
        if change == "flip" and not is_graph:
            kind = tuple(sign != (i == end) for i, sign in enumerate(kind))
        elif change == "flip" and form.weighted:
            kind = rng.choice([-1, 0, 2, 3])
        else:
            scope = tuple(rng.choice(pool) if i == end else s for i, s in enumerate(scope))
        ties[place] = scope, kind
    if getattr(form, "weighted_vertices", False) and rng.random() < 0.3:
        weights = {**weights, rng.choice(pool): rng.choice([-1, 0, 2, 3])}
    heavy = (f"{name}:{weight}" for name, weight in weights.items())
    return replace(gadget, body=" ".join([form.write(ties), *alone, *heavy]))


def answer(instance, seconds=None):
    """By trying every certificate against the problem's own checker, if they are few."""
    form, is_formula = mark_of(type(instance)), hasattr(instance, "clauses")
    is_coloured = getattr(form, "colours", None)
    sites = [*(range(1, instance.variables + 1) if is_formula else instance.graph)]
    values = range(instance.k) if form._k_colours else form.values
    if len(values) ** len(sites) > 256:
        return instance.solve(decide=True, time_limit=seconds).answer
    for row in product(values, repeat=len(sites)):
        given = dict(zip(sites, row, strict=True))
        if not instance.flaw(
            given if is_formula or is_coloured else {v for v in given if given[v]}
        ):
            return "yes"
    return "no"


def awkward_source(rule, rng):
    """With repeats, opposite literals, short and empty clauses, loops, and unused parts."""
    n, kind, form = rng.randint(1, 4), rule.source, mark_of(rule.source)
    if "clauses" in kind.__dataclass_fields__:
        literals = [sign * v for v in range(1, n + 1) for sign in (1, -1)]
        widths = [0, *[*range(1, form.width + 1)] * 6]
        clauses = [rng.choices(literals, k=rng.choice(widths)) for _ in range(rng.randint(0, 5))]
        weights = [rng.choice(WEIGHTS) if form.weighted else 1 for _ in clauses]
        more = {"weights": weights, "k": sum(weights) - rng.randint(-1, 2)}
        return kind(n, clauses, **{key: more[key] for key in more if key in kind._kinds})
    graph = nx.gnp_random_graph(n + 1, rng.random(), seed=rng.getrandbits(30))
    graph.add_edges_from((v, v) for v in graph if rng.random() < 0.1)
    is_weighted = rule._theorem.scheme.multiplies
    for view in [graph.edges] * form.weighted + [graph.nodes] * form.weighted_vertices:
        for data in view.values() if is_weighted else ():
            data["weight"] = rng.choice(WEIGHTS)
    return kind(graph, form._k_colours or rng.randint(-1, (n + 2) * (1 + is_weighted)))


def judged(rule, rng, sources=25, instances=0, seconds=None):
    """The verdict of `prove`, once nothing contradicts it. `seconds` are for each target."""
    proof = gadgets.prove(rule, time_limit=1)
    shown = {name: getattr(rule, name) for name in ("source", "target", *PARTS)}
    unsolved = ""
    if proof.verdict == "refuted":
        source = rule.source.read(proof.counterexample.instance)
        assert {answer(source), answer(rule.build(source))} == {"yes", "no"}, shown
    elif proof.verdict == "proved":
        for source in filter(
            rule.precondition, (awkward_source(rule, rng) for _ in range(sources))
        ):
            if (built := answer(rule.build(source), seconds)) == "unknown":
                unsolved = ", with a target too hard to solve"
                continue
            assert answer(source) == built, (shown, source)
            assert reductions.check(rule, source, decide=True).verdict == "holds", (shown, source)
        if instances:
            report = reductions.verify(rule, instances=instances, jobs=1, seed=rng.getrandbits(9))
            assert report.verdict != "refuted", (shown, report)
    return proof.verdict + unsolved
