"""Each problem in words, for a reader who has not met it."""

import inspect
from typing import Any

from flowrobust.drawing.layout import Runs
from reductions.problems import Problem, RobustFlow
from reductions.teaching.steps import prose

_FORMULA = """A formula is a list of clauses, and a clause is a list of literals: variables, or
their negations, written with a bar or as ~x. Is there a way to set the variables so that every
clause has a true literal? We write $n$ for the number of variables, and $m$ for the number of
clauses."""
_TRIPLES = """We are given $3m$ items, each with a size, and the sizes sum to $mB$. Can the
items be split into $m$ triples that each sum to $B$?"""
_FLOW = """A flow puts a whole number of units on each arc of a network, between the arc's lower
bound and its capacity, written as in $[0, 3]$. What enters a node leaves it, except where flow
is supplied or taken. """
_PLANS = {
    "min-cost-flow": "A plan is a flow that meets all supplies and demands at the least cost.",
    "max-flow": "A plan is a flow that sends as much as possible from the source to the sink.",
}
_SCENARIOS = """A scenario changes some bounds, so that the plan may no longer fit. A repair is
any flow that fits the scenario. """
_DISTANCES = {
    "val": "It costs 1 for each unit by which an arc's flow differs from the plan.",
    "struct": "It costs 1 for each arc that it uses and the plan does not, or the other way round.",
}
_QUESTIONS = {
    "proactive": (
        "Is there a plan whose repairs, over all scenarios, cost at most a given threshold?"
    ),
    "reactive": "The plan is given. Can it be repaired at a cost of at most a given threshold?",
}


def statement(instance: Problem[Any]) -> list[Runs]:
    if isinstance(instance, RobustFlow):
        parts = (
            _FLOW + _PLANS[instance.instance.problem],
            _SCENARIOS + _DISTANCES[instance.distance],
        )
        return prose("\n\n".join([*parts, _QUESTIONS[instance.approach]]))
    if instance.name in ("sat", "3sat"):
        return prose(
            _FORMULA + " In 3-SAT a clause has at most three literals." * (instance.name == "3sat")
        )
    if instance.name == "3partition":
        return prose(_TRIPLES)
    first = inspect.cleandoc(type(instance).__doc__ or "").partition("\n\n")[0]
    return prose(first.replace("`", ""), has_math=False)
