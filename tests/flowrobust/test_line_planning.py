import csv
import shutil
from pathlib import Path

import pytest

import flowrobust
from flowrobust import InputError, InputWarning, Interrupted
from flowrobust.solving import calls as solving
from flowrobust.studies.comparison import ComparisonRow
from tests import dutch, geometry
from tests.flowrobust.test_files import SAVED_AS

FILES = {
    "stations": "id,name,x,y\na,Aa,0,0\nb,Bb,1.5,0\nc,Cc,1.5,1\nd,Dd,3,1\n",
    "links": "source,target,length\na,b,1.5\nb,c,1\na,c,9\n",
    "lines": "origin,destination,fixed_cost,frequency_cost,train_capacity,max_frequency\n"
    "a,b,10,1,100,2\nb,c,10,1,100,2\na,c,15.5,1,100,2\n",
    "demand": "origin,destination,nominal,Fair,Storm\na,c,150,250,\nb,c,20,20,260\n",
}


@pytest.fixture
def folder(tmp_path):
    def write(save=str.encode, **changed):
        for name, text in (FILES | changed).items():
            (tmp_path / f"{name}.csv").write_bytes(save(text))
        return tmp_path

    return write


def test_a_small_plan(folder):
    result = flowrobust.proactive(
        flowrobust.read(folder(demand=FILES["demand"].replace("260", "20"))), "val"
    )
    assert (result.objective, result.values) == (17.5, {"a-c": 2})
    assert [(s.name, s.solution_cost) for s in result.scenarios] == [("Fair", 2), ("Storm", 0)]


@pytest.mark.parametrize("remark", ["checked in 2026", ""])
def test_a_column_of_remarks_is_not_a_scenario(folder, remark):
    demand = f"origin,destination,Remarks,nominal,Fair\na,c,{remark},150,250\nb,c,,20,\n"
    with pytest.warns(InputWarning, match="'Remarks' holds no numbers"):
        instance = flowrobust.read(folder(demand=demand))
    assert [scenario.name for scenario in instance.scenarios] == ["Fair"]


def as_a_spreadsheet_saves_it(text):
    header, rows = text.split("\n", 1)
    spaced = header.replace("_", " ").replace("origin", " ORIGIN ")
    return f"Plan 2027;;\n;;\n{spaced}\n\n{rows}".replace(",", ";").replace(".", ",").encode()


@pytest.mark.parametrize("save", [*SAVED_AS.values(), as_a_spreadsheet_saves_it])
def test_every_form_of_csv_reads_the_same(folder, save):
    assert flowrobust.read(folder()) == flowrobust.read(folder(save))


@pytest.mark.parametrize(
    ("name", "row", "message"),
    [
        ("demand", "a,cc,1,1,1", "demand.csv, line 4: unknown station 'cc'"),
        ("demand", "a,d,1,1,1", "demand.csv, line 4: no links connect a with d"),
        ("demand", "a,b,1,-5,1", "demand.csv, line 4: Fair must not be negative"),
        ("stations", "e,Far,1e400,0", "stations.csv, line 6: x is too large"),
        ("links", "b,a,2", "links.csv, line 5: .*another length"),
        ("lines", "a,a,1,1,1,1", "lines.csv, line 5: .*goes nowhere"),
        ("lines", "a,b,1,1,1,1.5", "lines.csv, line 5: max_frequency must be a whole number"),
        ("stations", "a,Again,0,0", "stations.csv, line 6: .*id of its own"),
    ],
)
def test_bad_data_is_named_with_file_and_row(folder, name, row, message):
    with pytest.raises(InputError, match=message):
        flowrobust.read(folder(**{name: FILES[name] + row}))


def test_tied_paths_are_resolved_the_same_whatever_the_order(folder):
    rows = ["a,b,1", "b,d,1", "a,c,1", "c,d,1"]
    for order in (rows, rows[::-1]):
        links, demand = (
            "\n".join(["source,target,length", *order]),
            "origin,destination,nominal\nd,a,1",
        )
        with pytest.warns(InputWarning, match="shortest paths tie for .*a-d"):
            assert flowrobust.read(folder(links=links, demand=demand)).demands[0].route == (
                "d",
                "b",
                "a",
            )


@pytest.mark.parametrize("stops", ["c", "a c b", "a-c-b", "a > c > b"])
def test_a_line_may_give_its_stops(folder, stops):
    lines = FILES["lines"].replace("max_frequency", "max_frequency,stops") + f"a,b,1,1,1,1,{stops}"
    line = flowrobust.read(folder(lines=lines, links=FILES["links"].replace("9", "2"))).lines[-1]
    assert (line.id, line.route) == ("a-b#2", ("a", "c", "b"))


