"""Stated limits on the instances of decision problems."""

from flowrobust.limits import Limit

VARIABLES = Limit(1_000_000, "variables")
ITEMS = Limit(3_000, "sizes")
