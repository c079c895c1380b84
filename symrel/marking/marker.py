"""From a student's text and a key to a verdict."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from sympy import Rational

from ..messages import ReadError, TooLarge, _
from ..render.latex import Latex
from ..render.linear import Unicode
from .diagnosis import diagnosed
from .judgement import Judgement
from .kinds import Key, SingleKey
from .kinds.base import Answer
from .verdict import Verdict
from .working import judge_chain, judge_working, links_of

# The keys that follow from a student's own earlier answers, and the share of the score that they earn.
FollowThrough = tuple[Callable[[], Iterable[Key]], Rational]


def _judged(key: Key, given: str | Sequence[str], lang: str) -> tuple[Judgement, Answer]:
    if not isinstance(given, str):
        judgement, links = judge_working(key, given, lang)
        return judgement, links[-1].answer
    if isinstance(key, SingleKey) and len((chain := key.chain(given, lang)).amounts) > 1:
        links = links_of(chain, key, 1)
        return replace(judge_chain(key, links), line=None), links[-1].answer
    answer = key.read(given, lang)
    judgement = key.judge_in_full(answer)
    return (diagnosed(key, answer, judgement) if judgement.outcome == "incorrect" else judgement), answer


def refusal(error: ReadError | TooLarge, lang: str) -> Verdict:
    message = Unicode(lang).prose(error.message)
    if isinstance(error, TooLarge):
        return Verdict("undecided", message)
    return Verdict("invalid", message, position=error.position, diagnosis=error.code)


def _plain(value: Rational) -> float:
    return int(value) if value.is_Integer else float(value)


def mark(key: Key, given: str | Sequence[str], lang: str, follow_through: FollowThrough | None = None) -> Verdict:
    """`given` is an answer, or the lines of a derivation."""
    try:
        judgement, answer = _judged(key, given, lang)
        if (
            judgement.outcome == "incorrect"
            and follow_through
            and any(own.judge(answer) for own in follow_through[0]())
        ):
            message = _("This follows rightly from your earlier answer, which is not right, and earns credit for that.")
            judgement = replace(
                judgement, message=message, code="follow_through", share=max(float(follow_through[1]), judgement.share)
            )
    except (ReadError, TooLarge) as error:
        return refusal(error, lang)
    point = judgement.counterexample
    return Verdict(
        judgement.outcome,
        Unicode(lang).prose(judgement.message),
        judgement.share if judgement.outcome in ("correct", "incorrect") else 0.0,
        ("proved" if judgement.proved else "tested") if judgement.outcome in ("correct", "incorrect") else None,
        r",\quad ".join(map(Latex(lang).show, answer.shown())),
        diagnosis=judgement.code,
        counterexample={symbol.name: _plain(value) for symbol, value in point.items()} if point else None,
        first_wrong_line=judgement.line,
    )
