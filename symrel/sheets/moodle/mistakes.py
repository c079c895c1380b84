"""The wrong answers that the marker can name, found before any student gives them."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from sympy import Expr, S, floor

from ...algebra.balls import value_at
from ...algebra.numerals import digits_for, numeral
from ...algebra.written import Grid
from ...marking.diagnosis import diagnosed
from ...marking.kinds import Value, ValueKey
from ...marking.kinds.values import each_cell
from ...messages import SymrelError, Text

_DIGITS = 14


class WrongAnswer(NamedTuple):
    """A formula, a number or a table of them, and what the marker says of it."""

    tree: Expr
    code: str | None
    feedback: Text


def _shape(tree: Expr) -> tuple[int, int] | None:
    return tree.shape if isinstance(tree, Grid) else None


def _as_typed(cell: Expr, whole: bool) -> Expr:
    """In digits, since the marker takes 2.2 for the right 2.24 with too few of them, and not for a mistake."""
    value = value_at(cell, {})
    return numeral(floor(value + S.Half) if whole else value, digits_for(value, _DIGITS, _DIGITS))


def as_wrong(key: ValueKey, tree: Expr) -> WrongAnswer | None:
    """None unless the marker takes it for wrong."""
    answer = Value(tree, tree)
    if (judgement := key.judge_in_full(answer)).outcome != "incorrect":
        return None
    judgement = diagnosed(key, answer, judgement)
    return WrongAnswer(tree, judgement.code, judgement.message)


def wrong_answers(key: ValueKey, in_numbers: bool) -> Iterator[WrongAnswer]:
    """What each typical mistake leads to, if that has the key's shape and the marker does take it for wrong."""
    right = key.number if in_numbers else key.form
    assert right is not None
    seen = {right}
    for _code, mistaken in key.mistakes(Value(right, right)):
        assert isinstance(mistaken, ValueKey)
        tree = mistaken.number if in_numbers else mistaken.form
        if tree is None or _shape(tree) != _shape(right):
            continue
        try:
            tree = each_cell(tree, partial(_as_typed, whole=key.count)) if in_numbers else tree
            if tree in seen:
                continue
            seen.add(tree)
            yield from filter(None, [as_wrong(key, tree)])
        except (ArithmeticError, SymrelError):
            # A mistake that leaves nothing to compute is one that no answer shows.
            continue
