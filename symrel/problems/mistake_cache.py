"""Typical mistakes for a class: their formulas are derived once, and each variant only puts its numbers in.

Deriving them for every student's variant would be most of the work of marking.
"""

from contextlib import suppress
from functools import lru_cache

from ..algebra.balls import Point, Values, rational, value_at
from ..algebra.textbook import written
from ..marking.kinds import Key, Mistaken, SingleKey
from ..messages import SymrelError
from .exercise import Exercise, Variant
from .tasks import Task, task_of


def _is_general(mistaken: Key, values: Point) -> bool:
    """A formula in the key's own symbols, of which its number is just the value."""
    if not isinstance(mistaken, SingleKey) or not mistaken.symbols:
        return False
    return mistaken.symbols <= values.keys() and written(value_at(mistaken.form, values)) == mistaken.number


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


@lru_cache(maxsize=512)
def _with_own_numbers(variant: Variant, part: str) -> list[Mistaken] | None:
    key = task_of(variant, part).key
    if isinstance(key, SingleKey) and key.setting.values:
        shared, setting = _of_the_author(variant.exercise, part), key.setting
        if shared and _outline(shared[0]) == _outline(key):
            values = Values(setting.values)
            with suppress(ArithmeticError):
                return [
                    (code, each.but(number=rational(values(each.tree)), setting=setting)) for code, each in shared[1]
                ]
    return None


def mistakes_of(task: Task) -> list[Mistaken]:
    """The same as those of the task's key. Where the data change the formula itself, they are derived after all."""
    assert task.key is not None
    shared = _with_own_numbers(task.variant, task.part.id)
    return list(task.key.model_mistakes() if shared is None else shared)
