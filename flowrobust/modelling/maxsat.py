"""Solve a model as weighted clauses, if it comes down to separate choices with local costs."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from random import Random

import numpy as np

from flowrobust.base.arrays import Ints
from flowrobust.modelling import cpsat, glucose, tables
from flowrobust.modelling.elimination import WIDEST_TABLE, CostNetwork
from flowrobust.modelling.model import Found, Model, variable_of
from flowrobust.modelling.substitution import binary

Clauses = list[Sequence[int]]

# So far above the first bound, in the costs' common unit, cores do better than trying each value.
_STEPS = 3
# PySAT takes quadratic time to encode a count.
_MOST_COUNTED = 10_000


class WeightedClauses:
    """A solution keeps the `hard` clauses, and costs `least` plus each `soft` group's weight that
    it breaks. Variable i here is `variables[i]` of the model.
    """

    def __init__(self, network: CostNetwork, model: Model) -> None:
        self._network, self._count = network, len(model.upper)
        in_clauses = (variable_of(x) for clause in network.long_clauses for x in clause)
        self.variables = sorted({*in_clauses, *(v for scope in network.tables for v in scope)})
        number = {variable: index for index, variable in enumerate(self.variables)}
        self.hard: Clauses = [_renamed(clause, number) for clause in network.long_clauses]
        self.soft: list[tuple[int, Clauses]] = []
        self.least = network.constant
        for scope, table in network.tables.items():
            if min(table) == tables.FORBIDDEN:
                self.hard.append([])
                continue
            self.least += min(table)
            names = {place: number[variable] for place, variable in enumerate(scope)}
            for weight, clauses in tables.as_clauses(table):
                if weight is None:
                    self.hard += [_renamed(clause, names) for clause in clauses]
                else:
                    self.soft.append((weight, [_renamed(clause, names) for clause in clauses]))
        self._unit = math.gcd(*(weight for weight, _ in self.soft)) or 1

    @classmethod
    def of(cls, model: Model) -> "WeightedClauses | None":
        rewritten = binary(model)
        if rewritten is None or any(len(row.terms) > WIDEST_TABLE for row in rewritten.rows):
            return None
        network = CostNetwork(rewritten)
        network.eliminate()
        # Constraints that interlock may hide a counting argument, which only an LP would see.
        strict = (s for s, t in network.tables.items() if len(s) > 2 and tables.FORBIDDEN in t)
        if max(Counter(v for scope in strict for v in scope).values(), default=0) > 1:
            return None
        network.shift_costs()
        return cls(network, model)

    def is_near(self, cost: int) -> bool:
        """Whether that is so little above the first bound that Glucose may count the difference."""
        return cost - self.least <= _STEPS * self._unit * (len(self.soft) <= _MOST_COUNTED)

    def solutions(self, at_most: int, rng: Random) -> Iterator[Ints]:
        """Every solution of the first model that costs `at_most` or less."""
        choices = self._within(at_most - self.least, rng) if at_most >= self.least else iter(())
        for values in self._network.completions(map(self._placed, choices), at_most, rng):
            yield np.array(values, dtype=np.int64)

    def minimise(self, at_most: int, found: Found, *, seed: int, any_will_do: bool) -> None:
        """As `cpsat.minimise`, with solutions of the first model."""
        weights = [weight for weight, _ in self.soft]
        slack = 0
        while self.is_near(self.least + slack):
            found(None, self.least + slack)
            if self.least + slack > at_most:
                return
            if (values := next(self._within(slack), None)) is not None:
                found(self._solution(values), self.least + slack)
                return
            if slack >= sum(weights):
                found(None, max(at_most + 1, self.least))
                return
            slack = max(slack + self._unit, min(weights))

        def found_here(values: Ints | None, bound: int) -> None:
            found(None if values is None else self._solution(values.tolist()), bound)

        model, bound = self._as_model(), self.least + slack
        cpsat.minimise(
            model, at_most, found_here, seed=seed, any_will_do=any_will_do, at_least=bound
        )

    def _within(self, slack: int, rng: Random | None = None) -> Iterator[list[int]]:
        clauses, waivers, count = list(self.hard), [], len(self.variables)
        for weight, group in self.soft:
            if weight > slack:
                clauses += group
            else:
                clauses += [[*clause, count] for clause in group]
                waivers += [count] * (weight // self._unit)
                count += 1
        return glucose.models(len(self.variables), clauses, waivers, slack // self._unit, rng)

    def _as_model(self) -> Model:
        model = Model()
        model.add_variables([1] * len(self.variables))
        model.clauses, model.constant = list(self.hard), self.least
        for weight, group in self.soft:
            (waiver,) = model.add_variables([1])
            model.objective[waiver] = weight
            model.clauses += [[*clause, waiver] for clause in group]
        return model

    def _placed(self, chosen: Sequence[int]) -> list[int]:
        values = [0] * self._count
        for variable, value in zip(self.variables, chosen, strict=False):
            values[variable] = value
        return values

    def _solution(self, chosen: Sequence[int]) -> Ints:
        self._network.complete(values := self._placed(chosen))
        return np.array(values, dtype=np.int64)


def _renamed(clause: Iterable[int], names: dict[int, int]) -> list[int]:
    return [names[literal] if literal >= 0 else ~names[~literal] for literal in clause]
