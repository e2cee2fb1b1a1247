"""Find the submissions in a folder. Whatever was handed in gets a row, even if it cannot be run."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from flowrobust.base.errors import InputError
from flowrobust.base.text.files import load
from reductions.loading.lookup import file_of

_WANTED = "a rule is handed in as .py or .ipynb"
# Loose beside the submissions, these are the teacher's notes or data, unless they hold a rule.
_NOTES = (".md", ".txt", ".csv", ".tsv", ".json", ".toml", ".cfg", ".ini", ".db", ".log", "")
_ARCHIVES = (".zip", ".rar", ".7z", ".tar", ".tgz", ".gz")


@dataclass(frozen=True)
class Submission:
    """`path` is within the folder. Another file imports a helper. `has_rule` is by its looks."""

    path: Path
    error: str | None = None
    is_helper: bool = False
    has_rule: bool = False


def find(folder: Path, output: Path) -> list[Submission]:
    files = sorted(_files(folder, output))
    code = [path for path in files if file_of(path.name)]
    imports = {path: _imported(folder / path) for path in code}
    found = [
        Submission(
            path,
            is_helper=any(_imports(other, imports[other], path) for other in code if other != path),
            has_rule=_has_rule(folder / path),
        )
        for path in code
    ]
    for path in dict.fromkeys(_strays(folder, Path(), output, code)):
        held = [each.name for each in files if path in each.parents]
        what = f"the folder holds only {', '.join(held[:5])}" if held else "the folder is empty"
        what = what if (folder / path).is_dir() else "it is not read"
        found.append(Submission(path, f"{what}; {_WANTED}"))
    return sorted(found, key=lambda each: each.path)


def _strays(folder: Path, inside: Path, output: Path, code: list[Path]) -> Iterator[Path]:
    """What was handed in without code. Beside one student's rule, a report or data is no stray."""
    stems = {path.name.partition(".")[0] for path in code if path.parent == inside}
    is_shared = inside == Path() or not stems
    for entry in sorted((folder / inside).iterdir()):
        path = inside / entry.name
        if not _is_looked_at(entry, output) or path in code:
            continue
        if any(path in each.parents for each in code):
            yield from _strays(folder, path, output, code)
        elif entry.suffix.lower() in _ARCHIVES or (entry.is_file() and _has_rule(entry)):
            yield from [path] * (entry.name.partition(".")[0] not in stems)
        elif is_shared and entry.stem not in stems:
            yield from [path] * (entry.is_dir() or entry.suffix.lower() not in _NOTES)


def _has_rule(path: Path) -> bool:
    return re.search(r"class \w+\(.*Reduction", _text(path)) is not None


def _is_looked_at(path: Path, output: Path) -> bool:
    is_ours = path.resolve() == output.resolve() or (path / "grades.csv").exists()
    is_python = (path / "pyvenv.cfg").exists()
    return path.name[0] not in "._" and not (is_python or (is_ours and not _has_code(path)))


def _has_code(folder: Path) -> bool:
    return any(path.suffix.lower() in (".py", ".ipynb") for path in folder.rglob("*"))


def _files(folder: Path, output: Path) -> Iterator[Path]:
    for place, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if _is_looked_at(Path(place, name), output)]
        yield from (Path(place, name).relative_to(folder) for name in names if name[0] not in "._")


def _text(path: Path) -> str:
    try:
        return load(path).content
    except InputError:
        return ""


def _imported(path: Path) -> set[str]:
    """Every word on a line of imports, in a script or inside a notebook's JSON."""
    text = _text(path).replace("\\n", "\n")
    lines = re.findall(r'^[\s",]*(?:from\s+([\w.]+)\s+)?import\s+([\w., ]*)', text, re.MULTILINE)
    dotted = (
        f"{package}.{name.split()[0]}"
        for package, names in lines
        for name in (names.strip() or "*").split(",")
        if name.strip()
    )
    return {name.strip(".") + "." for name in dotted}


def _imports(importer: Path, imported: set[str], module: Path) -> bool:
    if module.suffix != ".py":
        return False
    starts = (each for each in importer.parents if module.is_relative_to(each))
    names = [".".join(module.relative_to(start).with_suffix("").parts) + "." for start in starts]
    return any(each.startswith(name) for each in imported for name in names)
