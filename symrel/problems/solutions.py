"""The worked solutions of a variant's parts as they are printed: one after another, with nothing said twice."""

from itertools import groupby

from ..derivation import Step
from ..messages import _
from .exercise import Variant
from .tasks import Task, task_of

_SHORTEST_RUN = 3


def _without_repeats(task: Task, shown: dict[Step, str]) -> tuple[Step, ...]:
    """The steps, with each run that an earlier part of the problem has shown replaced by a reference to it."""
    kept: list[Step] = []
    for repeated, group in groupby(task.steps[:-1], shown.__contains__):
        run = list(group)
        if not repeated or len(run) < (_SHORTEST_RUN if kept else 1):
            kept += run
        elif kept:
            kept.append(Step(_("Go on as in ({part}).", part=shown[run[-1]])))
        elif len(run) > 1:
            kept.append(Step(_("Start as in ({part}).", part=shown[run[-1]])))
    for step in task.steps:
        shown.setdefault(step, task.part.id)
    return (*kept, *task.steps[-1:])


def solutions_of(variant: Variant) -> dict[str, tuple[Step, ...]]:
    """The steps of each part, by its id. They may refer to an earlier part; `Task.steps` stand alone."""
    shown: dict[Step, str] = {}
    return {part.id: _without_repeats(task_of(variant, part.id), shown) for part in variant.exercise.parts}
