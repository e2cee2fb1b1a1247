"""What a playground offers its visitors: problems, perhaps a task, and the code to start from."""

import sys
from collections.abc import Sequence
from importlib.resources import files
from modulefinder import ModuleFinder
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flowrobust.base.errors import InputError, warn
from reductions import problems
from reductions.core import docstrings
from reductions.gadgets.forms.form import Form
from reductions.gadgets.forms.marking import mark_of
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.language import Declared
from reductions.loading import lookup, starter
from reductions.problems import Problem

Kind = type[Problem[Any]]

RULE_FILE = "my_rule.py"
_IN_THE_BROWSER = frozenset(
    (
        *("flowrobust", "reductions", "networkx", "numpy", "pysat", "msgspec", "jinja2"),
        *sys.stdlib_module_names,
    )
)


class Offer:
    """`names` has each problem as the browser's `lookup` finds it, among the teacher's `files`."""

    def __init__(self, source: str | None = None, target: str | None = None) -> None:
        if (source is None) != (target is None):
            raise InputError("a task needs both --from PROBLEM and --to PROBLEM")
        self.files: dict[str, bytes] = {}
        self.names = {k: k.name for k in problems.BY_NAME.values() if runs_in_a_browser(k)}
        self._task = [lookup.problem(each) for each in (source, target) if each is not None]
        for kind in self._task:
            self.add(kind)

    def add(self, kind: Kind) -> str:
        require_runnable(kind)
        if kind not in self.names:
            self.names[kind] = self._name_of(kind)
        return self.names[kind]

    def _name_of(self, kind: Kind) -> str:
        if wrapped := vars(kind).get("_made_by"):
            return f"{wrapped[0].__name__.lower()}:{self.add(wrapped[1])}"
        module = sys.modules.get(kind.__module__)
        path = Path(getattr(module, "__file__", None) or "")
        if path.suffix != ".py" or getattr(module, kind.__name__, None) is not kind:
            raise InputError(f"the playground needs {kind.title} at the top level of a .py file")
        starter.module_name(str(path), str(path))
        for file in _with_what_it_imports(path):
            name = file.relative_to(path.parent).as_posix()
            if name == RULE_FILE or self.files.setdefault(name, text := file.read_bytes()) != text:
                raise InputError("the playground has a file of this name already", file=str(file))
        return f"{path.name}:{kind.__name__}"

    def address(self, source: Kind, target: Kind) -> str | None:
        """Where a visitor writes a rule between these; None if a browser cannot run them."""
        if not (runs_in_a_browser(source) and runs_in_a_browser(target)):
            return None
        try:
            return f"index.html#{urlencode({'from': self.add(source), 'to': self.add(target)})}"
        except InputError as error:
            warn(f"a lesson has no link to the playground: {error}")
            return None

    def settings(self) -> dict[str, Any]:
        listed = [
            {"name": name, "title": kind.title, **_for_drawing(kind)}
            for kind, name in sorted(self.names.items(), key=lambda each: each[0].title.lower())
        ]
        task = [self.names[kind] for kind in self._task]
        return {
            "problems": listed,
            "task": task or None,
            "questions": [f"{kind.title}: {_question(kind)}" for kind in self._task],
            "file": RULE_FILE,
            "starter": rule_starter(task, self._task) if task else _example("sample"),
            "ownProblem": starter.problem_text("MyProblem") + _example("own"),
        }


def rule_starter(names: Sequence[str], kinds: Sequence[Kind]) -> str:
    return starter.rule_text("MyRule", names, kinds, lambda path: Path(path).stem)


def runs_in_a_browser(kind: Kind) -> bool:
    """A declared problem does without CP-SAT where that is missing."""
    needed = {*kind.solver_imports} - {*Declared.solver_imports}
    return all(module.partition(".")[0] in _IN_THE_BROWSER for module in needed)


def require_runnable(kind: Kind) -> None:
    if not runs_in_a_browser(kind):
        raise InputError(f"the solver of {kind.title} needs libraries that no browser has")


def _with_what_it_imports(path: Path) -> list[Path]:
    """Only the files beside it, or below, that it imports. A model answer there stays private."""
    finder = ModuleFinder([str(path.parent)])
    finder.run_script(str(path))
    for name in sorted({each.partition(".")[0] for each in finder.any_missing()} - _IN_THE_BROWSER):
        warn(f"{path.name} imports {name}, which the playground lacks")
    found = (getattr(module, "__file__", None) for module in finder.modules.values())
    return [Path(file) for file in found if file]


def _for_drawing(kind: Kind) -> dict[str, Any]:
    """`width` counts the ports of its clause or its edge, and is 0 if it cannot be a source."""
    form = mark_of(kind)
    if isinstance(form, OnGraphs):
        width, pins = 2 * (not form._beyond_ties), len(form.values) * bool(form.pinned)
        traits = {"weighted": form.weighted, "pins": pins, "needs": bool(form.serves)}
        return {"isGraph": True, "width": width, "hasPalette": bool(form._k_colours), **traits}
    return {"isGraph": False, "width": (isinstance(form, OnFormulas) and form.width) or 0}


def _question(kind: Kind) -> str:
    # A class with no docstring is given its signature as one.
    is_written = kind.__doc__ and not kind.__doc__.startswith(f"{kind.__name__}(")
    form = mark_of(kind)
    derived = form.definition() if isinstance(form, Form) else "It has no description."
    return docstrings.words_of(kind) if is_written else derived


def _example(name: str) -> str:
    return (files(__package__) / "starters" / f"{name}.py.txt").read_text("utf-8")
