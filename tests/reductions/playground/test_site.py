"""Writing the site, with stand-ins for npm and pip."""

import hashlib
import io
import json
import socket
import subprocess
import tarfile
import zipfile
from pathlib import Path

import pytest

import reductions
from flowrobust import InputError, InputWarning
from reductions import problems, rules
from reductions.loading import starter
from reductions.playground import drawings, fetching, site
from reductions.playground.fetching import Pin
from reductions.playground.offer import Offer, rule_starter, runs_in_a_browser


def tarball(files):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        for name in files:
            archive.addfile(tarfile.TarInfo(name), io.BytesIO())
    return buffer.getvalue()


@pytest.fixture
def registry(monkeypatch, tmp_path):
    """What the two programs give, by file name; and under "calls", how they were called."""
    given = {
        "a-1.tgz": tarball(["package/dist/index.js", "package/../../evil.js"]),
        "b-1-py3-none-any.whl": site._zipped([("b/__init__.py", b""), ("b/tests/t.py", b"")]),
    }
    pins = [
        Pin(program, name[0], "1", name, hashlib.sha256(given[name]).hexdigest(), module)
        for name, program, module in zip(
            given, ("npm", "pip"), ("dist/index.js", None), strict=True
        )
    ]

    def run(command, **_):
        given["calls"].append(command)
        folder = command[
            command.index("--dest" if "--dest" in command else "--pack-destination") + 1
        ]
        for pin in pins:
            Path(folder, pin.file).write_bytes(given[pin.file])
        return subprocess.CompletedProcess(command, int("error" in given), "", given.get("error"))

    monkeypatch.setenv("FLOWROBUST_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(fetching, "pins", lambda: pins)
    monkeypatch.setattr(subprocess, "run", run)
    given["calls"] = []
    return given


def test_packages_are_fetched_once_and_again_if_they_are_damaged(registry, command, tmp_path):
    for _ in range(2):
        assert command("reductions", "playground", "-o", tmp_path / "site").code == 0
    assert len(registry["calls"]) == 2
    (tmp_path / "cache" / "a-1.tgz").write_bytes(b"cut")
    site.write(tmp_path / "site", Offer())
    assert (len(registry["calls"]), "a@1" in registry["calls"][-1]) == (3, True)
    names = zipfile.ZipFile(tmp_path / "site" / "packages.zip").namelist()
    assert {"b/__init__.py", "reductions/playground/requests.py"} <= {*names} - {"b/tests/t.py"}
    assert "b/tests/t.py" not in names
    assert [*tmp_path.rglob("evil.js")] == []


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"a-1.tgz": b"another"}, "whose hash is pinned"),
        ({"error": "npm error code ENOTFOUND\n"}, "ENOTFOUND. Run this once with a network"),
    ],
)
def test_what_cannot_be_fetched_is_named(registry, command, tmp_path, change, cause):
    registry.update(change)
    run = command("reductions", "playground", "-o", tmp_path / "site")
    assert (run.code, cause in run.err, "a-1.tgz" in run.err) == (2, True, True)
    assert [*(tmp_path / "cache").iterdir(), *tmp_path.glob("site/*")] == []


def test_a_missing_npm_is_named(command, tmp_path, monkeypatch):
    monkeypatch.setenv("FLOWROBUST_CACHE", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "it comes with Node.js" in command("reductions", "playground", "-o", tmp_path / "s").err


@pytest.mark.usefixtures("registry")
def test_bad_options_are_named_and_nothing_is_overwritten(command, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for words, cause in (
            ([], "give -o DIR"),
            (["-o", tmp_path], "would be overwritten"),
            (["-o", tmp_path / "a", "--from", "3sat"], "needs both"),
            (["-o", tmp_path / "a", "--from", "3sat", "--to", "robust-flow"], "no browser has"),
            (["--serve", "--port", taken.getsockname()[1]], "give another --port"),
        ):
            run = command("reductions", "playground", *words)
            assert (run.code, cause in run.err) == (2, True), run.err
    assert (tmp_path / "index.html").read_text() == "mine"


def test_a_task_publishes_the_problem_and_what_it_imports_but_not_the_answer(tmp_path):
    spec = starter.for_a_problem("taught", str(file := tmp_path / "taught.py"))
    file.write_text(file.read_text() + "\nimport taught_helper\n")
    (tmp_path / "taught_helper.py").write_text("def later():\n    import scipy\n")
    (tmp_path / "answer.py").write_text("import taught")
    with pytest.warns(InputWarning, match="imports scipy"):
        offer = Offer(f"proactive:{spec}", "knapsack")
    assert {*offer.files} == {"taught.py", "taught_helper.py"}
    settings = offer.settings()
    assert settings["task"] == ["proactive:taught.py:Taught", "knapsack"]
    assert "from taught import Taught" in settings["starter"]
    assert str(tmp_path) not in json.dumps(settings)


@pytest.mark.usefixtures("registry")
def test_each_lesson_links_to_its_starter(command, tmp_path, monkeypatch):
    names = ["3sat-to-vertex-cover", "3sat-to-mf-val"]
    monkeypatch.setattr(rules, "BY_NAME", {name: rules.BY_NAME[name] for name in names})
    assert command("reductions", "lesson", "--all", "--playground", "-o", tmp_path / "c").code == 0
    pages = [(tmp_path / "c" / f"{name}.html").read_text("utf-8") for name in names]
    assert 'href="playground/index.html#from=3sat&amp;to=vertex-cover"' in pages[0]
    assert "playground/" not in pages[1]
    assert (tmp_path / "c" / "playground" / "index.html").exists()


def test_every_problem_but_the_flows_has_starters_that_load(tmp_path):
    kinds = [*filter(runs_in_a_browser, problems.BY_NAME.values())]
    assert {*problems.BY_NAME.values()} - {*kinds} == {problems.RobustFlow}
    for ends in zip(kinds, [*kinds[1:], kinds[0]], strict=True):
        (tmp_path / "r.py").write_text(rule_starter([kind.name for kind in ends], ends), "utf-8")
        rule = reductions.rule(str(tmp_path / "r.py"))
        assert (rule.source, rule.target) == ends


def drawn(vertices, edges="", ports=""):
    return {
        "vertices": [{"name": name, "port": name in ports} for name in vertices],
        "edges": [[u, v, int(weight)] for u, v, weight in edges.split()],
    }


def test_a_drawing_becomes_the_rule_that_it_shows(tmp_path):
    ring = "up1 pq1 qv1 vr1 rs1 su1 Au4 Bu4 Av4 Bv4 Ap4 Cp4 Ar4 Cr4 Bq4 Cq4 Bs4 Cs4"
    parts = {
        "shared": drawn("ABC", ports="ABC"),
        "site": drawn("v", ports="v"),
        "tie": drawn("uvpqrsABC", ring, "uv"),
    }
    code = drawings.code_of({"source": "max-cut", "target": "3-terminal-cut", "parts": parts})
    (tmp_path / "drawn.py").write_text(code, "utf-8")
    ours, shipped = map(reductions.rule, (str(tmp_path / "drawn.py"), "max-cut-to-3-terminal-cut"))
    source = problems.MaxCut.read("k=2; a-b b-c:3")
    assert ours.build(source) == shipped.build(source)
    assert drawings.tables_of(ours._theorem)["fault"] is None
    parts["tie"]["edges"].append(["u", "p q", 1])
    with pytest.raises(InputError, match="cannot be a vertex's name"):
        drawings.code_of({"source": "max-cut", "target": "3-terminal-cut", "parts": parts})
