"""Fits a course's notation to one exercise, so that its statement, solutions and marking all have the same names."""

from contextlib import suppress
from functools import lru_cache

from ..algebra.renaming import Renaming
from ..derivation.clashes import fitted
from ..derivation.renamed import names_in
from ..marking.in_notation import names_of
from ..messages import InputError, SymrelError, _
from .exercise import Variant
from .tasks import task_of


@lru_cache(maxsize=512)
def _names(variant: Variant) -> tuple[frozenset[str], frozenset[str]]:
    """All the names of a variant, and those of them that its questions and results have."""
    fixed, others = set(names_in((variant.statement, variant.note))), set[str]()
    for part in variant.exercise.parts:
        # A part that cannot be worked out is not shown or marked, and must not stop the others.
        with suppress(SymrelError):
            task = task_of(variant, part.id)
            fixed |= names_in((variant.question(part), variant.figure(part)))
            if task.derivation:
                fixed |= names_in(task.derivation.results)
                others |= names_in(task.derivation.steps)
            if task.key:
                fixed |= names_in((*task.key.setting.domains, *task.key.setting.functions, task.instructions))
                others |= names_of(task.key)
    return frozenset(fixed | others), frozenset(fixed)


def renaming_for(variant: Variant, renaming: Renaming, refuse: bool = False) -> Renaming:
    """A pair that would merge two symbols of the exercise is left out, or with `refuse` raises InputError.

    All the parts count, also those that a set leaves out, since an answer is marked without the set.
    """
    if not renaming:
        return renaming
    exercise = variant.exercise.uncut or variant.exercise
    try:
        return fitted(renaming, *_names(Variant(exercise, variant.seed)), refuse)
    except InputError as error:
        message = _("In “{text}”: {cause}", text=exercise.id, cause=error.message)
        raise InputError(message, error.place) from None
