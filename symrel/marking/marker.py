"""From a student's text and a key to a verdict."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sympy import Rational

from ..algebra.renaming import NO_RENAMING, Renaming
from ..derivation import Measure, Relation
from ..derivation.renamed import renamed
from ..messages import Listing, ReadError, Text, TooLarge, _
from ..reading.second_readings import other_readings
from ..reading.solution import Side
from ..render.latex import Latex
from ..render.linear import Unicode
from .diagnosis import MESSAGES, diagnosed
from .judgement import Judgement, wrong
from .kinds import Final, Key
from .numbers import TOO_FEW_DIGITS
from .script import Script
from .solutions.closing import Undefined
from .solutions.mending import ROUNDING, SLIP, Blame
from .ticks import FOLLOWS, Tick, false_lines, leading_to, slip_on, tick
from .verdict import LineVerdict, Verdict

# The keys that follow from a student's own earlier answers, and the share of the score that they earn.
FollowThrough = tuple[Callable[[], Iterable[Key]], Rational]

# What is said of an answer that no particular mistake fits; the mistake that mends a line says more.
_VAGUE = (None, "sign", "constant_factor", "wrong_dimension", "intermediate_value", "another_quantity")


@dataclass(frozen=True)
class Marked:
    """A script as it was read and judged. `final` is None if its answer could not be read."""

    script: Script
    judgement: Judgement
    final: Final[Any] | None = None
    blame: Blame | None = None
    position: int | None = None
    # What is wrong with the line that is blamed.
    cause: Text = ""
    # The line that could not be read.
    unread_line: int | None = None


def _relation(sides: Sequence[Side]) -> Relation:
    terms = (Measure(side.amount.tree, side.amount.unit) for side in sides if side.amount)
    return Relation(tuple(terms), tuple(side.sign for side in sides[1:]))


def shown_lines(script: Script, final: Final[Any] | None) -> list[list[object]]:
    """The mathematics of each line as it was read."""
    found: list[list[object]] = [[] for _line in script.lines]
    if solution := script.solution:
        found = [list(map(_relation, solution.sides_on(number))) for number in range(1, len(found) + 1)]
    if final and final.shown:
        for line in final.shown:
            found[line - 1] = list(final.shown[line])
    elif final and not found[final.line - 1]:
        found[final.line - 1] = final.answer.shown()
    return found


def read(key: Key, script: Script) -> Final[Any]:
    """Raises ReadError, with the line and the position as the student sees them."""
    try:
        script.check()
        key.check_length(script.text)
        return key.read(script)
    except Undefined:
        raise
    except ReadError as error:
        raise script.placed(error) from None


def _blamed(judgement: Judgement, blame: Blame, script: Script) -> tuple[Judgement, Text]:
    """The judgement of a wrong answer once the line at fault is known, and what to say beside that line."""
    code, cause = judgement.code, judgement.message
    if blame.code == SLIP:
        code, cause = SLIP, slip_on(script.followed, blame.line) if script.followed else MESSAGES[SLIP]
    elif blame.code and code in _VAGUE:
        code, cause = blame.code, MESSAGES[blame.code]
    # An exact result that stops short of its approximation has no wrong line.
    if not script.has_lines or (code == "exact_for_approximate" and blame.line == script.last_line):
        return replace(judgement, message=cause, code=code), cause
    where = (
        _("Line {number} does not follow from what comes before it.", number=blame.line)
        if code == SLIP
        else _("Line {number} does not agree with the question.", number=blame.line)
    )
    if code is None:
        cause = _("This does not agree with the question.")
    message = where if code in (None, SLIP) else Listing((where, cause), " ")
    return replace(judgement, message=message, code=code, line=blame.line), cause


def _judged(key: Key, script: Script, follow_through: FollowThrough | None) -> Marked:
    final = read(key, script)
    judgement, final = key.judge_final(final)
    false = false_lines(script.followed) if script.followed else []
    own_keys, credit = follow_through or (tuple, Rational(0))
    if judgement.outcome == "incorrect" and not false and any(own.judge(final.answer) for own in own_keys()):
        message = _("This follows rightly from your earlier answer, which is not right, and earns credit for that.")
        share = max(float(credit), judgement.share)
        followed = replace(judgement, message=message, code="follow_through", share=share, line=None, highlight=None)
        return Marked(script, followed, final)
    blame = key.blame(script, final, judgement)
    if false and (blame is None or false[0] < blame.line or blame.code == ROUNDING):
        blame = Blame(false[0], SLIP, mended=bool(judgement) and len(false) == 1)
    if blame and blame.code == ROUNDING:
        message = _("You rounded too early. Keep more digits on the way; this costs no attempt.")
        return Marked(script, replace(TOO_FEW_DIGITS, message=message), final)
    if judgement.outcome != "incorrect":
        judgement = wrong("") if blame else judgement
    elif not blame or blame.code != SLIP:
        judgement = diagnosed(key, final.answer, judgement)
    if blame is None:
        return Marked(script, judgement, final)
    judgement, cause = _blamed(judgement, blame, script)
    if blame.code == SLIP and blame.mended and len(false) < 2:
        judgement = replace(judgement, share=max(judgement.share, float(key.slip_credit)))
    return Marked(script, judgement, final, blame, cause=cause)


def _other_scripts(key: Key, script: Script) -> Iterator[Script]:
    for text in other_readings(script.text, script.lang):
        yield Script(text.split("\n") if script.listed else text, script.lang, key.follow)


def marked(key: Key, given: str | Sequence[str], lang: str, follow_through: FollowThrough | None = None) -> Marked:
    """`given` is an answer, or the lines of a solution."""
    script = Script(given, lang, key.follow)
    try:
        found = _judged(key, script, follow_through)
    except Undefined as error:
        return Marked(script, replace(wrong(error.message), code=error.code))
    except ReadError as error:
        judgement = Judgement("invalid", error.message, code=error.code)
        return Marked(script, judgement, position=error.position, unread_line=error.line)
    except TooLarge as error:
        return Marked(script, Judgement("undecided", error.message))
    # A text with a second natural reading is never wrong on the first alone.
    for other in _other_scripts(key, script) if found.judgement.outcome == "incorrect" else ():
        with suppress(ReadError, TooLarge):
            if (again := _judged(key, other, None)).judgement:
                return again
    return found


def _answer_tick(found: Marked, line: int, own: Tick) -> Tick:
    """The mark of a line that gives the final answer, or part of it; `own` is what its equalities show."""
    judgement, blame = found.judgement, found.blame
    if judgement or judgement.code == "follow_through":
        return Tick("ok" if judgement else "follows", judgement.message)
    if not found.script.has_lines:
        return Tick("wrong", judgement.message)
    if blame is None:
        return Tick("unchecked", judgement.message)
    # A wrong answer gets no plain tick.
    return FOLLOWS if own.status == "ok" and line > blame.line and blame.spoilt else own


def _ticks(found: Marked) -> list[Tick]:
    """A line's status is a clue to the key, so it comes only with an attempt that counts."""
    work, judgement, final, blame = found.script.followed, found.judgement, found.final, found.blame
    ticks = [Tick() for _line in found.script.lines]
    if judgement.outcome not in ("correct", "incorrect"):
        return ticks
    if judgement.highlight:
        if judgement.line or not found.script.has_lines:
            ticks[(judgement.line or found.script.last_line) - 1] = Tick("wrong", judgement.message)
        return ticks
    if work:
        sound = blame.sound if blame else leading_to(final.entries) if judgement and final else set()
        ticks = [tick(work, number, blame, sound) for number in range(1, len(ticks) + 1)]
    for line in final.lines if final and judgement else [final.line if final else found.script.last_line]:
        ticks[line - 1] = _answer_tick(found, line, ticks[line - 1])
    if blame:
        ticks[blame.line - 1] = Tick(
            "wrong" if judgement.line or not found.script.has_lines else "unchecked", found.cause
        )
    return ticks


