"""The key of an exercise's part for one request, with what its student may be told and may have carried over."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from ...algebra.renaming import Renaming
from ...marking.in_notation import readings
from ...marking.kinds import Key
from ...marking.marker import FollowThrough
from ...messages import InputError, SymrelError, _
from ...problems.catalogue import find_exercise
from ...problems.exercise import Variant
from ...problems.facts import facts_of, shown_values_of
from ...problems.follow_through import own_keys
from ...problems.mistake_cache import mistakes_of
from ...problems.model_fingerprints import is_withheld, refuse_withheld
from ...problems.notations import renaming_for
from ...problems.source import ExerciseSource
from ...problems.tasks import Task, task_of
from ...problems.withholding import Withholding
from ...reading.notations import notation_in_request, parse_notation
from ..budget import uncounted
from ..requests import CheckRequest

_SET_BY_THE_EXERCISE = ("symbols", "given", "small", "order", "choices", "form", "tolerance", "probability")


def _uncounted(work: Callable[..., Any], *arguments: Any) -> Any:
    with uncounted():
        return work(*arguments)


def _earlier_keys(task: Task, withholding: Withholding) -> list[Key]:
    """As with follow-through, a guess at a part that is still to come or withheld must get no reply."""
    exercise, found = task.variant.exercise, []
    for part in exercise.parts[: task.part.index]:
        with suppress(SymrelError):
            if not is_withheld(withholding, exercise, part.id):
                found.append(task_of(task.variant, part.id).key)
    return [key for key in found if key]


def _in_default_names(variant: Variant, part: str, text: str, renaming: Renaming, notation: str | None) -> str:
    """An earlier answer, which was written in its own `notation` if it has one."""
    with suppress(SymrelError):
        own = renaming if notation is None else renaming_for(variant, parse_notation(notation))
        if own and (key := task_of(variant, part).key):
            return str(next(readings(key, text, own)).given)
    return text


def for_a_part(
    request: CheckRequest, source: ExerciseSource, withholding: Withholding, earlier_notations: Mapping[str, str]
) -> tuple[Key | None, FollowThrough | None, Renaming]:
    """A part that is a comment has no key."""
    assert request.exercise is not None
    for name in _SET_BY_THE_EXERCISE:
        if getattr(request, name):
            raise InputError(_("“{name}” is set by the exercise, and cannot be given with it.", name=name))
    exercise = find_exercise(request.exercise, source)
    refuse_withheld(withholding, exercise, exercise.part(request.part).id)
    task = task_of(Variant(exercise, request.seed), request.part)
    renaming = renaming_for(task.variant, notation_in_request(request.notation))
    earlier = {
        name: _in_default_names(task.variant, name, text, renaming, earlier_notations.get(name))
        for name, text in (request.earlier or {}).items()
        # Follow-through would tell whether a guess at a withheld part is right.
        if exercise.part(name).index < task.part.index and not is_withheld(withholding, exercise, name)
    }
    key = task.key and task.key.but(
        model_mistakes=partial(_uncounted, mistakes_of, task),
        other_parts=partial(_uncounted, _earlier_keys, task, withholding),
        facts=partial(_uncounted, facts_of, task.variant, task.part.id),
        shown_values=partial(_uncounted, shown_values_of, task.variant, task.part.id),
    )
    follow_through = (partial(own_keys, task, earlier, request.lang), exercise.follow_through) if earlier else None
    return key, follow_through, renaming
