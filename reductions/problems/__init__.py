"""Decision problems. Each has a certificate checker, an exact solver and generators of its own."""

from typing import TYPE_CHECKING, Any

from flowrobust.base.lazy import Catalogue, lazy_exports

_HOMES = {
    "bin-packing": "numbers.packing:BinPacking",
    "circuit-sat": "formulas.circuit:CircuitSat",
    "clique": "graphs.vertex_sets:Clique",
    "clique-cover": "graphs.cliques:CliqueCover",
    "clique-interdiction": "graphs.adversaries:CliqueInterdiction",
    "coloring": "graphs.coloring:Coloring",
    "directed-hamiltonian-cycle": "graphs.hamiltonian:DirectedHamiltonianCycle",
    "dominating-set": "graphs.vertex_sets:DominatingSet",
    "exact-cover": "sets.covers:ExactCover",
    "x3c": "sets.covers:ExactCoverByThreeSets",
    "exists-forall-3dnf": "formulas.quantified:ExistsForallDnf",
    "feedback-arc-set": "graphs.feedback:FeedbackArcSet",
    "feedback-vertex-set": "graphs.feedback:FeedbackVertexSet",
    "geography": "graphs.tokens:Geography",
    "hamiltonian-cycle": "graphs.hamiltonian:HamiltonianCycle",
    "hamiltonian-path": "graphs.hamiltonian_path:HamiltonianPath",
    "hitting-set": "sets.covers:HittingSet",
    "independent-set": "graphs.vertex_sets:IndependentSet",
    "job-sequencing": "numbers.packing:JobSequencing",
    "knapsack": "numbers.packing:Knapsack",
    "max-cut": "graphs.max_cut:MaxCut",
    "3-terminal-cut": "graphs.terminal_cut:ThreeTerminalCut",
    "max-2sat": "formulas.variants:MaxTwoSat",
    "min-max-path": "graphs.adversaries:MinMaxShortestPath",
    "multicolored-clique": "graphs.cliques:MulticoloredClique",
    "nae-3sat": "formulas.variants:NaeThreeSat",
    "1in3-sat": "formulas.variants:OneInThreeSat",
    "partition": "numbers.subset_sum:Partition",
    "qbf": "formulas.quantified:QuantifiedSat",
    "robust-flow": "flows.robust_flow:RobustFlow",
    "sat": "formulas.sat:Sat",
    "set-cover": "sets.covers:SetCover",
    "set-packing": "sets.covers:SetPacking",
    "shortest-path": "graphs.networks:ShortestPath",
    "spanning-tree": "graphs.networks:SpanningTree",
    "steiner-tree": "graphs.steiner:SteinerTree",
    "subset-sum": "numbers.subset_sum:SubsetSum",
    "3d-matching": "sets.matching:ThreeDimensionalMatching",
    "3partition": "numbers.three_partition:ThreePartition",
    "3sat": "formulas.sat:ThreeSat",
    "token-jumping": "graphs.tokens:TokenJumping",
    "tsp": "numbers.salesperson:TravellingSalesperson",
    "vertex-cover": "graphs.vertex_sets:VertexCover",
    "0-1-integer-programming": "numbers.integer_program:ZeroOneIntegerProgramming",
}
BY_NAME: "Catalogue[type[Problem[Any]]]" = Catalogue(__name__, _HOMES)

