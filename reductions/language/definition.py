"""What happens when a class derives from `Declared`: its fields are typed, and it is vetted."""

import inspect
import sys
from collections.abc import Collection
from dataclasses import fields
from types import FrameType
from typing import Any, ClassVar, get_origin, get_type_hints

from flowrobust.base.errors import InputError, unknown_name
from reductions.language import misuse
from reductions.language.instances.kinds import Kind, Whole, kind_of
from reductions.language.statement import sense_of

_METHODS = ("choose", "conditions", "cost", "gain", "valid")
_OTHER_WORDS = {
    "condition": "conditions",
    "constraints": "conditions",
    "is_valid": "valid",
    "validate": "valid",
    "objective": "cost or gain",
    "minimize": "cost",
    "minimise": "cost",
    "maximize": "gain",
    "maximise": "gain",
}


def class_statement() -> FrameType:
    frame = sys._getframe(1)
    while frame.f_back and frame.f_code.co_name in ("__init_subclass__", "__new__", "new_class"):
        frame = frame.f_back
    return frame


def vet_names(problem: type, taken: Collection[str], frame: FrameType) -> None:
    for name, hint in inspect.get_annotations(problem).items():
        is_field = ClassVar not in (hint, get_origin(hint)) and "ClassVar" not in str(hint)
        if is_field and name in taken:
            other = name + "s" if not name.endswith("s") else f"the_{name}"
            cause = f"a field cannot be called {name}, as every problem has a member of that name"
            raise misuse.at(frame, f"{cause}; call it {other}")


def vet_methods(problem: Any, kinds: dict[str, Kind], frame: FrameType) -> None:
    """A method that is never called would leave a condition out in silence."""
    own = {name: each for name, each in vars(problem).items() if inspect.isfunction(each)}
    used = {name for each in own.values() for name in _names_in(each.__code__)}
    for name, method in own.items():
        near = unknown_name("method", name, _METHODS) if name not in _METHODS else ""
        meant = _OTHER_WORDS.get(name) or near.partition("did you mean ")[2].strip("'?")
        is_there = any(
            hasattr(getattr(problem, m, None), "__code__") and m in own for m in meant.split(" or ")
        )
        is_misspelt = name in _OTHER_WORDS or (
            meant and abs(len(meant) - len(name)) <= 1 and name[0] == meant[0] and len(name) > 4
        )
        if (
            is_misspelt
            and not is_there
            and name not in used
            and not hasattr(problem.__mro__[1], name)
        ):
            code = method.__code__
            cause = f"{name} is never called; did you mean {meant}?"
            raise misuse.StatementError(cause, file=code.co_filename, line=code.co_firstlineno)
    if all(callable(getattr(problem, each, None)) for each in ("cost", "gain")):
        raise misuse.at(frame, f"{problem.__name__} has both a cost and a gain; keep one")
    if (sense := sense_of(problem)) and not isinstance(kinds.get("k"), Whole):
        raise misuse.at(frame, f"a problem with a {sense} needs the field `k: int`, its threshold")


def _names_in(code: Any) -> list[str]:
    inner = (each for each in code.co_consts if inspect.iscode(each))
    return [*code.co_names, *(name for each in inner for name in _names_in(each))]


def kinds_of(problem: Any, frame: FrameType) -> dict[str, Kind]:
    inherited = {
        n: k for base in problem.__mro__[:0:-1] for n, k in vars(base).get("_hints", {}).items()
    }
    own = inspect.get_annotations(problem)
    try:
        wanted = {each.name: own[each.name] for each in fields(problem) if each.name in own}
        holder = type("Fields", (), {"__annotations__": wanted})
        problem._hints = inherited | get_type_hints(holder, frame.f_globals, dict(frame.f_locals))
        return {
            each.name: kind_of(problem._hints.get(each.name, each.type), each.name)
            for each in fields(problem)
        }
    except NameError as error:
        raise misuse.at(
            frame, f"{error}; define or import a field's type above the class"
        ) from None
    except InputError as error:
        raise misuse.at(frame, error.cause) from None
