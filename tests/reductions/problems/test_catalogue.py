"""The problems that are stated in the language, against their textbook definitions."""

from itertools import chain, combinations, islice, pairwise, permutations, product
from operator import ge, le
from random import Random

import networkx as nx
import pytest

from reductions import problems
from reductions.instances.sampling import near_the_boundary
from reductions.language import Declared, Game, Puzzle
from reductions.language.statement import Statement
from reductions.loading import paths
from reductions.problems import TravellingSalesperson
from reductions.solvers import search
from tests import brute


def subsets(items, sizes=None):
    items = [*items]
    every = range(len(items) + 1)
    return chain.from_iterable(combinations(items, n) for n in every if not sizes or sizes(n))


def truths(p):
    for row in product((False, True), repeat=p.variables):
        yield [[row[abs(x) - 1] == (x > 0) for x in clause] for clause in p.clauses]


def union(p):
    return {*getattr(p, "universe", ())}.union(*p.sets)


def is_exact(p):
    return any(sum(map(len, c)) == len(union(p)) == len({*chain(*c)}) for c in subsets(p.sets))


def output(p, inputs):
    wires = [None, *inputs]
    for kind, read in p.gates:
        ones = sum(wires[each] for each in read)
        wires.append(
            {"and": ones == len(read), "or": ones > 0, "not": not ones, "xor": ones == 1}[kind]
        )
    return wires[-1]


def joins(p, edges):
    graph = nx.empty_graph(p.terminals)
    graph.add_weighted_edges_from(edges)
    return (not graph or nx.is_connected(graph)) and sum(w for _, _, w in edges) <= p.k


def penalty(jobs):
    return sum(
        j.penalty for i, j in enumerate(jobs) if sum(e.length for e in jobs[: i + 1]) > j.deadline
    )


def trip(p, order):
    return sum(p.distances[i][j] for i, j in pairwise(order + order[:1]) if i != j)


def weighted(p):
    return [*p.graph.edges(data="weight", default=1)]


def is_clique(p, vertices):
    return all(p.graph.has_edge(*pair) for pair in combinations(vertices, 2))


def is_acyclic(graph, vertices=(), arcs=()):
    return nx.is_directed_acyclic_graph(nx.restricted_view(graph, vertices, arcs))


def is_satisfiable(p):
    return any(all(map(any, row)) for row in truths(p))


def has_a_cycle(p):
    orders = permutations(p.graph) if len(p.graph) >= (1 if p.graph.is_directed() else 3) else ()
    return any(all(p.graph.has_edge(*step) for step in pairwise(o + o[:1])) for o in orders)


def vertex_sets(p, fits):
    return map(set, subsets(p.graph, lambda size: fits(size, p.k)))


def is_true(p, inside, outside, true=()):
    if len(true) == len(p.prefix):
        return outside(inside(x in true for x in clause) for clause in p.clauses)
    v = p.prefix[len(true)]
    return (any if v > 0 else all)(is_true(p, inside, outside, (*true, x)) for x in (v, -v))


def wins_geography(graph, here):
    rest = graph.subgraph(graph.nodes - {here}).copy()
    return any(not wins_geography(rest, v) for v in graph[here] if v != here)


def can_jump(p):
    sets = map(frozenset, combinations(p.graph, len(p.initial)))
    sets = [each for each in sets if not p.graph.subgraph(each).edges]
    jumps = nx.empty_graph(sets)
    jumps.add_edges_from((a, b) for a, b in combinations(sets, 2) if len(a - b) == 1)
    return nx.has_path(jumps, p.initial, p.final)


