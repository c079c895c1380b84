"""Marks a derivation line by line: a chain of = and ≈, or an equation being solved."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.leading import leading_order, series_to
from ..algebra.ratio import Field
from ..algebra.textbook import in_order, written
from ..algebra.units import NO_UNIT
from ..algebra.written import Grid, evaluated, minus, symbols_of
from ..messages import NoAnswer, ReadError, _
from ..reading.source import Source
from ..reading.statements import Chain, equations_in, whole
from .diagnosis import diagnosed
from .equations import implies, residuals
from .equivalence import same
from .judgement import Judgement, wrong
from .kinds import EquationsKey, Key, SingleKey, Value, ValueKey, value_key
from .kinds.equations import Equations
from .kinds.single import judge_formula
from .numbers import Margin, judge_number
from .setting import customary_small, with_values

MAX_LINES = 60


@dataclass(frozen=True)
class Link:
    """One formula of a chain, the sign before it, and its line."""

    answer: Any
    sign: str
    line: int


def _on_line(number: int, error: ReadError) -> ReadError:
    return ReadError(_("Line {number}: {cause}", number=number, cause=error.message), error.position, error.code)


def _truncates(exact: Expr, shorter: Expr, small: Set[Symbol], key: Key) -> bool:
    """Whether one formula is another's series cut off, or has its leading terms."""
    try:
        left, right = evaluated(exact), evaluated(shorter)
        field = Field([right])
        ratio, order = field.ratio(right), leading_order(left, small).order
        places = [index for index, variable in enumerate(field.variables) if variable.free_symbols & small]
        polynomial = all(field.variables[i] in small and not ratio.below.degrees()[i] for i in places)
        if polynomial and ratio:
            order = max(sum(powers[index] for index in places) for powers in ratio.above.monoms())
        elif order == 0 and places and leading_order(left, small).term.is_number:
            order = leading_order(left - leading_order(left, small).term, small).order
        if order < leading_order(left, small).order or not Rational(order).is_Integer:
            return False
        first, second = (written(series_to(side, small, int(order))) for side in (left, right))
        return same(first, second, key.setting.domains)
    except (NoAnswer, ValueError, ArithmeticError):
        return False


def _approximates(exact: Expr, shorter: Expr, key: Key) -> bool:
    symbols = symbols_of(exact)
    if known := set(key.setting.small) or customary_small(symbols):
        return _truncates(exact, shorter, known, key)
    return any(
        _truncates(exact, shorter, small, key) for small in (symbols, *({symbol} for symbol in in_order(symbols)[:4]))
    )


def _follows(before: Value, link: Link, key: ValueKey) -> Judgement:
    first, second = before.plain, link.answer.plain
    assert isinstance(first, Expr) and isinstance(second, Expr)
    if isinstance(first, Grid) or isinstance(second, Grid):
        return value_key(first, None if symbols_of(first) else first, setting=key.setting).judge(link.answer)
    valued = [with_values(tree, key.setting.values) for tree in (first, second)]
    if bool(symbols_of(first)) + bool(symbols_of(second)) < 2 and not any(map(symbols_of, valued)):
        try:
            expected = value_at(valued[0], {})
        except ArithmeticError:
            return wrong("")
        unit = before.unit or (key.unit if link.answer.unit.time else NO_UNIT)
        margin = Margin(
            key.tolerance * (10 if link.sign == "≈" else 1), key.probability and link.sign != "≈", key.count
        )
        judgement = judge_number(expected, unit, valued[1], link.answer.unit, margin)
        if judgement.outcome == "incorrect" and not before.unit and link.answer.unit.time:
            # A line of bare arithmetic may be in whatever unit its result is given.
            judgement = judge_number(expected, link.answer.unit, valued[1], link.answer.unit, margin)
    else:
        judgement = judge_formula(replace(key.bare(), form=first, number=None), second)
        if judgement.outcome == "incorrect" and link.sign == "≈" and _approximates(first, second, key):
            return replace(judgement, outcome="correct", proved=False)
    # Rounding on the way and putting numbers in are steps too.
    return replace(judgement, outcome="correct") if judgement.outcome == "invalid" else judgement


def _starts_well(key: Key, first: Any, approximated: bool) -> bool:
    if any(each.bare().judge(first).outcome != "incorrect" for each in (key, *key.alternatives)):
        return True
    if not isinstance(key, ValueKey):
        return False
    both = [part for part in (first.plain, key.form) if isinstance(part, Expr) and symbols_of(part)]
    if approximated and isinstance(key, SingleKey) and len(both) == 2 and _approximates(both[0], both[1], key):
        return True
    return diagnosed(key, first, wrong("")).code == "exact_for_approximate"


def _broken(line: int, judgement: Judgement, several: bool) -> Judgement:
    message = (
        _("Line {number} does not follow from what comes before it.", number=line)
        if several
        else _("The sides of an = or ≈ sign in your answer differ.")
    )
    return replace(judgement, message=message, line=line, code=None, share=0.0)


