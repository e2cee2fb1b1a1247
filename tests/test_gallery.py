import re
import runpy
import shutil
import subprocess
from pathlib import Path

import matplotlib
import pytest

import reductions
from reductions import rules

GALLERY = Path(__file__).parent.parent / "figures"
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiled(folder, source):
    """The log of a run of pdflatex that must succeed."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    words = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "page.tex",
    ]
    run = subprocess.run(
        words, cwd=folder, capture_output=True, text=True, errors="replace", check=False
    )
    assert run.returncode == 0, run.stdout[-1500:]
    log = (folder / "page.log").read_text(errors="replace")
    assert "Missing character" not in log
    return log


def test_the_gallery_is_up_to_date(tmp_path):
    runpy.run_path(GALLERY / "build.py")["build"](tmp_path)
    built = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert {f"{name}.svg" for name in rules.BY_NAME} <= set(built)
    assert set(built) == {path.name for path in GALLERY.glob("*.*")} - {"build.py"}
    stale = []
    for name, content in built.items():
        kept = (GALLERY / name).read_bytes()
        # Another matplotlib writes other SVG for the same scene; the TikZ still shows any change.
        comparable = (
            name[-4:] != ".svg" or f"Matplotlib v{matplotlib.__version__},".encode() in kept
        )
        stale += [name] if comparable and kept != content else []
    assert not stale, "run `make figures`"


@needs_tex
@pytest.mark.parametrize("path", sorted(GALLERY.glob("*.tex")), ids=lambda path: path.stem)
def test_the_tikz_compiles(path, tmp_path):
    assert re.search(
        r"Output written on page.pdf \(1 page", compiled(tmp_path, path.read_text("utf-8"))
    )


@needs_tex
def test_fragments_and_tables_go_into_a_paper(tmp_path):
    formula = '("a_b $5% \\x <b>&" | "Zürich {é}~^#") & ~"α --|\'"'
    for theme in ("paper", "slides"):
        picture = reductions.figure(
            "3sat-to-mf-val", formula, theme=theme, width="12cm", panels="nominal"
        )
        picture.save(tmp_path / f"{theme}.tex", fragment=True)
    log = compiled(
        tmp_path,
        r"\documentclass{article}\usepackage{tikz,booktabs}\begin{document}"
        r"\sbox0{\input{paper}\unskip}\typeout{WIDTH \the\wd0}\noindent\input{slides}\par"
        "\n" + reductions.table("3sat-to-mf-val").format("latex") + r"\end{document}",
    )
    assert float(re.search(r"WIDTH ([\d.]+)pt", log)[1]) == pytest.approx(
        12 / 2.54 * 72.27, abs=0.5
    )
