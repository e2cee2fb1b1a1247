"""Partition is NP-hard."""

from flowrobust.drawing.layout import Layout, Math
from reductions.problems import Partition, SubsetSum
from reductions.problems.subset_sum import Indices
from reductions.reduction import Reduction


class SubsetSumToPartition(Reduction[SubsetSum, Partition]):
    """Two large numbers, too large to share a side, leave the target missing on one of the sides.

    With a total S and a target t they are 2S - t + 1 and S + t + 1, and each side must be 2S + 1.
    """

    name = "subset-sum-to-partition"
    example = "3 5 9 11 target=14"

    def build(self, problem: SubsetSum) -> Partition:
        total, target = sum(problem.numbers), problem.target
        if not 0 <= target <= total:
            return Partition([1])
        return Partition([*problem.numbers, 2 * total - target + 1, total + target + 1])

    def forward(self, problem: SubsetSum, chosen: Indices) -> Indices:
        return {*chosen, len(problem.numbers)}

    def backward(self, problem: SubsetSum, side: Indices) -> Indices:
        count = len(problem.numbers)
        return {index for index in range(count) if (index in side) == (count in side)}

    def layout(self, problem: SubsetSum) -> Layout:
        count = len(problem.numbers)
        return Layout(labels={count: Math("2S-t+1"), count + 1: Math("S+t+1")})
