"""Correct pieces that the wrong rules are built from."""

from itertools import combinations, product

import networkx as nx

from reductions.problems import (
    Sat,
    ThreeSat,
)


def graph_of(n, edges, kind=nx.Graph):
    g = kind()
    g.add_nodes_from(range(n) if isinstance(n, int) else n)
    g.add_edges_from(edges)
    return g


def digraph_of(n, edges):
    return graph_of(n, edges, nx.DiGraph)


def ints(g):
    return nx.convert_node_labels_to_integers(g)


def loopless(self, s):
    return nx.number_of_selfloops(s.graph) == 0


class Cnf:
    """Named variables; the keys given first are numbered 1, 2, ..."""

    def __init__(self, keys=()):
        self.ids, self.clauses = {}, []
        for key in keys:
            self(key)

    def __call__(self, *key):
        return self.ids.setdefault(key, len(self.ids) + 1)

    def add(self, *literals):
        self.clauses.append(tuple(literals))

    def at_most_one(self, xs):
        for a, b in combinations(xs, 2):
            self.add(-a, -b)

    def one(self, xs):
        self.add(*xs)
        self.at_most_one(xs)

    def total(self, xs, weights, step, accept):
        """Run a deterministic accumulator over the true xs; it must end in an accepted state."""
        tag, states = object(), {0}
        self.add(self(tag, 0, 0))
        for i, (x, w) in enumerate(zip(xs, weights, strict=True)):
            for q in sorted(states):
                self.add(-self(tag, i, q), x, self(tag, i + 1, q))
                self.add(-self(tag, i, q), -x, self(tag, i + 1, step(q, w)))
            states |= {step(q, w) for q in states}
        for q in sorted(states):
            if not accept(q):
                self.add(-self(tag, len(xs), q))

    def count(self, xs, accept):
        self.total(xs, [1] * len(xs), lambda q, w: q + w, accept)

    def sat(self):
        return Sat(len(self.ids), self.clauses)


def split(f, link):
    out = []
    for j, c in enumerate(f.clauses):
        if len(c) <= 3:
            out.append(c)
            continue
        out.append((c[0], c[1], link(j, 0)))
        out += [(-link(j, i), c[i + 2], link(j, i + 1)) for i in range(len(c) - 4)]
        out.append((-link(j, len(c) - 4), c[-2], c[-1]))
    return ThreeSat(max([f.variables, *(abs(x) for c in out for x in c)]), out)


def digits(f, base, slacks, goal):
    m = len(f.clauses)
    numbers = [
        base ** (m + v - 1) + sum(base**j for j, c in enumerate(f.clauses) if x in c)
        for v in range(1, f.variables + 1)
        for x in (v, -v)
    ]
    numbers += [s * base**j for j in range(m) for s in slacks]
    return numbers, sum(base**j * (goal if j < m else 1) for j in range(m + f.variables))


def triples(p):
    return [
        t for t in combinations(range(len(p.sizes)), 3) if sum(p.sizes[i] for i in t) == p.bound
    ]


def domination(g, k):
    cnf = Cnf(g)
    for v in g:
        cnf.add(*(cnf(u) for u in [v, *g[v]]))
    cnf.count([cnf(v) for v in g], lambda q: q <= k)
    return cnf


def colouring(g, k):
    cnf = Cnf()
    for v in g:
        cnf.add(*[cnf(v, c) for c in range(k)])
    for (u, v), c in product(g.edges, range(k)):
        cnf.add(-cnf(u, c), -cnf(v, c))
    return cnf


def edge_triangles(g, label):
    h = nx.Graph(list(g.edges))
    for u, v in g.edges:
        h.add_edges_from([(label(u, v), u), (label(u, v), v)])
    return h
