"""Typical mistakes for a class: their formulas are derived once, and each variant only puts its numbers in.

Deriving them for every student's variant would be most of the work of marking.
"""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from ..algebra.balls import Point, value_at
from ..algebra.textbook import written
from ..marking.kinds import Key, Mistaken, SingleKey
from ..messages import SymrelError
from .exercise import Exercise, Variant
from .tasks import Task, task_of


def _at(mistaken: Key, values: Point) -> SingleKey:
    assert isinstance(mistaken, SingleKey)
    number = written(value_at(mistaken.form, values))
    return mistaken.but(number=number, setting=replace(mistaken.setting, values=values))


def _is_general(mistaken: Key, values: Point) -> bool:
    """A formula in the key's own symbols, of which its number is just the value."""
    if not isinstance(mistaken, SingleKey) or not mistaken.symbols:
        return False
    return mistaken.symbols <= values.keys() and _at(mistaken, values).number == mistaken.number


def _outline(key: SingleKey) -> object:
    return key.form, key.unit, key.setting.values.keys()


@lru_cache(maxsize=512)
def _of_the_author(exercise: Exercise, part: str) -> tuple[SingleKey, list[Mistaken]] | None:
    try:
        key = task_of(Variant(exercise), part).key
        if isinstance(key, SingleKey) and all(
            _is_general(mistaken, key.setting.values) for _code, mistaken in key.model_mistakes()
        ):
            return key, list(key.model_mistakes())
    except (SymrelError, ArithmeticError):
        pass
    return None


def mistakes_of(task: Task) -> list[Mistaken]:
    """The same as those of the task's key. Where the data change the formula itself, they are derived after all."""
    key = task.key
    assert key is not None
    if isinstance(key, SingleKey) and key.setting.values:
        shared = _of_the_author(task.variant.exercise, task.part.id)
        if shared and _outline(shared[0]) == _outline(key):
            with suppress(ArithmeticError):
                return [(code, _at(mistaken, key.setting.values)) for code, mistaken in shared[1]]
    return list(key.model_mistakes())
