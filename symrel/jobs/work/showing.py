"""Sets an exercise in HTML: the problem, its hints and its solution. Every text in a reply is escaped."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sympy import Symbol

from ...algebra.renaming import NO_RENAMING, Renaming
from ...algebra.textbook import in_order
from ...derivation import Figure
from ...derivation.renamed import renamed
from ...marking.kinds import Key
from ...messages import InputError, Listing, SymrelError, _, say
from ...problems.catalogue import exercise_files, find_exercise
from ...problems.comparing import case_labels, table_rows
from ...problems.exercise import Exercise, Variant
from ...problems.hints import has_hints
from ...problems.hints import hints as hint_steps
from ...problems.model_fingerprints import IN_AN_ASSIGNMENT, is_withheld, refuse_withheld
from ...problems.source import ExerciseSource
from ...problems.tasks import Task, task_of
from ...problems.topics import COURSE_TOPICS
from ...problems.withholding import Withheld, Withholding
from ...render.figures import svg
from ...render.formats import steps_in_html
from ...render.linear import Unicode
from ...render.mathml import MathML
from ...render.passages import opening
from ...render.passages_html import blocks_in_html, passage_in_html
from ..replies import GridHeadings, ListedExercise, ShownPart, ShownProblem

_COMMENT = _("This part is a comment, which your instructor marks.")
_MOST_ROWS, _MOST_COLUMNS = 30, 12


def open_variant(exercise: Exercise, seed: int | None, withholding: Withholding) -> Variant:
    if exercise.id in withholding.assigned:
        raise Withheld(IN_AN_ASSIGNMENT)
    return Variant(exercise, seed)


def _drawn(figure: Figure | None, lang: str) -> str:
    return svg(figure, lang) if figure else ""


def _grid(task: Task, key: Key, mathml: MathML, renaming: Renaming) -> GridHeadings | None:
    rows, columns = key.widget().shape or (0, 0)
    if rows * columns < 2 or rows > _MOST_ROWS or columns > _MOST_COLUMNS or task.derivation is None:
        return None
    cases = [label for label in case_labels(task.variant, task.part).values() if label]
    names = [Listing((result.line.terms[0],)) for result in task.derivation.results] if columns == 1 else []
    file = task.part.file
    own = ((), ()) if file.table or file.cases else task.variant.model(task.part).headings(file.ask or "")
    down, across = (table_rows(task.part), cases) if file.table else (cases or own[0] or names, own[1])
    down, across = renamed((tuple(down), tuple(across)), renaming)

    def headings(given: Any, count: int) -> list[str]:
        return [mathml.prose(text) for text in (given if len(given) == count else range(1, count + 1))]

    return GridHeadings(headings(down, rows), headings(across, columns))


def _palette(task: Task, key: Key, lang: str, renaming: Renaming) -> list[str]:
    # A shorthand that has given way to the notation has a letter that the student has never seen.
    moved = {Symbol(name) for name, _spare in renaming.exceptions}
    symbols = in_order({*task.symbols, *key.setting.functions} - moved)
    return [*map(Unicode(lang).show, renamed(symbols, renaming)), *key.widget().palette]


def _tasks_of(variants: Iterable[Variant]) -> list[Task]:
    tasks = []
    for variant in dict.fromkeys(variants):
        for part in variant.exercise.parts:
            # A part that cannot be worked out has no key to keep back.
            with suppress(SymrelError):
                tasks.append(task_of(variant, part.id))
    return tasks


def _has_hints(task: Task, withholding: Withholding) -> bool:
    if is_withheld(withholding, task.variant.exercise, task.part.id, any_quantity=True):
        return False
    return has_hints(task, _tasks_of([task.variant]))


def _is_solution_open(task: Task, withholding: Withholding) -> bool:
    """Hints leave out the keys of the other parts, and a solution cannot. So a withheld part closes all the solutions."""
    exercise = task.variant.exercise
    if task.key is None or is_withheld(withholding, exercise, task.part.id, any_quantity=True):
        return False
    return not any(is_withheld(withholding, exercise, part.id) for part in exercise.parts)


def _part(task: Task, withholding: Withholding, lang: str, renaming: Renaming) -> ShownPart:
    variant, key, mathml = task.variant, task.key, MathML(lang)
    own = variant.figure(task.part)
    first, rest = opening(renamed(variant.question(task.part), renaming), lang)
    shown = ShownPart(
        id=task.part.id,
        label=task.part.label,
        question=mathml.prose(first),
        details=blocks_in_html(rest, mathml),
        instructions=mathml.prose(_COMMENT if key is None else renamed(task.instructions, renaming)),
        figure=_drawn(None if own == variant.figure(None) else renamed(own, renaming), lang),
        marked=key is not None,
        withheld=is_withheld(withholding, variant.exercise, task.part.id),
    )
    if key is None:
        return shown
    widget = key.widget()
    return replace(
        shown,
        hinted=_has_hints(task, withholding),
        solution_open=_is_solution_open(task, withholding),
        palette=_palette(task, key, lang, renaming),
        sets=widget.sets,
        options=list(widget.options),
        steps=widget.single,
        drawing=widget.drawing,
        components=list(widget.components),
        discrete=widget.discrete,
        grid=_grid(task, key, mathml, renaming),
    )


def problem(variant: Variant, withholding: Withholding, lang: str, renaming: Renaming = NO_RENAMING) -> ShownProblem:
    mathml, exercise = MathML(lang), variant.exercise
    return ShownProblem(
        id=exercise.id,
        seed=variant.seed,
        varies=exercise.varies,
        title=say(variant.title, lang),
        reference=mathml.prose(variant.reference),
        statement=passage_in_html(renamed(variant.statement, renaming), mathml),
        figure=_drawn(renamed(variant.figure(None), renaming), lang),
        note=passage_in_html(renamed(variant.note, renaming), mathml),
        parts=[_part(task_of(variant, part.id), withholding, lang, renaming) for part in exercise.parts],
        topic=exercise.topic,
        topic_title=say(COURSE_TOPICS[exercise.topic].title, lang),
    )


def hints(
    variant: Variant,
    part_id: str,
    source: ExerciseSource,
    withholding: Withholding,
    lang: str,
    renaming: Renaming = NO_RENAMING,
) -> list[str]:
    task = task_of(variant, part_id)
    refuse_withheld(withholding, variant.exercise, task.part.id, any_quantity=True)
    variants = [variant, *(Variant(find_exercise(name, source), variant.seed) for name, _text in source.texts)]
    ladder = renamed(tuple(hint_steps(task, _tasks_of(variants))), renaming)
    return ["".join(steps_in_html(hint, MathML(lang))) for hint in ladder]


def solution(variant: Variant, lang: str, renaming: Renaming = NO_RENAMING) -> dict[str, list[str]]:
    return {
        part.id: steps_in_html(renamed(task_of(variant, part.id).steps, renaming), MathML(lang))
        for part in variant.exercise.parts
    }


def practice_solution(
    variant: Variant, part_id: str, withholding: Withholding, lang: str, renaming: Renaming = NO_RENAMING
) -> list[str]:
    task = task_of(variant, part_id)
    if task.key is None:
        raise InputError(_COMMENT)
    if not _is_solution_open(task, withholding):
        raise Withheld(IN_AN_ASSIGNMENT)
    return steps_in_html(renamed(task.steps, renaming), MathML(lang))


def catalogue(source: ExerciseSource, withholding: Withholding, lang: str) -> list[ListedExercise]:
    found = []
    for name in exercise_files(source):
        try:
            title = Variant(find_exercise(name, source)).title
        except SymrelError as error:
            title = error.message
        found.append(ListedExercise(name, Unicode(lang).prose(title), name in withholding.assigned))
    return found


def diagnoses(lang: str) -> dict[str, str]:
    from ...marking.diagnosis import MESSAGES

    return {code: say(message, lang) for code, message in MESSAGES.items()}
