"""The reductions that ship with the toolkit. `reductions.rule(name)` gives one."""

from reductions.reduction import AnyRule
from reductions.rules.from_formulas.sat_to_3sat import SatToThreeSat
from reductions.rules.from_formulas.sat_to_coloring import SatToColoring
from reductions.rules.from_formulas.sat_to_directed_hamiltonian_cycle import (
    SatToDirectedHamiltonianCycle,
)
from reductions.rules.from_formulas.sat_to_independent_set import SatToIndependentSet
from reductions.rules.from_formulas.sat_to_mcf_val import SatToMcfVal, SatToMcfValAsPrinted
from reductions.rules.from_formulas.sat_to_mf_struct import SatToMfStruct, SatToMfStructReactive
from reductions.rules.from_formulas.sat_to_mf_val import SatToMfVal
from reductions.rules.from_formulas.sat_to_subset_sum import SatToSubsetSum
from reductions.rules.from_graphs.directed_to_undirected_hamiltonian_cycle import (
    DirectedToUndirectedHamiltonianCycle,
)
from reductions.rules.from_graphs.independent_set_to_clique import IndependentSetToClique
from reductions.rules.from_graphs.independent_set_to_vertex_cover import IndependentSetToVertexCover
from reductions.rules.from_graphs.vertex_cover_to_dominating_set import VertexCoverToDominatingSet
from reductions.rules.from_numbers.partition_to_mcf_struct import (
    PartitionToMcfStruct,
    PartitionToMcfStructReactive,
)
from reductions.rules.from_numbers.subset_sum_to_partition import SubsetSumToPartition

__all__: list[str] = []

PAPER: tuple[type[AnyRule], ...] = (
    SatToMcfVal,
    SatToMfVal,
    SatToMfStruct,
    SatToMfStructReactive,
    PartitionToMcfStruct,
    PartitionToMcfStructReactive,
)
TEXTBOOK: tuple[type[AnyRule], ...] = (
    SatToThreeSat,
    SatToIndependentSet,
    IndependentSetToVertexCover,
    IndependentSetToClique,
    VertexCoverToDominatingSet,
    SatToColoring,
    SatToDirectedHamiltonianCycle,
    DirectedToUndirectedHamiltonianCycle,
    SatToSubsetSum,
    SubsetSumToPartition,
)
MISPRINT: type[AnyRule] = SatToMcfValAsPrinted
_ALL: tuple[type[AnyRule], ...] = (*PAPER, MISPRINT, *TEXTBOOK)
BY_NAME = {rule.name: rule for rule in _ALL}
