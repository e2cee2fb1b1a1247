"""Wrong reductions with one fault each, to measure the verifier by.

`witness` is an instance that shows the fault. Where only some certificates show it,
`bad_certificate` gives the map and one such certificate.
"""

from reductions import Reduction
from tests.reductions.wrong import (
    from_colours_and_cycles,
    from_formulas,
    from_numbers,
    from_vertex_sets,
    to_flows,
)

RULES = [
    rule
    for module in (from_formulas, from_numbers, from_vertex_sets, from_colours_and_cycles, to_flows)
    for rule in vars(module).values()
    if isinstance(rule, type) and issubclass(rule, Reduction) and rule.__module__ == module.__name__
]
