"""Finds a solution's final answer: the last value that it gives for what is asked.

Names, words, units and the question's data decide which that is. The key's value has no say.
"""

import re
from dataclasses import dataclass
from functools import cached_property

from ...algebra.units import NO_UNIT, Unit
from ...messages import ReadError, _
from ...reading import words
from ...reading.clauses import EQUALS
from ...reading.solution import Statement
from ...reading.words import words_in
from .asked import is_another_quantity, is_asked, names_the_asked
from .floats import ONE, Node, complement, scaled
from .links import TIME_RATIOS, key_of, link_between
from .premises import leaves
from .steps import Entry, Link
from .work import Work, heads_of

_CALCULATES = re.compile(r"[0-9+*/^\\]")
_MOST_RIVALS = 4
_IS = frozenset(("is", "be", "e", "de", "of", "about", "approximately", "approx", "aprox", "aproximadamente", "cerca"))


@dataclass(frozen=True)
class Wanted:
    """What the part's instructions say of the answer."""

    unit: Unit = NO_UNIT
    numbers: bool = True
    formulas: bool = True
    whole: bool = False


@dataclass(frozen=True)
class _Result:
    """A statement that may give the answer: by its `entry`, unless the side that would is unreadable."""

    index: int
    statement: Statement
    entry: Entry | None
    error: ReadError | None = None


