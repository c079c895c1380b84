"""Finds a solution's final answer: the last value that it gives for what is asked.

Names, words, units and the question's data decide which that is. The key's value has no say.
"""

import re
from collections.abc import Sequence

from sympy import Symbol

from ...algebra.units import PERCENT, Unit
from ...messages import ReadError, _
from ...reading import words
from ...reading.solution import Statement
from ...reading.words import words_in
from .floats import ONE, Node, complement, scaled
from .flow import Flow
from .links import TIME_RATIOS
from .results import Result, Wanted, results_of
from .steps import Entry, Link, steps_in
from .work import Work

_MOST_RIVALS = 4
_WORDS_OF_A_CALCULATION = 3


def _is_beside(later: Result, answer: Result) -> bool:
    """Whether a result stands beside one that bears the answer's very name, and makes no use of it."""
    names = {name.name for name in answer.statement.heads if isinstance(name, Symbol)}
    if answer.work.setting.result not in names or later.is_asked or later.is_announced or not later.statement.heads:
        return False
    if not (later.entry and answer.entry):
        return False
    flow = Flow(later.work)
    return answer.entry.step not in flow.ancestors(later.entry.step, flow.repaired())


def _last_stated(results: Sequence[Result]) -> Result | None:
    """The last one; but where that is plainly some other quantity, the last that is named as what is asked."""
    if len(results) > 1 and _is_beside(results[-1], results[-2]):
        return results[-2]
    for result in reversed(results):
        if not result.misfits and (result.is_announced or not result.is_another_quantity):
            return result if result.is_asked or results[-1].misfits else results[-1]
    return results[-1] if results else None


def _repeats(later: Result, earlier: Result) -> bool:
    """Whether one result says an earlier one again, rounded or in another unit. If so, it is linked to that."""
    work, new, old = later.work, later.entry, earlier.entry
    if not (new and old and work.has_value(new.node) and work.has_value(old.node)):
        return False
    ratios = [1.0]
    if new.unit and (unit := old.unit or later.wanted.unit).dimension == new.unit.dimension:
        ratios = [float(unit.scale / new.unit.scale), *([] if old.unit else [1.0, *TIME_RATIOS])]
    elif new.unit and old.unit:
        return False
    for origin in (scaled(old.step.leaf, ratio) for ratio in ratios):
        link, value = work.link(origin, new.node), work.number(origin)
        if not link.holds and later.wanted.whole and value and new.digits and new.digits.is_whole:
            link = Link.WHOLE if abs(value - new.digits.value) < 1 < value else link
        if link.holds:
            if later.statement.is_mention and new.step is not old.step:
                new.before, new.link, new.step.origin, new.step.link = old, link, origin, link
            return True
    return False


def _says_more(mention: Result, result: Result) -> bool:
    """Whether a mention that repeats a result is the better form of it: whole, worked out, or with its unit."""
    assert mention.entry and result.entry
    if mention.statement.bracketed:
        return False
    adds_unit = bool(mention.entry.unit) and mention.entry.unit != PERCENT and not result.entry.unit
    return mention.wanted.whole or result.misfits or not result.entry.digits or adds_unit


def _is_offered_too(later: Result, earlier: Result) -> bool:
    """As in `0.95 or 0.05`, and in `0.81, 0.9`."""
    statement = later.statement
    if later.misfits or earlier.misfits:
        return False
    if words.OR.intersection(later.lead[:1]) and len(later.lead) < 3:
        return statement.line - earlier.statement.sides[-1].line <= later.is_stated
    listed = later.lead in ((), ("and",), ("e",), ("to",), ("a",)) and not words_in(statement.after)
    listed &= not statement.bracketed
    return listed and statement.is_mention and earlier.statement.is_mention and statement.line == earlier.statement.line


def _is_a_total(mention: Result, result: Result) -> bool:
    """As in a last line “total 3.12 hours”; but “out of a total of 8760 h” only comments."""
    said = set(mention.said) - words.THEREFORE - words.BEFORE_A_VALUE - {"the", "in", "o", "no", "ao", "em"}
    return mention.statement.line > result.statement.line and len(said) == 1 and said <= words.TOTAL


def _concludes(mention: Result, result: Result) -> bool:
    """Whether a closing sentence goes a step further than the result before it, and does not just comment on it."""
    if not mention.is_precise or mention.statement.bracketed:
        return False
    if result.misfits or (result.statement.is_mention and not result.is_precise and not result.is_announced):
        return True
    if result.error and mention.statement.line > result.statement.line and words.THEREFORE.intersection(mention.said):
        return True
    if not result.is_asked and (mention.is_said_to_be_asked or _is_a_total(mention, result)):
        return True
    same_line = result.statement.sides[-1].line == mention.statement.line
    if result.is_asked or result.statement.is_mention or words.WHERE.intersection(mention.said[:1]):
        return False
    if (same_line and not words.THEREFORE.intersection(mention.lead)) or not (mention.entry and result.entry):
        return False
    if mention.wanted.whole:
        return not (result.entry.digits and result.entry.digits.is_whole)
    turned_round = complement(result.entry.node), Node("/", (ONE, result.entry.node))
    if any(mention.work.link(each, mention.entry.node).holds for each in turned_round):
        return result.is_another_quantity
    # It must come from the results above, as their sum does.
    return bool(steps_in(Flow(mention.work).formulas[mention.entry.step]))


def _several(result: Result) -> ReadError:
    side = result.statement.sides[0]
    position = max(side.position - len(result.statement.lead.lstrip()), 0)
    return ReadError(_("Give one answer here, not a list."), position, line=side.line)


