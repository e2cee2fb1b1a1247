import os
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.flowrobust.test_files import DOCUMENT, PARALLEL, TABLE


def test_json_has_the_contract_s_keys(command, file):
    run = command("flowrobust", "proactive", file(DOCUMENT), "--distance", "val", "--json")
    expected = {
        "status": "optimal",
        "objective": 2,
        "solution_cost": 2,
        "bound": 2,
        "values": {"road": 2},
        "scenarios": [{"name": "strike", "solution_cost": 2, "values": {"road": 1, "rail": 1}}],
    }
    assert (run.code, run.err) == (0, "")
    assert {key: run.json[key] for key in expected} == expected


def test_a_stored_result_is_the_next_command_s_flow(command, file, tmp_path):
    network, plan = file(DOCUMENT), tmp_path / "plan.json"
    first = command(
        "flowrobust", "proactive", network, "--distance=val", "--epsilon=0.25", "-o", plan
    )
    run = command("flowrobust", "reactive", network, "--distance=val", "--flow", plan, "--json")
    assert first.code == 0
    assert (run.json["objective"], run.json["solution_cost"]) == (Fraction(5, 2), 0)


def test_dimacs_with_scenarios(command, file):
    scenarios = file(TABLE + "later,1,,0,", "s.csv")
    words = ["--distance=val", "--scenarios", scenarios, "--json"]
    assert (
        command("flowrobust", "reactive", file(PARALLEL), *words, "--first=1").json["solution_cost"]
        == 1
    )
    run = command("flowrobust", "reactive", file(PARALLEL), *words)
    assert (run.code, run.json["obstacle"]["scenario"]) == (1, "later")


def test_a_time_limit_exits_3(command, file):
    run = command("flowrobust", "nominal", file(PARALLEL), "--time-limit=0", "--json")
    assert (run.code, run.json["status"]) == (3, "unknown")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--epsilon=-1"], "epsilon must not be negative"),
        (["--epsilon=2%"], "epsilon must be a number"),
        (["--first=-1"], "must not be negative"),
        (["--scenarios=missing.csv"], "missing.csv: cannot read it"),
        (["-o", "no/such/folder.json"], "its folder does not exist"),
    ],
)
def test_bad_input_is_one_line_and_exits_2(command, file, words, message):
    run = command("flowrobust", "proactive", file(DOCUMENT), "--distance=val", *words)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_names_cannot_drive_the_terminal(command, file):
    network = file(DOCUMENT.replace("strike", "\\u001b[2J"))
    assert "scenario \\x1b[2J" in command("flowrobust", "reactive", network, "--distance=val").out


@pytest.mark.parametrize("package", ["flowrobust", "reductions"])
def test_help_loads_no_heavy_library(package):
    words = [sys.executable, "-X", "importtime", "-m", package, "--help"]
    run = subprocess.run(words, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "networkx", "ortools", "scipy", "hypothesis"}


def test_an_input_is_never_overwritten(command, file):
    path = file(DOCUMENT)
    assert command("flowrobust", "nominal", path, "-o", path).code == 2
    assert command("flowrobust", "nominal", path).code == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes")
def test_a_closed_pipe_is_no_verdict(file):
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", "flowrobust", "nominal", file(DOCUMENT)]
    run = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")
