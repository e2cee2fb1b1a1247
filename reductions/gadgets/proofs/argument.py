"""How the theorem follows from the lemmas, in words."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs.wording import value_in


def paragraphs(theorem: Theorem) -> Iterator[str]:
    scheme = theorem.scheme
    source, counts = scheme.source, scheme.target.counts
    site, tie = source.site_word, source.tie_word
    yield " ".join(
        [
            f"The target has a copy of its gadget for each {site} and each {tie}.",
            *["A repeated literal is written once."] * scheme.drops_repeats,
            *scheme.notes,
            *remarks(theorem),
            "Gadgets meet only in ports, so once these are set, each can be solved by itself.",
            f"A {site} that stands twice in one {tie} only rules out rows of its table.",
        ]
    )
    if counts:
        yield f"The target's {counts} is the sum of the gadgets'. Its k is {threshold(theorem)}."
    yield (
        f"Given a solution of the source, put each {site}'s ports in the standard state of its "
        f"value. Every {tie} is then on an allowed row, and by the lemmas every gadget extends."
    ) + " Each meets its budget, so k is met." * bool(counts)
    back = [f"Given a solution of the target, give each {site} the value that its ports mean."]
    if not source.counts:
        back += ["No gadget beats its budget, so each meets it exactly."] * bool(counts)
        back.append(f"By the lemmas, each {tie} {source.words}.")
    else:
        if theorem.repair and source.allowed:
            value = value_in(source, theorem.repair.value)
            back.append(f"Mend each {tie} on a forbidden row by making one {site} '{value}'.")
            back.append("That breaks no other, and its gadget has paid for the change.")
        back.append("Summing the lemmas shows that the source's k is met.")
    yield " ".join(back)


def remarks(theorem: Theorem) -> Iterator[str]:
    """What the construction does beyond copying its gadgets."""
    scheme = theorem.scheme
    site, tie = scheme.source.site_word, scheme.source.tie_word
    if scheme.skips_unused:
        yield f"A {site} that is in no {tie} gets no gadget; it can be given a value that is free."
    if scheme.multiplies:
        yield "A weight of the source multiplies every weight in its gadget, and so its budget."
    if scheme.pinned:
        yield f"The pinned vertices are {', '.join(scheme.pinned)}."
    if getattr(scheme.target, "serves", None):
        yield "A table asks that a vertex is served only if no other gadget could serve it."


def derived(theorem: Theorem) -> Iterator[str]:
    """Right gadgets get a wrong k if their ports are not read as their author meant."""
    scheme = theorem.scheme
    if not scheme.target.counts:
        return
    yield f"the target's k is {threshold(theorem)}, as the tables suggest"
    if scheme.means is None:
        marks = [name for name in "TF" if name in scheme.shared_ports]
        how = "has the source's value"
        if marks and not getattr(scheme.source, "colours", None):
            how = f"is compared with the shared {' and '.join(marks)}"
        yield f"the port {scheme.ports[0]} {how}; give `means` if it is to be read otherwise"


def threshold(theorem: Theorem) -> str:
    """The target's k, in the source's."""
    tables, source = theorem.tables, theorem.scheme.source
    by_budget = defaultdict(list)
    for kind, budget in tables.budgets.items():
        by_budget[budget].append(kind)
    sites = "variables" if source.site_word == "variable" else "vertices"
    terms = [(tables.scale * source.sign, "k", ""), (tables.site_budget, "n", sites)]
    for primes, (budget, kinds) in enumerate(by_budget.items()):
        terms.append((budget, "m" + "'" * primes, _counted(theorem, kinds)))
    total, meanings = "", []
    for times, name, what in (each for each in [*terms, (tables.shared_budget, "", "")] if each[0]):
        total += " + " if times * theorem.scheme.target.sign > 0 else " - "
        total += f"{abs(times)}{name}" if abs(times) > 1 or not name else name
        is_weighed = source._weighs_sites if name == "n" else source._weighs_ties
        by_weight = ", each with its weight" * (is_weighed and theorem.scheme.multiplies)
        meanings += [f"{name} counts the {what}{by_weight}"] * bool(what)
    total = re.sub(r"^ (\+|(-)) ", r"\2", total) or "0"
    return total + ", where " * bool(meanings) + "; ".join(meanings)


def _counted(theorem: Theorem, kinds: Sequence[Any]) -> str:
    every = theorem.scheme.ties
    if len(kinds) == len(every):
        return f"{theorem.scheme.source.tie_word}s"
    widths = sorted({len(kind) for kind in kinds})
    if all(kind in kinds for kind in every if len(kind) in widths):
        return "empty clauses" if widths == [0] else f"clauses of width {_either(widths)}"
    signs = ["".join("+" if sign else "-" for sign in kind) or "none" for kind in kinds]
    return f"clauses with the signs {_either(signs)}"


def _either(items: Sequence[object]) -> str:
    *most, last = map(str, items)
    return f"{', '.join(most)} or {last}" if most else last
