"""Run Lean on a proof, and report what it said."""

import re
import shutil
import subprocess
from typing import NamedTuple

_STANDARD = {"propext", "Classical.choice", "Quot.sound"}
_AXIOMS = re.compile(r"^'correct' depends on axioms: \[([^]]*)\]", re.MULTILINE)
_MOST_LINES = 30


class Said(NamedTuple):
    is_accepted: bool
    text: str


def run(text: str, *options: str) -> "subprocess.CompletedProcess[str]":
    command = [shutil.which("lean") or "lean", *options]
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)


def check(text: str) -> Said:
    """Accepted only if `correct` is there, and rests on nothing but Lean's own three axioms."""
    try:
        version = re.search(r"version ([\w.-]+)", run("", "--version").stdout)
        done = run(f"{text}\n#print axioms correct\n", "--stdin")
    except OSError:
        return Said(False, "Lean has not checked the proof, as there is no `lean` on the path")
    name, found = f"Lean {version[1]}" if version else "Lean", _AXIOMS.search(done.stdout)
    axioms = re.findall(r"[\w.]+", found[1]) if found else []
    if found and not done.returncode and {*axioms} <= _STANDARD:
        return Said(True, f"{name} accepts the proof. It uses the axioms {', '.join(axioms)}.")
    lines = (done.stdout + done.stderr).replace("<stdin>:", "line ").splitlines()
    return Said(False, "\n".join([f"{name} does not accept the proof:", *lines[:_MOST_LINES]]))
