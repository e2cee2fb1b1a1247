"""The step that proves a rule made of gadgets for all sizes."""

from reductions import gadgets
from reductions.gadgets.proofs import lemmas
from reductions.reduction import AnyRule
from reductions.teaching import gadget_words
from reductions.teaching.case import sketched
from reductions.teaching.steps import Lemma, Step, Table, prose

_PREFACE = """This step is a second proof, made by a program; you can skip it. The construction
puts the same few gadgets in place of the pieces of any source. So it is enough to try every case
of each gadget once, and the tables do that."""


def proof_of(rule: AnyRule) -> "gadgets.Proof | None":
    """None for a rule that is not made of gadgets."""
    return gadgets.prove(rule) if gadgets.is_local(rule) else None


def lemma_step(proof: "gadgets.Proof") -> Step:
    assumed = [f"Assumed: {each}." for each in proof.assumptions]
    paragraphs = [*proof.definitions, f"Theorem. {proof.reason}", *proof.argument, *assumed]
    return Step(
        gadget_words.ALL_SIZES,
        "Gadget by gadget",
        [*prose(_PREFACE), *((text,) for text in paragraphs)],
        lemmas=[_shown(number, each) for number, each in enumerate(proof.lemmas, start=1)],
    )


def _shown(number: int, lemma: lemmas.Lemma) -> Lemma:
    figures = sketched(gadget_words.sketch_of(*lemma._drawn)) if lemma._drawn else []
    return Lemma(
        f"Lemma {number}. {lemma.title}",
        lemma.statement,
        Table(lemma.columns, lemma.rows) if lemma.rows else None,
        figures,
        lemma._without_the_gadget if figures else lemma.statement,
    )
