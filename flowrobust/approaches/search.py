"""The exact search that the approaches share: one model of a nominal region and some scenarios."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from flowrobust import clock
from flowrobust.approaches.protocol import Plan, Region, Request, RobustProblem
from flowrobust.arrays import Ints, filled, integers
from flowrobust.exact import Number, scale_to_integers, simplest
from flowrobust.modelling import cpsat, listing
from flowrobust.modelling.distance import add_l1_cost, add_supports, distance_of
from flowrobust.modelling.model import Model, Quantities
from flowrobust.result import Distance


class PlanModel:
    """The plans that cost `most` or less, for the scenarios in `weights`, as a model.

    The nominal solution ranges over `nominal`, or stays as in `known` if that is None. Plans that
    come out of here hold those scenarios alone. One unit of the model's objective is worth `unit`.
    """

    def __init__(
        self,
        problem: RobustProblem,
        known: Plan,
        nominal: Region | None,
        weights: Mapping[int, Number],
        distance: Distance,
        most: Number,
    ) -> None:
        self.model, self._distance, self._weights = Model(), distance, list(weights.values())
        scaled, self.unit = scale_to_integers(self._weights)
        self._nominal = x = (
            nominal.add_to(self.model) if nominal else Quantities.fixed(known.nominal)
        )
        measured_x = self._measured(x, nominal)
        self._repairs: list[Quantities] = []
        self.regions: list[Region] = []
        for index, weight in zip(weights, scaled, strict=True):
            clock.check()
            ceiling = None
            if distance == "val":
                # A plan spends at most its whole cost on one variable.
                ceiling = integers(x.upper + filled(len(x.upper), most // weights[index]))
            region = problem.scenario_region(index, known.repairs[index], ceiling)
            self._repairs.append(region.add_to(self.model))
            if distance == "struct":
                self.regions.append(region)
            add_l1_cost(self.model, measured_x, self._measured(self._repairs[-1], region), weight)

    def _measured(self, values: Quantities, region: Region | None) -> Quantities:
        if self._distance == "val":
            return values
        used = add_supports(self.model, values)
        if region:
            region.link_supports(self.model, used)
        return used

    def plan(self, solution: Ints) -> Plan:
        repairs = [repair.read(solution) for repair in self._repairs]
        return Plan.of(self._nominal.read(solution), repairs, self._weights, self._distance)


def improve(
    problem: RobustProblem,
    known: Plan,
    nominal: Region | None,
    weights: Mapping[int, Number],
    request: Request,
    found: Callable[[Plan | None, Number], None],
) -> None:
    """Minimise over a `PlanModel`, starting from `known`. `found` gets plans and proved bounds."""
    distance = request.distance
    repairs = [known.repairs[index] for index in weights]
    cost = sum(weight * known.distances[index] for index, weight in weights.items())
    plans = PlanModel(problem, known, nominal, weights, distance, cost)
    for position, region in enumerate(plans.regions):
        if (sparse := region.sparse_member()) is not None:
            options = repairs[position], sparse
            repairs[position] = min(options, key=lambda y: distance_of(known.nominal, y, distance))
    start = Plan.of(known.nominal, repairs, list(weights.values()), distance)
    found(start, 0)
    if request.threshold is not None and start.cost <= request.threshold:
        return

    def decode(solution: Ints | None, bound: int) -> None:
        plan = None if solution is None else plans.plan(solution)
        found(plan, min(simplest(max(0, bound) * plans.unit), start.cost))

    at_most = start.cost // plans.unit - 1
    if request.threshold is not None:
        at_most = min(at_most, request.threshold // plans.unit)
    any_will_do = request.threshold is not None
    cpsat.minimise(plans.model, at_most, decode, seed=request.seed, any_will_do=any_will_do)


def every_plan(
    problem: RobustProblem, known: Plan, proactive: bool, request: Request, most: Number
) -> Iterator[Plan]:
    """The plans that cost at most `most`, some of them more than once."""
    room = max(most, known.cost)
    nominal = None
    if proactive:
        nominal = problem.nominal_region(
            replace(known, cost=room), request.epsilon, request.distance
        )
    weights = dict(enumerate(problem.weights))
    plans = PlanModel(problem, known, nominal, weights, request.distance, room)
    return map(plans.plan, listing.solutions(plans.model, most // plans.unit, request.seed))
