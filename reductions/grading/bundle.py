"""The zip file that sets up a Gradescope autograder: its two scripts, and this package."""

import importlib.metadata
import io
import shlex
import zipfile
from pathlib import Path

from flowrobust.base.errors import InputError
from flowrobust.base.text.files import PathLike, save
from reductions.loading import lookup
from reductions.loading.package_files import package_files

_HEAD = """#!/usr/bin/env bash
set -euo pipefail
home="${AUTOGRADER:-/autograder}"
"""
_SETUP = """# The image's own Python may be older than 3.11, so uv brings one.
if ! python3 -m pip --version; then
  apt-get update
  apt-get install -y python3-pip
fi
python3 -m pip install --target "$home/uv" uv
"$home/uv/bin/uv" venv --seed --python ">=3.11,<3.15" "$home/venv"
"$home/venv/bin/python" -m pip install --only-binary=:all: -r "$home/source/requirements.txt"
"""
_RUN = """cd "$home/source"
"$home/venv/bin/python" -m reductions grade "$home/submission" {task} \\
  --output "$home/results/grades" --gradescope "$home/results/results.json"
"""


def write(path: PathLike, source: str, target: str, points: float) -> None:
    if Path(path).exists():
        raise InputError("it exists already; name another file with -o", file=str(path))
    files, task = dict(package_files()), ["--points", f"{points:g}"]
    for flag, spec in (("--from", source), ("--to", target)):
        if own := lookup.file_of(spec):
            place = f"task/{Path(own).name}"
            if files.setdefault(place, content := Path(own).read_bytes()) != content:
                raise InputError(f"the two problems are in two files called {Path(own).name}")
            wrappers, _, rest = spec.partition(own)
            spec = f"{wrappers}{place}:{lookup.problem(own + rest).__name__}"
        task += [flag, spec]
    needs = [each for each in importlib.metadata.requires("flowrobust") or () if ";" not in each]
    files["requirements.txt"] = "\n".join([*needs, ""]).encode()
    files["setup.sh"] = (_HEAD + _SETUP).encode()
    files["run_autograder"] = (_HEAD + _RUN.format(task=shlex.join(task))).encode()
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100755 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    save(path, buffer.getvalue())
