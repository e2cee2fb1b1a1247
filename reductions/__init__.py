"""Build reductions between decision problems, and test what they claim."""

from typing import TYPE_CHECKING

from flowrobust.lazy import lazy_exports

if TYPE_CHECKING:
    from reductions.checking import CheckResult, build, check
    from reductions.drawing.cost_table import CostTable, table
    from reductions.drawing.proof import figure
    from reductions.lookup import compose, rule
    from reductions.reduction import Reduction
    from reductions.verifier.mutation import MutationReport, mutate
    from reductions.verifier.report import Counterexample, Report
    from reductions.verifier.storage import read_reports, write_reports
    from reductions.verifier.verifying import replay, verify
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "checking": ["CheckResult", "build", "check"],
            "drawing.cost_table": ["CostTable", "table"],
            "drawing.proof": ["figure"],
            "lookup": ["compose", "rule"],
            "reduction": ["Reduction"],
            "verifier.mutation": ["MutationReport", "mutate"],
            "verifier.report": ["Counterexample", "Report"],
            "verifier.storage": ["read_reports", "write_reports"],
            "verifier.verifying": ["replay", "verify"],
        },
    )

__all__ = [
    "CheckResult",
    "CostTable",
    "Counterexample",
    "MutationReport",
    "Reduction",
    "Report",
    "build",
    "check",
    "compose",
    "figure",
    "mutate",
    "read_reports",
    "replay",
    "rule",
    "table",
    "verify",
    "write_reports",
]