def judge_chain(key: Key, links: Sequence[Link]) -> Judgement:
    steps = [_follows(before.answer, link, key) for before, link in pairwise(links) if isinstance(key, ValueKey)]
    faults = [(link.line, step) for link, step in zip(links[1:], steps, strict=True) if not step]
    last = key.judge_in_full(links[-1].answer)
    if not faults and last.outcome != "incorrect":
        return replace(last, proved=last.proved and all(step.proved for step in steps))
    if not _starts_well(key, links[0].answer, any(link.sign == "≈" for link in links[1:])):
        return replace(diagnosed(key, links[0].answer, key.bare().judge(links[0].answer)), line=links[0].line)
    if faults:
        line, step = faults[0]
        return step if step.outcome == "undecided" else _broken(line, step, links[-1].line > 1)
    return diagnosed(key, links[-1].answer, last)


def links_of(chain: Chain, key: Key, line: int) -> list[Link]:
    return [
        Link(Value.of(amount, key.setting), sign or "=", line)
        for amount, sign in zip(chain.amounts, chain.signs, strict=True)
    ]


def _each_line(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    if len(lines) > MAX_LINES:
        raise ReadError(_("A derivation is limited to {limit} lines.", limit=MAX_LINES), 0, "too_large")
    if not any(line.strip() for line in lines):
        raise ReadError(_("The answer is empty."))
    return ((number, line) for number, line in enumerate(lines, 1) if line.strip())


def _read_chain(lines: Sequence[str], key: Key, lang: str) -> list[Link]:
    links = []
    for number, line in _each_line(lines):
        try:
            if isinstance(key, SingleKey):
                links += links_of(key.chain(line, lang), key, number)
            else:
                links.append(Link(key.read(line, lang), "=", number))
        except ReadError as error:
            raise _on_line(number, error) from None
    return links


def _read_equations(lines: Sequence[str], key: Key, lang: str) -> list[Link]:
    links: list[Link] = []
    left: Expr | None = None
    for number, line in _each_line(lines):
        try:
            key.check_length(line)
            source = Source(line)
            start, end = whole(source)
            if left is not None and source.text[start] == "=":
                rows = [(left, *equations_in(source, start + 1, end, key.setting.vocabulary(lang))[0])]
            else:
                rows = equations_in(source, start, end, key.setting.vocabulary(lang))
            if any(len(row) < 2 for row in rows):
                raise ReadError(_("This question asks for an equation, with an = sign."), 0, "wrong_form")
            left = rows[-1][0]
            links.append(Link(Equations.of(rows, key.setting), "=", number))
        except ReadError as error:
            raise _on_line(number, error) from None
    return links


def _residuals(answer: Equations) -> list[Expr]:
    return residuals(answer.plain)


def _first_break(key: Key, goal: list[Expr], links: Sequence[Link]) -> Judgement | None:
    """Each line must be implied by the one before it, and the first by what is to be shown."""
    known = goal
    for link in links:
        for residual in _residuals(link.answer):
            if not any(
                implies(premise, residual, key.setting.domains)
                for premise in (*known, *goal[: len(goal) * (len(goal) > 1)])
            ):
                if known is goal:
                    return replace(
                        wrong(_("Line {number} does not hold for this question.", number=link.line)), line=link.line
                    )
                return _broken(link.line, wrong(""), True)
        known = _residuals(link.answer)
    return None


def _judge_solving(key: EquationsKey, links: Sequence[Link]) -> Judgement:
    goal = residuals(key.relations)
    if (broken := _first_break(key, goal, links)) is not None:
        return broken
    last = links[-1].answer
    if len(goal) > len(_residuals(last)):
        # A system may be written one equation a line.
        rows = [r.terms for link in links for r in link.answer.written]
        last = Equations.of(rows, key.setting)
    judgement = key.judge_in_full(last)
    return diagnosed(key, last, judgement) if judgement.outcome == "incorrect" else judgement


def _unknown_of(lines: Sequence[str], key: Key, lang: str) -> Symbol | None:
    """The name that the last line solves for, if the lines before it are equations in that name."""
    if not isinstance(key, SingleKey) or key.form is None:
        return None
    texts = [line for _number, line in _each_line(lines)]
    try:
        label = key.chain(texts[-1], lang).label
        if label is None or Symbol(label) in symbols_of(key.form):
            return None
        vocabulary = key.setting.vocabulary(lang).including(Symbol(label))
        for source in map(Source, texts[:-1]):
            for row in equations_in(source, *whole(source), vocabulary):
                if len(row) > 1 and any(Symbol(label) in symbols_of(side) for side in row[row[0] == Symbol(label) :]):
                    return Symbol(label)
    except ReadError:
        pass
    return None


def judge_working(key: Key, lines: Sequence[str], lang: str) -> tuple[Judgement, list[Link]]:
    if isinstance(key, EquationsKey):
        links = _read_equations(lines, key, lang)
        return _judge_solving(key, links), links
    if unknown := _unknown_of(lines, key, lang):
        solving = replace(key, setting=replace(key.setting, domains={unknown: "real", **key.setting.domains}))
        links = _read_equations(lines, solving, lang)
        final = _read_chain([[line for _number, line in _each_line(lines)][-1]], key, lang)
        last = judge_chain(key, [replace(link, line=links[-1].line) for link in final])
        broken = _first_break(solving, [minus(unknown, key.tree)], links)
        return (last if broken is None else broken), links
    links = _read_chain(lines, key, lang)
    return judge_chain(key, links if isinstance(key, ValueKey) else links[-1:]), links
