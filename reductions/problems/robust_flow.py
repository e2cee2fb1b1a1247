"""The decision version of a robust flow problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Self, get_args

import flowrobust
from flowrobust import FlowInstance, Interrupted, Result, clock
from flowrobust.checker import Checker, changed_arcs, require_nominal_flow
from flowrobust.errors import InputError, quote, unknown_name
from flowrobust.exact import Number, show, to_number
from flowrobust.files import instance_json, json_text
from flowrobust.files.text import Text
from flowrobust.prose import listed
from flowrobust.result import Distance
from reductions.problems.base import Answer, Problem

Approach = Literal["reactive", "proactive"]


@dataclass(frozen=True)
class Flows:
    """A nominal flow and one flow for each scenario, in their order. Flows map arc ids to units."""

    nominal: Mapping[str, int]
    scenarios: Sequence[Mapping[str, int]]


@dataclass(frozen=True)
class RobustFlow(Problem[Flows]):
    """Is there a solution whose solution cost is at most `threshold`?

    A reactive question repairs the instance's own `flow`.
    """

    instance: FlowInstance
    approach: Approach
    distance: Distance
    threshold: Number

    name = "robust-flow"
    title = "robust flow"

    def __post_init__(self) -> None:
        if not isinstance(self.instance, FlowInstance):
            raise InputError(f"expected a FlowInstance, not {quote(self.instance)}")
        for key, choices in (("approach", Approach), ("distance", Distance)):
            if getattr(self, key) not in get_args(choices):
                raise InputError(unknown_name(key, getattr(self, key), get_args(choices)))
        if self.approach == "reactive":
            if self.instance.flow is None:
                raise InputError("a reactive question needs an instance with a flow")
            require_nominal_flow(self.instance, self.instance.flow)
        vars(self).update(threshold=to_number(self.threshold, "the threshold"))

    def size(self) -> Mapping[str, int]:
        return {part: len(getattr(self.instance, part)) for part in ("nodes", "arcs", "scenarios")}

    def summary(self) -> str:
        kind = f"{self.approach} {self.instance.problem} under {self.distance}"
        return super().summary().replace(self.title, kind)

    @cached_property
    def _checker(self) -> Checker:
        return Checker(self.instance)

    @cached_property
    def nominal_optimum(self) -> Number | None:
        """The nominal problem's optimum, or None if it has none."""
        result = flowrobust.nominal(self.instance)
        if result.status == "unknown":
            raise clock.OutOfTime
        return result.objective

    def cost(self, certificate: Flows) -> Number:
        """The solution cost of feasible flows."""
        return self._checker.solution_cost(
            certificate.nominal, certificate.scenarios, self.distance
        )

    def flaw(self, certificate: Flows) -> str | None:
        if not (
            isinstance(certificate, Flows)
            and isinstance(certificate.scenarios, Sequence)
            and all(isinstance(f, Mapping) for f in (certificate.nominal, *certificate.scenarios))
        ):
            return f"a certificate is Flows(a dict, a list of dicts), not {quote(certificate)}"
        flaw = self._checker.flows_flaw(certificate.nominal, certificate.scenarios)
        if flaw := flaw or self._nominal_flaw(certificate.nominal):
            return flaw
        if (cost := self.cost(certificate)) > self.threshold:
            return f"the flows cost {show(cost)}, above the threshold {show(self.threshold)}"
        return None

    def _nominal_flaw(self, flow: Mapping[str, int]) -> str | None:
        if self.approach == "reactive":
            differs = changed_arcs(flow, self.instance.flow or {}, "val")
            return (
                f"the nominal flow is not the given one on arc {min(differs)}" if differs else None
            )
        if self.nominal_optimum is None:
            return "the nominal problem has no optimum"
        return self._checker.optimality_flaw(flow, self.nominal_optimum)

    def search(self, seed: int, decide: bool) -> Answer[Flows]:
        solve = flowrobust.reactive if self.approach == "reactive" else flowrobust.proactive
        threshold = self.threshold if decide else None
        try:
            return self._answer(solve(self.instance, self.distance, threshold=threshold, seed=seed))
        except Interrupted as stop:
            raise Interrupted(self._answer(stop.result)) from None

    def _answer(self, result: Result) -> Answer[Flows]:
        if result.obstacle:
            return Answer("no", reason=f"{result.status}: {result.obstacle}")
        cost, bound = result.solution_cost, result.bound
        if cost is not None and cost <= self.threshold:
            flows = Flows(result.values, [scenario.values for scenario in result.scenarios])
            return Answer("yes", flows, cost=cost, bound=bound)
        proved = bound is not None and bound > self.threshold
        return Answer("no" if proved else "unknown", cost=cost, bound=bound)

    @classmethod
    def parse(cls, text: str) -> Self:
        with json_text.document(Text(text)) as data:
            instance = instance_json.from_data(data)
            keys = ("approach", "distance", "threshold")
            if "question" not in data:
                raise InputError(f"the instance lacks the key 'question', with {listed(keys)}")
            with json_text.under("question"):
                return cls(instance, **json_text.members(data["question"], "the question", keys))

    def to_text(self) -> str:
        question = {
            "approach": self.approach,
            "distance": self.distance,
            "threshold": self.threshold,
        }
        return json_text.dumps_by_line(
            {**instance_json.to_data(self.instance), "question": question}
        )

    def show_certificate(self, certificate: Flows) -> str:
        names = ["nominal", *(scenario.name for scenario in self.instance.scenarios)]
        flows = zip(names, [certificate.nominal, *certificate.scenarios], strict=True)
        shown = [
            f"{name} {{{listed([f'{a}: {v}' for a, v in f.items()], 30)}}}" for name, f in flows
        ]
        return listed(shown, separator="; ")

    def certificate_data(self, certificate: Flows) -> object:
        return {
            "nominal": dict(certificate.nominal),
            "scenarios": [*map(dict, certificate.scenarios)],
        }
