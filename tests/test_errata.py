"""The paper's faults outside its reductions, each shown on the model or the data as printed."""

import csv
import math
from itertools import pairwise, product

import networkx as nx


def test_the_printed_diversity_model_scores_every_solution_alike():
    lines, earlier = 3, (1, 0, 1)
    choices = list(product([0, 1], repeat=lines))

    def score(x, allowed):
        pairs = list(zip(x, earlier, strict=True))
        return max(
            sum(dx) for dx in choices if all(map(allowed, dx, (abs(a - b) for a, b in pairs)))
        )

    assert {score(x, lambda dx, difference: dx >= difference) for x in choices} == {lines}
    assert [score(x, int.__eq__) for x in (earlier, (0, 1, 0))] == [0, lines]


def test_the_case_study_is_infeasible_at_frequency_6(corpus):
    def rows(name):
        with (corpus / "dutch" / name).open() as table:
            return list(csv.DictReader(table))

    network = nx.Graph(
        [(r["source"], r["target"], {"weight": int(r["length"])}) for r in rows("links.csv")]
    )
    station = {row["name"]: row["id"] for row in rows("stations.csv")}
    link = {station["Amsterdam CS"], station["Schiphol"]}

    def crosses(row):
        path = nx.dijkstra_path(network, row["origin"], row["destination"])
        return link in map(set, pairwise(path))

    passengers = sum(int(row["nominal"]) for row in rows("demand.csv") if crosses(row))
    lines = sum(map(crosses, rows("lines.csv")))
    assert (passengers, lines * 6 * 200) == (13_753, 6_000)
    assert math.ceil(passengers / (lines * 200)) > 6
