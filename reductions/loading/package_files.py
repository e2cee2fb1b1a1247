"""This very version of the package, to be run somewhere else."""

from collections.abc import Iterator
from pathlib import Path

import flowrobust
import reductions


def package_files() -> Iterator[tuple[str, bytes]]:
    for package in (flowrobust, reductions):
        folder = Path(str(package.__file__)).parent
        for file in sorted(folder.rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                yield file.relative_to(folder.parent).as_posix(), file.read_bytes()
