"""What was released may only grow. Never store the surface again to make these pass."""

import json

import pytest

from tests import surface
from tests.brute import DATA

RELEASED = json.loads((DATA / "released-surface.json").read_text("utf-8"))
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def breaks(old, new):
    """The ways in which a call that fitted the `old` parameters may not fit the `new`."""
    now, by_position = {each[0]: each for each in new}, [p for p in new if p[1] in BY_POSITION]
    found = []
    for place, (name, kind, default) in enumerate(old):
        if kind in BY_POSITION:
            current = by_position[place] if place < len(by_position) else None
            is_kept = current and (kind == "POSITIONAL_ONLY" or current[:2] == [name, kind])
        else:
            current = now.get(name)
            is_kept = current and current[1] != "POSITIONAL_ONLY"
        if not is_kept:
            found.append(f"{name} is gone or has moved")
        elif default not in ("required", current[2]):
            found.append(f"the default of {name} has changed")
        now.pop(current and current[0], None)
    needed = (n for n, kind, default in now.values() if default == "required" and "VAR" not in kind)
    return found + [f"{name} is new and required" for name in needed]


@pytest.mark.parametrize(
    ("new", "count"),
    [
        ([["a", "POSITIONAL_OR_KEYWORD", "1"], ["b", "KEYWORD_ONLY", "2"]], 0),
        ([["a", "POSITIONAL_OR_KEYWORD", "2"]], 1),
        ([["a", "KEYWORD_ONLY", "1"]], 1),
        ([["b", "POSITIONAL_OR_KEYWORD", "1"], ["a", "POSITIONAL_OR_KEYWORD", "1"]], 1),
        ([["a", "POSITIONAL_OR_KEYWORD", "1"], ["b", "KEYWORD_ONLY", "required"]], 1),
    ],
)
def test_a_break_is_seen(new, count):
    assert len(breaks([["a", "POSITIONAL_OR_KEYWORD", "1"]], new)) == count


def test_python_names_and_signatures():
    now = surface.python_names()
    faults = {
        name: breaks(old, now[name]) if name in now else ["it is gone"]
        for name, old in RELEASED["python_names"].items()
    }
    assert {name: found for name, found in faults.items() if found} == {}


def test_commands_and_flags():
    now = surface.flags()
    for command, old in RELEASED["flags"].items():
        for new, released in zip(now[command]["arguments"], old["arguments"], strict=True):
            # An argument may become optional, but never required.
            assert (new[0], new[1] <= released[1]) == (released[0], True), command
        options = now[command]["options"]
        for flag, (required, default, choices) in old["options"].items():
            assert (options[flag][0] <= required, options[flag][1]) == (True, default), flag
            assert set(choices) <= set(options[flag][2]), (command, flag)
        assert not any(options[flag][0] for flag in options.keys() - old["options"].keys()), command


@pytest.mark.parametrize("part", [surface.output_keys, surface.shipped_names])
def test_keys_and_names(part):
    now = part()
    for what, old in RELEASED[part.__name__].items():
        assert old
        assert set(old) - set(now[what]) == set(), what