def _plain(value: Rational) -> float:
    return int(value) if value.is_Integer else float(value)


def in_latex(items: Sequence[object], lang: str) -> str | None:
    return r",\quad ".join(Latex(lang).show(item) for item in items) or None


def verdict_of(found: Marked, renaming: Renaming = NO_RENAMING, read_back: bool = True) -> Verdict:
    """The reply, with its symbols in a course's notation if there is one. Without `read_back` it has no LaTeX."""
    judgement, lang = found.judgement, found.script.lang
    counts, point = judgement.outcome in ("correct", "incorrect"), renamed(judgement.counterexample, renaming)
    shown = shown_lines(found.script, found.final) if read_back else [[] for _line in found.script.lines]
    lines, notation = zip(_ticks(found), renamed(shown, renaming), strict=True), Unicode(lang)

    def worded(message: Text) -> str:
        return notation.prose(renamed(message, renaming)) if message else ""

    return Verdict(
        judgement.outcome,
        worded(judgement.message).strip(),
        judgement.share if counts else 0.0,
        ("proved" if judgement.proved else "tested") if counts else None,
        in_latex(renamed(found.final.answer.shown(), renaming), lang) if found.final and read_back else None,
        found.position,
        judgement.code,
        {getattr(name, "name", name): _plain(value) for name, value in point.items()} if point else None,
        judgement.line,
        tuple(LineVerdict(each.status, worded(each.message), in_latex(items, lang)) for each, items in lines),
        judgement.highlight,
    )


def mark(key: Key, given: str | Sequence[str], lang: str, follow_through: FollowThrough | None = None) -> Verdict:
    return verdict_of(marked(key, given, lang, follow_through))
