"""Say that a problem has a local form."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, TypeVar

from flowrobust.base.errors import InputError, quote
from reductions.core.problem import Problem
from reductions.declared.problem import Declared
from reductions.gadgets.forms.form import Form
from reductions.gadgets.forms.on_formulas import OnFormulas
from reductions.gadgets.forms.on_graphs import OnGraphs
from reductions.language.statement import sense_of

P = TypeVar("P", bound=type[Problem[Any]])


@dataclass(frozen=True)
class OnTours:
    """For a problem that asks for a path or a cycle through every vertex of its `graph`.

    Its gadgets have port tables, but the gluing theorem says nothing of them.
    """


def local(form: Form | OnTours, *, vouched: bool = False) -> Callable[[P], P]:
    """Mark a problem as local constraints, so that gadgets can start from it and end at it.

    A `Declared` with no `choose` gets its whole statement from the form. Any other problem keeps
    its own checker, so rules can be built and verified with it, but not proved. If that checker is
    `vouched` to be the form, `prove` tests it and says what it found. A subclass is not marked.

    Examples
    --------
    >>> import networkx as nx
    >>> from reductions.gadgets import OnGraphs
    >>> @local(OnGraphs(words="is uncut", counts="cost", of_edge=lambda a, b: a == b))
    ... class MinUncut(Declared):
    ...     graph: nx.Graph
    ...     k: int
    >>> MinUncut(nx.cycle_graph(5), k=0).solve().optimum
    1
    """
    if not isinstance(form, Form | OnTours):
        raise InputError(f"local takes an OnGraphs, an OnFormulas or OnTours, not {quote(form)}")

    def mark(problem: Any) -> Any:
        problem._local, problem._vouched_for = (problem, form), problem if vouched else None
        if isinstance(form, Form) and getattr(problem, "choose", None) is Declared.choose:
            _state(problem, form)
        return problem

    return mark


def _state(problem: Any, form: Form) -> None:
    if problem.conditions is not Declared.conditions or sense_of(problem):
        raise InputError(f"{problem.title} has conditions or a count of its own, but no choose")
    if form.counts and "k" not in problem._kinds:
        raise InputError(f"{problem.title} counts something, so it needs the field `k: Integer`")
    _require_fields(problem, form)
    stated: dict[str, Any] = {
        "choose": lambda self: form.shape(self),
        "conditions": _method(form.conditions),
        **({form.counts: _method(form.count)} if form.counts else {}),
    }
    for name, method in stated.items():
        setattr(problem, name, method)
    problem._generated |= {**stated, "_local": problem._local}
    _confine(problem, form)
    if problem.certificate_form == Problem.certificate_form:
        is_set = form.site_word == "vertex" and not getattr(form, "colours", None)
        each = f"a dict of every {form.site_word} to its value"
        problem.certificate_form = "a set of vertices" if is_set else each


def _method(of_the_form: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    """One released problem calls the argument `chosen`, and the others `x`."""
    return lambda self, x=None, chosen=None: of_the_form(self, chosen if x is None else x)


def _require_fields(problem: Any, form: Form) -> None:
    pinned = form._pinned_fields if isinstance(form, OnGraphs) else []
    weights = ["weights"] * (isinstance(form, OnFormulas) and form.weighted)
    if missing := [name for name in (*pinned, *weights) if name not in problem._kinds]:
        raise InputError(f"the form of {problem.title} needs the field `{missing[0]}`")
    are_in_one = len(pinned) == 1 and problem._kinds[pinned[0]].inner()
    if pinned and not are_in_one and not 1 < len(pinned) == len(form.values):
        cure = f"name {len(form.values)} fields, or one that is a tuple of as many"
        raise InputError(f"{problem.title} must pin a vertex to each value; {cure}")


def _confine(problem: Any, form: Form) -> None:
    """No instance may have a clause that the form does not know."""
    if not isinstance(form, OnFormulas):
        return
    if (width := form.width) is not None:
        if vars(problem).get("widest", width) != width:
            raise InputError(f"{problem.title} has widest = {problem.widest}, but its form {width}")
        problem.widest = width

    if any(is_audited(b) and b.__post_init__ is problem.__post_init__ for b in problem.__mro__):
        return

    def __init__(self: Any, *fields: Any, **named: Any) -> None:
        construct(self, *fields, **named)
        for clause in self.clauses:
            if width is not None and len(clause) > width:
                raise InputError(f"a clause of {problem.title} has {width} literals at most")
            for literal in (each for each in clause if not 0 < abs(each) <= self.variables):
                raise InputError(f"{literal} is no literal of {self.variables} variables")

    construct, problem.__init__ = problem.__init__, wraps(problem.__init__)(__init__)
    if problem._generated.get("__init__") is construct:
        problem._generated["__init__"] = problem.__init__


def is_vouched_for(problem: type) -> bool:
    return getattr(problem, "_vouched_for", None) is problem


def mark_of(problem: type) -> Form | OnTours | None:
    owner, form = getattr(problem, "_local", (None, None))
    return form if owner is problem else None


def audited(kind: P) -> P:
    """Make a base class part of what `prove` trusts, as `Declared` is.

    Its constructor keeps clauses as they are given, and refuses just those that are too wide or
    that have a literal of no variable.
    """
    kind._audited = kind  # type: ignore[attr-defined]
    return kind


def is_audited(problem: type) -> bool:
    return getattr(problem, "_audited", None) is problem
