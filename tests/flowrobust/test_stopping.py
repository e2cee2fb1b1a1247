"""Time limits, Ctrl-C and seeds. The clock is replaced, so that no test depends on speed."""

import itertools
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest

import flowrobust
from flowrobust import Interrupted
from flowrobust.base import clock
from flowrobust.modelling.attempt import Attempt
from tests.brute import DATA

GRID = flowrobust.read(DATA / "mf-5x5-3.json")


@pytest.mark.parametrize("approach", [flowrobust.reactive, flowrobust.proactive])
def test_a_time_limit_at_any_point_leaves_a_true_result(monkeypatch, approach):
    optimum, statuses = approach(GRID, "struct").solution_cost, set()
    for readings in (0, 1, 2, 3, 5, 8, 13, 30, 100, 300, 10**9):
        monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=itertools.count().__next__))
        result = approach(GRID, "struct", time_limit=readings)
        statuses.add(result.status)
        if result.status != "unknown":
            assert result.bound <= optimum <= result.solution_cost
            assert (result.status == "optimal") == (result.bound == result.solution_cost)
    assert statuses == {"unknown", "feasible", "optimal"}


def test_an_interrupt_carries_the_best_so_far(monkeypatch):
    def interrupt(attempt):
        raise KeyboardInterrupt

    monkeypatch.setattr(Attempt, "wait", interrupt)
    with pytest.raises(Interrupted) as stop:
        flowrobust.proactive(GRID, "struct")
    assert stop.value.result.status == "feasible"
    assert stop.value.result.bound <= 17 <= stop.value.result.solution_cost


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_real_ctrl_c_prints_the_best_so_far():
    script = """
import signal, sys
from flowrobust.base import clock
from flowrobust.cli.app import main
signal.signal(signal.SIGINT, signal.default_int_handler)
announce = lambda stage, _: "searching" in stage and print(stage, file=sys.stderr, flush=True)
with clock.listening(announce):
    main()
"""
    words = ["proactive", DATA / "mf-10x10-10.json", "--distance", "struct", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, *words], **pipes) as child:
        child.stderr.readline()
        child.send_signal(signal.SIGINT)
        out, err = child.communicate()
    assert child.returncode == 130
    assert '"status": "feasible"' in out
    assert "Traceback" not in err


def test_the_same_seed_gives_the_same_flows():
    first, second = (flowrobust.proactive(GRID, "struct", seed=7) for _ in range(2))
    assert first == second


def test_wide_ranges_are_solved():
    # With CP-SAT's default propagator this search neither ends nor stops.
    instance = flowrobust.read(DATA / "wide-ranges.json")
    assert flowrobust.proactive(instance, "val", time_limit=60).status == "optimal"
