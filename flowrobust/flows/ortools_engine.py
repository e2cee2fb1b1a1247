"""OR-Tools' flow solvers. Each raises OverflowError where the numbers do not fit."""

import numpy as np

from flowrobust.base.arrays import Ints, integers

_LARGEST_SUM = 2**62


def _machine_integers(values: Ints) -> Ints:
    if int(np.abs(values).sum()) >= _LARGEST_SUM:
        raise OverflowError
    return values.astype(np.int64, copy=False)


def min_cost_flow(
    tails: Ints, heads: Ints, capacities: Ints, costs: Ints, supply: Ints
) -> Ints | None:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        tails, heads, _machine_integers(capacities), _machine_integers(costs)
    )
    solver.set_nodes_supplies(np.arange(len(supply)), _machine_integers(supply))
    status = solver.solve()
    if status == solver.INFEASIBLE:
        return None
    # Reading flows after any failed solve can crash the process.
    if status != solver.OPTIMAL:
        raise OverflowError
    return integers(solver.flows(arcs))


def max_flow(tails: Ints, heads: Ints, capacities: Ints, source: int, sink: int) -> Ints:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(tails, heads, _machine_integers(capacities))
    if solver.solve(source, sink) != solver.OPTIMAL:
        raise OverflowError
    return integers(solver.flows(arcs))
