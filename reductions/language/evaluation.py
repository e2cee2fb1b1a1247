"""The value of every node of a circuit, for given values of its choices."""

import math

from reductions.language import subgraphs
from reductions.language.circuit import FALSE, TRUE, Circuit, Part, Terms, Values


class Evaluation:
    def __init__(self, circuit: Circuit, choices: Values) -> None:
        self._values = values = [1, 1]
        for number, (kind, parts, _, _) in enumerate(circuit.nodes[2:], start=2):
            match kind:
                case "before":
                    values.append(values[parts[0]] < values[parts[1]])
                case "all":
                    values.append(all(map(self.holds, parts)))
                case "at most":
                    values.append(self.total(parts[0]) <= parts[1])
                case "equal":
                    values.append(self.total(parts[0]) == parts[1])
                case "max" | "product":
                    operands = [self.total(*each) for each in parts]
                    values.append(max(operands) if kind == "max" else math.prod(operands))
                case "quotient":
                    values.append(self.total(*parts[0]) // parts[1])
                case "connected" | "acyclic":
                    values.append(subgraphs.holds_of(kind, self._kept(parts)))
                case _:
                    values.append(choices[number])

    def holds(self, literal: int) -> bool:
        return bool(self._values[abs(literal)]) == (literal > 0)

    def total(self, terms: Terms, constant: int = 0) -> int:
        return constant + sum([times * self._values[node] for node, times in terms])

    def _kept(self, part: Part) -> Part:
        ends = tuple(TRUE if self.holds(each) else FALSE for each in part.vertices)
        kept = (e for e in part.edges if self.holds(e[2]) and ends[e[0]] == ends[e[1]] == TRUE)
        return Part(ends, tuple(kept), part.directed)
