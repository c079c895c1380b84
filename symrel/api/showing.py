"""Jobs that set an exercise in HTML: the problem, its hints and its solution. Every text in a reply is escaped.

A request has `exercise`, `seed` and `lang`.
"""

from contextlib import suppress
from typing import Any

from ..algebra.textbook import in_order
from ..derivation import Figure
from ..marking.kinds import Key
from ..messages import Listing, SymrelError, _, say
from ..problems.catalogue import find_exercise, shelved
from ..problems.comparing import case_labels, table_rows
from ..problems.exercise import Variant
from ..problems.hints import hints as hint_steps
from ..problems.shapes import IN_AN_ASSIGNMENT, is_withheld, refuse_withheld
from ..problems.shelf import Shelf, Withheld
from ..problems.tasks import Task, task_of
from ..render.figures import svg
from ..render.formats import steps_in_html
from ..render.linear import Unicode
from ..render.mathml import MathML

Fields = dict[str, Any]

_MOST_ROWS, _MOST_COLUMNS = 30, 12


def _variant(request: Fields, shelf: Shelf) -> Variant:
    exercise = find_exercise(request["exercise"], shelf)
    if exercise.id in shelf.assigned:
        raise Withheld(IN_AN_ASSIGNMENT)
    return Variant(exercise, request.get("seed"))


def _drawn(figure: Figure | None, lang: str) -> str:
    return svg(figure, lang) if figure else ""


def _grid(task: Task, key: Key, mathml: MathML) -> Fields | None:
    """The headings of the rows and columns in which a matrix or a table is typed."""
    rows, columns = key.widget().shape or (0, 0)
    if rows * columns < 2 or rows > _MOST_ROWS or columns > _MOST_COLUMNS or task.derivation is None:
        return None
    cases = [label for label in case_labels(task.variant, task.part).values() if label]
    names = [Listing((result.line.terms[0],)) for result in task.derivation.results] if columns == 1 else []
    file = task.part.file
    own = ((), ()) if file.table or file.cases else task.variant.model(task.part).headings(file.ask or "")
    down, across = (table_rows(task.part), cases) if file.table else (cases or own[0] or names, own[1])

    def headings(given: Any, count: int) -> list[str]:
        return [mathml.prose(text) for text in (given if len(given) == count else range(1, count + 1))]

    return {"rows": headings(down, rows), "columns": headings(across, columns)}


def _palette(task: Task, key: Key, lang: str) -> list[str]:
    symbols = in_order({*task.symbols, *key.setting.functions})
    return [*map(Unicode(lang).show, symbols), *key.widget().palette]


def _part(task: Task, shelf: Shelf, lang: str) -> Fields:
    variant, key, mathml = task.variant, task.key, MathML(lang)
    own = variant.figure(task.part)
    shown = {
        "id": task.part.id,
        "question": mathml.prose(variant.question(task.part)),
        "figure": _drawn(None if own == variant.figure(None) else own, lang),
        "marked": key is not None,
        "withheld": is_withheld(shelf, variant.exercise, task.part.id),
    }
    if key is None:
        return shown | {"instructions": mathml.prose(_("This part is a comment, which your instructor marks."))}
    widget = key.widget()
    return shown | {
        "instructions": mathml.prose(task.instructions),
        "hinted": not is_withheld(shelf, variant.exercise, task.part.id, any_quantity=True),
        "palette": _palette(task, key, lang),
        "sets": widget.sets,
        "options": list(widget.options),
        # The lines of a single formula or number are steps of working; those of anything else are its rows.
        "steps": widget.single,
        "grid": _grid(task, key, mathml),
    }


def problem(request: Fields, shelf: Shelf) -> Fields:
    """Holds nothing of a key."""
    variant, lang = _variant(request, shelf), request["lang"]
    mathml, exercise = MathML(lang), variant.exercise
    return {
        "id": exercise.id,
        "seed": variant.seed,
        "varies": any(parameter.count for parameter in exercise.parameters),
        "title": say(variant.title, lang),
        "reference": mathml.prose(variant.reference),
        "statement": mathml.prose(variant.statement),
        "figure": _drawn(variant.figure(None), lang),
        "note": mathml.prose(variant.note),
        "parts": [_part(task_of(variant, part.id), shelf, lang) for part in exercise.parts],
    }


def hints(request: Fields, shelf: Shelf) -> Fields:
    """Those of `part`. They keep back the keys of this exercise, and of the others that the shelf has as texts."""
    variant = _variant(request, shelf)
    task = task_of(variant, request["part"])
    refuse_withheld(shelf, variant.exercise, task.part.id, any_quantity=True)
    variants = [variant, *(Variant(find_exercise(name, shelf), variant.seed) for name, _text in shelf.texts)]
    others = []
    for each in dict.fromkeys(variants):
        for part in each.exercise.parts:
            # A part that cannot be worked out has no key to keep back.
            with suppress(SymrelError):
                others.append(task_of(each, part.id))
    return {"hints": steps_in_html(hint_steps(task, others), MathML(request["lang"]))}


def solution(request: Fields, shelf: Shelf) -> Fields:
    variant, lang = _variant(request, shelf), request["lang"]
    steps = {}
    for part in variant.exercise.parts:
        hidden = variant.figure(part, solution=True)
        shown = hidden in (None, variant.figure(part), variant.figure(None))
        first = [] if shown else [f"<figure>{_drawn(hidden, lang)}</figure>"]
        steps[part.id] = first + steps_in_html(task_of(variant, part.id).steps, MathML(lang))
    return {"steps": steps}


def catalogue(request: Fields, shelf: Shelf) -> Fields:
    """The titles are plain text; a faulty file has its fault for a title."""
    found = []
    for name in shelved(shelf):
        try:
            title = Variant(find_exercise(name, shelf)).title
        except SymrelError as error:
            title = error.message
        found.append({"id": name, "title": Unicode(request["lang"]).prose(title), "withheld": name in shelf.assigned})
    return {"exercises": found}


def diagnoses(request: Fields, _shelf: Shelf) -> Fields:
    """What each code of a mistake means, in plain text."""
    from ..marking.diagnosis import MESSAGES

    return {code: say(message, request["lang"]) for code, message in MESSAGES.items()}