def test_generated_scenarios_follow_the_paper_s_rule():
    instance, fewer, other = (
        flowrobust.read("dutch", generate=n, seed=s) for n, s in ((20, 1), (2, 1), (2, 2))
    )
    pairs = [
        (d.nominal, value)
        for d in instance.demands
        if d.nominal > 500
        for value in d.scenarios.values()
    ]
    assert all(abs(value - nominal) <= nominal / 10 + 0.5 for nominal, value in pairs)
    assert 0.15 < sum(value == nominal for nominal, value in pairs) / len(pairs) < 0.25
    second = [
        [demand.scenarios["s2"] for demand in each.demands] for each in (instance, fewer, other)
    ]
    assert second[0] == second[1] != second[2]


def test_the_paper_s_frequency_limit_is_infeasible(command, tmp_path):
    copy = shutil.copytree(Path(flowrobust.__file__).parent / "examples/dutch", tmp_path / "dutch")
    (copy / "lines.csv").write_text((copy / "lines.csv").read_text().replace(",16\n", ",6\n"))
    run = command("flowrobust", "nominal", copy)
    assert run.code == 1
    assert (
        "Amsterdam CS\N{EN DASH}Schiphol has 13,753 passengers, "
        "but its 5 lines offer at most 6,000 seats" in run.out
    )


QUICK = [
    row
    for row in dutch.ROWS
    if row["scenarios"] == "2" and row["epsilon"] in ("", "0.0") and row["k"] in ("", "0")
]


@pytest.mark.parametrize("row", QUICK, ids=dutch.name)
def test_reference_values(row):
    assert dutch.agrees(row, dutch.solve(row))


def test_the_checker_counts_seats(folder):
    with pytest.raises(InputError, match="link a-b has 100 seats for 150 passengers"):
        flowrobust.reactive(flowrobust.read(folder()), "val", flow={"a-c": 1, "b-c": 1})


def test_a_comparison_resumes_from_its_cells(folder, tmp_path, monkeypatch):
    instance, real, calls = flowrobust.read(folder(), first=1), solving.k_distance, []

    def k_distance(*arguments, k, **options):
        calls.append(k)
        if calls == [0, 1]:
            raise KeyboardInterrupt
        return real(*arguments, k=k, **options)

    monkeypatch.setattr(solving, "k_distance", k_distance)
    with pytest.raises(Interrupted) as stop:
        flowrobust.compare(instance, "val", ks=[0, 1], folder=tmp_path / "out")
    comparison = flowrobust.compare(instance, "val", ks=[0, 1], folder=tmp_path / "out")
    assert (len(stop.value.result.rows), calls, comparison.proved) == (3, [0, 1, 1], True)
    assert comparison == flowrobust.compare(instance, "val", ks=[0, 1])
    rows = list(csv.DictReader((tmp_path / "out/comparison-val.csv").read_text().splitlines()))
    assert [row["objective"] for row in rows[:4]] == ["17.5", "17.5", "39.5", "24"]
    assert "39.5 (+126%)" in str(comparison)


def test_other_data_is_not_answered_from_old_cells(folder, tmp_path):
    for cost in ("15.5", "16"):
        instance = flowrobust.read(folder(lines=FILES["lines"].replace("15.5", cost)), first=1)
        comparison = flowrobust.compare(
            instance, "struct", ks=[], epsilons=[], folder=tmp_path / "out"
        )
        assert comparison.rows[0].result.objective == float(cost) + 2


def test_an_unproved_cell_is_marked_with_its_gap():
    result = flowrobust.Result(
        status="feasible", approach="proactive", objective=9, solution_cost=20, bound=15
    )
    row = ComparisonRow(study="epsilon", scenarios=1, method="m", result=result)
    assert "20 * bound 15, gap 25%" in str(
        flowrobust.Comparison(distance="val", rows=(row,), complete=True)
    )


def test_commands_and_pictures(command, tmp_path):
    plan, front = tmp_path / "plan.json", tmp_path / "front.json"
    words = ["dutch", "--first=2", "--distance=struct"]
    assert (
        command("flowrobust", "k-distance", *words, "--k=1", "-o", plan, "--json").json["objective"]
        == 78223
    )
    assert command("flowrobust", "pareto", *words, "-o", front).code == 0
    series, instance = flowrobust.read_result(front), flowrobust.read("dutch")
    assert [(each.objective, each.solution_cost) for each in series.results][::2] == [
        (77800, 2),
        (78679, 0),
    ]
    for result in (None, flowrobust.read_result(plan), series):
        assert geometry.faults(flowrobust.draw(instance, result)) == []
