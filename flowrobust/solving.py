"""The public solving calls: run an approach, name its solution, and have the checker pass it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from random import Random
from typing import get_args

import numpy as np

from flowrobust import clock
from flowrobust.approaches import proactive as proactive_approach
from flowrobust.approaches import reactive as reactive_approach
from flowrobust.approaches.protocol import NoSolution, Plan, Progress, Request
from flowrobust.approaches.search import every_plan
from flowrobust.checker import Checker, require_nominal_flow
from flowrobust.errors import InputError, Interrupted, SolverError, unknown_name
from flowrobust.exact import Number, NumberLike, show, to_integer, to_number
from flowrobust.flows.engines import Engine
from flowrobust.flows.problem import FlowProblem
from flowrobust.instance import FlowInstance, require_instance
from flowrobust.modelling.distance import differences
from flowrobust.result import Distance, Result, ScenarioResult


def nominal(
    instance: FlowInstance,
    *,
    engine: Engine = "auto",
    time_limit: float | None = None,
    seed: int = 0,
) -> Result:
    """Solve the nominal problem: a min-cost flow, or a maximum flow with its minimum cut.

    Parameters
    ----------
    instance
        The problem. Its scenarios play no part.
    engine
        `auto` takes OR-Tools where the numbers fit in 64 bits, and networkx otherwise.
    time_limit
        Seconds, after which the best known result is returned.
    seed
        The same seed gives the same result. The flow engines draw no random numbers.

    Raises
    ------
    Interrupted
        On Ctrl-C, with the best known result in its `result`.

    Examples
    --------
    >>> from flowrobust import Arc, FlowInstance, Node
    >>> arcs = [Arc("s", "t", capacity=2, cost=1, id="road"), Arc("s", "t", cost=5, id="rail")]
    >>> result = nominal(FlowInstance("min-cost-flow", [Node("s", 3), Node("t", -3)], arcs))
    >>> result.objective, result.values
    (7, {'road': 2, 'rail': 1})
    """
    to_integer(seed, "the seed")

    def run(problem: FlowProblem, progress: Progress) -> None:
        progress.optimum = problem.optimum()

    return _solve(instance, Result(status="unknown"), run, engine, time_limit)


def reactive(
    instance: FlowInstance,
    distance: Distance,
    *,
    flow: Mapping[str, int] | Result | None = None,
    scenario: str | None = None,
    threshold: NumberLike | None = None,
    engine: Engine = "auto",
    time_limit: float | None = None,
    seed: int = 0,
) -> Result:
    """Repair a given flow for each scenario, changing it as little as possible.

    Parameters
    ----------
    distance
        `val` sums the changes in flow; `struct` counts the arcs that start or stop being used.
    flow
        A feasible nominal flow, or a result that holds one. Without it the instance's own `flow` is
        used, and without that a nominal optimum.
    scenario
        Repair for this scenario alone.
    threshold
        Stop as soon as `solution_cost <= threshold` or `bound > threshold`.
    instance, engine, time_limit, seed
        As in `nominal`.

    Examples
    --------
    >>> from flowrobust import Arc, FlowInstance, Node, Scenario
    >>> arcs = [Arc("s", "t", cost=1, id="road"), Arc("s", "t", cost=5, id="rail")]
    >>> works = Scenario("works", capacity={"road": 1})
    >>> instance = FlowInstance("min-cost-flow", [Node("s", 3), Node("t", -3)], arcs, [works])
    >>> reactive(instance, "val").solution_cost, reactive(instance, "struct").solution_cost
    (4, 1)
    """
    request = _request(distance, 0, threshold, seed)
    require_instance(instance)
    if scenario is not None:
        instance = instance.only(scenario)
    if isinstance(flow, Result):
        if flow.objective is None:
            raise InputError(f"the given result is {flow.status}, and holds no flow")
        flow = flow.values
    if flow is not None:
        instance = replace(instance, flow=flow)
    given = instance.flow
    if given is not None:
        require_nominal_flow(instance, given)

    def run(problem: FlowProblem, progress: Progress) -> None:
        vector = None if given is None else problem.encoding.vector(given)
        reactive_approach.solve(problem, request, progress, vector)

    blank = Result(status="unknown", approach="reactive", distance=distance)
    return _solve(instance, blank, run, engine, time_limit)


def proactive(
    instance: FlowInstance,
    distance: Distance,
    *,
    epsilon: NumberLike = 0,
    threshold: NumberLike | None = None,
    engine: Engine = "auto",
    time_limit: float | None = None,
    seed: int = 0,
) -> Result:
    """Choose the optimal nominal flow whose repairs cost least, in the weighted sum.

    Parameters
    ----------
    epsilon
        The share of the nominal optimum that may be given up: 0.02 is 2%.
    instance, distance, threshold, engine, time_limit, seed
        As in `reactive`.

    Examples
    --------
    >>> from flowrobust import Arc, FlowInstance, Node, Scenario
    >>> arcs = [Arc("s", "t", cost=4, id="road"), Arc("s", "t", cost=5, id="rail")]
    >>> works = Scenario("works", capacity={"road": 1})
    >>> instance = FlowInstance("min-cost-flow", [Node("s", 3), Node("t", -3)], arcs, [works])
    >>> [proactive(instance, "val", epsilon=e).solution_cost for e in (0, 0.1, 0.2)]
    [4, 2, 0]
    """
    request = _request(distance, epsilon, threshold, seed)

    def run(problem: FlowProblem, progress: Progress) -> None:
        proactive_approach.solve(problem, request, progress)

    blank = Result(
        status="unknown", approach="proactive", distance=distance, epsilon=request.epsilon
    )
    return _solve(instance, blank, run, engine, time_limit)


def solutions_within(
    instance: FlowInstance,
    given: Mapping[str, int] | None,
    distance: Distance,
    most: Number,
    rng: Random,
) -> Iterator[list[dict[str, int]]]:
    """Each solution that costs `most` or less, as its nominal flow and then its scenarios' flows.

    They are reactive for a `given` flow, and otherwise proactive. Nothing here is checked.
    """
    problem, request = (
        FlowProblem(instance, "auto", spare_laps=8),
        Request(distance, seed=rng.getrandbits(30)),
    )
    try:
        start = problem.optimum() if given is None else problem.encoding.vector(given)
        known = reactive_approach.repaired(problem, start, request)
    except NoSolution:
        return
    seen = set()
    for plan in every_plan(problem, known, given is None, request, most):
        flows = [problem.encoding.named(each) for each in (plan.nominal, *plan.repairs)]
        if (key := tuple(tuple(flow.items()) for flow in flows)) not in seen:
            seen.add(key)
            yield flows


def _request(
    distance: Distance, epsilon: NumberLike, threshold: NumberLike | None, seed: int
) -> Request:
    if distance not in get_args(Distance):
        raise InputError(unknown_name("distance", distance, get_args(Distance)))
    share = to_number(epsilon, "epsilon")
    if share < 0:
        raise InputError(f"epsilon must not be negative, but is {show(share)}")
    limit = None if threshold is None else to_number(threshold, "the threshold")
    return Request(distance, share, limit, to_integer(seed, "the seed"))


def _solve(
    instance: FlowInstance,
    blank: Result,
    run: Callable[[FlowProblem, Progress], None],
    engine: Engine,
    time_limit: float | None,
) -> Result:
    require_instance(instance)
    if engine not in get_args(Engine):
        raise InputError(unknown_name("engine", engine, get_args(Engine)))
    problem, progress = None, Progress()
    try:
        with clock.limit(time_limit):
            clock.report("solving the nominal problem")
            problem = FlowProblem(instance, engine)
            run(problem, progress)
    except clock.OutOfTime:
        pass
    except NoSolution as stop:
        return _checked(
            instance, replace(blank, status=stop.obstacle.status, obstacle=stop.obstacle)
        )
    except KeyboardInterrupt:
        raise Interrupted(_conclude(blank, problem, progress)) from None
    return _conclude(blank, problem, progress)


def _conclude(blank: Result, problem: FlowProblem | None, progress: Progress) -> Result:
    plan, optimum = progress.plan, progress.optimum
    solution = plan.nominal if plan else optimum
    if problem is None or solution is None:
        return blank
    clock.report("checking the solution")
    instance, objective = problem.encoding.instance, problem.objective(solution)
    result = replace(blank, objective=objective, values=problem.encoding.named(solution))
    if blank.distance is None:
        result = replace(
            result, status="optimal", bound=objective, cut=problem.minimum_cut(solution)
        )
    elif plan is None:
        result = replace(result, bound=progress.bound)
    else:
        result = _with_plan(result, problem, plan, progress, blank.distance)
    checker = Checker(instance)
    flaw = checker.result_flaw(result)
    if not flaw and optimum is not None and solution is not optimum:
        best = checker.objective(problem.encoding.named(optimum))
        flaw = checker.optimality_flaw(result.values, best, result.epsilon or 0)
    _refuse(flaw)
    return result


def _with_plan(
    result: Result, problem: FlowProblem, plan: Plan, progress: Progress, distance: Distance
) -> Result:
    changed = np.zeros(len(plan.nominal), dtype=bool)
    for repair in plan.repairs:
        changed |= differences(plan.nominal, repair, distance) != 0
    scenarios = zip(problem.encoding.instance.scenarios, plan.distances, plan.repairs, strict=True)
    return replace(
        result,
        status="optimal" if progress.bound == plan.cost else "feasible",
        solution_cost=plan.cost,
        bound=progress.bound,
        anchored=int((~changed).sum()),
        scenarios=tuple(
            ScenarioResult(
                name=each.name, solution_cost=cost, values=problem.encoding.named(repair)
            )
            for each, cost, repair in scenarios
        ),
    )


def _checked(instance: FlowInstance, result: Result) -> Result:
    _refuse(Checker(instance).result_flaw(result))
    return result


def _refuse(flaw: str | None) -> None:
    if flaw:
        raise SolverError(f"the checker refused the solver's answer: {flaw}")