DEFINITIONS = {
    "shortest-path": lambda p: any(
        sum(p.graph.edges[arc].get("weight", 1) for arc in pairwise(path)) <= p.k
        for path in nx.all_simple_paths(p.graph, p.source, p.sink)
    ),
    "spanning-tree": lambda p: (
        nx.number_connected_components(p.graph) <= 1
        and nx.minimum_spanning_tree(p.graph).size("weight") <= p.k
    ),
    "qbf": lambda p: is_true(p, any, all),
    "exists-forall-3dnf": lambda p: is_true(p, all, any),
    "geography": lambda p: wins_geography(p.graph, p.origin),
    "token-jumping": can_jump,
    "clique-interdiction": lambda p: any(
        not any(is_clique(p, c) for c in combinations(p.graph.nodes - s, p.order))
        for s in vertex_sets(p, le)
    ),
    "min-max-path": lambda p: any(
        max((len(s & {*pairwise(path)}) for s in p.scenarios), default=0) <= p.k
        for path in nx.all_simple_paths(p.graph, p.source, p.sink)
    ),
    "sat": is_satisfiable,
    "3sat": is_satisfiable,
    "independent-set": lambda p: any(not p.graph.subgraph(s).edges for s in vertex_sets(p, ge)),
    "clique": lambda p: any(
        all(p.graph.has_edge(*e) for e in combinations(s, 2)) for s in vertex_sets(p, ge)
    ),
    "vertex-cover": lambda p: any(all(s & {*e} for e in p.graph.edges) for s in vertex_sets(p, le)),
    "dominating-set": lambda p: any(nx.is_dominating_set(p.graph, s) for s in vertex_sets(p, le)),
    "coloring": lambda p: any(
        all(c[u] != c[v] for u, v in nx.convert_node_labels_to_integers(p.graph).edges)
        for c in product(range(p.k), repeat=len(p.graph))
    ),
    "hamiltonian-cycle": has_a_cycle,
    "directed-hamiltonian-cycle": has_a_cycle,
    "subset-sum": lambda p: p.target in map(sum, subsets(p.numbers)),
    "partition": lambda p: any(2 * sum(s) == sum(p.numbers) for s in subsets(p.numbers)),
    "3partition": lambda p: brute.splits_into_triples(p.sizes, p.bound),
    "nae-3sat": lambda p: any(all(len({*c}) == 2 for c in t) for t in truths(p)),
    "1in3-sat": lambda p: any(all(sum(c) == 1 for c in t) for t in truths(p)),
    "max-2sat": lambda p: any(sum(map(any, t)) >= p.k for t in truths(p)),
    "circuit-sat": lambda p: any(output(p, row) for row in product((0, 1), repeat=p.inputs)),
    "set-cover": lambda p: any({*chain(*c)} == union(p) for c in subsets(p.sets, p.k.__ge__)),
    "exact-cover": is_exact,
    "x3c": is_exact,
    "set-packing": lambda p: any(
        sum(map(len, c)) == len({*chain(*c)}) for c in subsets(p.sets, p.k.__le__)
    ),
    "hitting-set": lambda p: any(
        all(s & {*c} for s in p.sets) for c in subsets(union(p), p.k.__ge__)
    ),
    "3d-matching": lambda p: any(
        all(len({t[i] for t in c}) == p.q for i in range(3)) for c in combinations(p.triples, p.q)
    ),
    "feedback-vertex-set": lambda p: any(
        is_acyclic(p.graph, vertices=c) for c in subsets(p.graph, p.k.__ge__)
    ),
    "feedback-arc-set": lambda p: any(
        is_acyclic(p.graph, arcs=c) for c in subsets(p.graph.edges, p.k.__ge__)
    ),
    "clique-cover": lambda p: any(
        all(is_clique(p, [v for v, c in zip(p.graph, row, strict=True) if c == i]) for i in row)
        for row in product(range(min(p.k, len(p.graph))), repeat=len(p.graph))
    ),
    "multicolored-clique": lambda p: any(is_clique(p, c) for c in product(*p.parts)),
    "max-cut": lambda p: any(
        sum(w for u, v, w in weighted(p) if (u in c) != (v in c)) >= p.k for c in subsets(p.graph)
    ),
    "3-terminal-cut": lambda p: any(
        [part[v] for v in p.terminals] == [0, 1, 2]
        and sum(w for u, v, w in weighted(p) if part[u] != part[v]) <= p.k
        for row in product(range(3), repeat=len(p.graph))
        for part in [dict(zip(p.graph, row, strict=True))]
    ),
    "steiner-tree": lambda p: any(joins(p, c) for c in subsets(weighted(p))),
    "hamiltonian-path": lambda p: any(
        all(p.graph.has_edge(*e) for e in pairwise(order)) for order in permutations(p.graph)
    ),
    "tsp": lambda p: any(trip(p, o) <= p.k for o in permutations(range(len(p.distances)))),
    "knapsack": lambda p: any(
        sum(w for w, _ in c) <= p.capacity and sum(v for _, v in c) >= p.k for c in subsets(p.items)
    ),
    "bin-packing": lambda p: any(
        all(sum(s for s, b in zip(p.sizes, row, strict=True) if b == i) <= p.capacity for i in row)
        for row in product(range(min(p.k, len(p.sizes))), repeat=len(p.sizes))
    ),
    "job-sequencing": lambda p: any(penalty(order) <= p.k for order in permutations(p.jobs)),
    "0-1-integer-programming": lambda p: any(
        all(sum(map(int.__mul__, r, x)) >= b for r, b in zip(p.matrix, p.bounds, strict=True))
        for x in product((0, 1), repeat=p.variables)
    ),
}
LARGEST = {
    "clique-cover": 5,
    "bin-packing": 5,
    "job-sequencing": 5,
    "tsp": 5,
    "hamiltonian-path": 6,
    "hamiltonian-cycle": 6,
    "directed-hamiltonian-cycle": 6,
    "coloring": 5,
}


