"""The proof of a rule made of gadgets, in words that are read from its tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from reductions.gadgets.forms.form import Form, Network
from reductions.gadgets.gluing.rule import GadgetRule, why_not_local
from reductions.gadgets.gluing.tables import State
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs import wording
from reductions.gadgets.proofs.argument import ports_and_helpers, remarks, threshold
from reductions.gadgets.proofs.sketches import drawing
from reductions.proof_text import Argument, Piece, Sketch
from reductions.reduction import AnyRule
from reductions.teaching.nouns import quoted

ALL_SIZES = "All sizes"
_MOST_CASES = 4


def generates(rule: AnyRule, method: str) -> bool:
    return getattr(type(rule), method) is getattr(GadgetRule, method)


def sketch_of(
    form: Form, network: Network, ports: Sequence[Any], caption: str = ""
) -> list[Sketch]:
    """None of a formula, which reads better as text."""
    is_drawn = form.tie_word == "edge" and network.ties
    return [drawing(form, network, ports)._replace(caption=caption)] if is_drawn else []


def added_to(argument: Argument, rule: AnyRule) -> Argument:
    """Unchanged, unless the rule is made of gadgets and their tables prove it."""
    if not isinstance(rule, GadgetRule) or why_not_local(rule) or rule._theorem.gap:
        return argument
    teller = _Teller(rule._theorem)
    return replace(
        argument,
        pieces=[*argument.pieces, *teller.pieces()],
        forward=_paragraphs(teller.forward()),
        backward=_paragraphs(teller.backward()),
        no=_paragraphs(teller.no()),
        size="Each piece of the source gets one gadget, and no gadget grows with the source.",
        sketches=teller.sketches() if generates(rule, "proof_text") else {},
    )


def _paragraphs(texts: Iterator[str]) -> str:
    return "\n\n".join(texts).replace("$", r"\$")


class _Teller:
    def __init__(self, theorem: Theorem) -> None:
        assert theorem.code
        self.theorem, self.code, self.tables = theorem, theorem.code, theorem.tables
        self.scheme = scheme = theorem.scheme
        self.source, self.target = scheme.source, scheme.target
        self.site, self.tie = scheme.source.site_word, scheme.source.tie_word
        self.widest = max(scheme.ties, key=scheme.source.arity)
        self.counts = scheme.target.counts
        self.at_best = "at least" if self.counts == "cost" else "at most"

    def _parts(self) -> Iterator[tuple[str, str, Network, list[str]]]:
        """Each gadget's family, what it is for, and the gadget with its ports."""
        scheme, slots = self.scheme, self.scheme.slots[self.widest]
        for what, template, names in (
            ("The shared part", scheme.shared, ()),
            (f"The gadget of a {self.site}", scheme.site, ()),
            (
                f"The gadget of {wording.kind_in(scheme, self.widest)}",
                scheme.ties[self.widest],
                slots,
            ),
        ):
            yield template.family, what, *wording.spelt(scheme, template, names)

    def sketches(self) -> dict[str, list[Sketch]]:
        return {
            family: sketch_of(self.target, network, ports, what)
            for family, what, network, ports in self._parts()
        }

    def pieces(self) -> Iterator[Piece]:
        told = [f"Each {self.site} and each {self.tie} gets a copy of a gadget."]
        told.append(ports_and_helpers(self.target))
        for _, what, network, _ in self._parts() if self.target.tie_word == "clause" else ():
            told += [f"{what} is {self.target.write(network.ties)}."] * bool(network.ties)
        told += filter(None, [" ".join([*self.scheme.notes, *remarks(self.theorem)])])
        if self.counts:
            told.append(
                f"The target's {self.counts} is the sum over its gadgets. {self._budgets()} The "
                f"target's bound adds these up, and so is {threshold(self.theorem)}."
            )
        yield Piece("Gadgets and their ports", _paragraphs(iter(told)))

    def _budgets(self) -> str:
        tables, source = self.tables, self.source
        parts = [("The shared part", tables.shared_budget, False)] * bool(tables.shared_budget)
        is_counted = any(map(source.site_cost, source.values))
        parts.append((f"The gadget of a {self.site}", tables.site_budget, is_counted))
        is_counted = any(source.tie_costs(self.widest).values())
        kind = wording.kind_in(self.scheme, self.widest)
        parts.append((f"That of {kind}", tables.budgets[self.widest], is_counted))
        said = (
            f"{what} has a {self.counts} of {self.at_best} {wording.budget_in(tables, due, more)}."
            for what, due, more in parts
        )
        return f"{' '.join(said)} We call that the gadget's budget."

    def _setting(self, state: State) -> str:
        return wording.setting(self.target, self.scheme.ports, state.row)

    def _meaning(self, value: Any) -> str:
        return quoted(wording.value_in(self.source, value))

    def _shared(self) -> str:
        return wording.setting(self.target, self.scheme.shared_ports, self.code.shared)

    def forward(self) -> Iterator[str]:
        ways = (f"{self._setting(s)} for {self._meaning(v)}" for v, s in self.code.states.items())
        yield (
            "Suppose that the source has a certificate. "
            + f"In the shared part, set {self._shared()}. " * bool(self.code.shared)
            + f"Set the ports of each {self.site} by its value: {'; '.join(ways)}."
        )
        within = " and it keeps to its budget" * bool(self.counts)
        yield (
            f"Each {self.tie} {self.source.words}. " * bool(self.source.allowed)
            + "For such ports, the helpers of each gadget can be set so that it meets all its "
            + f"conditions{within}. The tables in the step {quoted(ALL_SIZES)} try every case. "
            + "No two gadgets share a helper, so together these are a solution of the target."
            + " The budgets add up to its k." * bool(self.counts)
        )

    def backward(self) -> Iterator[str]:
        states, is_tight = self.tables.states[self.code.shared], not self.source.counts
        start = "Suppose that the target has a certificate."
        if self.counts and is_tight:
            start += (
                " No gadget can do better than its budget, and the budgets add up to k. So no"
                " gadget can do worse either: each meets its budget exactly."
            )
            states = [each for each in states if each.cost == self.tables.site_budget]
        if self.code.shared:
            start += f" Say that the shared part has {self._shared()}."
            start += " Its other solutions are checked in the same way." * (
                len(self.tables.shared) > 1
            )
            if not wording.has_one_reading(self.tables):
                start += " Each of them has its own way to read the ports."
        yield start
        read = (f"{self._setting(s)} as {self._meaning(self.theorem.read(s))}" for s in states)
        yield (
            f"The gadget of a {self.site} allows just these values at its ports. "
            f"Read {_some([*read])}."
        )
        if is_tight:
            yield f"{self._what_fails()} So each {self.tie} {self.source.words}."
            return
        if self.theorem.repair and self.source.allowed:
            yield (
                f"Some {self.tie} may still be wrong. If so, make one of its ends "
                f"{self._meaning(self.theorem.repair.value)}, which harms no other {self.tie}. Its "
                f"gadget was worse than its budget by enough to pay for that change."
            )
        elif self.source.allowed:
            yield f"{self._what_fails()} So each {self.tie} {self.source.words}."
        yield (
            "No gadget does better than its budget for the values that we now have. The budgets "
            "add up, so since the target meets its k, these values meet the source's."
        )

    def _what_fails(self) -> str:
        slots, allowed = self.scheme.slots[self.widest], self.source.tie_costs(self.widest)
        rows = (r for r in product(self.source.values, repeat=len(slots)) if r not in allowed)
        cases = _some([wording.setting(self.source, slots, row) for row in rows])
        fails = "meet its budget" if self.counts and not self.source.counts else "be solved"
        kind = wording.kind_in(self.scheme, self.widest)
        return (
            f"The gadget of {kind} cannot {fails} with {cases}. However its helpers are set, "
            "it fails, as its table shows."
        ) * bool(cases)

    def no(self) -> Iterator[str]:
        if self.source.counts:
            yield "Every choice of values misses the source's k, so the budgets miss the target's."
            return
        lost = " No other gadget can make up for that." * bool(self.counts)
        yield (
            f"Whatever values the ports stand for, some {self.tie} is not satisfied. "
            f"{self._what_fails()}{lost}"
        )


def _some(cases: Sequence[str]) -> str:
    more = len(cases) - _MOST_CASES
    return "; or ".join(cases[:_MOST_CASES]) + f"; and so on for {more} more" * (more > 0)
