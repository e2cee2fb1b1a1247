"""Graphs that are known as counterexamples, and that chance would hardly draw."""

from collections.abc import Iterator
from itertools import combinations

import networkx as nx

from reductions.classes.graphs.recipes import Graph, numbered, on


def graphs() -> Iterator[Graph]:
    octahedron, cube = nx.octahedral_graph(), nx.cubical_graph()
    bipyramid = nx.complete_graph(5)
    bipyramid.remove_edge(3, 4)
    faces = [(*pair, apex) for pair in combinations(range(3), 2) for apex in (3, 4)]
    # Goldner and Harary's graph is maximal planar and has no Hamiltonian cycle.
    goldner_harary = on(
        11, [*bipyramid.edges, *((5 + n, v) for n, f in enumerate(faces) for v in f)]
    )
    # Herschel's is the same without the bipyramid's edges: polyhedral, and bipartite.
    herschel = on(11, [(5 + n, v) for n, face in enumerate(faces) for v in face])
    lobe = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
    lobes = [[(5 * n + u, 5 * n + v) for u, v in lobe] for n in range(3)]
    diamond = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]
    yield from map(
        numbered,
        [
            *(octahedron, nx.complete_bipartite_graph(3, 3), nx.circular_ladder_graph(3), cube),
            on(
                7, [*diamond, *((u and u + 3, v + 3) for u, v in diamond), (3, 6)]
            ),  # Moser's spindle
            nx.complement(nx.cycle_graph(7)),
            nx.circulant_graph(8, [1, 4]),  # Wagner's
            nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(3)),
            nx.petersen_graph(),
            on(10, [*lobes[0], *lobes[1], (0, 5)]),  # Cubic, with a bridge
            nx.mycielski_graph(4),  # Grötzsch's
            *(goldner_harary, herschel, nx.icosahedral_graph(), nx.chvatal_graph()),
            *(nx.frucht_graph(), nx.truncated_tetrahedron_graph(), nx.line_graph(cube)),
            nx.circulant_graph(13, [1, 5]),  # No triangle, and no independent five
            nx.paley_graph(13).to_undirected(),
            nx.heawood_graph(),
            nx.line_graph(nx.petersen_graph()),
            # Cubic, with no perfect matching
            on(16, [*lobes[0], *lobes[1], *lobes[2], (15, 0), (15, 5), (15, 10)]),
            on(16, [(u, u ^ step) for u in range(16) for step in (1, 2, 4, 8, 15)]),  # Clebsch's
            *(nx.hypercube_graph(4), nx.moebius_kantor_graph(), nx.pappus_graph()),
            *(nx.dodecahedral_graph(), nx.desargues_graph()),
        ],
    )