class _Search:
    def __init__(self, work: Work, wanted: Wanted) -> None:
        self.work, self.wanted, self.setting = work, wanted, work.setting

    def result(self, index: int) -> _Result | None:
        statement, entries = self.work.solution.statements[index], self.work.entries[index]
        sides = list(statement.sides)
        heads = len(heads_of(statement))
        # `R = 0.9993 > 0.999` ends at the comparison, while `n ≥ 6` is a result.
        ends = next((i for i, side in enumerate(sides) if side.sign not in EQUALS and i > heads), len(sides))
        bounded = (
            heads
            and sides[heads].sign not in EQUALS
            and self.work.meanings.of_question(sides[0].name)
            and not is_asked(sides[0].name, self.setting)
        )
        if ends == 1 < len(sides) or bounded:
            return None
        for side in reversed(sides[heads:ends]):
            entry = next((entry for entry in entries if entry.side is side), None)
            if side.error and (_CALCULATES.search(side.text) or side is sides[heads]):
                return _Result(index, statement, None, side.error)
            if entry and (self.work.premises.determine(entry.node) or entry is entries[0] or not entry.before):
                return _Result(index, statement, entry)
            if entry and entry.before and not self.work.has_value(entry.before.node):
                return _Result(index, statement, entry)
        return None

    def is_asked(self, result: _Result) -> bool:
        return any(is_asked(name, self.setting) for name in heads_of(result.statement))

    def is_datum(self, entry: Entry) -> bool:
        return entry.digits is not None and key_of(entry.digits.value) in map(key_of, self.work.data)

    def misfits(self, result: _Result) -> bool:
        """Whether its unit or its form shows that it is not what is asked for."""
        entry = result.entry
        if entry is None:
            return False
        if entry.unit and entry.unit.dimension != self.wanted.unit.dimension:
            return True
        if self.wanted.whole and entry.digits and 0 < entry.digits.value < 1:
            return True
        return (
            not self.wanted.numbers
            and not any(leaves(each.node, "symbol") for each in entry.step.entries)
            and not (
                entry.before and leaves(entry.before.step.leaf, "symbol") and entry.before.statement is entry.statement
            )
        )

    def is_aside(self, result: _Result) -> bool:
        """Whether it comments on the answer, or serves a statement before it."""
        statement = result.statement
        said = words_in(statement.before)
        if words.ANSWER.intersection(words_in(statement.lead)) and not words.REMARK.intersection(said):
            return False
        if statement.bracketed or result.index in self.work.restated:
            return True
        if result.index in self.work.hoisted and not self.is_asked(result):
            return True
        if words.REMARK.intersection(said) or (self.setting.approximate and self._is_called_exact(statement)):
            return True
        if result.entry and result.entry.link is Link.SAME and result.entry.step.origin and self.is_datum(result.entry):
            return True
        follows = result.index and self.work.solution.statements[result.index - 1].sides[-1].line == statement.line
        if follows and not self.work.solution.statements[result.index - 1].is_mention and not self.is_asked(result):
            return bool(words.WHERE.intersection(words_in(statement.lead)[-2:]))
        return self._after_a_heading(statement)

    def _is_called_exact(self, statement: Statement) -> bool:
        return bool(words.EXACT.intersection(words_in(statement.before + " " + statement.sides[0].text)))

    def _after_a_heading(self, statement: Statement) -> bool:
        """Whether the line above says nothing but “check:”."""
        above = self.work.solution.lines[statement.line - 2] if statement.line > 1 else ""
        return not _CALCULATES.search(above) and bool(words.REMARK.intersection(words_in(above)[:2]))

    def repeats(self, earlier: Entry, mention: Entry) -> bool:
        """Whether a number among words says an earlier result again, rounded or in another unit; then it is linked."""
        if not (self.work.has_value(earlier.node) and self.work.has_value(mention.node)):
            return False
        ratios = [1.0]
        if mention.unit and (unit := earlier.unit or self.wanted.unit).dimension == mention.unit.dimension:
            ratios = [float(unit.scale / mention.unit.scale), *([] if earlier.unit else [1.0, *TIME_RATIOS])]
        elif mention.unit and earlier.unit:
            return False
        for ratio in ratios:
            origin = scaled(earlier.step.leaf, ratio)
            link = link_between(origin, mention.node, self.work.worlds_for(origin, mention.node), self.work.rounding)
            value = self.work.worlds[0](origin)
            if self.wanted.whole and mention.digits and isinstance(value, float) and not link.holds:
                link = Link.WHOLE if mention.digits.is_whole and abs(value - mention.digits.value) < 1 < value else link
            if link.holds:
                mention.before, mention.link = earlier, link
                mention.step.origin, mention.step.link = origin, link
                return True
        return False

    def may_answer(self, mention: _Result) -> bool:
        """Whether something that words merely mention could be the answer at all."""
        entry = mention.entry
        if entry is None or self.misfits(mention) or not self.work.has_value(entry.node):
            return False
        said = words_in(mention.statement.before)
        if words.REMARK.intersection(said) or words.NEGATION.intersection(words_in(mention.statement.lead)[-2:]):
            return False
        listed = not mention.statement.before.strip() and re.match(
            r" *(?:[,;]|or |ou ) *[^ ]*$", mention.statement.after
        )
        return (entry.side.name is None or bool(listed) or self.is_announced(mention)) and not (
            self.is_datum(entry) and not self.is_announced(mention)
        )

    def is_announced(self, mention: _Result) -> bool:
        """As in “the answer is” and “the reliability is about”."""
        lead = words_in(mention.statement.lead)
        if words.ANSWER.intersection(lead[-4:]) or mention.statement.lead.strip() in ("R:", "A:"):
            return True
        return (
            bool(lead)
            and names_the_asked(lead, self.setting)
            and (lead[-1] in _IS or names_the_asked(lead[-1:], self.setting))
        )

    def is_precise(self, mention: _Result) -> bool:
        """Whether it looks like a result, and not like the 3 of “component 3”."""
        entry = mention.entry
        assert entry
        if not entry.digits:
            return bool(entry.meanings) != self.wanted.numbers or not self.setting.values
        return bool(entry.unit) or (self.wanted.whole if entry.digits.is_whole else entry.digits.figures >= 3)

    def among_words(self, mentions: list[_Result], result: _Result | None) -> _Result | None:
        """The answer, given the last result and the mentions that come after it."""
        mentions = list(filter(self.may_answer, mentions))
        for mention in mentions:
            # Several numbers in one sentence compare the result with something, as with two critical values.
            crowded = (
                sum(self.is_precise(each) for each in mentions if each.statement.line == mention.statement.line) > 1
            )
            assert mention.entry
            lead = words_in(mention.statement.lead)
            same_line = result is not None and result.statement.sides[-1].line == mention.statement.line
            if result and result.entry and self.repeats(result.entry, mention.entry):
                result = mention if self.wanted.whole or self.misfits(result) or not result.entry.digits else result
            elif same_line and not mention.statement.bracketed and self._is_offered_too(mention, lead, result):
                raise _several(mention)
            elif result is None or self.is_announced(mention):
                result = mention
            elif self.is_precise(mention) and not mention.statement.bracketed:
                vague = (
                    result.statement.is_mention
                    and result.entry
                    and not self.is_precise(result)
                    and not self.is_announced(result)
                )
                settled = crowded or self.is_asked(result) or (same_line and not words.THEREFORE.intersection(lead))
                if (
                    vague
                    or self.misfits(result)
                    or not (settled or result.statement.is_mention or not self._concludes(mention, result))
                ):
                    result = mention
        return result

    def _concludes(self, mention: _Result, result: _Result) -> bool:
        """Whether a closing sentence goes a step further than the last result, and does not just turn it round."""
        if any(is_another_quantity(name, self.setting) for name in heads_of(result.statement)):
            return True
        if not (result.entry and mention.entry):
            return False
        if self.wanted.whole:
            return not (result.entry.digits and result.entry.digits.is_whole)
        turned = complement(result.entry.node), Node("/", (ONE, result.entry.node))
        return not any(
            link_between(each, mention.entry.node, self.work.worlds[:1], self.work.rounding).holds for each in turned
        )

    def _is_offered_too(self, mention: _Result, lead: tuple[str, ...], result: _Result | None) -> bool:
        """As in `0.95 or 0.05`."""
        listed = not lead or lead in (("and",), ("e",), ("to",), ("a",))
        return bool(words.OR.intersection(lead[:1]) and len(lead) < 3) or (
            listed and not words_in(mention.statement.after) and result is not None and result.statement.is_mention
        )

    @cached_property
    def results(self) -> list[_Result]:
        return [result for index in range(len(self.work.solution.statements)) if (result := self.result(index))]

    def rivals(self, chosen: _Result) -> list[Entry]:
        """What else a lecturer might take for the answer: a result that was passed over, or the one before a remark."""
        found = [each for each in self.results if each.index > chosen.index and each.index not in self.work.restated]
        found = [
            each for each in found if not each.statement.is_mention or (self.may_answer(each) and self.is_precise(each))
        ]
        said = words_in(chosen.statement.before + " " + chosen.statement.after)
        if len(said) > 1 and not self.is_announced(chosen) and not words.THEREFORE.intersection(said[:1]):
            earlier = [each for each in self.results if each.index < chosen.index and not each.statement.is_mention]
            found += (
                [each for each in earlier if self.is_asked(each)][-1:]
                if not chosen.statement.is_mention
                else earlier[-1:]
            )
        return [each.entry for each in found if each.entry and not self.misfits(each)][-_MOST_RIVALS:]

    def final(self) -> _Result | None:
        found = self.results
        stated = [each for each in found if not each.statement.is_mention or self._is_whole_line(each)]
        chosen = self._last([each for each in stated if not self.is_aside(each)])
        later = [each for each in found if each not in stated and (chosen is None or each.index > chosen.index)]
        if chosen is None:
            # Of an answer in words alone, the last line that has one counts.
            lines = [each.statement.line for each in later if self.may_answer(each)]
            later = [each for each in later if each.statement.line in lines[-1:]] or later
        chosen = self.among_words(later, chosen) or self._last(stated)
        return chosen or next((each for each in later if each.entry and each.entry.digits), later[0] if later else None)

    def _is_whole_line(self, result: _Result) -> bool:
        word = result.entry is not None and result.entry.node.op == "unknown"
        return (
            result.statement.stands_alone
            and not word
            and (result.entry is not None or bool(_CALCULATES.search(result.statement.sides[0].text)))
        )

    def _last(self, results: list[_Result]) -> _Result | None:
        """The last one; but where that is plainly some other quantity, the last that is named as what is asked."""
        for result in reversed(results):
            heads = heads_of(result.statement)
            other = any(is_another_quantity(name, self.setting) for name in heads) and not self.is_asked(result)
            announced = words.ANSWER.intersection(words_in(result.statement.lead))
            if not self.misfits(result) and (announced or not other):
                passed = result is not results[-1] and not self.misfits(results[-1])
                return results[-1] if passed and not self.is_asked(result) else result
        return results[-1] if results else None


