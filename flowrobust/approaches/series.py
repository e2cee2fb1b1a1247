"""The approaches that give several solutions: far-apart optima, and the Pareto front."""

from dataclasses import dataclass, field

from flowrobust.approaches import proactive, reactive
from flowrobust.approaches.plan_model import PlanModel, keep_for
from flowrobust.approaches.protocol import (
    Plan,
    Progress,
    Request,
    RobustProblem,
    Variables,
    loss_of,
)
from flowrobust.approaches.search import minimise, reaches_within
from flowrobust.base import clock
from flowrobust.base.arrays import Ints, integers
from flowrobust.modelling import cpsat
from flowrobust.modelling.distance import distance_of, distances_to
from flowrobust.modelling.model import Linear, Model


@dataclass
class Spread:
    """The solutions so far, each with its distance from the nearest earlier one."""

    solutions: list[Ints] = field(default_factory=list)
    separations: list[int | None] = field(default_factory=list)


def diverse(
    problem: RobustProblem, request: Request, progress: Progress, count: int, spread: Spread
) -> None:
    """Each next optimum is as far as can be from the nearest of those before it."""
    optimum = progress.optimum = problem.optimum(progress, request.seed)
    spread.solutions, spread.separations = [optimum], [None]
    structural = request.distance == "struct"
    region = (
        problem.nominal_region(optimum, 0, "supports" if structural else "all", 0)
        if count > 1
        else None
    )
    while region and (known := len(spread.solutions)) < count:
        clock.report(f"finding solution {known + 1} of {count}")
        model = Model()
        x = region.add_to(model, structural)
        measured = x.supports if structural and x.supports else x.values
        # In a bipartite network, for one, all distances are even. An LP does not see that.
        step = 1 + model.has_fixed_parity(measured.variable[measured.variable >= 0].tolist())
        (nearest,) = model.add_variables([int((measured.upper - measured.lower).sum()) // step])
        earlier = [integers(y > 0) if structural else y for y in spread.solutions]
        for distance in distances_to(model, measured, earlier):
            model.add_at_most(Linear.total([(1, Linear({nearest: step})), (-1, distance)]), 0)
        model.add_cost(Linear({nearest: -1}), 1)

        def found(solution: Ints | None, _: int, values: Variables = x, known: int = known) -> None:
            if solution is not None:
                point, before = values.read(solution), spread.solutions[:known]
                spread.separations[known:] = [
                    min(distance_of(point, y, request.distance) for y in before)
                ]
                spread.solutions[known:] = [point]

        cpsat.minimise(model, -1, found, seed=request.seed)
        if len(spread.solutions) == known:
            return


def pareto(problem: RobustProblem, request: Request, first: Progress, front: list[Plan]) -> None:
    """From the proactive plan on, ask again and again for the best objective at a lower cost.

    The last point of `front` is final only once the next search has ended.
    """
    proactive.solve(problem, request, first)
    assert first.plan
    assert first.optimum is not None
    known, optimum, cost_of = first.plan, first.optimum, first.score
    front.append(known)
    keep, scenarios = keep_for(request.distance), range(len(problem.weights))
    while cost := cost_of(front[-1]):
        clock.report(f"{len(front)} points so far")
        reaches = reaches_within(problem, scenarios, max(cost, cost_of(known)), request.worst_case)
        region = problem.nominal_region(optimum, None, keep, max(reaches.values()))
        plans = PlanModel(problem, known, region, reaches, keep)
        total, unit = plans.solution_cost(request.worst_case, cost)
        plans.model.add_at_most(total, cost // unit - 1)
        step = Progress(score=lambda plan: loss_of(problem, plan.nominal, optimum))
        if not minimise(plans, plans.loss, 1, request, step) or step.plan is None:
            return
        if step.score(step.plan) == step.score(front[-1]):
            front.pop()
        front.append(step.plan)
        if request.worst_case:
            front[-1] = reactive.nearest(problem, step.plan.nominal, request)
