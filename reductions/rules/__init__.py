"""The reductions that ship with the toolkit. `reductions.rule(name)` gives one.

Each is listed by its name, with the module and the class that hold it, and is loaded on first use.
"""

# ruff: noqa: E501

from typing import TYPE_CHECKING

from flowrobust.base.lazy import Catalogue

if TYPE_CHECKING:
    from reductions.reduction import AnyRule

__all__: list[str] = []

_PAPER = {
    "3sat-to-mcf-val": "from_formulas.sat_to_mcf_val:SatToMcfVal",
    "3sat-to-mf-val": "from_formulas.sat_to_mf_val:SatToMfVal",
    "3sat-to-mf-struct": "from_formulas.sat_to_mf_struct:SatToMfStruct",
    "3sat-to-mf-struct-reactive": "from_formulas.sat_to_mf_struct:SatToMfStructReactive",
    "3partition-to-mcf-struct": "from_numbers.partition_to_mcf_struct:PartitionToMcfStruct",
    "3partition-to-mcf-struct-reactive": "from_numbers.partition_to_mcf_struct:PartitionToMcfStructReactive",
}
_MISPRINT = {"3sat-to-mcf-val-as-printed": "from_formulas.sat_to_mcf_val:SatToMcfValAsPrinted"}
_TEXTBOOK = {
    "sat-to-3sat": "from_formulas.sat_to_3sat:SatToThreeSat",
    "3sat-to-independent-set": "from_formulas.sat_to_independent_set:SatToIndependentSet",
    "independent-set-to-vertex-cover": "from_graphs.independent_set_to_vertex_cover:IndependentSetToVertexCover",
    "independent-set-to-clique": "from_graphs.independent_set_to_clique:IndependentSetToClique",
    "vertex-cover-to-dominating-set": "from_graphs.vertex_cover_to_dominating_set:VertexCoverToDominatingSet",
    "3sat-to-coloring": "from_formulas.sat_to_coloring:SatToColoring",
    "3sat-to-directed-hamiltonian-cycle": "from_formulas.sat_to_directed_hamiltonian_cycle:SatToDirectedHamiltonianCycle",
    "directed-to-undirected-hamiltonian-cycle": "from_graphs.directed_to_undirected_hamiltonian_cycle:DirectedToUndirectedHamiltonianCycle",
    "3sat-to-subset-sum": "from_formulas.sat_to_subset_sum:SatToSubsetSum",
    "subset-sum-to-partition": "from_numbers.subset_sum_to_partition:SubsetSumToPartition",
    "3sat-to-vertex-cover": "from_formulas.sat_to_vertex_cover:SatToVertexCover",
    "3sat-to-nae-3sat": "from_formulas.sat_to_nae_sat:SatToNaeSat",
    "3sat-to-1in3-sat": "from_formulas.sat_to_one_in_three_sat:SatToOneInThreeSat",
    "3sat-to-max-2sat": "from_formulas.sat_to_max_two_sat:SatToMaxTwoSat",
    "nae-3sat-to-max-cut": "from_formulas.nae_sat_to_max_cut:NaeSatToMaxCut",
    "independent-set-to-max-cut": "from_graphs.independent_set_to_max_cut:IndependentSetToMaxCut",
    "max-cut-to-3-terminal-cut": "from_graphs.max_cut_to_terminal_cut:MaxCutToTerminalCut",
    "3sat-to-dominating-set": "from_formulas.sat_to_dominating_set:SatToDominatingSet",
    "nae-3sat-to-coloring": "from_formulas.nae_sat_to_coloring:NaeSatToColoring",
    "1in3-sat-to-3sat": "from_formulas.one_in_three_sat_to_sat:OneInThreeSatToSat",
    "coloring-to-3sat": "from_graphs.coloring_to_sat:ColoringToSat",
    "independent-set-to-max-2sat": "from_graphs.independent_set_to_max_two_sat:IndependentSetToMaxTwoSat",
    "vertex-cover-to-triangle-free-vertex-cover": "from_graphs.vertex_cover_to_triangle_free:VertexCoverToTriangleFree",
    "3sat-to-three-occurrences": "from_formulas.sat_to_three_occurrences:SatToThreeOccurrences",
    "sat-to-circuit-sat": "from_formulas.sat_to_circuit_sat:SatToCircuitSat",
    "circuit-sat-to-3sat": "from_formulas.circuit_sat_to_sat:CircuitSatToSat",
    "sat-to-0-1-integer-programming": "from_formulas.sat_to_integer_programming:SatToIntegerProgramming",
    "3sat-to-3d-matching": "from_formulas.sat_to_matching:SatToMatching",
    "3d-matching-to-x3c": "from_sets.matching_to_three_sets:MatchingToThreeSets",
    "x3c-to-steiner-tree": "from_sets.three_sets_to_steiner_tree:ThreeSetsToSteinerTree",
    "vertex-cover-to-set-cover": "from_graphs.vertex_cover_to_set_cover:VertexCoverToSetCover",
    "vertex-cover-to-hitting-set": "from_graphs.vertex_cover_to_hitting_set:VertexCoverToHittingSet",
    "independent-set-to-set-packing": "from_graphs.independent_set_to_set_packing:IndependentSetToSetPacking",
    "vertex-cover-to-feedback-vertex-set": "from_graphs.vertex_cover_to_feedback_vertex_set:VertexCoverToFeedbackVertexSet",
    "vertex-cover-to-feedback-arc-set": "from_graphs.vertex_cover_to_feedback_arc_set:VertexCoverToFeedbackArcSet",
    "coloring-to-clique-cover": "from_graphs.coloring_to_clique_cover:ColoringToCliqueCover",
    "coloring-to-exact-cover": "from_graphs.coloring_to_exact_cover:ColoringToExactCover",
    "clique-to-multicolored-clique": "from_graphs.clique_to_multicolored_clique:CliqueToMulticoloredClique",
    "hamiltonian-cycle-to-hamiltonian-path": "from_graphs.hamiltonian_cycle_to_path:HamiltonianCycleToPath",
    "hamiltonian-cycle-to-tsp": "from_graphs.hamiltonian_cycle_to_salesperson:HamiltonianCycleToSalesperson",
    "vertex-cover-to-hamiltonian-cycle": "from_graphs.vertex_cover_to_hamiltonian_cycle:VertexCoverToHamiltonianCycle",
    "coloring-to-planar-coloring": "from_graphs.coloring_to_planar_coloring:ColoringToPlanarColoring",
    "subset-sum-to-knapsack": "from_numbers.subset_sum_to_knapsack:SubsetSumToKnapsack",
    "partition-to-bin-packing": "from_numbers.partition_to_bin_packing:PartitionToBinPacking",
    "partition-to-job-sequencing": "from_numbers.partition_to_job_sequencing:PartitionToJobSequencing",
    "3sat-to-min-max-path": "from_formulas.sat_to_min_max_path:SatToMinMaxPath",
    "independent-set-to-token-jumping": "from_graphs.independent_set_to_token_jumping:IndependentSetToTokenJumping",
    "exists-forall-3dnf-to-clique-interdiction": "from_formulas.dnf_to_clique_interdiction:DnfToCliqueInterdiction",
    "qbf-to-geography": "from_formulas.qbf_to_geography:QbfToGeography",
    "directed-hamiltonian-cycle-to-reactive-shortest-path": "from_graphs.cycle_to_robust_path:CycleToReactivePath",
    "directed-hamiltonian-cycle-to-proactive-shortest-path": "from_graphs.cycle_to_robust_path:CycleToProactivePath",
}

BY_NAME: "Catalogue[type[AnyRule]]" = Catalogue(__name__, _PAPER | _MISPRINT | _TEXTBOOK)

PAPER: "tuple[type[AnyRule], ...]"
TEXTBOOK: "tuple[type[AnyRule], ...]"
MISPRINT: "type[AnyRule]"


def __getattr__(group: str) -> object:
    if group not in ("PAPER", "TEXTBOOK", "MISPRINT"):
        raise AttributeError(f"module {__name__!r} has no attribute {group!r}")
    found = tuple(BY_NAME[name] for name in globals()[f"_{group}"])
    return found[0] if group == "MISPRINT" else found