def _several(result: _Result) -> ReadError:
    side = result.statement.sides[0]
    position = side.position - len(result.statement.lead.lstrip())
    return ReadError(_("Give one answer here, not a list."), max(position, 0), line=side.line)


def final_entry(work: Work, wanted: Wanted) -> tuple[Entry, list[Entry]]:
    """The final answer and its rivals. Raises ReadError if it cannot be read, or if there is none."""
    search = _Search(work, wanted)
    result = search.final()
    if result is None:
        for side in (side for statement in work.solution.statements[-1:] for side in statement.sides[1:2]):
            message = _("“{text}” is not expected here. Remove it, or complete the formula.", text=side.sign)
            raise ReadError(
                message, work.solution.lines[side.line - 1].rfind(" ", 0, max(side.position - 1, 0)) + 1, line=side.line
            )
        raise ReadError(_("No answer was found here. End with your result, as a number or a formula."))
    if result.entry is None:
        assert result.error
        raise result.error
    return result.entry, search.rivals(result)


def check_words_after(entry: Entry, unit: Unit) -> None:
    """Refuses an answer whose next word would change it, as in `3 thousand`, or may be a unit that is not known."""
    statement = entry.statement
    following = re.match(r" *([^\W\d_]+)", statement.after) if entry.side is statement.sides[-1] else None
    preceding = words_in(statement.lead)[-1:] if statement.is_mention else ()
    word = words_in(following[1])[0] if following else ""
    is_unit = (
        bool(unit.time)
        and entry.digits is not None
        and not entry.unit
        and word
        and word not in words.GRAMMAR | words.ONE_LETTER | words.APPROXIMATELY | words.COUNTED
    )
    if following and (
        is_unit
        or (word in words.ARITHMETIC and not (word in words.COUNTED and not re.match(r" *\w+ +[0-9]", statement.after)))
    ):
        position = entry.side.position + len(entry.side.text) + following.start(1)
        message = _("“{word}” is not a number, a unit or a function.", word=following[1])
        raise ReadError(message, position, "unknown_symbol", entry.side.line)
    if words.ARITHMETIC.intersection(preceding):
        message = _("“{word}” is not a number, a unit or a function.", word=preceding[0])
        raise ReadError(message, max(entry.side.position - len(preceding[0]) - 1, 0), "unknown_symbol", entry.side.line)
