"""Decision problems. Each has a certificate checker, an exact solver and generators of its own."""

from typing import Any

from reductions.kit.graph_files import parse_graphs
from reductions.kit.graph_picture import GraphPicture
from reductions.kit.problem import Answer, Problem, Walk
from reductions.kit.row_pictures import NumbersPicture, TablePicture
from reductions.problems.flows.robust_flow import Flows, RobustFlow
from reductions.problems.formulas.sat import Sat, ThreeSat
from reductions.problems.graphs.coloring import Coloring
from reductions.problems.graphs.hamiltonian import DirectedHamiltonianCycle, HamiltonianCycle
from reductions.problems.graphs.vertex_sets import (
    Clique,
    DominatingSet,
    IndependentSet,
    VertexCover,
)
from reductions.problems.numbers.subset_sum import Partition, SubsetSum
from reductions.problems.numbers.three_partition import ThreePartition

__all__ = [
    "Answer",
    "Clique",
    "Coloring",
    "DirectedHamiltonianCycle",
    "DominatingSet",
    "Flows",
    "GraphPicture",
    "HamiltonianCycle",
    "IndependentSet",
    "NumbersPicture",
    "Partition",
    "Problem",
    "RobustFlow",
    "Sat",
    "SubsetSum",
    "TablePicture",
    "ThreePartition",
    "ThreeSat",
    "VertexCover",
    "Walk",
    "parse_graphs",
]

BY_NAME: dict[str, type[Problem[Any]]] = {
    kind.name: kind
    for kind in map(globals().get, __all__)
    if isinstance(kind, type) and issubclass(kind, Problem) and kind is not Problem
}
