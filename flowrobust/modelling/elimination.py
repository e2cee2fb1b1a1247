"""Minimise over the local variables of a 0/1 model in advance, so that only shared ones remain."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from random import Random

from flowrobust.base import clock
from flowrobust.modelling import tables
from flowrobust.modelling.model import Row, variable_of
from flowrobust.modelling.substitution import BinaryModel
from flowrobust.modelling.tables import Scope, Table

WIDEST_TABLE = 9


class CostNetwork:
    """The cost of a solution is `constant` plus the `tables`, if it keeps the `long_clauses`.

    No step changes the least cost for any values of the variables that remain.
    """

    def __init__(self, model: BinaryModel) -> None:
        self._model = model
        self.tables: dict[Scope, Table] = {}
        # No limit applies to the constant, so in a table it could pass for forbidden.
        self.constant = model.constant
        self.long_clauses: list[Sequence[int]] = []
        # Dicts as sets, so that every run takes the same steps.
        self._scopes_of: defaultdict[int, dict[Scope, None]] = defaultdict(dict)
        self._eliminated: list[tuple[Scope, Table]] = []
        for variable, cost in model.costs.items():
            if cost:
                literal = model.standing_for(variable)
                self._add((variable_of(literal),), (0, cost) if literal >= 0 else (cost, 0))
        for row in model.rows:
            self._add_row(row)
        for clause in model.clauses:
            if len(clause) > WIDEST_TABLE:
                self.long_clauses.append([*map(model.standing_for, clause)])
            else:
                self._add_row(Row(dict.fromkeys(clause, 1), 1, len(clause)))

    def _add_row(self, row: Row) -> None:
        literals = [*row.terms] if row.when is None else [*row.terms, row.when]
        literals = [*map(self._model.standing_for, literals)]
        scope = tuple(sorted({variable_of(literal) for literal in literals}))
        places = [scope.index(x) if x >= 0 else ~scope.index(~x) for x in literals]
        when = None if row.when is None else places.pop()
        terms = tuple(zip(places, row.terms.values(), strict=True))
        self._add(scope, tables.of_row(terms, row.lower, row.upper, when, len(scope)))

    def _add(self, scope: Scope, table: Table) -> None:
        if scope in self.tables:
            places = tuple(range(len(scope)))
            table = tables.total(((self.tables[scope], places), (table, places)), len(scope))
        else:
            for variable in scope:
                self._scopes_of[variable][scope] = None
        self.tables[scope] = table

    def _remove(self, scopes: Iterable[Scope]) -> None:
        for scope in scopes:
            del self.tables[scope]
            for variable in scope:
                del self._scopes_of[variable][scope]

    def _total(self, scopes: Iterable[Scope], common: Scope) -> Table:
        parts = tuple((self.tables[each], tuple(map(common.index, each))) for each in scopes)
        return tables.total(parts, len(common))

    def eliminate(self) -> None:
        """Replace a variable's tables by their least sum, if that is no wider than one of them."""
        # Those in long clauses must stay. The support of a sum is what its parts have in common.
        kept = {variable_of(literal) for clause in self.long_clauses for literal in clause}
        supports = map(self._model.standing_for, self._model.supports_of_sums.values())
        kept.update(variable_of(literal) for literal in supports)
        # Later variables are the more local: a scenario's come after the nominal ones.
        waiting = sorted(self._scopes_of.keys() - kept, reverse=True)
        while len(left := [v for v in waiting if not self._eliminate(v)]) < len(waiting):
            clock.check()
            waiting = left

    def _eliminate(self, variable: int) -> bool:
        scopes = [*self._scopes_of[variable]]
        others = sorted({each for scope in scopes for each in scope} - {variable})
        if len(others) > max(map(len, scopes), default=0):
            return False
        table = self._total(scopes, (variable, *others))
        self._eliminated.append(((variable, *others), table))
        self._remove(scopes)
        self._add(tuple(others), tables.without_first(table))
        return True

    def shift_costs(self) -> None:
        """Move costs between tables so that their least entries, a bound, add up to more.

        First each variable gathers what its value costs for certain. Then that goes to a table
        which cannot be cheap without paying it, the narrowest and steepest first.
        """
        wider = [scope for scope in self.tables if len(scope) > 1]
        for scope in wider:
            for place, variable in enumerate(scope):
                certain, self.tables[scope] = tables.split_off(self.tables[scope], place)
                if any(certain):
                    self._add((variable,), certain)
        for scope in sorted(wider, key=lambda each: (len(each), -max(self.tables[each]))):
            singles = [(variable,) for variable in scope if (variable,) in self.tables]
            joined = self._total([scope, *singles], scope)
            if min(joined) > sum(min(self.tables[each]) for each in (scope, *singles)):
                self._remove(singles)
                self.tables[scope] = joined

    def complete(self, values: list[int]) -> None:
        """Give each eliminated variable its best value."""
        for scope, table in reversed(self._eliminated):
            index = _index(scope, values) & ~1
            values[scope[0]] = int(table[index + 1] < table[index])
        self._model.complete(values)

    def completions(
        self, starts: Iterator[list[int]], at_most: int, rng: Random
    ) -> Iterator[list[int]]:
        """Every way to complete each start that costs `at_most` or less, unlike ones first.

        A variable's worse value costs just the difference in its table, and its better value is
        always open. So no way is a dead end.
        """
        placed = {variable_of(literal) for clause in self.long_clauses for literal in clause}
        placed.update(v for scope in self.tables for v in scope)
        placed.update(scope[0] for scope, _ in self._eliminated)
        loose = [((v,), (0, 0)) for v in self._model.variables if v not in placed]
        steps: list[tuple[Scope, Table]] = [*loose, *reversed(self._eliminated)]
        # A step at which the other value was open, what that leaves to spend, and the values.
        forks: list[tuple[int, int, list[int]]] = []

        def finished(values: list[int], first: int, spare: int) -> list[int]:
            untried = []
            for number, (scope, table) in enumerate(steps[first:], first):
                index = _index(scope, values) & ~1
                costs = table[index], table[index + 1]
                least, most = sorted(costs)
                if most == tables.FORBIDDEN or most - least > spare:
                    values[scope[0]] = costs.index(least)
                else:
                    value = values[scope[0]] = rng.getrandbits(1)
                    untried.append((number, spare - costs[1 - value] + least))
                    spare -= costs[value] - least
            for number, left in untried:
                heappush(forks, (number, left, values))
            self._model.complete(whole := [*values])
            return whole

        for values in starts:
            paid = sum(table[_index(scope, values)] for scope, table in self.tables.items())
            yield finished(values, 0, at_most - self.constant - paid)
        while forks:
            clock.check()
            number, spare, earlier = heappop(forks)
            values = [*earlier]
            values[steps[number][0][0]] ^= 1
            yield finished(values, number + 1, spare)


def _index(scope: Scope, values: list[int]) -> int:
    index = 0
    for variable in reversed(scope):
        index = 2 * index + values[variable]
    return index
