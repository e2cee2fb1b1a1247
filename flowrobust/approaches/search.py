"""The exact search that the approaches share: one model of a nominal region and some scenarios."""

from collections.abc import Callable, Mapping

from flowrobust import clock
from flowrobust.approaches.protocol import Plan, Region, Request, RobustProblem
from flowrobust.arrays import Ints, filled, integers
from flowrobust.exact import Number, scale_to_integers, simplest
from flowrobust.modelling import cpsat
from flowrobust.modelling.distance import add_l1_cost, add_supports, distance_of
from flowrobust.modelling.model import Model, Quantities
from flowrobust.result import Distance


def improve(
    problem: RobustProblem,
    known: Plan,
    nominal: Region | None,
    weights: Mapping[int, Number],
    request: Request,
    found: Callable[[Plan | None, Number], None],
) -> None:
    """Minimise the weighted distances of the scenarios in `weights`, starting from `known`.

    The nominal solution ranges over `nominal`, or stays as it is if that is None. `found` gets
    better plans, whose costs cover those scenarios alone, and proved bounds.
    """
    model, distance = Model(), request.distance
    scaled, unit = scale_to_integers(list(weights.values()))
    cost = sum(w * known.distances[index] for index, w in zip(weights, scaled, strict=True))
    x = nominal.add_to(model) if nominal else Quantities.fixed(known.nominal)
    measured_x = _measured(model, x, nominal, distance)
    repairs, first_guess = [], []
    for index, weight in zip(weights, scaled, strict=True):
        clock.check()
        repair = known.repairs[index]
        if distance == "val":
            # A plan that is no worse than the known one spends at most its whole cost on one arc.
            ceiling = integers(x.upper + filled(len(x.upper), cost // weight))
            region = problem.scenario_region(index, repair, ceiling)
        else:
            region = problem.scenario_region(index, repair, None)
            if (sparse := region.sparse_member()) is not None:
                repair = min(repair, sparse, key=lambda y: distance_of(known.nominal, y, distance))
        first_guess.append(repair)
        repairs.append(region.add_to(model))
        add_l1_cost(model, measured_x, _measured(model, repairs[-1], region, distance), weight)
    start = Plan.of(known.nominal, first_guess, list(weights.values()), distance)
    found(start, 0)
    if request.threshold is not None and start.cost <= request.threshold:
        return

    def decode(solution: Ints | None, bound: int) -> None:
        plan = None
        if solution is not None:
            flows = [repair.read(solution) for repair in repairs]
            plan = Plan.of(x.read(solution), flows, list(weights.values()), distance)
        found(plan, min(simplest(max(0, bound) * unit), start.cost))

    at_most = start.cost // unit - 1
    if request.threshold is not None:
        at_most = min(at_most, request.threshold // unit)
    any_will_do = request.threshold is not None
    cpsat.minimise(model, at_most, decode, seed=request.seed, any_will_do=any_will_do)


def _measured(
    model: Model, values: Quantities, region: Region | None, distance: Distance
) -> Quantities:
    if distance == "val":
        return values
    used = add_supports(model, values)
    if region:
        region.link_supports(model, used)
    return used
