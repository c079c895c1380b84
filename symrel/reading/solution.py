"""A student's solution as a list of statements. Nothing here knows the key, so a preview may show all of it."""

import re
from bisect import bisect_right
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import accumulate, pairwise

from sympy import Expr, Symbol

from ..algebra.units import NO_UNIT, Unit
from ..algebra.written import At
from ..messages import ReadError, _
from .clauses import BOUNDS, EQUALS, Clause, clauses_in, left_sides
from .formulas import Amount
from .number_words import with_digits
from .own_names import Names
from .sides import read_side
from .source import LINE_BREAK, Source
from .typing_habits import tidied, with_unit_after, without_list_marks
from .vocabulary import Vocabulary
from .words import COPULAS, words_in

MAX_LINES = 60
MAX_SIDES = 600

_GOES_ON = re.compile(r"[-+*/^×·−=≈&]\s*$")
_CARRIES_ON = re.compile(r"\s*&?\s*(?:[+*/×·]|\\cdot|\\times|[-−] (?![^\W\d]{3,} ))[^=≈]*(?:$|[=≈](?![^\W\d]))")
_LONGEST_KEPT = 1000
_NUMBER = re.compile(r"[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?(?: ?[^\W\d]+| ?%| ?/.*)?")
# Before a power of ten, a comma is a decimal one.
_POWER_OF_TEN = r" *(?:[*x×·. ]|\\times|\\cdot) *10 *[⁻^-]| ?[eE][-+]?[0-9]"
_GROUPED = re.compile(rf"(?<![0-9.,])[1-9][0-9]{{0,2}},[0-9]{{3}}(?![0-9]|{_POWER_OF_TEN})")


@dataclass(frozen=True)
class Side:
    """One side of a statement: its amount, or the `error` that reading it gave. Lines count from 1."""

    line: int
    sign: str
    text: str
    # Where it starts in its line.
    position: int
    amount: Amount | None = None
    error: ReadError | None = None
    # The names in it that nobody defines, each with the error that says so.
    undefined: Mapping[Expr, ReadError] = field(default_factory=dict)

    @property
    def name(self) -> Expr | None:
        """The name that this side is, if it is nothing more."""
        if self.amount and not self.amount.unit and isinstance(self.amount.tree, Symbol | At):
            return self.amount.tree
        return None


@dataclass(frozen=True)
class Statement:
    """Sides with signs between them. One side alone is a mention, such as the number in “about 134 lamps fail”."""

    sides: tuple[Side, ...]
    # The text between the statement before it on the line and this one, and all of the line before and after it.
    lead: str = ""
    before: str = ""
    after: str = ""
    # It stands in brackets after another.
    bracketed: bool = False

    @property
    def line(self) -> int:
        return self.sides[0].line

    @property
    def is_mention(self) -> bool:
        return len(self.sides) == 1

    @property
    def heads(self) -> list[Expr]:
        """The names that it starts with."""
        found = []
        for side, following in pairwise(self.sides):
            if side.name is None or following.sign not in EQUALS + BOUNDS:
                break
            found.append(side.name)
        return found

    @property
    def asserts(self) -> bool:
        """Whether it gives something a value, by a sign or as in “the repair time is 60 h”."""
        return (
            not self.is_mention
            or self.stands_alone
            or bool(COPULAS.intersection(words_in(self.lead)[-1:]))
            or self.lead.rstrip().endswith(":")
        )

    @property
    def stands_alone(self) -> bool:
        """Whether its line has nothing else."""
        return not re.search(r"\w", self.before + self.after)


