"""Decision problems. Each has a certificate checker and an exact solver of its own."""

from reductions.problems.base import Answer, Problem
from reductions.problems.robust_flow import Flows, RobustFlow
from reductions.problems.sat import Sat, ThreeSat
from reductions.problems.three_partition import ThreePartition

__all__ = ["Answer", "Flows", "Problem", "RobustFlow", "Sat", "ThreePartition", "ThreeSat"]
