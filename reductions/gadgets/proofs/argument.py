"""How the theorem follows from the lemmas, in words."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from reductions.gadgets.forms.form import Form
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs.wording import has_one_reading, value_in


def ports_and_helpers(target: Form) -> str:
    sites = _plural(target.site_word)
    return (
        f"Gadgets touch each other only at a few {sites}, which are called ports. The other "
        f"{sites} of a gadget are its helpers. Each copy of the gadget has helpers of its own."
    )


def vocabulary(theorem: Theorem) -> Iterator[str]:
    """The words and signs that the lemmas use, in paragraphs."""
    scheme, target = theorem.scheme, theorem.scheme.target
    shared = " The shared part is a gadget that is there only once." * bool(scheme.shared.own)
    yield ports_and_helpers(target) + shared
    said = [
        "A row of a table gives the ports their values, which are called a state. The gadget "
        "extends if its helpers can then be set so that it meets all its conditions. A standard "
        "state is one that we use to turn a certificate of the source into one of the target. A "
        "row is allowed if the source allows the values that it means."
    ]
    if target.counts:
        said.append(f"A gadget's budget is the bound that its lemma puts on its {target.counts}.")
    if getattr(target, "serves", None):
        said.append("A vertex is served if it has the neighbour that it needs.")
    yield " ".join(said)
    said = []
    if "clause" in (scheme.source.tie_word, target.tie_word):
        said.append("The sign ~ negates a name. A clause's width is the number of its literals.")
    if target.tie_word == "edge":
        said.append("A gadget is written as its edges, and those with the same ends become one.")
    if target.tie_word == "edge" and getattr(target, "weighted", False):
        said.append("Their weights then add up. The edge u-v weighs 1, and u-v:4 weighs 4.")
    yield " ".join(said)


def paragraphs(theorem: Theorem) -> Iterator[str]:
    scheme = theorem.scheme
    source, counts = scheme.source, scheme.target.counts
    site, tie = source.site_word, source.tie_word
    twice = "A loop" if tie == "edge" else "A clause with one variable in two places"
    yield " ".join(
        [
            f"The target has a copy of its gadget for each {site} and each {tie}.",
            *["First, each literal of a clause is kept only once."] * scheme.drops_repeats,
            *scheme.notes,
            "Once the ports are set, each gadget's table says what its helpers can do.",
            f"{twice} needs no table of its own, as it can only reach rows that are there.",
            *remarks(theorem),
        ]
    )
    if counts:
        bound = threshold(theorem)
        yield f"The target's {counts} is the sum of the gadgets'. Its bound is {bound}."
    forth = [
        f"Given a solution of the source, put each {site}'s ports in the standard state of its "
        f"value. Every {tie} is then on an allowed row, and by the lemmas every gadget extends."
    ]
    if getattr(scheme.target, "serves", None):
        forth.append("Each port is served in its own gadget, unless a lemma says where else.")
    yield " ".join(forth + ["Each gadget meets its budget, so the bound is met."] * bool(counts))
    back = [f"Given a solution of the target, give each {site} the value that its ports mean."]
    if not has_one_reading(theorem.tables):
        back.append("That depends on the solution of the shared part, as its table shows.")
    if not source.counts:
        back += ["No gadget beats its budget, so each meets it exactly."] * bool(counts)
        back.append(f"By the lemmas, each {tie} {source.words}.")
    else:
        if theorem.repair and source.allowed:
            value, price = value_in(source, theorem.repair.value), theorem.repair.price
            back.append(
                f"Some {tie}s may be on rows that are not allowed. Mend each of them by making one "
                f"of its {_plural(site)} '{value}', which breaks no other {tie}. Each such change "
                f"makes the source's {source.counts} worse by at most {price}. But that {tie}'s "
                f"gadget missed its budget by at least {theorem.tables.scale * price}, which pays "
                "for the change."
            )
        back.append("Summing the lemmas shows that the source's bound is met.")
    yield " ".join(back)


def remarks(theorem: Theorem) -> Iterator[str]:
    """What the construction does beyond copying its gadgets."""
    scheme = theorem.scheme
    site, tie = scheme.source.site_word, scheme.source.tie_word
    if scheme.skips_unused:
        yield f"A {site} that is in no {tie} gets no gadget, as it can take a value that counts 0."
    if scheme.multiplies:
        yield "A weight of the source multiplies every weight in its gadget, and so its budget."
    if scheme.pinned:
        yield f"The pinned vertices are {', '.join(scheme.pinned)}."
    if getattr(scheme.target, "serves", None):
        yield (
            "A port that lies in several gadgets may find the neighbour that it needs in any of "
            "them, so the tables leave that need out. They ask less than the target does, and so "
            "their bounds hold for each of its solutions."
        )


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
    sites = _plural(source.site_word)
    terms = [(tables.scale * source.sign, "k", ""), (tables.site_budget, "n", sites)]
    for primes, (budget, kinds) in enumerate(by_budget.items()):
        terms.append((budget, "m" + "'" * primes, _counted(theorem, kinds)))
    terms = [each for each in [*terms, (tables.shared_budget, "", "")] if each[0]]
    sign = theorem.scheme.target.sign
    total, meanings = "", ["k is the source's bound"] * bool(tables.scale)
    for times, name, what in sorted(terms, key=lambda term: term[0] * sign < 0):
        total += " + " if times * sign > 0 else " - "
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


def _plural(site: str) -> str:
    return "vertices" if site == "vertex" else "variables"


def _either(items: Sequence[object]) -> str:
    *most, last = map(str, items)
    return f"{', '.join(most)} or {last}" if most else last
