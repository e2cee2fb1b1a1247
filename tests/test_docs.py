"""Run the examples of the README and the manual, in a folder with a copy of `examples/`.

`pycon` blocks are doctests. `console` blocks are commands with their output, where `...` stands for
any text. A `python` block whose first line is `# name.py` is saved under that name.
"""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import flowrobust
from reductions import rules

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
RUNNABLE = [page for page in PAGES if re.search("```(pycon|console)", page.read_text("utf-8"))]


@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_examples(page, command, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, body in BLOCK.findall(page.read_text("utf-8")):
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            report = []
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS, verbose=False)
            assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(
                report
            )
            names = test.globs
        elif language == "console":
            for session in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                line, _, expected = session.partition("\n")
                if line.endswith("--check") and not shutil.which("lean"):
                    pytest.skip("the rest of the page needs Lean 4 on the path")
                run = command(*shlex.split(line))
                printed = run.err + run.out
                assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (
                    printed
                )
        elif language == "python" and (name := re.match(r"# (\w+\.py)\n", body)):
            Path(name[1]).write_text(body)
        elif language == "json":
            Path("block.json").write_text(body)
            assert flowrobust.nominal(flowrobust.read("block.json")).status == "optimal"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([\w/.-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_tutorial_s_rule_is_short():
    blocks = BLOCK.findall((ROOT / "docs/tutorial.md").read_text("utf-8"))
    final = [body for language, body in blocks if language == "python"][-1]
    assert "def forward" in final
    assert len(final.splitlines()[1:]) <= 26


def test_the_catalogue_is_current():
    page = runpy.run_path(str(ROOT / "docs/catalogue.py"))["page"]()
    assert (ROOT / "docs/catalogue.md").read_text("utf-8") == page, "run: python run.py figures"
    drawn = re.findall(r": ([\w-]+)</title>", (ROOT / "docs/map.svg").read_text("utf-8"))
    assert drawn == [rule.name for rule in (*rules.TEXTBOOK, *rules.PAPER)]
    assert f"[{len(drawn)} that ship]" in (ROOT / "README.md").read_text("utf-8")


def test_a_rule_onto_a_robust_problem_is_short():
    blocks = BLOCK.findall((ROOT / "docs/robust-problems.md").read_text("utf-8"))
    assert sum(len(body.splitlines()) for language, body in blocks if language == "python") <= 25
