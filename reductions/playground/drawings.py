"""A visitor's drawing of gadgets, as the code of a `GadgetRule`, and the tables of that rule."""

import re
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flowrobust.base.errors import InputError, quote
from reductions.gadgets.forms.form import Tie
from reductions.gadgets.gluing.port_table import form_for
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs import rows, wording
from reductions.loading import lookup, starter

_NAME = re.compile(r"~?\w+(\.~?\w+)?", re.ASCII)
_MOST_ROWS = 64
_LONGEST_LINE = 72


def code_of(drawing: Mapping[str, Any]) -> str:
    """Whoever made the drawing, nothing in it becomes code but checked names in quotes."""
    specs = drawing["source"], drawing["target"]
    source, target = kinds = [lookup.problem(each) for each in specs]
    words = {"site": form_for(source).site_word, "tie": form_for(source).tie_word}
    lines = [
        "from reductions.gadgets import Gadget, GadgetRule",
        starter.import_lines(specs, kinds, lambda path: Path(path).stem),
        f"\n\nclass MyRule(GadgetRule[{source.__name__}, {target.__name__}]):",
    ]
    for part in ("shared", "site", "tie"):
        if (drawn := drawing["parts"][part])["vertices"]:
            lines.append(f"    {words.get(part, part)} = {_gadget(drawn, target)}")
    if pinned := [
        each["name"] for each in drawing["parts"]["shared"]["vertices"] if each.get("port")
    ]:
        lines.append(f'    pinned = "{" ".join(pinned)}"')
    lines += ["    skips_unused = True"] * bool(drawing.get("skipsUnused"))
    return "\n".join([*lines, ""])


def _gadget(drawn: Mapping[str, Any], target: type) -> str:
    names = [vertex["name"] for vertex in drawn["vertices"]]
    for name in (*names, *(end for edge in drawn["edges"] for end in edge[:2])):
        if not _NAME.fullmatch(name):
            raise InputError(f"{quote(name)} cannot be a vertex's name; use letters and digits")
    ports = [vertex["name"] for vertex in drawn["vertices"] if vertex.get("port")]
    ties = [Tie((u, v), int(weight)) for u, v, weight in drawn["edges"]]
    alone = [name for name in names if name not in ports and all(name not in t.scope for t in ties)]
    body = " ".join([form_for(target).write(ties), *alone]).strip()
    keywords = [f'ports="{" ".join(name for name in ports if name[0] != "~")}"'] * bool(ports)
    if len(body) + len(keywords) * 16 <= _LONGEST_LINE:
        return f"""Gadget({", ".join([f'"{body}"', *keywords])})"""
    pieces = textwrap.wrap(body, _LONGEST_LINE, break_on_hyphens=False, break_long_words=False)
    inside = ",\n        ".join(['"' + ' "\n        "'.join(pieces) + '"', *keywords])
    return f"Gadget(\n        {inside},\n    )"


def tables_of(theorem: Theorem) -> dict[str, Any]:
    """Each part's table, and in words the first row that fails. The clause has no negation."""
    scheme = theorem.scheme
    tables = {"site": rows.of_site(theorem), "tie": rows.of_tie(theorem, next(iter(scheme.ties)))}
    tables |= {"shared": rows.of_shared(theorem)} if scheme.shared.own else {}
    last = "whether the other vertices can then be set"
    last = "the best that the gadget can then do" if scheme.target.counts else last
    site, ports = scheme.source.site_word, " and ".join(scheme.ports)
    has_brackets = any("(" in row[0] for row in tables["tie"][1:] if row)
    keys = {
        "shared": "Each row is a way to set the shared part.",
        "site": f"Each row is a way to set {ports}, with the value of the {site} that it means.",
        "tie": "Each row gives every port a value of the source. "
        + f"In brackets are {ports} in that {site}'s gadget. " * has_brackets
        + f"The last column says {last}.",
    }
    shown = {
        part: {"columns": titles, "rows": body[:_MOST_ROWS], "count": len(body), "key": keys[part]}
        for part, (titles, *body) in tables.items()
    }
    return {"tables": shown, "fault": theorem.gap and wording.row_of(theorem, theorem.gap)}
