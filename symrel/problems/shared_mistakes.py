"""Typical mistakes for a class: their formulas are derived once, and each variant only puts its numbers in.

Deriving them for every student's variant would be most of the work of marking.
"""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from sympy import Expr

from ..algebra.balls import Point, value_at
from ..algebra.textbook import written
from ..algebra.written import symbols_of
from ..marking.key import Key
from ..marking.slips import Slip
from ..messages import SymrelError
from .exercise import Exercise, Variant
from .tasks import Task, task_of


def _at(mistaken: Key, values: Point) -> Key:
    assert isinstance(mistaken.form, Expr)
    return replace(mistaken, number=written(value_at(mistaken.form, values)), values=values)


def _is_general(mistaken: Key, key: Key) -> bool:
    """A formula in the key's own symbols, of which its number is just the value."""
    if not (mistaken.is_single and mistaken.form is not None and symbols_of(mistaken.form)):
        return False
    return symbols_of(mistaken.form) <= key.values.keys() and _at(mistaken, key.values).number == mistaken.number


@lru_cache(maxsize=512)
def _of_the_author(exercise: Exercise, part: str) -> tuple[Key, list[Slip]] | None:
    try:
        key = task_of(Variant(exercise), part).key
        if key and all(_is_general(mistaken, key) for _code, mistaken in key.mistakes()):
            return key, list(key.mistakes())
    except (SymrelError, ArithmeticError):
        pass
    return None


def mistakes_of(task: Task) -> list[Slip]:
    """The same as those of the task's key. Where the data change the formula itself, they are derived after all."""
    key = task.key
    assert key is not None
    shared = _of_the_author(task.variant.exercise, task.part.id) if key.is_single and key.values else None
    if shared and (shared[0].form, shared[0].unit, shared[0].values.keys()) == (key.form, key.unit, key.values.keys()):
        with suppress(ArithmeticError):
            return [(code, _at(mistaken, key.values)) for code, mistaken in shared[1]]
    return list(key.mistakes())