def test_every_stated_problem_has_its_definition_here():
    stated = {name for name, kind in problems.BY_NAME.items() if issubclass(kind, Declared)}
    assert stated == DEFINITIONS.keys()


@pytest.mark.parametrize("name", DEFINITIONS)
def test_answers_are_those_of_the_definition(name):
    kind, rng, answers = problems.BY_NAME[name], Random(0), []

    def is_small(instance):
        first, *_ = sizes = instance.size().values()
        return first <= LARGEST.get(name, 9) and (max(sizes) <= 9 or name == "circuit-sat")

    def quick(instance):
        return instance.solve(decide=True).answer if is_small(instance) else "unknown"

    drawn = (each for _ in range(300) for each in near_the_boundary(kind, rng, quick))
    for instance in chain(islice(kind.small(), 0, 100, 5), islice(filter(is_small, drawn), 16)):
        answers.append(instance.solve().answer)
        assert answers[-1] == ("yes" if DEFINITIONS[name](instance) else "no"), instance
        # A problem may have a solver of its own beside its statement.
        if not isinstance(instance, Game | Puzzle):
            assert answers[-1] == search.answer(Statement(instance), 0, True).answer, instance
    assert min(answers.count("yes"), answers.count("no")) >= 3


def test_loops_make_no_cycle_of_a_path():
    graph = nx.Graph([(0, 0), (0, 1), (1, 2), (2, 2)])
    assert problems.HamiltonianCycle(graph).second_opinion(0, True) == "agrees"


ROOTS = {"sat", "3partition", "qbf", "exists-forall-3dnf", "shortest-path", "spanning-tree"}


@pytest.mark.parametrize(
    "name", sorted(DEFINITIONS.keys() - ROOTS - {"geography", "clique-interdiction"})
)
def test_it_is_reached_from_sat_by_rules_that_take_every_instance(name):
    chain_ = paths.shortest(problems.Sat, problems.BY_NAME[name], paths.known())
    assert chain_[-1][1].target.name == name
    # A negative weight has no gadget, and the rule before that one builds none.
    restricted = [each for each, rule in chain_ if paths.is_restricted(rule)]
    assert restricted == ["max-cut-to-3-terminal-cut"] * (name == "3-terminal-cut")


def test_round_trips_by_arcs_are_those_by_trying_all():
    rng = Random(1)
    distances = [[rng.randint(-3, 30) for _ in range(8)] for _ in range(8)]
    problem = TravellingSalesperson(distances, 0)
    lengths = sorted(trip(problem, (0, *rest)) for rest in permutations(range(1, 8)))
    assert problem.solve().optimum == lengths[0]
    for k in (lengths[0] - 1, lengths[4]):
        tours = [*TravellingSalesperson(distances, k).certificates(rng)]
        assert len({*map(tuple, tours)}) == len(tours) == 8 * sum(n <= k for n in lengths)


def test_a_path_is_listed_once_in_each_direction():
    found = problems.HamiltonianPath(nx.cycle_graph("abcd")).certificates(Random(0))
    assert sorted(map("".join, found)) == sorted(
        way[i : i + 4] for way in ("abcdabc", "dcbadcb") for i in range(4)
    )


def test_path_gives_a_chain_that_commands_take(command):
    found = command("reductions", "path", "sat", "steiner-tree", "--json").json
    assert (len(found["links"]), found["growth"]) == (4, 2)
    assert command("reductions", "path", "sat", "steiner-tree").out.split("\n")[0] == found["rule"]
    for formula, answer in (("(a | b) & ~a", "yes"), ("a & ~a", "no")):
        result = command("reductions", "check", found["rule"], formula, "--json").json
        assert (result["verdict"], result["target_answer"]) == ("holds", answer)


def test_path_says_where_there_is_none_or_it_is_restricted(command):
    assert command("reductions", "path", "tsp", "sat").code == 1
    assert "no rule is needed" in command("reductions", "path", "x3c", "exact-cover").err
    assert (
        "coloring-to-3sat has a precondition"
        in command("reductions", "path", "coloring", "sat").err
    )


def test_path_takes_a_user_s_rules(command, file):
    lines = ["from reductions import Reduction", "from reductions.problems import *"]
    lines += ["class Back(Reduction[Clique, IndependentSet]):", "    def build(self, p): ..."]
    own = file("\n".join(lines), "own.py")
    found = command("reductions", "path", "clique", "set-packing", "--with", own, "--json").json
    assert (found["rule"], found["growth"]) == (f"{own}:Back+independent-set-to-set-packing", None)
