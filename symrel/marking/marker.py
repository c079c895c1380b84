"""From a student's text and a key to a verdict."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sympy import Rational

from ..messages import Listing, ReadError, Text, TooLarge, _
from ..reading.typing_habits import other_readings
from ..render.latex import Latex
from ..render.linear import Unicode
from .diagnosis import MESSAGES, diagnosed
from .judgement import Judgement, wrong
from .kinds import Final, Key
from .numbers import TOO_FEW_DIGITS
from .script import Script
from .solutions.closing import Undefined
from .solutions.lines import Tick, false_entries, tick
from .solutions.mending import ROUNDING, SLIP, Blame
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


def shown_lines(script: Script, final: Final[Any] | None) -> list[list[object]]:
    """The mathematics of each line as it was read."""
    found: list[list[object]] = [[] for _line in script.lines]
    if script.followed:
        found = [list(script.followed.solution.shown(number)) for number in range(1, len(found) + 1)]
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


def _with_its_line(judgement: Judgement, blame: Blame, script: Script) -> Judgement:
    """The judgement of a wrong answer, once the line at fault is known."""
    code, cause = judgement.code, judgement.message
    if blame.code == SLIP:
        message: Text = _("Line {number} does not follow from what comes before it.", number=blame.line)
        if not script.has_lines:
            message = _("The sides of an = or ≈ sign in your answer differ.")
        return replace(judgement, message=message, code=SLIP, line=blame.line if script.has_lines else None)
    if blame.code and code in _VAGUE:
        code, cause = blame.code, MESSAGES[blame.code]
    if not script.has_lines or (code == "exact_for_approximate" and blame.line == script.last_line):
        return replace(judgement, message=cause, code=code)
    message = Listing((_("Line {number} does not agree with the question.", number=blame.line), cause), " ")
    return replace(judgement, message=message, code=code, line=blame.line)


def _judged(key: Key, script: Script, follow_through: FollowThrough | None) -> Marked:
    final = read(key, script)
    judgement, final = key.judge_final(final)
    false = sorted({entry.side.line for entry in false_entries(script.followed)}) if script.followed else []
    if judgement.outcome == "incorrect" and follow_through and not false:
        if any(own.judge(final.answer) for own in follow_through[0]()):
            message = _("This follows rightly from your earlier answer, which is not right, and earns credit for that.")
            share = max(float(follow_through[1]), judgement.share)
            return Marked(script, replace(judgement, message=message, code="follow_through", share=share), final)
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
    if blame:
        judgement = _with_its_line(judgement, blame, script)
        if blame.code == SLIP and blame.mended and len(false) < 2:
            judgement = replace(judgement, share=max(judgement.share, float(key.slip_credit)))
    return Marked(script, judgement, final, blame)


def _other_scripts(key: Key, script: Script) -> Iterator[Script]:
    for text in other_readings(script.text, script.lang) if key.widget().single else ():
        yield Script(text.split("\n") if script.listed else text, script.lang, key.follow)


def marked(key: Key, given: str | Sequence[str], lang: str, follow_through: FollowThrough | None = None) -> Marked:
    """`given` is an answer, or the lines of a solution."""
    script = Script(given, lang, key.follow)
    try:
        found = _judged(key, script, follow_through)
    except Undefined as error:
        return Marked(script, replace(wrong(error.message), code=error.code))
    except ReadError as error:
        return Marked(script, Judgement("invalid", error.message, code=error.code), position=error.position)
    except TooLarge as error:
        return Marked(script, Judgement("undecided", error.message))
    # A text with a second natural reading is never wrong on the first alone.
    for other in _other_scripts(key, script) if found.judgement.outcome == "incorrect" else ():
        with suppress(ReadError, TooLarge):
            if (again := _judged(key, other, None)).judgement:
                return again
    return found


def _ticks(found: Marked) -> list[Tick]:
    """A line's status is a clue to the key, so it comes only with an attempt that counts."""
    script, judgement, final, blame = found.script, found.judgement, found.final, found.blame
    numbers = range(1, len(script.lines) + 1)
    if judgement.outcome not in ("correct", "incorrect"):
        return [Tick() for _number in numbers]
    ticks = [tick(script.followed, number, blame) if script.followed else Tick() for number in numbers]
    lines = list(final.shown or [final.line]) if final else [script.last_line]
    for line in lines:
        if judgement:
            ticks[line - 1] = Tick("ok", judgement.message if line == lines[-1] else "")
        elif judgement.code == "follow_through":
            ticks[line - 1] = Tick("follows", judgement.message)
        elif not script.has_lines:
            ticks[line - 1] = Tick("wrong", judgement.message)
        elif not blame:
            ticks[line - 1] = Tick("unchecked", judgement.message if line == lines[-1] else "")
        elif line > blame.line and ticks[line - 1].status == "ok":
            ticks[line - 1] = (
                Tick("follows", _("This is right, given the wrong line above it.")) if len(lines) == 1 else Tick()
            )
    if blame:
        own: Text = judgement.message.items[-1] if isinstance(judgement.message, Listing) else judgement.message  # type: ignore[assignment]
        ticks[blame.line - 1] = Tick("wrong", own)
    return ticks


def _plain(value: Rational) -> float:
    return int(value) if value.is_Integer else float(value)


def in_latex(items: Sequence[object], lang: str) -> str | None:
    return r",\quad ".join(map(Latex(lang).show, items)) or None


def verdict_of(found: Marked) -> Verdict:
    judgement, lang = found.judgement, found.script.lang
    counts, point = judgement.outcome in ("correct", "incorrect"), judgement.counterexample
    lines = zip(_ticks(found), shown_lines(found.script, found.final), strict=True)
    return Verdict(
        judgement.outcome,
        Unicode(lang).prose(judgement.message).strip(),
        judgement.share if counts else 0.0,
        ("proved" if judgement.proved else "tested") if counts else None,
        in_latex(found.final.answer.shown(), lang) if found.final else None,
        found.position,
        judgement.code,
        {symbol.name: _plain(value) for symbol, value in point.items()} if point else None,
        judgement.line,
        tuple(
            LineVerdict(each.status, Unicode(lang).prose(each.message), in_latex(shown, lang)) for each, shown in lines
        ),
    )


def mark(key: Key, given: str | Sequence[str], lang: str, follow_through: FollowThrough | None = None) -> Verdict:
    return verdict_of(marked(key, given, lang, follow_through))
