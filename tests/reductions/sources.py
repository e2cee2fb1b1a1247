"""Source instances with a given answer, found by brute force."""

from hypothesis import strategies as st

from reductions.problems import ThreePartition, ThreeSat
from tests import brute


def fewest_unsatisfied(formula):
    return min(brute.unsatisfied(formula, each) for each in brute.assignments(formula))


@st.composite
def any_formulas(draw):
    n = draw(st.integers(1, 4))
    literal = st.sampled_from([sign * i for i in range(1, n + 1) for sign in (1, -1)])
    return ThreeSat(n, draw(st.lists(st.lists(literal, min_size=1, max_size=3), max_size=10)))


def formulas(answer):
    return any_formulas().filter(lambda f: (fewest_unsatisfied(f) == 0) == (answer == "yes"))


@st.composite
def any_sizes(draw):
    m = draw(st.integers(1, 3))
    sizes = draw(st.lists(st.integers(1, 12), min_size=3 * m, max_size=3 * m))
    sizes[-1] += -sum(sizes) % m
    return ThreePartition(sizes, sum(sizes) // m)


def size_lists(answer):
    return any_sizes().filter(
        lambda p: brute.splits_into_triples(list(p.sizes), p.bound) == (answer == "yes")
    )
