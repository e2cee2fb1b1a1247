"""The code of a Jupyter notebook that its classes need.

The rest tries the rule out: running it would take minutes, or fail for want of a file or a plot.
"""

import ast
import json
import re
import symtable
from collections.abc import Iterator

from flowrobust.base.errors import InputError

_PYTHON_MAGICS = ("writefile", "file", "time", "capture", "prun")
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def definitions(path: str, text: str) -> list[tuple[str, ast.Module]]:
    """For each cell, its name for messages and the statements to run."""
    cells, unreadable = [], dict[str, SyntaxError]()
    for name, code in _cells(path, text):
        try:
            cells.append((name, _parsed(code, name)))
        except SyntaxError as error:
            # A cell of scratch work does no harm, unless the rule needs it.
            if re.search(r"^\s*class \w+.*:", code, re.MULTILINE):
                raise
            unreadable |= dict.fromkeys(re.findall(r"^def (\w+)", code, re.MULTILINE), error)
    kept = _needed([statement for _, body in cells for statement in body])
    missing = set[str]().union(*map(_read, kept)).difference(*map(_bound, kept))
    for name in missing & unreadable.keys():
        raise unreadable[name]
    return [(name, ast.Module([s for s in body if s in kept], [])) for name, body in cells]


def _cells(path: str, text: str) -> Iterator[tuple[str, str]]:
    try:
        cells = enumerate(json.loads(text)["cells"], start=1)
        sources = [(n, "".join(cell["source"])) for n, cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError("this is not a Jupyter notebook of version 4", file=path) from None
    for number, source in sources:
        magic = re.match(r"\s*%%(\w+)", source)
        if not magic or magic[1] in _PYTHON_MAGICS:
            yield f"{path}, cell {number}", source


def _parsed(code: str, name: str) -> list[ast.stmt]:
    """A line for IPython fails as Python, and becomes `pass`."""
    lines = code.split("\n")
    while True:
        try:
            return ast.parse("\n".join(lines), name).body
        except SyntaxError as error:
            at = min(error.lineno or 1, len(lines)) - 1
            if magic := re.fullmatch(r"(\s*)((\w+\s*=\s*)?[%!?].*|[\w.]+\?+\s*)", lines[at]):
                lines[at] = f"{magic[1]}pass"
            else:
                raise


def _needed(statements: list[ast.stmt]) -> set[ast.stmt]:
    imported = {
        n for s in statements if isinstance(s, ast.Import | ast.ImportFrom) for n in _bound(s)
    }
    classes = {s.name for s in statements if isinstance(s, ast.ClassDef)}
    functions = {
        s.name: _read(s) | _globals(s) for s in statements if isinstance(s, ast.FunctionDef)
    }
    kept = {s for s in statements if _is_essential(s)}
    reads = {statement: _read(statement) for statement in statements}
    while True:
        used = classes | {name for statement in kept for name in reads[statement]}
        changeable = used - imported - classes - functions.keys()
        more = {
            s
            for s in statements
            if _bound(s) & used or _changed(s, functions, classes) & changeable
        }
        if more <= kept:
            return kept
        kept |= more


def _read(statement: ast.stmt) -> set[str]:
    """The notebook's names that it reads. A method's own `formula` is not the notebook's."""
    scopes = [symtable.symtable(ast.unparse(statement), "cell", "exec")]
    for scope in scopes:
        scopes += scope.get_children()
    symbols = (symbol for scope in scopes for symbol in scope.get_symbols())
    return {s.get_name() for s in symbols if s.is_referenced() and s.is_global()}


def _globals(function: ast.stmt) -> set[str]:
    return {name for n in ast.walk(function) if isinstance(n, ast.Global) for name in n.names}


def _is_essential(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.ImportFrom):
        return statement.module == "__future__" or statement.names[0].name == "*"
    is_setting = isinstance(statement, ast.Expr) and ast.unparse(statement).startswith("sys.")
    return is_setting or any(isinstance(node, ast.ClassDef) for node in _at_top(statement))


def _at_top(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes that run with the statement, and can bind a name of the notebook."""
    yield node
    if not isinstance(node, (*_DEFINITIONS, ast.Lambda, ast.comprehension)):
        for child in ast.iter_child_nodes(node):
            yield from _at_top(child)


def _bound(statement: ast.stmt) -> set[str]:
    names: set[str] = set()
    for node in _at_top(statement):
        if isinstance(node, _DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            names.add(_root(node))
    return names


def _changed(statement: ast.stmt, functions: dict[str, set[str]], classes: set[str]) -> set[str]:
    """The names that a call may change: `table.append(x)`, `fill(table)`, or `fill()`."""
    names: set[str] = set()
    for node in _at_top(statement):
        if isinstance(node, ast.Expr) and isinstance(call := node.value, ast.Call):
            touched = [_root(call.func)]
            if touched[0] in functions:
                touched += map(_root, call.args)
            for name in touched:
                touched += functions.get(name, set()).difference(touched)
            # A function that makes use of a rule is an experiment.
            if classes.isdisjoint(touched):
                names.update(touched)
    return names


def _root(node: ast.AST) -> str:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""
