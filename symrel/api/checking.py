"""Checks and previews an answer in this process."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Rational

from ..algebra.written import symbols_of
from ..marking.bare import Question, bare_key, symbol_named
from ..marking.kinds import Form, Key, ValueKey
from ..marking.marker import FollowThrough, in_latex, mark, marked, read, shown_lines, verdict_of
from ..marking.script import Script
from ..marking.solutions.closing import Undefined
from ..marking.verdict import Verdict
from ..messages import InputError, Place, ReadError, SymrelError, TooLarge, _, say
from ..problems.shelf import Shelf
from ..reading.formulas import read_amount
from ..render.linear import Unicode
from ..render.mathml import MathML
from .budget import uncounted
from .requests import CheckRequest, parsed

_OF_A_BARE_KEY = ("symbols", "given", "small", "order", "choices")
_OF_THE_PART = ("form", "tolerance", "probability")


def _tolerance(text: str) -> Rational:
    try:
        amount = read_amount(text)
        if (
            not symbols_of(amount.tree)
            and not amount.unit.time
            and 0 <= (value := amount.value * amount.unit.scale) < 1
        ):
            return value
    except (ReadError, ArithmeticError):
        pass
    raise InputError(_("A tolerance is relative, from 0 to below 100%."), Place("tolerance"))


def _bare_key(request: CheckRequest) -> Key:
    assert request.expected is not None
    if request.order is not None and not request.small:
        raise InputError(_("“small” must name symbols of a key that is a formula."), Place("order"))
    symbols, given = (tuple((mapping or {}).items()) for mapping in (request.symbols, request.given))
    small, choices = tuple(request.small or ()), tuple(request.choices or ())
    key = bare_key(Question(request.expected, symbols, given, small, request.order, choices, request.lang))  # type: ignore[arg-type]
    if request.form:
        names = request.form.in_terms_of
        allowed = None if names is None else frozenset(map(symbol_named, names))
        key = replace(key, requirements=Form(allowed, request.form.evaluated, request.form.simplified))
    tolerance = None if request.tolerance is None else _tolerance(request.tolerance)
    if isinstance(key, ValueKey) and tolerance is not None:
        key = replace(key, tolerance=tolerance)
    return replace(key, probability=True) if isinstance(key, ValueKey) and request.probability else key


def _part_key(request: CheckRequest, shelf: Shelf) -> tuple[Key | None, FollowThrough | None]:
    from ..problems.catalogue import find_exercise
    from ..problems.exercise import Variant
    from ..problems.facts import facts_of
    from ..problems.follow_through import own_keys
    from ..problems.shapes import is_withheld, refuse_withheld
    from ..problems.shared_mistakes import mistakes_of
    from ..problems.tasks import task_of

    assert request.exercise is not None
    for name in (*_OF_A_BARE_KEY, *_OF_THE_PART):
        if getattr(request, name):
            raise InputError(_("“{name}” is set by the exercise, and cannot be given with it.", name=name))
    exercise = find_exercise(request.exercise, shelf)
    refuse_withheld(shelf, exercise, exercise.part(request.part).id)
    task = task_of(Variant(exercise, request.seed), request.part)
    earlier = {}
    for name, text in (request.earlier or {}).items():
        # Follow-through would tell whether a guess at a withheld part is right.
        if exercise.part(name).index < task.part.index and not is_withheld(shelf, exercise, name):
            earlier[name] = text
            with suppress(SymrelError):
                task_of(task.variant, name)

    def other_parts() -> list[Key]:
        """As with follow-through, a guess at a part that is still to come or withheld must get no reply."""
        found = []
        for part in exercise.parts[: task.part.index]:
            with suppress(SymrelError):
                found += [] if is_withheld(shelf, exercise, part.id) else [task_of(task.variant, part.id).key]
        return [key for key in found if key]

    key = task.key and replace(
        task.key,
        model_mistakes=uncounted()(partial(mistakes_of, task)),
        other_parts=uncounted()(other_parts),
        facts=uncounted()(partial(facts_of, task.variant, task.part.id)),
    )
    return key, (partial(own_keys, task, earlier, request.lang), exercise.follow_through) if earlier else None


def _prepared(fields: Any, shelf: Shelf) -> tuple[CheckRequest, Key | None, FollowThrough | None]:
    request = parsed(CheckRequest, fields)
    for first, second in (("answer", "working"), ("expected", "exercise")):
        if (getattr(request, first) is None) == (getattr(request, second) is None):
            raise InputError(_("Give exactly one of “{first}” and “{second}”.", first=first, second=second))
    if request.expected is not None:
        try:
            return request, _bare_key(request), None
        except ReadError as error:
            raise InputError(error.message, Place("form")) from None
    with uncounted():
        return request, *_part_key(request, shelf)


def check_request(fields: Any, shelf: Shelf) -> Verdict:
    """Raises InputError for a faulty request or key."""
    return _verdict(*_prepared(fields, shelf))


def _verdict(request: CheckRequest, key: Key | None, follow_through: FollowThrough | None) -> Verdict:
    if key is None:
        return Verdict("undecided", say(_("This part is a comment, which your instructor marks."), request.lang))
    return mark(key, _given(request), request.lang, follow_through)


def preview_request(fields: Any, shelf: Shelf) -> dict[str, Any]:
    """How an answer is read, without marking it."""
    return _preview(*_prepared(fields, shelf)[:2])


def _given(request: CheckRequest) -> str | list[str]:
    return request.answer if request.answer is not None else request.working or []


def _mathml(items: list[object], lang: str) -> str | None:
    return "".join(MathML(lang).element(item, display=True) for item in items) or None


def _preview(request: CheckRequest, key: Key | None) -> dict[str, Any]:
    """Each line as it is read. That depends on the question alone, so it tells nothing of the key."""
    lang = request.lang
    reply: dict[str, Any] = {"read_as": "", "mathml": "", "message": None, "position": None, "line": None, "lines": []}
    if key is None:
        return reply
    script, final = Script(_given(request), lang, key.follow), None
    try:
        final = read(key, script)
    except Undefined:
        pass
    except (ReadError, TooLarge) as error:
        place = {"position": error.position, "line": error.line} if isinstance(error, ReadError) else {}
        reply |= {"read_as": None, "mathml": None, "message": Unicode(lang).prose(error.message), **place}
    lines = shown_lines(script, final)
    reply["lines"] = [{"read_as": in_latex(items, lang), "mathml": _mathml(items, lang)} for items in lines]
    if reply["message"] is None:
        only = final.line if final and len(final.lines) == 1 else None
        every = [item for items in lines for item in items]
        reply |= {"read_as": in_latex(every, lang), "mathml": _mathml(every, lang), "line": only}
    return reply


def attempt_request(fields: Any, shelf: Shelf) -> dict[str, Any]:
    """A verdict with what a class keeps of it: the answer as it was read, and what a wrong one has in common with others."""
    from ..problems.likeness import likeness

    request, key, follow_through = _prepared(fields, shelf)
    if key is None:
        return _verdict(request, key, follow_through).json() | {"mathml": None, "likeness": None}
    found = marked(key, _given(request), request.lang, follow_through)
    return verdict_of(found).json() | {
        "mathml": _mathml(found.final.answer.shown(), request.lang) if found.final else None,
        "likeness": likeness(key, found) if found.judgement.outcome == "incorrect" else None,
    }


def check(expected: str | None, answer: str | Sequence[str], **fields: Any) -> Verdict:
    """Mark an answer, or a list of lines of working, against a key.

    `fields` are those of `POST /api/v1/check`; with `exercise` and `part`, `expected` is None.
    `check("mu/(lambda+mu)", "1 - λ/(λ+μ)").verdict` is `"correct"`.
    """
    given = {"working": list(answer)} if isinstance(answer, list | tuple) else {"answer": answer}
    return check_request({"expected": expected, **given, **fields}, Shelf(paths=True))
