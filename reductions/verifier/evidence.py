"""What a campaign that found nothing has shown, and whether that is enough for `passed`."""

from collections.abc import Sequence

from flowrobust.base.prose import counted
from reductions.checks.claims import COST_IDENTITY
from reductions.checks.parsimony import PARSIMONY
from reductions.verifier.tally import ENOUGH, Tally


def lack_of_evidence(tally: Tally) -> str | None:
    counts = tally.statuses
    if tally.cut_short:
        return f"{tally.cut_short}, which refutes nothing, but leaves the rule untested there"
    if not tally.drawn:
        return "no instance was tried"
    if not counts["yes"] and not counts["no"]:
        cause = (
            "every instance timed out" if counts["unknown"] else "the precondition let nothing in"
        )
        return f"{cause}; {advice(tally)}"
    missing = (each for each in ("no", "yes") if not counts[each])
    return next((f"no {each}-instance was decided; {advice(tally)}" for each in missing), None)


def thinness(tally: Tally) -> str | None:
    few = [
        counted(n, f"{each}-instance")
        for each in ("yes", "no")
        if (n := len(tally.unlike[each])) < ENOUGH
    ]
    return f"only {' and '.join(few)} differ in more than labels and k" if few else None


def advice(tally: Tally) -> str:
    counts = tally.statuses
    steps = []
    if counts["unknown"] or tally.passed_over:
        steps.append("give a longer --time-limit and --budget, or the problems a faster solver")
    if counts["skipped"] > counts["yes"] + counts["no"]:
        steps.append("widen the precondition, or give the source a `walk` that meets it")
    return (
        ", and ".join(steps)
        or "give a longer --budget, or the source a wider `walk` or some `examples`"
    )


def range_tried(tally: Tally, small_range: str) -> str | None:
    """In words, the range in which every instance that meets the precondition was decided."""
    counts = tally.statuses_covered()
    if not (decided := counts["yes"] + counts["no"]):
        return None
    some = f"; {decided:,} of those {counts.total():,} meet the precondition" * bool(
        counts["skipped"]
    )
    return small_range.format(tally.covered) + some


def never_checked(tally: Tally, methods: Sequence[str]) -> tuple[str, ...]:
    maps = (method for method in methods if method in ("forward", "backward"))
    claims = {f"the {method} map": "no yes-instance was decided" for method in maps}
    if "optimum" in methods:
        claims[COST_IDENTITY] = "the rule's optimum never gave a value"
    if PARSIMONY in methods:
        claims[PARSIMONY] = "no yes-instance was decided"
    claims |= tally.unchecked
    return tuple(f"{claim}: {why}" for claim, why in claims.items() if not tally.confirmed[claim])
