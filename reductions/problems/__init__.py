"""Decision problems. Each has a certificate checker, an exact solver and generators of its own."""

from typing import Any

from reductions.files.graphs import parse_graphs
from reductions.problems.base import Answer, Problem, Walk
from reductions.problems.coloring import Coloring
from reductions.problems.hamiltonian import DirectedHamiltonianCycle, HamiltonianCycle
from reductions.problems.robust_flow import Flows, RobustFlow
from reductions.problems.sat import Sat, ThreeSat
from reductions.problems.subset_sum import Partition, SubsetSum
from reductions.problems.three_partition import ThreePartition
from reductions.problems.vertex_sets import Clique, DominatingSet, IndependentSet, VertexCover

__all__ = [
    "Answer",
    "Clique",
    "Coloring",
    "DirectedHamiltonianCycle",
    "DominatingSet",
    "Flows",
    "HamiltonianCycle",
    "IndependentSet",
    "Partition",
    "Problem",
    "RobustFlow",
    "Sat",
    "SubsetSum",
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
