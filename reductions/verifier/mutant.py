"""A rule whose every target is changed in one small way."""

from collections.abc import Callable, Mapping
from typing import Any

from reductions.gadget import arc_families
from reductions.problems import Problem, RobustFlow
from reductions.reduction import AnyRule, Reduction, defines


def mutants(
    rule: AnyRule, source: Problem[Any], target: Problem[Any]
) -> Mapping[str, Callable[[], Problem[Any]]]:
    if isinstance(target, RobustFlow):
        return target.mutants(arc_families(rule, source, target))
    return target.mutants()


class Mutant(Reduction[Any, Any]):
    """It claims no sizes, costs or lemmas: those would catch changes that do the proof no harm."""

    def __init__(self, rule: AnyRule, mutation: str, maps: bool) -> None:
        self._rule, self._mutation = rule, mutation
        self.name, self.source, self.target = rule.name, rule.source, rule.target
        for method in ("forward", "backward"):
            vars(self)[method] = getattr(rule, method) if maps and defines(rule, method) else None

    def precondition(self, source: Problem[Any]) -> bool:
        return self._rule.precondition(source)

    def layout(self, source: Problem[Any]) -> Any:
        return self._rule.layout(source)

    def build(self, source: Problem[Any]) -> Any:
        target = self._rule.build(source)
        change = mutants(self._rule, source, target).get(self._mutation)
        return change() if change else target
