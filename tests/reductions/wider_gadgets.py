"""Rules that do not ship, with counted colours, pins, needs and weights."""

from typing import Annotated

import networkx as nx

from reductions import rules
from reductions.gadgets import Gadget, GadgetRule, OnFormulas, OnGraphs, local
from reductions.language import (
    AsLongAs,
    Declared,
    Integer,
    Natural,
    OnEdges,
    OnVertices,
    Vertex,
    any_of,
    not_,
)
from reductions.problems import (
    DominatingSet,
    MaxCut,
    MaxTwoSat,
    NaeThreeSat,
    ThreeSat,
    VertexCover,
)

SIZE = {"counts": "cost", "of_vertex": lambda a: 1 * a}
CUT = {"words": "is cut", "of_edge": lambda a, b: a != b, "weighted": True}


@local(OnGraphs(words="is covered", allowed=lambda a, b: a | b, weighted_vertices=True, **SIZE))
class WeightedCover(Declared):
    graph: Annotated[nx.Graph, OnVertices(weight=Natural)]
    k: Integer


@local(
    OnGraphs(
        words="has a free end",
        allowed=lambda a, b: not_(a & b),
        counts="gain",
        of_vertex=lambda a: 1 * a,
        weighted_vertices=True,
    )
)
class WeightedStable(Declared):
    graph: nx.Graph
    k: Integer


@local(OnFormulas(words="holds", counts="gain", of_clause=any_of, width=2, weighted=True))
class WeightedTwoSat(Declared):
    variables: Natural
    clauses: tuple[tuple[Integer, ...], ...]
    weights: Annotated[tuple[Natural, ...], AsLongAs("clauses")]
    k: Integer


@local(
    OnFormulas(
        words="fails", counts="cost", of_clause=lambda t: sum(t) == 0, width=2, weighted=True
    )
)
class FewestBroken(Declared):
    variables: Natural
    clauses: tuple[tuple[Integer, ...], ...]
    weights: Annotated[tuple[Integer, ...], AsLongAs("clauses")]
    k: Integer


@local(OnGraphs(colours=3, counts="gain", **CUT))
class MaxThreeCut(Declared):
    graph: Annotated[nx.Graph, OnEdges(weight=Natural)]
    k: Integer


@local(
    OnGraphs(words="is uncut", colours=3, counts="cost", of_edge=lambda a, b: a == b, weighted=True)
)
class LeastThreeUncut(Declared):
    graph: nx.Graph
    k: Integer


@local(OnGraphs(counts="gain", pinned="s t", **CUT))
class MaxCutBetween(Declared):
    graph: nx.Graph
    s: Vertex
    t: Vertex
    k: Integer


@local(OnGraphs(words="has two colours", allowed=lambda a, b: a != b, colours=3, pinned="given"))
class Precoloured(Declared):
    graph: nx.Graph
    given: tuple[Vertex, Vertex, Vertex]
    k: Natural


@local(OnGraphs(words="has a chosen neighbour", serves=lambda _, b: b, **SIZE))
class TotalDomination(Declared):
    graph: nx.Graph
    k: Integer


@local(
    OnGraphs(
        words="has a free end",
        allowed=lambda a, b: not_(a & b),
        needs=not_,
        serves=lambda _, b: b,
        **SIZE,
    )
)
class IndependentDomination(Declared):
    graph: nx.Graph
    k: Integer


@local(
    OnGraphs(
        words="is defended", colours=3, needs=lambda a: a == 0, serves=lambda _, b: b == 2, **SIZE
    )
)
class RomanDomination(Declared):
    graph: nx.Graph
    k: Integer


class WeightedCoverToStable(GadgetRule[WeightedCover, WeightedStable]):
    vertex = Gadget(ports="v", means=lambda chosen: not chosen["v"])
    edge = Gadget("u-v", ports="u v")


class CoverToWeighted(GadgetRule[VertexCover, WeightedCover]):
    vertex = Gadget("v:2", ports="v")
    edge = Gadget("u-p-q-v p:3 q:3", ports="u v")


class WeightedCutToTwoSat(GadgetRule[MaxCut, WeightedTwoSat]):
    edge = Gadget("(u | v) & (~u | ~v)", ports="u v")


class MostToFewest(GadgetRule[WeightedTwoSat, FewestBroken]):
    clause = (Gadget("(a | b)", ports="a b"), Gadget("()"))


class WeightsOfOne(GadgetRule[WeightedTwoSat, MaxTwoSat]):
    clause = (Gadget("(a | b)", ports="a b"), Gadget("()"))


class CutToThreeCut(GadgetRule[MaxCut, MaxThreeCut]):
    shared = Gadget("A")
    vertex = Gadget(ports="v", means=lambda c: c["v"] == (c["A"] + 1) % 3)
    edge = Gadget("u-v-A-u", ports="u v")


class ThreeCutToUncut(GadgetRule[MaxThreeCut, LeastThreeUncut]):
    edge = Gadget("u-v", ports="u v")


class CutToCutBetween(GadgetRule[MaxCut, MaxCutBetween]):
    shared = Gadget("s-t")
    pinned = "s t"
    edge = Gadget("u-p-q-v", ports="u v")


class NaeToPrecoloured(GadgetRule[NaeThreeSat, Precoloured]):
    shared = Gadget(ports="F T B")
    pinned = "F T B"
    variable = Gadget("x-~x-B-x", ports="x")
    clause = Gadget("p-q-r-p a-p b-q c-r", ports="a b c")


class SatToTotal(GadgetRule[ThreeSat, TotalDomination]):
    variable = Gadget("x-p-~x p-q", ports="x")
    clause = (Gadget("a-r b-r c-r", ports="a b c"), Gadget("r"))


class SatToIndependentDomination(GadgetRule[ThreeSat, IndependentDomination]):
    variable = Gadget("x-~x-p-x", ports="x")
    clause = (Gadget("a-q b-q c-q", ports="a b c"), Gadget("q"))


class SatToRoman(GadgetRule[ThreeSat, RomanDomination]):
    variable = Gadget("x-~x x-p-~x x-q-~x x-r-~x", ports="x", means=lambda c: c["x"] == 2)
    clause = (Gadget("a-s b-s c-s", ports="a b c"), Gadget("s"))


class CoverToDominationWithAHub(GadgetRule[VertexCover, DominatingSet]):
    shared = Gadget("hub-leaf")
    vertex = Gadget("v-hub", ports="v")
    edge = Gadget("u-p-v", ports="u v")


OWN = [each for each in GadgetRule.__subclasses__() if each.__module__ == __name__]
SHIPPED = ("vertex-cover-to-dominating-set", "3sat-to-dominating-set", "max-cut-to-3-terminal-cut")
BASES = [*OWN, *(rules.BY_NAME[name] for name in SHIPPED)]
