"""Finds the equation of a derivation that its label belongs to."""

from collections.abc import Sequence
from typing import NamedTuple

from ..derivation import Conclusion, Derivation, Relation, Step


class Labelled(NamedTuple):
    """Steps, and which line of which of them gets the label."""

    steps: tuple[Step, ...]
    step: int
    line: int


def with_main_result(steps: Sequence[Step], derivation: Derivation) -> Labelled:
    """The boxed result, or else the last equation for the first result.

    An excerpt may stop short of that, and then its last equation is what it leads to.
    Where there is no such equation, as when the result stands in a table, one is added.
    """
    result = derivation.results[0].line
    places = {
        (index, position): line
        for index, step in enumerate(steps)
        for position, line in enumerate(step.lines)
        if isinstance(line, Relation)
    }
    boxed = [place for place in places if isinstance(steps[place[0]], Conclusion)]
    named = [place for place, line in places.items() if line.terms[0] == result.terms[0]]
    if not derivation.is_excerpt:
        found = [place for place in boxed if place in named] or boxed or named
    else:
        found = [place for place in boxed if place in named] or list(places)
    if found:
        return Labelled(tuple(steps), *found[-1])
    return Labelled((*steps, Step("", result)), len(steps), 0)