if TYPE_CHECKING:
    from reductions.core.problem import Answer, Problem, Walk
    from reductions.core.randomness import asked_size
    from reductions.formats.graph_files import parse_graphs
    from reductions.pictures.graph_picture import GraphPicture
    from reductions.pictures.row_pictures import NumbersPicture, TablePicture
    from reductions.problems.flows.robust_flow import Flows, RobustFlow
    from reductions.problems.formulas.circuit import CircuitSat
    from reductions.problems.formulas.declared_formula import DeclaredFormula
    from reductions.problems.formulas.quantified import ExistsForallDnf, QuantifiedSat
    from reductions.problems.formulas.sat import Sat, ThreeSat
    from reductions.problems.formulas.variants import MaxTwoSat, NaeThreeSat, OneInThreeSat
    from reductions.problems.graphs.adversaries import CliqueInterdiction, MinMaxShortestPath
    from reductions.problems.graphs.cliques import CliqueCover, MulticoloredClique
    from reductions.problems.graphs.coloring import Coloring
    from reductions.problems.graphs.feedback import FeedbackArcSet, FeedbackVertexSet
    from reductions.problems.graphs.hamiltonian import DirectedHamiltonianCycle, HamiltonianCycle
    from reductions.problems.graphs.hamiltonian_path import HamiltonianPath
    from reductions.problems.graphs.max_cut import MaxCut
    from reductions.problems.graphs.networks import ShortestPath, SpanningTree
    from reductions.problems.graphs.steiner import SteinerTree
    from reductions.problems.graphs.terminal_cut import ThreeTerminalCut
    from reductions.problems.graphs.tokens import Geography, TokenJumping
    from reductions.problems.graphs.vertex_sets import (
        Clique,
        DominatingSet,
        IndependentSet,
        VertexCover,
    )
    from reductions.problems.numbers.integer_program import ZeroOneIntegerProgramming
    from reductions.problems.numbers.packing import BinPacking, JobSequencing, Knapsack
    from reductions.problems.numbers.salesperson import TravellingSalesperson
    from reductions.problems.numbers.subset_sum import Partition, SubsetSum
    from reductions.problems.numbers.three_partition import ThreePartition
    from reductions.problems.sets.covers import (
        ExactCover,
        ExactCoverByThreeSets,
        HittingSet,
        SetCover,
        SetPacking,
    )
    from reductions.problems.sets.matching import ThreeDimensionalMatching
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "core.answer": ["Answer"],
            "problems.formulas.declared_formula": ["DeclaredFormula"],
            "problems.flows.robust_flow": ["Flows"],
            "pictures.graph_picture": ["GraphPicture"],
            "pictures.row_pictures": ["NumbersPicture", "TablePicture"],
            "core.problem": ["Problem", "Walk"],
            "core.randomness": ["asked_size"],
            "formats.graph_files": ["parse_graphs"],
        },
        BY_NAME,
    )

__all__ = [
    "Answer",
    "BinPacking",
    "CircuitSat",
    "Clique",
    "CliqueCover",
    "CliqueInterdiction",
    "Coloring",
    "DeclaredFormula",
    "DirectedHamiltonianCycle",
    "DominatingSet",
    "ExactCover",
    "ExactCoverByThreeSets",
    "ExistsForallDnf",
    "FeedbackArcSet",
    "FeedbackVertexSet",
    "Flows",
    "Geography",
    "GraphPicture",
    "HamiltonianCycle",
    "HamiltonianPath",
    "HittingSet",
    "IndependentSet",
    "JobSequencing",
    "Knapsack",
    "MaxCut",
    "MaxTwoSat",
    "MinMaxShortestPath",
    "MulticoloredClique",
    "NaeThreeSat",
    "NumbersPicture",
    "OneInThreeSat",
    "Partition",
    "Problem",
    "QuantifiedSat",
    "RobustFlow",
    "Sat",
    "SetCover",
    "SetPacking",
    "ShortestPath",
    "SpanningTree",
    "SteinerTree",
    "SubsetSum",
    "TablePicture",
    "ThreeDimensionalMatching",
    "ThreePartition",
    "ThreeSat",
    "ThreeTerminalCut",
    "TokenJumping",
    "TravellingSalesperson",
    "VertexCover",
    "Walk",
    "ZeroOneIntegerProgramming",
    "asked_size",
    "parse_graphs",
]


def is_shipped(kind: "type[Problem[Any]]") -> bool:
    return BY_NAME.get(kind.name) is kind
