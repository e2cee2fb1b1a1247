"""What `check` returns, as text and as JSON."""

from dataclasses import dataclass
from typing import Any, Literal

from flowrobust.base.exact import Number, show
from flowrobust.base.prose import ShownAsText, columns
from flowrobust.flow_kit import CrossCheck
from reductions.checks.failure import FailureKind
from reductions.problems import Problem
from reductions.problems.kit.problem import YesNo

FORMAT = "reductions-check/1"


@dataclass(frozen=True, kw_only=True)
class CheckResult(ShownAsText):
    """What `check` found.

    Attributes
    ----------
    verdict
        `holds` needs both answers, equal, and every map and claim that was tried to be right.
    optimum
        The target's optimum if it is proved. `best` and `bound` enclose it in any case.
    certificate
        The source's certificate, mapped back from the target's.
    failure, reason
        The kind of failure, and the failure or the lack of an answer in words.
    confirmed
        The maps and claims that were checked and hold.
    unchecked
        The claims that the rule makes and that could not be checked, each with the reason.
    """

    rule: str
    verdict: Literal["holds", "fails", "unknown"]
    source: Problem[Any]
    target: Problem[Any] | None
    source_answer: YesNo
    target_answer: YesNo
    threshold: Number | None
    optimum: Number | None
    best: Number | None
    bound: Number | None
    certificate: Any
    failure: FailureKind | None
    reason: str | None
    confirmed: tuple[str, ...]
    notes: tuple[str, ...]
    cross_check: CrossCheck | None = None
    unchecked: tuple[str, ...] = ()

    def __str__(self) -> str:
        rows = [("source", self.source.summary()), *(("note", note) for note in self.notes)]
        if self.target:
            rows.append(("target", self.target.summary()))
        if self.threshold is not None:
            rows += [("threshold", show(self.threshold)), ("optimum", self._optimum())]
        rows.append(("answers", f"source {self.source_answer}, target {self.target_answer}"))
        if self.certificate is not None:
            rows.append(("read back", self.source.show_certificate(self.certificate)))
        if self.cross_check:
            rows.append(("cross-check", self.cross_check))
        if self.confirmed:
            rows.append(("confirmed", "; ".join(self.confirmed)))
        rows += [("unchecked", claim) for claim in self.unchecked]
        rows.append(("verdict", f"{self.verdict}: {self.reason}" if self.reason else self.verdict))
        return "\n".join([self.rule, *columns(rows)])

    def _optimum(self) -> str:
        if self.optimum is not None and self.threshold is not None:
            over = self.optimum - self.threshold
            relation = f"{show(over)} above" if over > 0 else "within"
            return f"{show(self.optimum)}, proved: {relation} the threshold"
        if self.best is not None and self.bound is not None:
            return f"between {show(self.bound)} and {show(self.best)}"
        return "none" if self.target_answer == "no" else "not known"


def to_data(result: CheckResult) -> dict[str, Any]:
    data = {"format": FORMAT, **vars(result)}
    data["source"] = dict(result.source.size())
    data["target"] = result.target and dict(result.target.size())
    if result.certificate is not None:
        data["certificate"] = result.source.certificate_data(result.certificate)
    if names := getattr(result.source, "names", ()):
        data["names"] = dict(enumerate(names, start=1))
    return data