def _among_words(mentions: Sequence[Result], result: Result | None) -> Result | None:
    """The answer, given the last stated result and the numbers that the sentences after it mention."""
    for mention in mentions:
        # Several numbers in one sentence compare the result with something, such as two critical values.
        crowded = (
            sum(
                each.is_precise and not each.statement.bracketed
                for each in mentions
                if each.statement.line == mention.statement.line
            )
            > 1
        )
        if result is None:
            result = mention
        elif _repeats(mention, result):
            result = mention if _says_more(mention, result) else result
        elif _is_offered_too(mention, result):
            raise _several(mention)
        elif mention.is_announced or (
            _concludes(mention, result) and not (crowded and result.is_stated and not result.misfits)
        ):
            result = mention
    return result


def _chosen(results: Sequence[Result]) -> Result | None:
    stated = [each for each in results if each.is_stated]
    chosen = _last_stated([each for each in stated if not each.is_aside])
    earlier = [each for each in stated if chosen and each.index < chosen.index]
    if chosen and earlier and _is_offered_too(chosen, earlier[-1]) and not _repeats(chosen, earlier[-1]):
        raise _several(chosen)
    later = [each for each in results if not each.is_stated and (chosen is None or each.index > chosen.index)]
    mentions = [each for each in later if each.may_answer]
    if chosen is None:
        # Of an answer in words alone, the last line that has one counts.
        mentions = [each for each in mentions if each.statement.line == mentions[-1].statement.line]
    numbers = [each for each in later if each.entry and each.entry.digits]
    return _among_words(mentions, chosen) or _last_stated(stated) or next(iter(numbers + later), None)


def _rivals(results: Sequence[Result], chosen: Result) -> list[Entry]:
    """What else a lecturer might take for the answer: a result that was passed over, or the one before a remark."""
    found = [each for each in results if each.index > chosen.index and each.index not in chosen.work.restated]
    found = [each for each in found if each.is_stated or (each.may_answer and each.is_precise)]
    earlier = [each for each in results if each.index < chosen.index and each.is_stated]
    said = chosen.said + words_in(chosen.statement.after)
    if chosen.is_announced or words.THEREFORE.intersection(said[:1]):
        earlier = []
    elif chosen.is_stated:
        may_be_a_remark = words.WHERE.intersection(said) if chosen.is_asked else said or chosen.statement.heads
        named = [each for each in earlier if each.is_asked]
        # In `P(A) = 0.51, and P(B) = 0.49`, no name says which of the two is asked for.
        beside = earlier if words.AND.intersection(chosen.said[:1]) else []
        earlier = (named or beside) if may_be_a_remark else []
    elif chosen.entry and chosen.entry.before:
        # It is the result before it, rounded or with a unit.
        earlier = []
    return [each.entry for each in found + earlier[-1:] if each.entry and not each.misfits][-_MOST_RIVALS:]


def _no_answer(work: Work) -> ReadError:
    for side in (side for statement in work.solution.statements[-1:] for side in statement.sides[1:2]):
        message = _("“{text}” is not expected here. Remove it, or complete the formula.", text=side.sign)
        position = work.solution.lines[side.line - 1].rfind(" ", 0, max(side.position - 1, 0)) + 1
        return ReadError(message, position, line=side.line)
    return ReadError(_("No answer was found here. End with your result, as a number or a formula."))


def _calculating_words(statement: Statement) -> list[str]:
    """In “η times gamma of (1 + 1/β)” the words before a value calculate; in “the number of times is 3” they name it."""
    if not statement.is_mention:
        return []
    said = words_in(re.split(r"[,;:]|\. ", statement.before)[-1])[-_WORDS_OF_A_CALCULATION:]
    names_it = (words.COPULAS | words.THEREFORE | words.OR).difference(words.AND).intersection(said)
    return sorted(words.ARITHMETIC.intersection(said[-1:] if names_it else said))


def _check_words_beside(entry: Entry, unit: Unit) -> None:
    """Refuses an answer that the word next to it would change, as in `3 thousand`, or that may have an unknown unit."""
    statement, side = entry.statement, entry.side

    def refusal(word: str, position: int) -> ReadError:
        message = _("“{word}” is not a number, a unit or a function.", word=word)
        return ReadError(message, max(position, 0), "unknown_symbol", side.line)

    for word in _calculating_words(statement):
        raise refusal(word, side.position - len(word) - 1)
    if side is statement.sides[-1] and (
        following := re.match(r" *([^\W\d_]+)( +(?:[0-9]|[b-df-np-z]\b))?", statement.after)
    ):
        word = words.folded(following[1])
        is_harmless = word in words.GRAMMAR | words.ONE_LETTER | words.APPROXIMATELY | words.COUNTED | words.VERDICTS
        calculates = word in words.ARITHMETIC and (word not in words.COUNTED or following[2])
        if calculates or (unit.time and entry.digits and not entry.unit and not is_harmless):
            raise refusal(following[1], side.position + len(side.text) + following.start(1))


def final_entry(work: Work, wanted: Wanted) -> tuple[Entry, list[Entry]]:
    """The final answer and its rivals. Raises ReadError if it cannot be read, or if there is none."""
    results = results_of(work, wanted)
    chosen = _chosen(results)
    if chosen is None or chosen.entry is None:
        raise (chosen.error if chosen else None) or _no_answer(work)
    _check_words_beside(chosen.entry, wanted.unit)
    return chosen.entry, _rivals(results, chosen)