@dataclass(frozen=True)
class Solution:
    """A student's lines, and the statements that were read in them."""

    lines: tuple[str, ...]
    statements: tuple[Statement, ...]
    # The answer is a table, so a line that is only a formula may be one of its rows.
    tables: bool = False

    @property
    def words(self) -> tuple[str, ...]:
        return words_in(" ".join(self.lines))

    def sides_on(self, line: int) -> list[list[Side]]:
        """The readable sides of each statement on a line, without the numbers that its words merely mention."""
        found = []
        signed = any(side.line == line for each in self.statements if not each.is_mention for side in each.sides)
        for statement in self.statements:
            sides = [side for side in statement.sides if side.line == line and side.amount]
            last = statement is self.statements[-1] and not any(side.undefined for side in sides)
            if sides and (not statement.is_mention or (not signed and (statement.stands_alone or last))):
                found.append(sides)
        return found


def _depth(text: str) -> int:
    opened = sum(map(text.count, "([{")) + text.count("\\begin{")
    return opened - sum(map(text.count, ")]}")) - text.count("\\end{")


def _passages(lines: Sequence[str]) -> Iterator[range]:
    """The lines that belong together, since a bracket or a formula runs from one into the next."""
    start = 0
    while start < len(lines):
        stop = start + 1
        while stop < len(lines):
            depths = list(accumulate(map(_depth, lines[start:])))
            if depths[stop - start - 1] > 0 and 0 in depths[stop - start :]:
                stop = start + depths.index(0, stop - start) + 1
            elif lines[stop - 1].strip() and (_GOES_ON.search(lines[stop - 1]) or _CARRIES_ON.match(lines[stop])):
                stop += 1
            else:
                break
        yield range(start, stop)
        start = stop


class _Passage:
    """Some lines as one source."""

    def __init__(self, lines: Sequence[str], numbers: range, vocabulary: Vocabulary) -> None:
        self.first = numbers.start + 1
        self.offsets = [0, *accumulate(len(lines[index]) + 1 for index in numbers)]
        try:
            source = Source("\n".join(lines[index] for index in numbers), prose=True)
        except ReadError as error:
            raise self.placed(error) from None
        # A formula may break over lines, and a matrix may have a row on each.
        text = re.sub(
            rf"(?<=[-+*/^=≈]) *{LINE_BREAK}|{LINE_BREAK}(?=[ &]*[-+*/])(?![^⟪]*⟫)",
            lambda match: " " * len(match.group()),
            source.text,
        )
        self.source = tidied(source.rewritten(text), vocabulary)

    def place(self, position: int) -> tuple[int, int]:
        """The line of a typed character, and its position there."""
        index = min(bisect_right(self.offsets, position), len(self.offsets) - 1) - 1
        return self.first + index, position - self.offsets[index]

    def placed(self, error: ReadError) -> ReadError:
        line, position = self.place(error.position)
        return ReadError(error.message, position, error.code, line)

    def side(self, start: int, end: int, sign: str, names: Names, wanted: Unit) -> Side:
        line, position = self.place(self.source.origin(start))
        side = Side(line, sign, self.source.text[start:end], position)
        try:
            amount, undefined = read_side(self.source, start, end, names, wanted)
        except ReadError as error:
            if error.code == "too_large":
                raise self.placed(error) from None
            return replace(side, error=self.placed(error))
        return replace(side, amount=amount, undefined={name: self.placed(error) for name, error in undefined.items()})

    def statement(self, clause: Clause, previous: int, names: Names, wanted: Unit) -> Statement:
        text, start, end = self.source.text, clause.sides[0][0], clause.sides[-1][1]
        sides = tuple(
            self.side(*span, sign, names, wanted) for span, sign in zip(clause.sides, clause.signs, strict=True)
        )
        before, after = text[:start].rpartition(LINE_BREAK)[2], text[end:].partition(LINE_BREAK)[0]
        return Statement(sides, text[previous:start], before, after, clause.bracketed)


def with_thousands_settled(lines: list[str], vocabulary: Vocabulary) -> list[str]:
    """`11,052` is a whole number among decimal points, and a decimal among other decimal commas."""
    text = _GROUPED.sub("", "\n".join(lines))
    if vocabulary.decimal_comma or text == "\n".join(lines):
        return lines
    if re.search(r"[0-9],[0-9]", text) and not re.search(r"[0-9]\.[0-9]", text):
        return [_GROUPED.sub(lambda match: match.group().replace(",", "."), line) for line in lines]
    if vocabulary.loose or re.search(r"[0-9]\.[0-9]", text):
        return [_GROUPED.sub(lambda match: match.group().replace(",", " "), line) for line in lines]
    return lines


