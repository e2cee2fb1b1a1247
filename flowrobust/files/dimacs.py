"""DIMACS min-cost-flow (`p min`) and max-flow (`p max`) files."""

import re
from itertools import count, repeat

from flowrobust.base import limits
from flowrobust.base.errors import InputError, located, quote, warn
from flowrobust.base.exact import to_count, to_integer, to_number
from flowrobust.base.text.dimacs_lines import expect, records
from flowrobust.base.text.files import Text
from flowrobust.data.flow_instance import (
    Arc,
    FlowInstance,
    Node,
    to_amount,
    to_capacity,
    to_supply,
    valid_arcs,
)

# The bulk of a large file: long runs of arcs in small plain numbers. By whether it is a max-flow.
_NUMBER = r"[ \t]++[0-9]{1,18}+"
_PLAIN_ARCS = {
    maximises: re.compile(rf"^((?:a{numbers}[ \t\r]*+\n){{16,}}+)", re.MULTILINE)
    for maximises, numbers in [(True, _NUMBER * 3), (False, _NUMBER * 4 + r"[ \t]++-?[0-9]{1,18}+")]
}
_FIRST_LINE = re.compile(
    r"(?:\s*+[c#].*+)*+\s*+p[ \t]+(?!(edges?|col|sp)\b)[a-z]+\b", re.IGNORECASE
)


def recognises(text: Text) -> bool:
    """Whether a `p` line comes first, and is not a graph's."""
    return _FIRST_LINE.match(text.content) is not None


def parse(text: Text) -> FlowInstance:
    header_line, header = next(records(text), (1, []))
    with located(text.name, header_line):
        reader = _Reader(header)
    lines_before = 0
    for index, piece in enumerate(_PLAIN_ARCS[reader.maximises].split(text.content)):
        if not (index % 2 and reader.add_plain_arcs(piece)):
            _add_lines(reader, Text(piece, text.name), lines_before, header_line)
        lines_before += piece.count("\n")
    with located(text.name, header_line):
        if len(reader.arcs) != reader.arc_count:
            counts = (
                f"the header gives {reader.arc_count} arcs, but the file has {len(reader.arcs)}"
            )
            if len(reader.arcs) < reader.arc_count:
                raise InputError(f"{counts}; is it cut short?")
            warn(f"{counts}; all are used", header_line)
        return reader.instance()


def _add_lines(reader: "_Reader", piece: Text, lines_before: int, header_line: int) -> None:
    for number, fields in records(piece):
        try:
            if lines_before + number != header_line:
                reader.add(fields)
        except InputError as error:
            error.file, error.line = piece.name, lines_before + number
            raise


class _Reader:
    def __init__(self, header: list[str]) -> None:
        kind = " ".join(header[:2]).lower()
        if kind not in ("p min", "p max"):
            hint = "; formulas go to the `reductions` command" if kind == "p cnf" else ""
            raise InputError(f"expected JSON, or a DIMACS line 'p min ...' or 'p max ...'{hint}")
        expect(header, f"{kind} NODES ARCS")
        self.maximises = kind == "p max"
        self.node_count = to_count(header[2], "the number of nodes")
        self.arc_count = to_count(header[3], "the number of arcs")
        limits.ARCS.enforce(self.arc_count, f"a network of {self.arc_count:,} arcs")
        # Only the nodes that are mentioned are made, so a huge declared count costs nothing.
        self.node_ids: dict[str, str] = {}
        self.described: dict[str, Node] = {}
        self.terminals: dict[str, str] = {}
        self.arcs: list[Arc] = []

    def add(self, fields: list[str]) -> None:
        match fields[0].lower():
            case "a":
                self.arcs.append(self._arc(fields))
            case "n" if self.maximises:
                self._add_terminal(fields)
            case "n":
                expect(fields, "n NODE SUPPLY")
                if (node := self._node(fields[1])) in self.described:
                    raise InputError(f"node {node} is given a supply twice")
                self.described[node] = Node(node, to_supply(fields[2], "the supply"))
            case "p":
                raise InputError("a second 'p' line; a file holds one problem")
            case _:
                raise InputError(f"a line must start with c, n or a, not {quote(fields[0])}")

    def add_plain_arcs(self, lines: str) -> bool:
        """All at once; or none, if a node is out of range."""
        import numpy as np

        numbers = np.fromstring(lines.replace("a", ""), dtype=np.int64, sep=" ")
        table = numbers.reshape(-1, 3 if self.maximises else 5)
        nodes, ends = np.unique(table[:, :2].ravel(), return_inverse=True)
        if nodes[0] < 1 or int(nodes[-1]) > self.node_count:
            return False
        names = np.array([self._node(str(node)) for node in nodes.tolist()], dtype=object)[ends]
        columns = table[:, 2:].T.tolist()
        lower, capacity, cost = (repeat(0), *columns, repeat(0)) if self.maximises else columns
        self.arcs += valid_arcs(
            len(table),
            source=names[::2].tolist(),
            target=names[1::2].tolist(),
            lower=lower,
            capacity=capacity,
            cost=cost,
            id=map(str, count(len(self.arcs) + 1)),
        )
        return True

    def _node(self, token: str) -> str:
        if token not in self.node_ids:
            number = to_integer(token, "a node")
            if not 1 <= number <= self.node_count:
                raise InputError(
                    f"node {number} is outside the header's range, 1 to {self.node_count}"
                )
            self.node_ids[token] = str(number)
        return self.node_ids[token]

    def _arc(self, fields: list[str]) -> Arc:
        if self.maximises:
            expect(fields, "a FROM TO CAPACITY")
            lower, capacity, cost = "0", fields[3], "0"
        else:
            expect(fields, "a FROM TO LOWER CAPACITY COST")
            lower, capacity, cost = fields[3:]
        return Arc(
            self._node(fields[1]),
            self._node(fields[2]),
            lower=to_amount(lower, "the lower bound"),
            capacity=to_capacity(capacity, "the capacity"),
            cost=to_number(cost, "the cost"),
            id=str(len(self.arcs) + 1),
        )

    def _add_terminal(self, fields: list[str]) -> None:
        expect(fields, "n NODE s|t")
        role = {"s": "source", "t": "sink"}.get(fields[2].lower())
        if role is None:
            raise InputError(f"a node line must end in s or t, not {quote(fields[2])}")
        if role in self.terminals:
            raise InputError(f"a second {role}; a max-flow problem has one")
        self.terminals[role] = self._node(fields[1])

    def instance(self) -> FlowInstance:
        ids = sorted(set(self.node_ids.values()), key=int)
        return FlowInstance(
            "max-flow" if self.maximises else "min-cost-flow",
            [self.described.get(node) or Node(node) for node in ids],
            self.arcs,
            source=self.terminals.get("source"),
            sink=self.terminals.get("sink"),
        )
