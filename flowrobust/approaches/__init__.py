"""The robust approaches, each written once against `protocol.RobustProblem`."""