@lru_cache(maxsize=1024)
def _kept(*_asked: Hashable) -> list[Solution]:
    return []


def read_solution(
    lines: Sequence[str], vocabulary: Vocabulary, wanted: Unit = NO_UNIT, tables: bool = False, whole: bool = False
) -> Solution:
    """`wanted` is the unit that the question asks for. Raises ReadError only for an empty text, or one past a limit."""
    # An answer is read for its preview, for its mark, and again for each later part that may follow through from it.
    kept = _kept(tuple(lines), vocabulary, wanted, tables, whole) if sum(map(len, lines)) <= _LONGEST_KEPT else []
    if kept:
        return kept[0]
    solution = _read(lines, vocabulary, wanted, tables, whole)
    # An error that is kept would hold on to the frames of everyone who raised it.
    if not any(side.error or side.undefined for statement in solution.statements for side in statement.sides):
        kept.append(solution)
    return solution


def _read(lines: Sequence[str], vocabulary: Vocabulary, wanted: Unit, tables: bool, whole: bool) -> Solution:
    if not any(line.strip() for line in lines):
        raise ReadError(_("The answer is empty."))
    tidy = with_thousands_settled(without_list_marks(list(map(with_unit_after, lines))), vocabulary)
    if vocabulary.loose and (whole or not re.search("[0-9]", "".join(tidy))):
        tidy = [with_digits(line, smallest=2 if whole else 1) for line in tidy]
    passages = [_Passage(tidy, numbers, vocabulary) for numbers in _passages(tidy)]
    if len(passages) > MAX_LINES:
        raise ReadError(_("A derivation is limited to {limit} lines.", limit=MAX_LINES), 0, "too_large")
    names = Names(vocabulary, tables)
    for passage in passages:
        for left in left_sides(passage.source):
            names.add(left)
    statements: list[Statement] = []
    sides = 0
    for passage in passages:
        passage.source, previous = names.with_phrases_joined(passage.source), 0
        for clause in clauses_in(passage.source, names):
            sides += len(clause.sides)
            if sides > MAX_SIDES:
                raise ReadError(_("A solution is limited to {limit} formulas.", limit=MAX_SIDES), 0, "too_large")
            statement = passage.statement(clause, previous, names, wanted)
            previous = clause.sides[-1][1]
            _append(statements, statement)
    return Solution(tuple(lines), tuple(statements), tables)


def _carried_on(statements: Sequence[Statement]) -> int | None:
    """The statement that a line starting with a sign carries on: the last, unless that only gives a datum for another."""
    found = [place for place, each in enumerate(statements) if each.asserts and not each.bracketed]
    on_its_line = [place for place in found if statements[place].sides[-1].line == statements[found[-1]].sides[-1].line]
    unfinished = [place for place in on_its_line if not _NUMBER.fullmatch(statements[place].sides[-1].text)]
    return (unfinished or found)[-1] if found else None


def _append(statements: list[Statement], statement: Statement) -> None:
    if statement.is_mention or statement.sides[0].text:
        statements.append(statement)
    elif statement.bracketed or (place := _carried_on(statements)) is None:
        statements.append(replace(statement, sides=statement.sides[1:]))
    else:
        earlier, *between = statements[place:]
        # Where other numbers came after the last side, they may have been part of it, so the chain is not sure.
        cut_short = re.search(r"[0-9]", earlier.after) and not earlier.after.lstrip().startswith("(")
        gap = (replace(statement.sides[0], sign="=", error=ReadError("")),) if cut_short else ()
        joined = replace(earlier, sides=earlier.sides + gap + statement.sides[1:], after=statement.after)
        statements[place:] = [*(each for each in between if not each.is_mention), joined]
