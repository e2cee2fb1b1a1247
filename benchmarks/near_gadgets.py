"""Seeded changes to a gadget, each of the kind that a user's own variation would make."""

from dataclasses import replace
from random import Random

from flowrobust import Arc, FlowInstance, Node


def capacities_doubled(instance: FlowInstance, rng: Random) -> FlowInstance:
    arcs = [replace(arc, capacity=arc.capacity and 2 * arc.capacity) for arc in instance.arcs]
    return replace(instance, arcs=arcs)


def bins_wider(instance: FlowInstance, rng: Random) -> FlowInstance:
    """One or two arcs into the hub get up to three units more."""
    bins = [arc for arc in instance.arcs if arc.target == instance.nodes[0].id]
    more = {arc.id: rng.randint(1, 3) for arc in rng.sample(bins, rng.randint(1, 2))}
    arcs = [replace(arc, capacity=arc.capacity + more.get(arc.id, 0)) for arc in instance.arcs]
    return replace(instance, arcs=arcs)


def subdivided(instance: FlowInstance, rng: Random) -> FlowInstance:
    """One or two nodes on every arc that does not touch the hub."""
    nodes, arcs, inner = [*instance.nodes], [], rng.randint(1, 2)
    for arc in instance.arcs:
        for _ in range(inner * (instance.nodes[0].id not in (arc.source, arc.target))):
            nodes.append(Node(f"inner{len(nodes)}"))
            arcs.append(Arc(nodes[-1].id, arc.target, capacity=arc.capacity))
            arc = replace(arc, target=nodes[-1].id)
        arcs.append(arc)
    return replace(instance, nodes=nodes, arcs=arcs)


def arcs_closed(instance: FlowInstance, rng: Random, percent: int = 0) -> FlowInstance:
    """Of the arcs that do not touch the hub, 10 to 30 in a hundred are gone, unless told."""
    middle = [arc for arc in instance.arcs if instance.nodes[0].id not in (arc.source, arc.target)]
    gone = set(rng.sample(middle, len(middle) * (percent or rng.randint(10, 30)) // 100))
    return replace(instance, arcs=[arc for arc in instance.arcs if arc not in gone])


def return_arc(instance: FlowInstance, rng: Random) -> FlowInstance:
    """A dear arc from the sink to the source."""
    by_supply = sorted(instance.nodes, key=lambda node: node.supply)
    back = Arc(by_supply[0].id, by_supply[-1].id, capacity=rng.randint(1, 2), cost=1000)
    return replace(instance, arcs=[*instance.arcs, back])


def arc_wider(instance: FlowInstance, rng: Random) -> FlowInstance:
    """One open arc gets one more unit. A scenario that sets its capacity still does."""
    chosen = rng.choice([arc for arc in instance.arcs if arc.capacity])
    arcs = [replace(a, capacity=a.capacity + 1) if a is chosen else a for a in instance.arcs]
    return replace(instance, arcs=arcs)


OF_FORMULAS = return_arc, arc_wider, capacities_doubled
OF_PARTITIONS = capacities_doubled, bins_wider, subdivided, arcs_closed
