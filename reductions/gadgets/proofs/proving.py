"""Prove a rule for all sizes."""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from flowrobust.base.exact import to_integer
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.gluing.rule import why_not_local
from reductions.gadgets.gluing.theorem import Theorem
from reductions.gadgets.proofs import argument, faithfulness, refuting, wording
from reductions.gadgets.proofs.lemmas import Writer
from reductions.gadgets.proofs.proof import Proof
from reductions.loading import lookup
from reductions.loading.lookup import RuleLike
from reductions.reduction import AnyRule, Reduction, assumed, defines, links_of, promised
from reductions.rules.chain import Chain

_CLAIMS = {
    "target_size": "the size formulas",
    "at_most": "the upper bounds",
    "optimum": "the cost identity",
    "lemmas": "the rule's own lemmas",
}


def prove(rule: RuleLike, *, time_limit: float | None = 10, seed: int = 0) -> Proof:
    """Show from its gadgets' tables that a rule keeps the answer of every instance, of any size.

    Parameters
    ----------
    rule
        As in `reductions.check`. Only a `GadgetRule`, or a chain of them, can be proved.
    time_limit, seed
        For the search for a counterexample, if a table fails.

    Examples
    --------
    >>> prove("3sat-to-vertex-cover").verdict, prove("3sat-to-subset-sum").verdict
    ('proved', 'not-local')
    """
    found = lookup.rule(rule)
    links = links_of(found) if _is_a_plain_chain(found) else [found]
    each = [_of_a_link(link, time_limit, to_integer(seed, "the seed")) for link in links]
    proof = each[0] if len(each) == 1 else _of_a_chain(found, each)
    return replace(proof, spec=rule if isinstance(rule, str) else None, _links=links)


def _is_a_plain_chain(rule: AnyRule) -> bool:
    replaced = [vars(rule).get(name) for name in ("build", "forward", "backward", "_stages")]
    return type(rule) is Chain and not any(replaced)


def _of_a_link(rule: Any, time_limit: float | None, seed: int) -> Proof:
    unproved = partial(Proof, rule=rule.name, verdict="not-local")
    if why := why_not_local(rule) or faithfulness.objection(rule, rule._theorem.scheme):
        return unproved(reason=why)
    theorem: Theorem = rule._theorem
    if not theorem.gap:
        return _proved(rule, theorem)
    gaps = [gap for gap in (theorem.incomplete, theorem.unsound) if gap]
    for gap in gaps:
        seconds = time_limit and time_limit / len(gaps)
        if found := refuting.counterexample(rule, theorem, gap, seconds, seed):
            row = wording.row_of(theorem, gap)
            refuted = unproved(verdict="refuted", reason=found.reason, row=row)
            return replace(refuted, counterexample=found, assumptions=[*argument.derived(theorem)])
    reason = "a table fails, but no counterexample was found"
    reason += "; if the rule is right, check that `means` reads its ports as the proof does"
    return unproved(reason=reason, row=wording.row_of(theorem, gaps[0]))


def _proved(rule: Any, theorem: Theorem) -> Proof:
    scheme = theorem.scheme
    limits = [str(each) for each in assumed(rule)]
    limits += filter(None, [scheme.restriction])
    limits += ["within the precondition"] * (type(rule).precondition is not Reduction.precondition)
    which = f" ({', '.join(limits)})" * bool(limits)
    return Proof(
        rule=rule.name,
        verdict="proved",
        reason=f"Every instance of {rule.source.title}{which} has the same answer as its target, "
        f"an instance of {rule.target.title}. Its two maps turn certificates of each into "
        "certificates of the other.",
        definitions=[
            *dict.fromkeys(
                f"{kind.title[0].upper()}{kind.title[1:]}: {form.definition()}"
                for kind, form in ((rule.source, scheme.source), (rule.target, scheme.target))
            ),
            *argument.vocabulary(theorem),
        ],
        lemmas=[*Writer(theorem).lemmas()],
        argument=[*argument.paragraphs(theorem)],
        assumptions=[],
        not_covered=[
            *(words for method, words in _CLAIMS.items() if defines(rule, method)),
            *(f"the promise {each}" for each in promised(rule)),
            *["parsimony"] * rule.parsimonious,
        ],
    )


def _always_fits(before: Any, after: Any) -> bool:
    made, taken = before._theorem.scheme.target, after._theorem.scheme.source
    if before.target is not after.source:
        # As 3-SAT is SAT: the same question, of fewer instances.
        are_formulas = isinstance(made, OnFormulas) and isinstance(taken, OnFormulas)
        is_narrower = are_formulas and issubclass(before.target, after.source)
        if not is_narrower or replace(made, width=None) != taken:
            return False
    if assumed(after) or type(after).precondition is not Reduction.precondition:
        return False
    is_free = not after._theorem.scheme.restriction
    return is_free or (taken._k_colours is not None and taken._k_colours == made._k_colours)


def _of_a_chain(chain: AnyRule, links: list[Proof]) -> Proof:
    """A wrong link need not make the chain wrong, as it may never get its counterexample."""
    if failed := next((each for each in links if each.verdict != "proved"), None):
        reason = f"its link {failed.rule} is {failed.verdict}: {failed.reason}"
        return Proof(rule=chain.name, verdict="not-local", reason=reason, row=failed.row)

    for before, after in pairwise(links_of(chain)):
        if not _always_fits(before, after):
            reason = f"{after.name} takes only some instances, and {before.name} may build others"
            return Proof(rule=chain.name, verdict="not-local", reason=reason)

    def joined(field: str) -> list[Any]:
        return [item for link in links for item in getattr(link, field)]

    return Proof(
        rule=chain.name,
        verdict="proved",
        reason=" ".join(f"By {link.rule}: {link.reason}" for link in links),
        definitions=[*dict.fromkeys(joined("definitions"))],
        lemmas=[replace(m, title=f"{m.title}, in {k.rule}") for k in links for m in k.lemmas],
        argument=[f"For {link.rule}: {' '.join(link.argument)}" for link in links],
        assumptions=[*dict.fromkeys(joined("assumptions"))],
        not_covered=[*dict.fromkeys(joined("not_covered"))],
    )
