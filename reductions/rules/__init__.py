"""The reductions that ship with the toolkit. `reductions.rule(name)` gives one."""

from reductions.problems import ThreePartition, ThreeSat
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
# With three variables in each clause, as the paper has it.
_EVERY_CLAUSE = " & ".join(
    f"({a}x1 | {b}x2 | {c}x3)" for a in ("", "~") for b in ("", "~") for c in ("", "~")
)
PAPER_NO_INSTANCES: dict[type, str | None] = {
    ThreeSat: _EVERY_CLAUSE,
    ThreePartition: ThreePartition.no_example,
}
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
