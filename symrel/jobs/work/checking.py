"""Finds the key of a request, and marks or previews its answer."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sympy import Rational

from ...algebra.written import symbols_of
from ...marking.bare import Question, bare_key, symbol_named
from ...marking.kinds import Form, Key, ValueKey
from ...marking.marker import FollowThrough, in_latex, mark, marked, read, shown_lines, verdict_of
from ...marking.script import Script
from ...marking.solutions.closing import Undefined
from ...marking.verdict import Verdict
from ...messages import InputError, Place, ReadError, SymrelError, TooLarge, _, say
from ...problems.source import ExerciseSource
from ...problems.withholding import Withholding
from ...reading.formulas import read_amount
from ...render.linear import Unicode
from ...render.mathml import MathML
from ..budget import uncounted
from ..replies import LinePreview, MarkedAttempt, Preview
from ..requests import CheckRequest, parsed

_OF_A_BARE_KEY = ("symbols", "given", "small", "order", "choices")
_OF_THE_PART = ("form", "tolerance", "probability")


class Prepared(NamedTuple):
    """A valid request with its key. A part that is a comment has none."""

    request: CheckRequest
    key: Key | None
    follow_through: FollowThrough | None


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


def _part_key(
    request: CheckRequest, source: ExerciseSource, withholding: Withholding
) -> tuple[Key | None, FollowThrough | None]:
    from ...problems.catalogue import find_exercise
    from ...problems.exercise import Variant
    from ...problems.facts import facts_of
    from ...problems.follow_through import own_keys
    from ...problems.mistake_cache import mistakes_of
    from ...problems.model_fingerprints import is_withheld, refuse_withheld
    from ...problems.tasks import task_of

    assert request.exercise is not None
    for name in (*_OF_A_BARE_KEY, *_OF_THE_PART):
        if getattr(request, name):
            raise InputError(_("“{name}” is set by the exercise, and cannot be given with it.", name=name))
    exercise = find_exercise(request.exercise, source)
    refuse_withheld(withholding, exercise, exercise.part(request.part).id)
    task = task_of(Variant(exercise, request.seed), request.part)
    earlier = {}
    for name, text in (request.earlier or {}).items():
        # Follow-through would tell whether a guess at a withheld part is right.
        if exercise.part(name).index < task.part.index and not is_withheld(withholding, exercise, name):
            earlier[name] = text
            with suppress(SymrelError):
                task_of(task.variant, name)

    def other_parts() -> list[Key]:
        """As with follow-through, a guess at a part that is still to come or withheld must get no reply."""
        found = []
        for part in exercise.parts[: task.part.index]:
            with suppress(SymrelError):
                if not is_withheld(withholding, exercise, part.id):
                    found.append(task_of(task.variant, part.id).key)
        return [key for key in found if key]

    key = task.key and replace(
        task.key,
        model_mistakes=uncounted()(partial(mistakes_of, task)),
        other_parts=uncounted()(other_parts),
        facts=uncounted()(partial(facts_of, task.variant, task.part.id)),
    )
    return key, (partial(own_keys, task, earlier, request.lang), exercise.follow_through) if earlier else None


def prepared(fields: object, source: ExerciseSource, withholding: Withholding) -> Prepared:
    """Raises InputError for a faulty request or key."""
    request = parsed(CheckRequest, fields)
    for first, second in (("answer", "working"), ("expected", "exercise")):
        if (getattr(request, first) is None) == (getattr(request, second) is None):
            raise InputError(_("Give exactly one of “{first}” and “{second}”.", first=first, second=second))
    if request.expected is not None:
        try:
            return Prepared(request, _bare_key(request), None)
        except ReadError as error:
            raise InputError(error.message, Place("form")) from None
    with uncounted():
        return Prepared(request, *_part_key(request, source, withholding))


def verdict(check: Prepared) -> Verdict:
    request, key, follow_through = check
    if key is None:
        return Verdict("undecided", say(_("This part is a comment, which your instructor marks."), request.lang))
    return mark(key, _given(request), request.lang, follow_through)


def _given(request: CheckRequest) -> str | list[str]:
    return request.answer if request.answer is not None else request.working or []


def _mathml(items: list[object], lang: str) -> str | None:
    return "".join(MathML(lang).element(item, display=True) for item in items) or None


def preview(check: Prepared) -> Preview:
    """Each line as it is read. That depends on the question alone, so it tells nothing of the key."""
    key, lang = check.key, check.request.lang
    if key is None:
        return Preview(read_as="", mathml="")
    script, final, failure = Script(_given(check.request), lang, key.follow), None, None
    try:
        final = read(key, script)
    except Undefined:
        pass
    except ReadError as error:
        failure = Preview(message=Unicode(lang).prose(error.message), position=error.position, line=error.line)
    except TooLarge as error:
        failure = Preview(message=Unicode(lang).prose(error.message))
    shown = shown_lines(script, final)
    lines = [LinePreview(in_latex(items, lang), _mathml(items, lang)) for items in shown]
    if failure:
        return replace(failure, lines=lines)
    only = final.line if final and len(final.lines) == 1 else None
    every = [item for items in shown for item in items]
    return Preview(in_latex(every, lang), _mathml(every, lang), line=only, lines=lines)


def attempt(check: Prepared) -> MarkedAttempt:
    from ...problems.answer_fingerprint import answer_fingerprint

    request, key, follow_through = check
    if key is None:
        return MarkedAttempt(verdict(check))
    found = marked(key, _given(request), request.lang, follow_through)
    return MarkedAttempt(
        verdict_of(found),
        _mathml(found.final.answer.shown(), request.lang) if found.final else None,
        answer_fingerprint(key, found) if found.judgement.outcome == "incorrect" else None,
    )
