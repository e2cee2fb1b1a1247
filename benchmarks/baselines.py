"""What a user would run without this toolkit. Only the engine's own call is timed."""

import math
from itertools import pairwise

import numpy as np

import flowrobust
from benchmarks.runs import Run, timed
from flowrobust import FlowInstance
from flowrobust.crosscheck.highs import as_arrays
from flowrobust.crosscheck.plain import PlainModel
from flowrobust.crosscheck.program import Sum
from flowrobust.data.line_instance import Instance
from reductions.problems import Sat

K = 4
Arcs = list[tuple[int, int, int, int]]


def compact_model(instance: Instance, distance: str, approach: str) -> tuple[PlainModel, Sum]:
    """The benchmarks' weights are all 1, so the goal needs no scaling."""
    model, optimum = PlainModel(instance), flowrobust.nominal(instance).objective
    x, maximises = model.solution(), getattr(instance, "problem", "") == "max-flow"
    if approach == "k-distance":
        for scenario in instance.scenarios:
            model.program.at_most(model.changes(x, [scenario], distance), K)
        # Counted from the nominal optimum, so that the goal is never negative.
        start = model.program.variable(1, 1)
        return model, {**model.loss(x), start: optimum if maximises else -optimum}
    model.program.at_most(model.loss(x), -optimum if maximises else optimum)
    if approach == "diverse":
        # Only the last of our steps, counted down from the sum of the capacities.
        earlier = [each.values for each in flowrobust.diverse(instance, distance, count=3).results]
        most = {model.program.variable(1, 1): sum(arc.capacity for arc in instance.arcs)}
        return model, {**most, model.separation(x, earlier, distance): -1}
    if approach == "anchored":
        return model, model.changes(x, instance.scenarios, distance)
    return model, model.solution_cost(x, distance)


def highs(instance: Instance, distance: str, limit: float, approach: str = "proactive") -> Run:
    from scipy.optimize import milp

    model, goal = compact_model(instance, distance, approach)
    problem, options = as_arrays(model.program, goal), {"time_limit": limit, "mip_rel_gap": 0}
    seconds, found = timed(lambda: milp(**problem, options=options))
    if found.status > 1:
        raise RuntimeError(f"HiGHS says: {found.message}")
    best = None if found.x is None else round(found.fun)
    bound = None if found.x is None else math.ceil(max(found.mip_dual_bound, 0) - 1e-4)
    return Run("HiGHS", seconds, best, bound, finished=found.status == 0)


def cp_sat(instance: Instance, distance: str, limit: float, approach: str = "proactive") -> Run:
    from ortools.sat.python import cp_model

    model, goal = compact_model(instance, distance, approach)
    program, problem, solver = model.program, cp_model.CpModel(), cp_model.CpSolver()
    widest = max(model.ceiling, *filter(None, program.upper))
    for lower, upper in zip(program.lower, program.upper, strict=True):
        problem.proto.variables.add().domain.extend([lower, widest if upper is None else upper])
    rows = zip(pairwise(program.starts), program.row_lower, program.row_upper, strict=True)
    for (start, end), lower, upper in rows:
        row = problem.proto.constraints.add().linear
        row.vars.extend(program.columns[start:end])
        row.coeffs.extend(program.coefficients[start:end])
        row.domain.extend([-(2**60) if lower is None else lower, 2**60 if upper is None else upper])
    problem.proto.objective.vars.extend(list(goal))
    problem.proto.objective.coeffs.extend(list(goal.values()))
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, limit
    seconds, status = timed(lambda: solver.solve(problem).name)
    if status not in ("OPTIMAL", "FEASIBLE", "UNKNOWN"):
        raise RuntimeError(f"CP-SAT says {status}")
    best = round(solver.objective_value) if status in ("OPTIMAL", "FEASIBLE") else None
    return Run("CP-SAT", seconds, best, round(solver.best_objective_bound), status == "OPTIMAL")


def cadical(formula: Sat, threshold: int) -> Run:
    """On the formula itself. Its answer says on which side of the threshold a gadget lies."""
    from pysat.solvers import Cadical195

    seconds, satisfiable = timed(Cadical195(bootstrap_with=formula.clauses).solve)
    return Run("CaDiCaL", seconds, *((threshold, None) if satisfiable else (None, threshold + 1)))


def as_min_cost_flow(instance: FlowInstance) -> tuple[Arcs, list[int], int]:
    """Arcs, supplies and a cost paid beforehand: the nominal problem, or the `val` repair.

    The repair is on the residual network. All lower bounds are 0.
    """
    index = {node.id: position for position, node in enumerate(instance.nodes)}
    ends = [(index[arc.source], index[arc.target], arc) for arc in instance.arcs]
    if instance.flow is None:
        arcs = [(tail, head, arc.capacity, arc.cost) for tail, head, arc in ends]
        return arcs, [node.supply for node in instance.nodes], 0
    arcs, supplies, paid = [], [0] * len(index), 0
    for tail, head, arc in ends:
        capacity = instance.scenarios[0].capacity.get(arc.id, arc.capacity)
        kept = min(given := instance.flow.get(arc.id, 0), capacity)
        supplies[tail] += given - kept
        supplies[head] -= given - kept
        paid += given - kept
        arcs += [(tail, head, capacity - kept, 1), (head, tail, kept, 1)]
    return [arc for arc in arcs if arc[2]], supplies, paid


def networkx(instance: FlowInstance) -> Run:
    import networkx as nx

    arcs, supplies, paid = as_min_cost_flow(instance)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -supply}) for node, supply in enumerate(supplies))
    graph.add_edges_from((u, v, {"capacity": room, "weight": cost}) for u, v, room, cost in arcs)
    seconds, (cost, _) = timed(lambda: nx.network_simplex(graph))
    return Run("networkx", seconds, paid + cost, paid + cost)


def or_tools(instance: FlowInstance, repeats: int) -> Run:
    """From ready arrays to an array of flows."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    arcs, supplies, paid = as_min_cost_flow(instance)
    columns, supply = [np.array(column) for column in zip(*arcs, strict=True)], np.array(supplies)

    def solve() -> int:
        solver = SimpleMinCostFlow()
        added = solver.add_arcs_with_capacity_and_unit_cost(*columns)
        solver.set_nodes_supplies(np.arange(len(supply)), supply)
        if solver.solve() != solver.OPTIMAL:
            raise RuntimeError("OR-Tools found no flow")
        solver.flows(added)
        return paid + solver.optimal_cost()

    seconds, cost = timed(solve, repeats)
    return Run("OR-Tools", seconds, cost, cost)
