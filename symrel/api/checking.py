"""Checks and previews an answer in this process."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Rational

from ..algebra.written import symbols_of
from ..derivation import Measure, Relation
from ..marking.bare import Question, bare_key, symbol_named
from ..marking.kinds import Form, Key, SingleKey, ValueKey
from ..marking.marker import FollowThrough, mark, refusal
from ..marking.verdict import Verdict
from ..messages import InputError, Place, ReadError, SymrelError, TooLarge, _, say
from ..problems.shelf import Shelf
from ..reading.formulas import read_amount
from ..render.latex import Latex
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
    key = task.key and replace(task.key, model_mistakes=uncounted()(partial(mistakes_of, task)))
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
    return mark(
        key, request.answer if request.answer is not None else request.working or [], request.lang, follow_through
    )


def preview_request(fields: Any, shelf: Shelf) -> dict[str, Any]:
    """How an answer is read, without marking it."""
    return _preview(*_prepared(fields, shelf)[:2])


def _lines(request: CheckRequest) -> list[str]:
    return [line for line in request.working or [] if line.strip()]


def _preview(request: CheckRequest, key: Key | None) -> dict[str, Any]:
    shown: list[object] = []
    try:
        for text in [] if key is None else [request.answer] if request.answer is not None else _lines(request):
            assert key is not None
            shown += _shown(key, text, request.lang)
    except (ReadError, TooLarge) as error:
        verdict = refusal(error, request.lang)
        return {"read_as": None, "mathml": None, "message": verdict.message, "position": verdict.position}
    return {
        "read_as": r",\quad ".join(map(Latex(request.lang).show, shown)),
        "mathml": "".join(MathML(request.lang).element(item, display=True) for item in shown),
        "message": None,
        "position": None,
    }


def attempt_request(fields: Any, shelf: Shelf) -> dict[str, Any]:
    """A verdict with what a class keeps of it: the answer as it was read, and what a wrong one has in common with others."""
    from ..problems.likeness import likeness

    request, key, follow_through = _prepared(fields, shelf)
    verdict = _verdict(request, key, follow_through)
    last = request.answer or "".join(_lines(request)[-1:])
    wrong = verdict.verdict == "incorrect"
    return verdict.json() | {
        "mathml": _preview(request, key)["mathml"] if verdict.read_as else None,
        "likeness": likeness(last, key, request.lang, verdict.diagnosis) if key and wrong else None,
    }


def _shown(key: Key, text: str, lang: str) -> list[object]:
    if not isinstance(key, SingleKey) or len((answer := key.chain(text, lang)).amounts) == 1:
        return key.read(text, lang).shown()
    return [Relation(tuple(Measure(amount.tree, amount.unit) for amount in answer.amounts), answer.signs[1:])]


def check(expected: str | None, answer: str | Sequence[str], **fields: Any) -> Verdict:
    """Mark an answer, or a list of lines of working, against a key.

    `fields` are those of `POST /api/v1/check`; with `exercise` and `part`, `expected` is None.
    `check("mu/(lambda+mu)", "1 - λ/(λ+μ)").verdict` is `"correct"`.
    """
    given = {"working": list(answer)} if isinstance(answer, list | tuple) else {"answer": answer}
    return check_request({"expected": expected, **given, **fields}, Shelf(paths=True))
