"""Stated limits on the instances of decision problems."""

from flowrobust.base.limits import Limit

VARIABLES = Limit(1_000_000, "variables")
ITEMS = Limit(3_000, "numbers")
VERTICES = Limit(20_000, "vertices")
EDGES = Limit(20_000_000, "edges")
ENCODING = Limit(20_000_000, "clauses in a solver's encoding")
CHOICES = Limit(1_000_000, "items to choose for")
TABLE_ROWS = Limit(60, "rows in a figure")
TABLE_COLUMNS = Limit(40, "columns in a figure")
