"""Picks some steps of a derivation, by the numbers that the text format gives them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..derivation import Derivation, Step
from ..derivation.presenting import in_full
from ..messages import InputError, Place, _, plural

_RANGE = re.compile(r"(?P<first>[0-9]{1,9})? *(?P<dash>[-–]|\.\.)? *(?P<last>[0-9]{1,9})?")
_PLACE = Place("steps")


def _range(text: str, count: int) -> range:
    match = _RANGE.fullmatch(text)
    if not match or not (match["first"] or match["last"]) or (match["last"] and not match["dash"]):
        raise InputError(_("Pick steps as in 3, 3-5, 3- or 1,4-6, not as “{text}”.", text=text[:40]), _PLACE)
    first = int(match["first"] or 1)
    last = int(match["last"] or count) if match["dash"] else first
    for number in (first, last):
        if not 1 <= number <= count:
            message = plural(
                "There is no step {number}: this derivation has {count} step.",
                "There is no step {number}: this derivation has {count} steps.",
                count,
                number=number,
            )
            raise InputError(message, _PLACE)
    if first > last:
        raise InputError(_("“{text}” runs backwards. Put the lower number first.", text=text), _PLACE)
    return range(first, last + 1)


def step_numbers(derivation: Derivation, choice: str) -> tuple[int, ...]:
    """The numbers that a choice such as `1,4-6` names, in order."""
    count = sum(not step.is_figure for step in in_full(derivation))
    return tuple(sorted({number for part in choice.split(",") for number in _range(part.strip(), count)}))


def excerpt(derivation: Derivation, numbers: Iterable[int]) -> Derivation:
    """A step that is only a figure has no number. It goes with the step after it, or at the end with the last."""
    steps = in_full(derivation)
    count, wanted = sum(not step.is_figure for step in steps), set(numbers)
    kept, number = [], 1
    for step in steps:
        if min(number, count) in wanted:
            kept.append(step)
        if not step.is_figure:
            number += 1
    return replace(derivation, steps=tuple(kept), is_excerpt=True)


def numbered(steps: Iterable[Step], numbers: Iterable[int] = ()) -> Iterator[tuple[int | None, Step]]:
    """Each step with its number: the next of `numbers`, if there are any. A figure alone has none."""
    given, count = iter(numbers), 0
    for step in steps:
        if step.is_figure:
            yield None, step
        else:
            count = next(given, count + 1)
            yield count, step
