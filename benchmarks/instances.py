"""Seeded instances of any size, and a disguise for any instance."""

from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

from flowrobust import Arc, FlowInstance, Node, Scenario
from reductions.problems import ThreePartition, ThreeSat


def disguised(instance: FlowInstance, seed: int = 0) -> FlowInstance:
    """The same instance with other names, and everything in another order."""
    rng = Random(seed)
    nodes, arcs, scenarios = (
        rng.sample(part, len(part)) for part in (instance.nodes, instance.arcs, instance.scenarios)
    )
    node = {each.id: f"n{index}" for index, each in enumerate(nodes)}
    arc = {each.id: f"a{index}" for index, each in enumerate(arcs)}

    def renamed(values: dict) -> dict:
        return {arc[name]: value for name, value in values.items()}

    return FlowInstance(
        instance.problem,
        [Node(node[each.id], each.supply) for each in nodes],
        [replace(a, source=node[a.source], target=node[a.target], id=arc[a.id]) for a in arcs],
        [
            Scenario(f"s{i}", weight=s.weight, lower=renamed(s.lower), capacity=renamed(s.capacity))
            for i, s in enumerate(scenarios)
        ],
        source=node.get(instance.source),
        sink=node.get(instance.sink),
        flow=None if instance.flow is None else renamed(instance.flow),
    )


def street_grid(side: int, scenarios: int, seed: int = 0) -> FlowInstance:
    """A max-flow from west to east on two-way streets. Each scenario closes three for each row."""
    rng, crossings = Random(seed), list(product(range(side), repeat=2))
    streets = [
        Arc(f"{r}.{c}", f"{r + down}.{c + right}", capacity=rng.randint(3, 8))
        for r, c in crossings
        for down, right in ((1, 0), (0, 1), (-1, 0), (0, -1))
        if 0 <= r + down < side and 0 <= c + right < side
    ]
    ends = [Arc("s", f"{r}.0", capacity=4) for r in range(side)]
    ends += [Arc(f"{r}.{side - 1}", "t", capacity=4) for r in range(side)]
    closures = [
        Scenario(f"s{index}", capacity={arc.id: 0 for arc in rng.sample(streets, 3 * side)})
        for index in range(scenarios)
    ]
    nodes = [Node(name) for name in ("s", "t", *(f"{r}.{c}" for r, c in crossings))]
    return FlowInstance("max-flow", nodes, streets + ends, closures, source="s", sink="t")


def planted_formula(variables: int, seed: int = 0) -> ThreeSat:
    """Three clauses for each variable: satisfiable, and easy for a SAT solver at any size."""
    rng, clauses = Random(seed), []
    truth = [rng.choice((v, -v)) for v in range(1, variables + 1)]
    while len(clauses) < 3 * variables:
        signs = [rng.choice((1, -1)) for _ in range(3)]
        if 1 in signs:
            clauses.append([s * x for s, x in zip(signs, rng.sample(truth, 3), strict=True)])
    return ThreeSat(variables, clauses)


def partition(triples: int, answer: str, bound: int = 1000, seed: int = 0) -> ThreePartition:
    """Sizes strictly between a quarter and a half of the bound. A no is a yes with units moved."""
    rng, allowed, sizes = Random(seed), range(bound // 4 + 1, (bound + 1) // 2), []
    while len(sizes) < 3 * triples:
        a, b = rng.choices(allowed, k=2)
        sizes += [a, b, bound - a - b] if bound - a - b in allowed else []
    rng.shuffle(sizes)
    while (problem := ThreePartition(sizes, bound)).solve().answer != answer:
        giver, taker = rng.sample(range(len(sizes)), 2)
        if sizes[giver] - 1 in allowed and sizes[taker] + 1 in allowed:
            sizes[giver] -= 1
            sizes[taker] += 1
    return problem


def write_network(path: Path, arcs: int, seed: int = 0) -> None:
    """A DIMACS file with the proportions of NETGEN-8: 8 arcs a node, and sqrt(nodes) sources."""
    rng, nodes = Random(seed), arcs // 8
    ends = rng.sample(range(1, nodes + 1), 2 * int(nodes**0.5))
    with path.open("w") as file:
        print(f"p min {nodes} {arcs}", file=file)
        for index, node in enumerate(ends):
            print(f"n {node} {1000 * (-1) ** index}", file=file)
        # A dear ring that can carry everything keeps it feasible.
        for node in range(1, nodes + 1):
            print(f"a {node} {node % nodes + 1} 0 {500 * len(ends)} 10000", file=file)
        for _ in range(arcs - nodes):
            tail, head = rng.randint(1, nodes), rng.randint(1, nodes)
            print(f"a {tail} {head} 0 {rng.randint(1, 1000)} {rng.randint(1, 10000)}", file=file)


def closures(instance: FlowInstance, flow: dict[str, int], seed: int = 0) -> Scenario:
    """Close one in twenty of the arcs in use, but none of the dearest: those keep it feasible."""
    dearest = max(arc.cost for arc in instance.arcs)
    used = [arc.id for arc in instance.arcs if arc.id in flow and arc.cost < dearest]
    return Scenario(
        "closures", capacity=dict.fromkeys(Random(seed).sample(used, len(used) // 20), 0)
    )
