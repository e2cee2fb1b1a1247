"""A rule whose every target is changed in one small way."""

from typing import Any

from reductions.problems import Problem
from reductions.reduction import AnyRule, Reduction, defines


class Mutant(Reduction[Any, Any]):
    """It claims no sizes, costs or lemmas: those would catch changes that do the proof no harm."""

    def __init__(self, rule: AnyRule, mutation: str, maps: bool) -> None:
        self._rule, self._mutation = rule, mutation
        self.name, self.source, self.target = rule.name, rule.source, rule.target
        self.assumes = rule.assumes
        for method in ("forward", "backward"):
            vars(self)[method] = getattr(rule, method) if maps and defines(rule, method) else None

    def precondition(self, source: Problem[Any]) -> bool:
        return self._rule.precondition(source)

    def layout(self, source: Problem[Any]) -> Any:
        return self._rule.layout(source)

    def build(self, source: Problem[Any]) -> Any:
        target = self._rule.build(source)
        change = self._rule.mutants_of(source, target).get(self._mutation)
        return change() if change else target
