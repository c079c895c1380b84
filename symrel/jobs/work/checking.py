"""Finds the key of a request, and marks or previews its answer."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from sympy import Expr, Rational

from ...algebra.remembering import remembered
from ...algebra.renaming import NO_RENAMING, Renaming
from ...algebra.written import symbols_of
from ...derivation.clashes import fitted
from ...derivation.renamed import renamed
from ...marking.bare import Question, bare_key, symbol_named
from ...marking.in_notation import marked_in, names_of, readings, shown_error
from ...marking.kinds import Form, Key, ValueKey
from ...marking.marker import FollowThrough, in_latex, read, shown_lines, verdict_of
from ...marking.script import Script
from ...marking.solutions.closing import Undefined
from ...marking.verdict import Verdict
from ...messages import InputError, Place, ReadError, TooLarge, _, say
from ...problems.answer_fingerprint import answer_fingerprint
from ...problems.source import ExerciseSource
from ...problems.withholding import Withholding
from ...reading.formulas import read_amount
from ...reading.notations import notation_in_request
from ...render.linear import Unicode
from ...render.mathml import MathML
from ..budget import uncounted
from ..replies import LinePreview, MarkedAttempt, Preview
from ..requests import CheckRequest, parsed


class Prepared(NamedTuple):
    """A valid request with its key. A part that is a comment has none."""

    request: CheckRequest
    key: Key | None
    follow_through: FollowThrough | None
    renaming: Renaming = NO_RENAMING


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


def prepared(
    fields: object, source: ExerciseSource, withholding: Withholding, earlier_notations: Iterable[tuple[str, str]] = ()
) -> Prepared:
    """Raises InputError for a faulty request or key."""
    request = parsed(CheckRequest, fields)
    for first, second in (("answer", "working"), ("expected", "exercise")):
        if (getattr(request, first) is None) == (getattr(request, second) is None):
            raise InputError(_("Give exactly one of “{first}” and “{second}”.", first=first, second=second))
    if request.expected is not None:
        try:
            key = _bare_key(request)
        except ReadError as error:
            raise InputError(error.message, Place("form")) from None
        renaming = notation_in_request(request.notation)
        return Prepared(request, key, None, fitted(renaming, set(), names_of(key)) if renaming else renaming)
    # A bare key needs no model, so it does not wait for those to load.
    from .part_keys import for_a_part

    with uncounted():
        return Prepared(request, *for_a_part(request, source, withholding, dict(earlier_notations)))


def verdict(check: Prepared) -> Verdict:
    request, key, follow_through, renaming = check
    if key is None:
        return Verdict("undecided", say(_("This part is a comment, which your instructor marks."), request.lang))
    return verdict_of(marked_in(renaming, key, _given(request), request.lang, follow_through), renaming)


def _given(request: CheckRequest) -> str | list[str]:
    return request.answer if request.answer is not None else request.working or []


def _element(item: object, lang: str) -> str:
    return MathML(lang).element(item, display=True)


# For the answer that is stored with a mark: a class arrives at few different formulas.
_formula_element = remembered(512)(_element)


def _mathml(items: list[object], lang: str) -> str | None:
    return "".join((_formula_element if isinstance(item, Expr) else _element)(item, lang) for item in items) or None


def preview(check: Prepared) -> Preview:
    """Each line as it is read. That depends on the question alone, so it tells nothing of the key."""
    key, lang = check.key, check.request.lang
    if key is None:
        return Preview(read_as="", mathml="")
    reading = next(readings(key, _given(check.request), check.renaming))
    script, final, failure = Script(reading.given, lang, key.follow), None, None
    try:
        final = read(key, script)
    except Undefined:
        pass
    except ReadError as error:
        message = Unicode(lang).prose(shown_error(error.message, key, check.renaming))
        failure = Preview(message=message, position=reading.typed_position(error.position, error.line), line=error.line)
    except TooLarge as error:
        failure = Preview(message=Unicode(lang).prose(error.message))
    shown = renamed(shown_lines(script, final), check.renaming)
    lines = [LinePreview(in_latex(items, lang), _mathml(items, lang)) for items in shown]
    if failure:
        return replace(failure, lines=lines)
    only = final.line if final and len(final.lines) == 1 else None
    every = [item for items in shown for item in items]
    return Preview(in_latex(every, lang), _mathml(every, lang), line=only, lines=lines)


def attempt(check: Prepared) -> MarkedAttempt:
    request, key, follow_through, renaming = check
    if key is None:
        return MarkedAttempt(verdict(check))
    found = marked_in(renaming, key, _given(request), request.lang, follow_through)
    return MarkedAttempt(
        verdict_of(found, renaming, read_back=False),
        _mathml(renamed(found.final.answer.shown(), renaming), request.lang) if found.final else None,
        answer_fingerprint(key, found) if found.judgement.outcome == "incorrect" else None,
    )
