"""The two distances, as numbers and as parts of a model."""

import numpy as np

from flowrobust.arrays import Ints, integers
from flowrobust.modelling.model import Model, Quantities
from flowrobust.result import Distance


def differences(first: Ints, second: Ints, distance: Distance) -> Ints:
    """What each variable adds to the distance."""
    return integers((first > 0) != (second > 0) if distance == "struct" else abs(first - second))


def distance_of(first: Ints, second: Ints, distance: Distance) -> int:
    return int(differences(first, second, distance).sum())


def add_supports(model: Model, values: Quantities) -> Quantities:
    """The 0/1 vector of the positive values. `struct` is `val` between these."""
    undecided = (values.lower == 0) & (values.upper > 0)
    # A value of range 0..1 is its own support.
    variable = np.where(undecided, values.variable, -1)
    wide = np.flatnonzero(undecided & (values.upper > 1))
    variable[wide] = model.add_variables([1] * len(wide))
    for value, used in zip(values.variable[wide].tolist(), variable[wide].tolist(), strict=True):
        model.add_row({value: 1}, 1, None, when=used)
        model.add_row({value: 1}, 0, 0, when=~used)
    return Quantities(integers(values.lower > 0), integers(values.upper > 0), variable)


def add_l1_cost(model: Model, x: Quantities, y: Quantities, weight: int) -> None:
    """Add `weight * |x - y|`, summed over the entries, to what the model minimises."""
    # Where the ranges do not overlap, |x - y| is linear. Elsewhere it is x + y - 2 min(x, y).
    y_above, x_above = y.lower >= x.upper, x.lower >= y.upper
    overlap = np.flatnonzero(~y_above & ~x_above)
    model.add_cost(x.terms(np.where(y_above, -1, 1)), 0, weight)
    model.add_cost(y.terms(np.where(x_above, -1, 1)), int(abs(x.lower - y.lower).sum()), weight)
    floor = np.minimum(x.lower[overlap], y.lower[overlap])
    ceiling = np.minimum(x.upper[overlap], y.upper[overlap])
    shared = model.add_variables((ceiling - floor).tolist())
    model.add_cost(dict.fromkeys(shared, -2), 0, weight)
    for side in (x, y):
        above_floor = (side.lower[overlap] - floor).tolist()
        for least, variable, lead in zip(
            shared, side.variable[overlap].tolist(), above_floor, strict=True
        ):
            if variable >= 0:
                model.add_row({least: 1, variable: -1}, None, lead)
