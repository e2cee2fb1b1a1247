"""networkx's flow solvers, given Python integers only, so that they are exact at any size."""

from collections import Counter

from flowrobust.base.arrays import Ints, integers


def min_cost_flow(
    tails: Ints, heads: Ints, capacities: Ints, costs: Ints, supply: Ints
) -> Ints | None:
    import networkx as nx

    graph: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -amount}) for node, amount in enumerate(supply.tolist()))
    arcs = list(zip(tails.tolist(), heads.tolist(), range(len(tails)), strict=True))
    for arc, capacity, cost in zip(arcs, capacities.tolist(), costs.tolist(), strict=True):
        graph.add_edge(*arc, capacity=capacity, weight=cost)
    try:
        _, flow = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    return integers([flow[tail][head][key] for tail, head, key in arcs])


def max_flow(tails: Ints, heads: Ints, capacities: Ints, source: int, sink: int) -> Ints:
    import networkx as nx

    # networkx has no max-flow for parallel arcs: merge them, and share the flow out afterwards.
    arcs = list(zip(tails.tolist(), heads.tolist(), capacities.tolist(), strict=True))
    merged: Counter[tuple[int, int]] = Counter()
    for tail, head, capacity in arcs:
        merged[tail, head] += capacity
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_edges_from((*ends, {"capacity": capacity}) for ends, capacity in merged.items())
    _, unshared = nx.maximum_flow(graph, source, sink)
    flow = []
    for tail, head, capacity in arcs:
        flow.append(min(capacity, unshared[tail][head]))
        unshared[tail][head] -= flow[-1]
    return integers(flow)
