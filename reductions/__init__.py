"""Build reductions between decision problems, and test what they claim."""

from typing import TYPE_CHECKING

from flowrobust.lazy import lazy_exports

if TYPE_CHECKING:
    from reductions.checking import CheckResult, build, check
    from reductions.lookup import rule
    from reductions.reduction import Reduction
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "checking": ["CheckResult", "build", "check"],
            "lookup": ["rule"],
            "reduction": ["Reduction"],
        },
    )

__all__ = ["CheckResult", "Reduction", "build", "check", "rule"]
