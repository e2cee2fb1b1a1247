"""Whether a problem is what its local form says. The theorem speaks only of the form.

That is shown, not tested: the fields hold a graph or clauses as they are given, and whatever makes
or checks an instance is this package's own code. A test can only add an objection.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, replace
from inspect import getattr_static, isdatadescriptor
from itertools import chain, islice, product
from random import Random
from typing import Any

from flowrobust.base.errors import InputError
from reductions.core.overrides import first_change
from reductions.gadgets.forms.elimination import Elimination
from reductions.gadgets.forms.form import Form, Network, Tie
from reductions.gadgets.forms.marking import is_audited, is_vouched_for
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.gadgets.gluing.scheme import Scheme
from reductions.language import Declared, misuse
from reductions.language.fields.containers import Many, Record
from reductions.language.fields.graphs import Graph
from reductions.language.fields.kind import Among, Kind
from reductions.language.fields.scalars import Label, Whole
from reductions.language.statement import Statement, sense_of

_NETWORKS, _SMALL, _WALKS, _ROWS_EACH = 60, 20, 20, 12
_MOST_TIES_TO_OPTIMISE = 30

# Names, files, generators, pictures and solvers: none has a say in what a certificate is.
_FREE = (
    *("name", "title", "certificate_form", "small_range", "certificates_tried", "no_example"),
    *("solver_imports", "examples", "drawn_as", "widest", "size", "summary", "statement_text"),
    *("read", "parse", "parse_all", "_parse_fields", "to_text", "typed", "excerpt", "to_picture"),
    *("small", "walk", "around", "walk_around", "smaller", "weight", "largest_number", "mutants"),
    *("unlabelled", "why_degenerate", "hard_and_easy", "awkwardness", "writings", "show_item"),
    *("as_declared", "from_declared", "show_certificate", "certificate_data"),
    *("search", "certificates", "second_opinion", "confirm", "stated_threshold"),
    *("solver_name", "quick_certificates", "values_of_k", "parallel_edges_matter"),
    *("strongly_np_hard", "cost_name", "value_name", "hard_for", "show_part"),
    *("_vouched_for", "_kinds", "_linked", "_hints", "_generated", "_heirs_are_plain"),
)
# A source may be narrower than its form: the theorem then says more than is needed.
_NARROWING = ("valid", "__post_init__", "__new__", "__init__")
_CHECKER = (
    "choose",
    "conditions",
    "cost",
    "gain",
    "flaw",
    "to_declared",
    "_local",
)


def objection(rule: Any, scheme: Scheme) -> str | None:
    every = (scheme.shared, scheme.site, *scheme.ties.values())
    built = [*dict.fromkeys(tie.kind for template in every for tie in template.ties)]
    weights = [kind for kind in built if isinstance(kind, int)]
    weights += [weight for template in every for weight in template.weights.values()]
    least = min([int(not scheme.multiplies), *weights])
    return _of_a_side(rule.source, scheme.source, [*scheme.ties], is_target=False) or _of_a_side(
        rule.target,
        scheme.target,
        built,
        is_target=True,
        least_weight=least if least >= 0 else None,
    )


def _of_a_side(
    problem: Any, form: Form, kinds: list[Any], is_target: bool, least_weight: int | None = None
) -> str | None:
    if type(form) not in (OnGraphs, OnFormulas):
        return f"the form of {problem.title} is of a class of its own, which no table speaks for"
    if why := _by_its_code(problem, form, is_target):
        if not is_vouched_for(problem):
            return why
        evidence = "It is vouched for, and a test found no difference; that is evidence, not proof"
        return _by_a_test(problem, form, kinds) or f"{why}. {evidence}"
    return _by_its_fields(problem, form, kinds, is_target, least_weight) or _by_each_tie(
        problem, form, kinds, is_target
    )


def _by_its_code(problem: Any, form: Form, is_target: bool) -> str | None:
    made = vars(problem).get("_generated", {})
    base = next((each for each in problem.__mro__ if is_audited(each)), Declared)
    changed = first_change(problem, base, (*_FREE, *_NARROWING * (not is_target)), made)
    if "choose" not in made or sense_of(problem) != form.counts or changed in _CHECKER:
        cure = "leave out choose, conditions and the count, so that the form states it"
        return f"{problem.title} has a checker of its own, which no table speaks for; {cure}"
    if changed in _NARROWING:
        return f"{problem.title} has its own {changed}, which might refuse or change a target"
    if not changed:
        changed = next((n for n in (*problem._kinds, "widest") if _is_computed(problem, n)), None)
    return changed and f"{problem.title} has its own {changed}, which no table speaks for"


def _is_computed(problem: type, name: str) -> bool:
    return isdatadescriptor(getattr_static(problem, name, None))


def _by_its_fields(
    problem: Any, form: Form, kinds: list[Any], is_target: bool, least_weight: int | None
) -> str | None:
    pins = form._pinned_fields if isinstance(form, OnGraphs) else []
    of_a_formula = ["variables", "clauses", *["weights"] * form._weighs_ties]
    known = of_a_formula if isinstance(form, OnFormulas) else ["graph", *pins]
    known += ["k"] * bool(form.counts or getattr(form, "colours", None))
    for each in fields(problem):
        if each.name not in known and (each.compare or each.name not in problem._optional()):
            return f"{problem.title} has the field {each.name}, of which its form says nothing"
    for name in known:
        kind = problem._kinds.get(name)
        if name == "graph":
            due = "nx.Graph"
            holds = isinstance(kind, Graph) and not kind.multi and not (is_target and kind.directed)
        elif name == "clauses":
            due = "tuple[tuple[Integer, ...], ...]"
            holds = _keeps_clauses(kind, kinds) if is_target else _holds_clauses(kind)
        elif name in pins:
            count = len(form.values) if len(pins) == 1 else None
            due = f"tuple[{', '.join(['Vertex'] * count)}]" if count else "Vertex"
            holds = _holds_vertices(kind, count) and len(pins) in (1, len(form.values))
        elif name == "weights":
            due = 'Annotated[tuple[Integer, ...], AsLongAs("clauses")]'
            holds = type(kind) is Many and isinstance(kind.member, Whole) and not kind.is_set
            holds = holds and kind.as_long_as == "clauses" and not kind.member.refers_to
        else:
            due, holds = "Integer", isinstance(kind, Whole)
        is_free = name in pins or not is_target
        if not holds or not (is_free or _refuses_nothing(name, kind, form, least_weight)):
            cause = "may merge, reorder or refuse what the gadgets give it"
            return f"the field {name} of {problem.title} {cause}; make its type {due}"
    return None


def _holds_vertices(kind: Kind | None, count: int | None) -> bool:
    """So many in a tuple, or with no `count` a single one."""
    if count is None:
        return type(kind) is Label and kind.among == Among("graph") and kind.only is None
    members = kind.members if type(kind) is Record and kind.named is None else ()
    return len(members) == count and all(_holds_vertices(each, None) for each in members)


def _refuses_nothing(name: str, kind: Any, form: Form, least_weight: int | None) -> bool:
    """Gadgets give a count of variables, the weights that the form has, and any k."""
    if isinstance(kind, Graph) and isinstance(form, OnGraphs):
        weighted = {"edges": form.weighted, "nodes": form.weighted_vertices}
        given = {kind.data[view].get("weight") for view in weighted if weighted[view]}
        if not kind.stated <= given or not all(isinstance(k, Whole) for k in kind.stated):
            return False
    leasts = {"variables": 0, "k": form._k_colours, "graph": least_weight, "weights": least_weight}
    least = leasts.get(name)
    ends = [each.bounds for each in kind.with_inner() if isinstance(each, Whole)]
    is_low = (e.low is None or (least is not None and e.low <= least) for e in ends)
    is_alone = name == "weights" or not kind.refers_to
    return is_alone and all(is_low) and all(each.high is None for each in ends)


def _holds_clauses(kind: Kind | None) -> bool:
    """In any way: the checker and `build` read a source alike."""
    clauses = [*kind.inner()] if kind and type(kind) in (Many, Record) else []
    literals = [each for clause in clauses for each in clause.inner()]
    are_lists = all(type(each) in (Many, Record) for each in clauses)
    return bool(clauses) and are_lists and all(isinstance(each, Whole) for each in literals)


def _keeps_clauses(kind: Kind | None, kinds: list[Any]) -> bool:
    match kind:
        case Many(is_set=False, member=Many(is_set=False, member=Whole())):
            return True
        case Many(is_set=False, member=Record(members=members, named=None)):
            is_whole = all(isinstance(each, Whole) for each in members)
            return is_whole and all(len(signs) == len(members) for signs in kinds)
    return False


def _by_each_tie(problem: Any, form: Form, kinds: list[Any], is_target: bool) -> str | None:
    """A width can refuse a kind of clause, and a `~` makes a table other than was meant."""
    for network in islice(_networks(form, kinds, Random(0)), 1 + len(kinds)):
        try:
            instance = form.instance(problem, network)
        except InputError as error:
            if is_target:
                return f"{problem.title} refuses what its local form allows: {error.cause}"
            continue
        try:
            Statement(instance).question()
        except misuse.StatementError as error:
            if error.cause == misuse.TILDE:
                raise
    return None


def _by_a_test(problem: Any, form: Form, kinds: list[Any]) -> str | None:
    rng, made = Random(0), []
    for network in islice(_networks(form, kinds, rng), _NETWORKS):
        with suppress(InputError):
            made.append(form.instance(problem, network))
    # The problem's own instances have what the form cannot make, such as attributes.
    walks = filter(None, (problem.walk(rng) for _ in range(_WALKS)))
    drawn = chain(islice(problem.small(), _SMALL), (w.at(rng.randint(0, w.last)) for w in walks))
    if not (tried := [*made, *filter(form.admits, drawn)]):
        return f"no instance of {problem.title} was found on which to test its local form"
    return next(filter(None, (_disagreement(each, form, rng) for each in tried)), None)


def _disagreement(given: Any, form: Form, rng: Random) -> str | None:
    network = form.network(given)
    for values in _assignments(form, network, rng):
        cost, instance = form.cost(network, values), given
        bound = 9 * len(network.sites) if cost is None else cost - rng.randrange(2)
        with suppress(InputError):
            instance = replace(given, k=form.sign * bound) if form.counts else given
        certificate = form.certificate(network.sites, values)
        is_right = cost is not None and (not form.counts or cost <= form.sign * instance.k)
        if is_right != (instance.flaw(certificate) is None):
            on = f"{certificate} on {instance.typed()}"
            return f"{given.title} and its local form disagree about {on}"
    return None


def _networks(form: Form, kinds: list[Any], rng: Random) -> Iterator[Network]:
    pins = range(len(form.values) if getattr(form, "pinned", None) else 0)
    for each in _unpinned(form, kinds, rng):
        yield each._replace(sites=range(max(len(each.sites), len(pins))), pinned=pins)


def _unpinned(form: Form, kinds: list[Any], rng: Random) -> Iterator[Network]:
    yield Network((), [])
    yield from (Network(range(form.arity(k)), [Tie(tuple(range(form.arity(k))), k)]) for k in kinds)
    while True:
        sites = range(rng.randint(1, rng.choice([4, 9, 24])))
        chosen = rng.choices(kinds, k=rng.randint(0, len(sites) + 2)) if kinds else []
        yield Network(sites, [Tie(tuple(rng.choices(sites, k=form.arity(k))), k) for k in chosen])


def _assignments(form: Form, network: Network, rng: Random) -> Iterator[dict[Any, Any]]:
    """A best one, since few random ones are solutions; and others near it."""
    sites = network.sites
    if len(form.values) ** len(sites) <= _ROWS_EACH:
        rows = product(form.values, repeat=len(sites))
        yield from (dict(zip(sites, row, strict=True)) for row in rows)
        return
    values = dict.fromkeys(sites, rng.choice(form.values))
    if len(network.ties) <= _MOST_TIES_TO_OPTIMISE:
        filled = Elimination.of_all(form, network)
        values = values if filled.cost({}) is None else filled.extended({})
    for _ in range(_ROWS_EACH // 3):
        yield values
        values = {**values, rng.choice(sites): rng.choice(form.values)}
