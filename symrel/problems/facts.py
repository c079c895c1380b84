"""The facts of a part, against which a wrong solution's lines are held: its model's, and those that its steps show."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from ..derivation import Derivation
from ..marking.solutions.facts import Facts, Values, shown_by
from ..messages import SymrelError
from .exercise import Variant
from .tasks import task_of

_MOST_NEIGHBOURS = 6


def _derivations(variant: Variant, name: str) -> Iterator[Derivation]:
    """The part's own, and those of the nearest parts about the same model, which a student may build on."""
    own = variant.exercise.part(name)
    near = sorted(variant.exercise.parts, key=lambda part: abs(part.index - own.index))[:_MOST_NEIGHBOURS]
    for part in near:
        related = part.file.model == own.file.model or not variant.values
        if part is own or (related and not part.file.simulate and not part.file.table):
            with suppress(SymrelError):
                yield from filter(None, [task_of(variant, part.id).derivation])


@lru_cache(maxsize=2048)
def shown_values_of(variant: Variant, name: str) -> tuple[Values, ...]:
    key = task_of(variant, name).key
    assert key is not None
    return shown_by(list(_derivations(variant, name)), key.setting)


@lru_cache(maxsize=256)
def facts_of(variant: Variant, name: str) -> Facts:
    task = task_of(variant, name)
    assert task.key is not None
    models = [variant.model(task.part, case) for case in task.part.file.cases or [None]]
    return Facts.of(task.key.setting, list(_derivations(variant, name)), models)
