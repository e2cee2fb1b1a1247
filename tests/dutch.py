"""The reference values of the Dutch instance, for the tests and the benchmark."""

import csv

import flowrobust
from tests.brute import DATA

ROWS = list(csv.DictReader((DATA / "dutch-reference.csv").read_text().splitlines()))


def name(row):
    return " ".join(
        filter(None, (row[key] for key in ("distance", "scenarios", "approach", "k", "epsilon")))
    )


def solve(row, time_limit=None):
    instance = flowrobust.read("dutch", first=int(row["scenarios"]))
    options = {"k": int(row["k"])} if row["k"] else {"epsilon": row["epsilon"]}
    approach = getattr(flowrobust, row["approach"].replace("-", "_"))
    return approach(instance, row["distance"], time_limit=time_limit, **options)


def agrees(row, result):
    within = int(row["at_least"]) <= (getattr(result, row["measure"]) or 0) <= int(row["at_most"])
    return within and (row["status"] == "open" or result.status == "optimal")
