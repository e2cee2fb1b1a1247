"""Walks from a random instance, along which the answer is likely to change."""

from contextlib import suppress
from random import Random
from typing import Any

from reductions.kit.choices import shuffled
from reductions.kit.problem import Walk
from reductions.language.instances import edits
from reductions.language.instances.kinds import Kind, Label, Whole
from reductions.language.instances.places import Fields, labels_in, renamed, replaced
from reductions.language.instances.recipes import COUNTS, Draw
from reductions.language.instances.sampler import Sampler
from reductions.language.misuse import StatementError
from reductions.language.statement import Statement

_STEPS_EACH_WAY = 16
_TRIES_A_STEP = 3


def walk(sampler: Sampler, given: Random) -> Walk[Any]:
    # A generator of its own: Hypothesis would record each of thousands of choices.
    rng, schema = Random(given.getrandbits(64)), sampler.schema
    draw, fields = sampler.draw(rng)
    names = _names(rng)

    def instance(fields: Fields) -> Any:
        labels = labels_in(schema.root, fields) if names else []
        if not 0 < len(labels) <= len(names):
            return schema.make(fields)
        return schema.instance(renamed(schema.root, fields, labels, names)) or schema.make(fields)

    if not sampler.slots:
        return Walk(0, lambda _: instance(fields))
    kind = rng.choice(sampler.slots)
    if schema.scalars and rng.random() < (0.3 if schema.threshold is None else 0.75):
        kind = schema.root.members[
            rng.choice(schema.scalars) if schema.threshold is None else schema.threshold
        ]
    if isinstance(kind, Whole) and kind in schema.root.members:
        numbers = _by_one_number(sampler, draw, fields, schema.root.members.index(kind))
        if numbers.last:
            return Walk(numbers.last, lambda step: instance(numbers.at(step)))
        kind = rng.choice(sampler.slots)
    if schema.threshold is not None:
        fields = _with_a_likely_threshold(sampler, rng, fields, schema.threshold)
    path = _by_edits(sampler, draw, fields, kind)
    return Walk(len(path) - 1, lambda step: instance(path[step]))


def _names(rng: Random) -> list[Any]:
    """Mostly none, which leaves the labels 0, 1, 2, ... A rule may be wrong on others alone."""
    letters = [*shuffled(rng, "stuvxabc"), *"defghijklmnopqrwyz"]
    return rng.choice([[]] * 8 + [[*range(1, 99)], [*map(str, range(1, 99))], letters, letters])


def _span(sampler: Sampler, fields: Fields) -> tuple[int, int]:
    """Of the thresholds at which the answer can change, from 0 up."""
    with suppress(StatementError):
        question = Statement(sampler.schema.unchecked(fields)).question()
        ends = [question.value(end) for end in question.circuit.span(*question.objective or ((),))]
        return max(0, int(min(ends)) - 1), max(0, int(max(ends)) + 1)
    return 0, 0


def _with_a_likely_threshold(sampler: Sampler, rng: Random, fields: Fields, index: int) -> Fields:
    low, high = _span(sampler, fields)
    new = replaced(fields, index, rng.randint(low, rng.choice([high, (low + high) // 2])))
    return new if sampler.schema.admits(new) else fields


def _by_one_number(sampler: Sampler, draw: Draw, fields: Fields, index: int) -> Walk[Fields]:
    """Through every value between the furthest valid ones. The invalid between are passed over."""
    schema, start = sampler.schema, fields[index]
    low, high = 0, 2 * start + 2
    if index == schema.threshold:
        low, high = _span(sampler, fields)
    elif draw.plan[schema.root.members[index], "value"] not in COUNTS:
        high = max(high, draw.total(fields) + 1)

    def is_usable(value: int) -> bool:
        new = replaced(fields, index, value)
        return schema.admits(new) and (
            index == schema.threshold or value <= start or sampler.is_modest(new)
        )

    def furthest(end: int) -> int:
        near = start
        if is_usable(end):
            return end
        while abs(end - near) > 1:
            middle = (near + end) // 2
            near, end = (middle, end) if is_usable(middle) else (near, middle)
        return int(near)

    low, high = sorted([furthest(low), furthest(high)])

    def at(step: int) -> Fields:
        nearby = (
            replaced(fields, index, v) for v in range(low + step, max(low, low + step - 4) - 1, -1)
        )
        return next(filter(schema.admits, nearby), replaced(fields, index, low))

    return Walk(high - low, at)


def _by_edits(sampler: Sampler, draw: Draw, fields: Fields, kind: Kind) -> list[Fields]:
    """From less of one thing to more of it; or, where that is not valid, adrift."""

    def run(edit: edits.Edit) -> list[Fields]:
        path = [fields]
        while len(path) <= _STEPS_EACH_WAY:
            new = sampler.step(draw, edit, kind, path[-1], _TRIES_A_STEP)
            if new is None or not sampler.is_modest(new):
                break
            path.append(new)
        return path

    if not isinstance(kind, Label) and draw.rng.random() < 0.85:
        path = run(edits.less)[:0:-1] + run(edits.more)
        if len(path) > 2:
            return path
    return max(run(edits.traded), run(edits.redrawn), key=len)
