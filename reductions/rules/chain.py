"""Rules applied one after the other."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from flowrobust.base.errors import InputError
from reductions.problems import Problem
from reductions.reduction import (
    AnyRule,
    Reduction,
    assumed,
    defines,
    is_meant_for,
    links_of,
    promised,
)

_CLAIMS = {"target_size": "size formulas", "at_most": "upper bounds", "optimum": "cost identity"}


def claims_left_out(rule: AnyRule) -> dict[str, str]:
    """What the links of a chain claim, and the chain cannot check; each with the reason."""
    links = links_of(rule)
    maps = {
        f"the {method} map of {link.name}": "another link has none"
        for method in ("forward", "backward")
        for link in links
        if defines(link, method) and not defines(rule, method)
    }
    return (
        maps
        | {
            f"the {claim} of {link.name}": "it is not the last link"
            for method, claim in _CLAIMS.items()
            for link in links[:-1]
            if defines(link, method)
        }
        | {
            f"the parsimony of {link.name}": "another link does not claim it"
            for link in links
            if link.parsimonious and not rule.parsimonious
        }
    )


def has_precondition(rule: AnyRule) -> bool:
    """For a chain, what its later links assume is a precondition too."""
    first, *later = links_of(rule)
    return any(defines(each, "precondition") for each in (first, *later)) or any(
        map(assumed, later)
    )


class Chain(Reduction[Any, Any]):
    """Several rules in turn. It has a certificate map if each of them has."""

    def __init__(self, rules: Sequence[AnyRule]) -> None:
        for before, after in pairwise(rules):
            if not issubclass(before.target, after.accepts or after.source):
                ends = f"{before.name} ends at {before.target.title}"
                raise InputError(f"{ends}, but {after.name} starts from {after.source.title}")
        self.rules = self._links = tuple(rules)
        self.name = "+".join(rule.name for rule in rules)
        self.source, self.target, self.example = rules[0].source, rules[-1].target, rules[0].example
        self.assumes, self.promises = assumed(rules[0]), promised(rules[-1])
        self.parsimonious = all(rule.parsimonious for rule in rules)
        self._inputs: list[Problem[Any]] = []
        lacking = [
            m for m in ("forward", "backward") if not all(defines(rule, m) for rule in rules)
        ]
        lacking += [] if defines(rules[-1], "optimum") else ["optimum"]
        vars(self).update(dict.fromkeys(lacking), accepts=rules[0].accepts)

    def _stages(self, source: Problem[Any]) -> list[tuple[AnyRule, Problem[Any]]]:
        """Each rule with its input. They are kept, as the maps run on many certificates."""
        if not self._inputs or self._inputs[0] is not source:
            inputs = [source]
            for rule in self.rules[:-1]:
                inputs.append(rule.build(inputs[-1]))
            self._inputs = inputs
        return list(zip(self.rules, self._inputs, strict=True))

    def precondition(self, source: Problem[Any]) -> bool:
        for rule in self.rules[:-1]:
            if not is_meant_for(rule, source):
                return False
            source = rule.build(source)
        return is_meant_for(self.rules[-1], source)

    def build(self, source: Problem[Any]) -> Any:
        self._inputs = []
        last, given = self._stages(source)[-1]
        return last.build(given)

    def forward(self, source: Problem[Any], certificate: Any) -> Any:
        for rule, given in self._stages(source):
            certificate = rule.forward(given, certificate)
        return certificate

    def backward(self, source: Problem[Any], certificate: Any) -> Any:
        for rule, given in reversed(self._stages(source)):
            certificate = rule.backward(given, certificate)
        return certificate

    def target_size(self, source: Problem[Any]) -> Mapping[str, int]:
        last, given = self._stages(source)[-1]
        return last.target_size(given)

    def at_most(self, source: Problem[Any]) -> Mapping[str, Any]:
        last, given = self._stages(source)[-1]
        return last.at_most(given)

    def optimum(self, source: Problem[Any]) -> Any:
        last, given = self._stages(source)[-1]
        return last.optimum(given)

    def lemmas(self, source: Problem[Any], target: Problem[Any]) -> Mapping[str, bool]:
        stages = self._stages(source)
        outputs = [*(given for _, given in stages[1:]), target]
        kept = {
            f"{rule.name}: its target is {each.name}": made in each
            for rule, made in zip(self.rules[:-1], outputs, strict=False)
            for each in promised(rule)
        }
        return kept | {
            f"{rule.name}: {statement}": holds
            for (rule, given), made in zip(stages, outputs, strict=True)
            for statement, holds in rule.lemmas(given, made).items()
        }

    def layout(self, source: Problem[Any]) -> Any:
        last, given = self._stages(source)[-1]
        return last.layout(given)

    def notes(self, source: Problem[Any]) -> Sequence[str]:
        return [note for rule, given in self._stages(source) for note in rule.notes(given)]
