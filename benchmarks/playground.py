"""`python -m benchmarks.playground load|counts`. It needs Chromium and npm."""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

import reductions
from reductions import rules
from reductions.playground import offer, site
from tests.reductions.playground.visitor import CHROMIUM, Visitor, served

RUNS = 5
EFFORT = {"instances": 100, "seed": 3}


def load(chromium: Any, address: str, folder: Path) -> None:
    """Each run has a new browser, so nothing is cached."""
    size = sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
    print(f"the site has {size / 1e6:.1f} MB")
    times: dict[str, list[float]] = {"editor": [], "first verdict": [], "then a pass": []}
    for _ in range(RUNS):
        with chromium.launch(executable_path=CHROMIUM) as browser:
            me = Visitor(browser, address)
            me.page.wait_for_selector(".cm-line")
            times["editor"].append(me.page.evaluate("performance.now()") / 1000)
            me.page.click("#verify")
            me.page.wait_for_selector("#result h2.refuted")
            times["first verdict"].append(me.page.evaluate("performance.now()") / 1000)
            me.page.wait_for_selector("#stop:disabled")
            me.write(me.code.replace(" + 1", ""))
            start = time.perf_counter()
            assert me.press("verify").startswith("Passed")
            times["then a pass"].append(time.perf_counter() - start)
    for what, seconds in times.items():
        print(f"{what}: median {median(seconds):.2f} s, longest {max(seconds):.2f} s")


def counts(chromium: Any, address: str, folder: Path) -> None:
    """Every shipped rule that a browser can run, on the page and as the command runs it."""
    me, file = Visitor(chromium.launch(executable_path=CHROMIUM), address), folder / "mine.py"
    for kind in (each for each in rules.BY_NAME.values() if offer.runs_in_a_browser(each.target)):
        code = f"from {kind.__module__} import {kind.__name__} as Base\nclass Mine(Base): pass"
        file.write_text(code, "utf-8")
        me.write(code)
        report, start = reductions.verify(str(file), jobs=1, **EFFORT), time.perf_counter()
        verdict = me.press("verify", **EFFORT).split()[0].strip(":").lower()
        ours = [report.verdict, report.yes, report.no, report.unknown]
        theirs = [verdict, *(me.counts() if verdict != "error" else ())]
        said = "the same" if ours == theirs else f"{theirs} against {ours}"
        print(f"{kind.name}: {said}, in {time.perf_counter() - start:.1f} s", flush=True)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        served(name) as url,
        sync_playwright() as playwright,
    ):
        site.write(name, offer.Offer())
        {"load": load, "counts": counts}[sys.argv[1]](playwright.chromium, url, Path(name))
