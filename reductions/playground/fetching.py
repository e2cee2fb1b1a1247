"""The pinned packages that the site is made of: fetched once, checked, and kept in a cache."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import Literal, NamedTuple

from flowrobust.base import clock, host
from flowrobust.base.errors import InputError
from flowrobust.base.prose import counted
from flowrobust.base.text.files import make_folder, save

# MarkupSafe has no wheel for the browser, and works without the compiled part of another.
_PLATFORMS = ("pyemscripten_2026_0_wasm32", "win_amd64")
_PYTHON = "3.14"


class Pin(NamedTuple):
    """`module` is the one file that the page imports from a package of npm's, if there is one."""

    registry: Literal["npm", "pip"]
    name: str
    version: str
    file: str
    sha256: str
    module: str | None = None


def pins() -> list[Pin]:
    listed = json.loads((files(__package__) / "pins.json").read_text("utf-8"))
    return [Pin(**each) for each in listed]


def cache() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("FLOWROBUST_CACHE") or user_cache_path("flowrobust"))


def fetched(wanted: Sequence[Pin]) -> dict[Pin, Path]:
    paths = {pin: cache() / pin.file for pin in wanted}
    missing = [pin for pin, path in paths.items() if not _is_intact(pin, path)]
    for registry in dict.fromkeys(pin.registry for pin in missing):
        batch = [pin for pin in missing if pin.registry == registry]
        clock.report(f"fetching {counted(len(batch), 'package')} with {registry}")
        make_folder(cache())
        with tempfile.TemporaryDirectory() as folder:
            for command in _commands(batch, folder):
                _run(command, batch)
            for pin in batch:
                if not _is_intact(pin, got := Path(folder, pin.file)):
                    cause = f"{registry} did not give the {pin.file} whose hash is pinned"
                    raise InputError(f"{cause}, so it is not used; check {registry}'s registry")
                save(paths[pin], got.read_bytes())
    return paths


def _is_intact(pin: Pin, path: Path) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == pin.sha256


def _commands(batch: Sequence[Pin], folder: str) -> list[list[str]]:
    """Neither runs any code of a package's."""
    registry = batch[0].registry
    is_at_hand = registry == "pip" and host.has("pip")
    program = [sys.executable, "-m", "pip"] if is_at_hand else [shutil.which(registry) or registry]
    if registry == "npm":
        options = ["--ignore-scripts", "--loglevel=error", "--pack-destination", folder]
        return [[*program, "pack", *options, *(f"{pin.name}@{pin.version}" for pin in batch)]]
    program += ["download", "--quiet", "--no-deps", "--only-binary=:all:", "--dest", folder]
    by_platform: dict[str, list[str]] = {}
    for pin in batch:
        platform = next((each for each in _PLATFORMS if each in pin.file), _PLATFORMS[0])
        by_platform.setdefault(platform, []).append(f"{pin.name}=={pin.version}")
    return [
        [*program, f"--python-version={_PYTHON}", f"--platform={platform}", *names]
        for platform, names in by_platform.items()
    ]


def _run(command: list[str], batch: Sequence[Pin]) -> None:
    registry = batch[0].registry
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError:
        cause = f"{registry} is not installed" + "; it comes with Node.js" * (registry == "npm")
    else:
        if not done.returncode:
            return
        said = [line for line in done.stderr.splitlines() if "error" in line.lower()]
        cause = f"{registry} said: {next(iter(said), f'status {done.returncode}').strip()}"
    raise InputError(
        f"the playground needs {counted(len(batch), 'package')} that {cache()} lacks, such as "
        f"{batch[0].file}, and {cause}. Run this once with a network, or copy that folder from a "
        "machine that has"
    )
