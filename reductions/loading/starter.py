"""The starter files that `reductions new` writes."""

import keyword
import os
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import fields, is_dataclass
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from string import Template
from typing import Any

from flowrobust.base.errors import InputError, quote
from flowrobust.base.text.files import save
from reductions import language, problems
from reductions.core import faults
from reductions.loading import lookup
from reductions.problems import Problem

Kind = type[Problem[Any]]

# What it takes to make a field, by a word in its type.
_IMPORTS = {
    "Graph": "\nimport networkx as nx\n",
    "FlowInstance": "\nfrom flowrobust import Arc, FlowInstance, Node, Scenario",
}


def for_a_problem(name: str, output: str | None = None) -> str:
    """Write the file, and return the problem's name for the commands."""
    class_name, output = _names(name, output, "Problem", language.__all__)
    return _written(output, class_name, problem_text(class_name))


def problem_text(class_name: str) -> str:
    return _template("problem").substitute(name=class_name)


def for_a_rule(name: str, source: str, target: str, output: str | None = None) -> str:
    """Write the file, and return the rule's name for the commands."""
    kinds = [lookup.problem(source), lookup.problem(target)]
    taken = ["Reduction", *problems.__all__, *(kind.__name__ for kind in kinds)]
    class_name, file = _names(name, output, "Rule", taken)
    text = rule_text(class_name, (source, target), kinds, lambda path: module_name(path, file))
    return _written(file, class_name, text)


def rule_text(
    class_name: str, specs: Sequence[str], kinds: Sequence[Kind], module_of: Callable[[str], str]
) -> str:
    """`module_of` gives the name by which the rule imports a problem's file."""
    values = {"name": class_name}
    for role, kind in zip(("source", "target"), kinds, strict=True):
        values[role] = kind.__name__
        values[f"{role}_title"] = kind.title
        values[f"{role}_certificate"] = kind.certificate_form
        values[f"{role}_fields"] = ", ".join(f.name for f in _fields(kind) if not f.kw_only)
    more = [each for each in problems.__all__ if f"{each}(" in kinds[1].certificate_form]
    types = " ".join(str(field.type) for field in _fields(kinds[1]))
    values["imports"] = "".join(line for hint, line in _IMPORTS.items() if hint in types)
    lines = import_lines(specs, kinds, module_of, more)
    return _template("rule").substitute(values, problems=lines)


def import_lines(
    specs: Sequence[str],
    kinds: Sequence[Kind],
    module_of: Callable[[str], str],
    shipped: Sequence[str] = (),
) -> str:
    """What a file needs to name both problems, and these further names of `reductions.problems`."""
    imported = defaultdict[str, set[str]](set)
    for given, kind in zip(specs, kinds, strict=True):
        while wrapped := lookup.unwrapped(given):
            imported["reductions.robust"].add(wrapped[0])
            given, kind = wrapped[1], vars(kind)["_made_by"][1]
        path = lookup.file_of(given)
        imported[module_of(path) if path else "reductions.problems"].add(kind.__name__)
    if kinds[0] is not kinds[1] and kinds[0].__name__ == kinds[1].__name__:
        raise InputError(f"both problems are called {kinds[0].__name__}; rename one")
    for each in shipped:
        imported["reductions.problems"].add(each)
    lines = (f"from {module} import {', '.join(sorted(imported[module]))}" for module in imported)
    return "\n".join(lines)


def _fields(kind: Kind) -> Collection[Any]:
    return fields(kind) if is_dataclass(kind) else ()


def module_name(path: str, output: str) -> str:
    """A rule's file imports what lies in its own folder, or below it."""
    file, folder = Path(path).resolve(), Path(output).resolve().parent
    if not file.is_relative_to(folder):
        beside = os.path.join(os.path.dirname(path), Path(output).name)
        raise InputError(f"the rule must lie beside the problem to import it; give -o {beside}")
    parts = file.relative_to(folder).with_suffix("").parts
    if file.suffix != ".py" or not all(
        p.isidentifier() and not keyword.iskeyword(p) for p in parts
    ):
        raise InputError("Python cannot import this; name it like my_problem.py", file=path)
    found = None if parts[0] in sys.stdlib_module_names else find_spec(parts[0])
    if parts[0] in sys.stdlib_module_names or (
        found and found.origin and not faults.is_users(found.origin)
    ):
        raise InputError(f"a library is called {parts[0]} too; rename the file", file=path)
    return ".".join(parts)


def _names(name: str, output: str | None, noun: str, taken: Collection[str]) -> tuple[str, str]:
    given = Path(name)
    words = re.findall(r"[^\W_]+", given.name.removesuffix(".py"))
    class_name = "".join(word[0].upper() + word[1:] for word in words)
    if not words:
        raise InputError(f"{quote(name)} has no letters to name a class by")
    if not class_name.isidentifier():
        class_name = noun + class_name
    if keyword.iskeyword(class_name) or class_name in taken:
        class_name += noun
    stem = "_".join(words).lower()
    if noun == "Problem" and (not stem.isidentifier() or stem in sys.stdlib_module_names):
        # A rule has to import it.
        stem = f"problem_{stem}"
    if output is None:
        output = name if name.endswith(".py") else str(given.with_name(f"{stem}.py"))
    if not output.endswith(".py") or not class_name.isidentifier():
        raise InputError(f"{quote(output)} cannot be a Python file with the class {class_name}")
    return class_name, output


def _template(name: str) -> Template:
    path = files("reductions.loading") / "templates" / f"{name}.py.txt"
    return Template(path.read_text("utf-8"))


def _written(output: str, class_name: str, text: str) -> str:
    if Path(output).exists():
        raise InputError("it exists already, and is left as it is", file=output)
    save(output, text)
    return f"{output}:{class_name}"
