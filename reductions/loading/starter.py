"""The starter file that `reductions new` writes."""

import keyword
import re
from dataclasses import fields
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from flowrobust.base.errors import InputError, quote
from flowrobust.base.text.files import save
from reductions import problems
from reductions.loading.lookup import shipped_problem
from reductions.problems import Problem

# What it takes to make a field, by a word in its type.
_IMPORTS = {
    "nx.Graph": "\nimport networkx as nx\n",
    "FlowInstance": "\nfrom flowrobust import Arc, FlowInstance, Node, Scenario",
}


def write_starter(name: str, source: str, target: str, output: str | None = None) -> str:
    """Write the file, and return the rule's name for the commands."""
    given = Path(name)
    words = re.findall(r"[^\W_]+", given.name.removesuffix(".py"))
    class_name = "".join(word[0].upper() + word[1:] for word in words)
    if not words:
        raise InputError(f"{quote(name)} has no letters to name a class by")
    if not class_name.isidentifier():
        class_name = f"Rule{class_name}"
    if keyword.iskeyword(class_name) or class_name in ("Reduction", *problems.__all__):
        class_name += "Rule"
    if output is None:
        output = (
            name if name.endswith(".py") else str(given.with_name(f"{'_'.join(words).lower()}.py"))
        )
    if not output.endswith(".py") or not class_name.isidentifier():
        raise InputError(f"{quote(output)} cannot be a Python file with the class {class_name}")
    text = _text(class_name, shipped_problem(source), shipped_problem(target))
    if Path(output).exists():
        raise InputError("it exists already, and is left as it is", file=output)
    save(output, text)
    return f"{output}:{class_name}"


def _text(name: str, source: type[Problem[Any]], target: type[Problem[Any]]) -> str:
    values = {"name": name, "imports": ""}
    names = {source.__name__, target.__name__}
    field_types = " ".join(str(field.type) for field in fields(target))  # type: ignore[arg-type]
    values["imports"] = "".join(line for hint, line in _IMPORTS.items() if hint in field_types)
    names.update(name for name in problems.__all__ if f"{name}(" in target.certificate_form)
    for role, kind in (("source", source), ("target", target)):
        values[role] = kind.__name__
        values[f"{role}_title"] = kind.title
        values[f"{role}_certificate"] = kind.certificate_form
        values[f"{role}_fields"] = ", ".join(f.name for f in fields(kind) if not f.kw_only)  # type: ignore[arg-type]
    template = (files("reductions.loading") / "templates" / "rule.py.txt").read_text("utf-8")
    return Template(template).substitute(values, problems=", ".join(sorted(names)))
