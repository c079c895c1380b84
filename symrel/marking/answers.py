"""Reads an answer as the kind of thing that its key is, and judges it."""

import re
from contextlib import suppress
from dataclasses import dataclass

from sympy import Expr, Symbol

from ..algebra.names import PRIME
from ..algebra.units import NO_UNIT, Unit
from ..algebra.written import At, Grid, Row, Terms, replaced, size_of, symbols_of
from ..derivation import Measure, Relation, Sets
from ..messages import ReadError, _
from ..reading.formulas import Amount
from ..reading.sets import read_sets
from ..reading.source import Source
from ..reading.statements import Chain, chain_in, equations_in, table_in, whole
from ..reading.vocabulary import Vocabulary
from .equations import judge_equations
from .forms import form_fault
from .formulas import judge_formula
from .judgement import Judgement, right, wrong, wrong_form
from .key import Choice, Equations, Key
from .matrices import judge_matrix, shape_of
from .unfolding import unfolded

LONGEST_ANSWER = 20_000


@dataclass(frozen=True)
class Answer:
    """`content` is as it was written; `plain` has its definitions put in and its integrals worked out."""

    content: Expr | Equations | Sets | Choice
    plain: Expr | Equations | Sets | Choice
    unit: Unit = NO_UNIT

    @classmethod
    def of(cls, amount: Amount, key: Key) -> "Answer":
        return cls(amount.tree, unfolded(amount.tree, key.given, key.domains), amount.unit)

    def shown(self) -> list[object]:
        """For a renderer: one item a line."""
        content = self.content
        if isinstance(content, Equations):
            return [_with_arguments(relation, content.stepwise) for relation in content.relations]
        if isinstance(content, Choice):
            return [Sets((tuple(content.right),))]
        return [Measure(content, self.unit) if self.unit else content]


def _with_arguments(relation: Relation, stepwise: bool) -> Relation:
    primed = {
        symbol for side in relation.terms for symbol in symbols_of(side) if stepwise and symbol.name.endswith(PRIME)
    }
    later = {symbol: At(Symbol(symbol.name[:-1]), Terms(Symbol("n"), 1)) for symbol in primed}
    return Relation(tuple(replaced(side, later) for side in relation.terms), relation.signs)


def equations_answer(sides: list[tuple[Expr, ...]], key: Key) -> Answer:
    def system(rows: list[tuple[Expr, ...]]) -> Equations:
        stepwise = isinstance(key.form, Equations) and key.form.stepwise
        return Equations(tuple(Relation(row, ("=",) * (len(row) - 1)) for row in rows), stepwise=stepwise)

    return Answer(
        system(sides), system([tuple(unfolded(side, key.given, key.domains) for side in row) for row in sides])
    )


def _chosen(text: str, choice: Choice) -> Choice:
    def bare(option: str) -> str:
        return re.sub(r"^[\s($]+|[\s).$]+$", "", option)

    for fold in (str, str.casefold):
        if len(found := [option for option in choice.options if fold(bare(option)) == fold(bare(text))]) == 1:
            return Choice(frozenset(found), choice.options)
    raise ReadError(_("Choose from: {names}.", names=choice.options))


def _check_length(text: str, key: Key) -> None:
    """Only a key that is itself very long needs a longer answer."""
    if len(text) > LONGEST_ANSWER and not (isinstance(key.form, Expr) and size_of(key.form) > LONGEST_ANSWER // 10):
        message = _("This is longer than the limit of {limit} characters.", limit=LONGEST_ANSWER)
        raise ReadError(message, LONGEST_ANSWER, "too_large")


def source_of(text: str, key: Key) -> Source:
    _check_length(text, key)
    return Source(text)


def _table(source: Source, key: Key, vocabulary: Vocabulary, shape: tuple[int, int]) -> Answer:
    """`[[0,7], [0,3]]` has four entries, unless the question has two."""

    def read(reading: Source) -> Answer:
        return Answer.of(table_in(reading, *whole(reading), vocabulary, shape[1]), key)

    if (decimal := source.with_decimal_commas()).text != source.text:
        for reading in (source, decimal):
            with suppress(ReadError):
                answer = read(reading)
                if isinstance(answer.plain, Grid) and answer.plain.shape in (shape, shape[::-1]):
                    return answer
    answer, fractions = read(source), list(re.finditer(r"(?<![0-9.])0,[0-9]", source.text))
    if isinstance(answer.plain, Grid) and 0 < len(answer.plain.cells) - shape[0] * shape[1] <= len(fractions):
        raise source.error(_("With decimal commas, separate the entries with “;”."), fractions[0].start(), "ambiguous")
    return answer


def read_answer(text: str, key: Key, lang: str) -> Answer | Chain:
    """A chain is several formulas with = or ≈ between them."""
    if isinstance(key.form, Choice | Sets):
        _check_length(text, key)
        if isinstance(key.form, Choice):
            return Answer(chosen := _chosen(text, key.form), chosen)
        sets = Sets(
            tuple(tuple(name for name in key.names if name in members) for members in read_sets(text, key.names))
        )
        return Answer(sets, sets)
    source, vocabulary = source_of(text, key), key.vocabulary(lang)
    span = whole(source)
    if isinstance(key.form, Equations):
        return equations_answer(equations_in(source, *span, vocabulary), key)
    if shape := shape_of(key):
        return _table(source, key, vocabulary, shape)
    chain = chain_in(source, *span, vocabulary)
    return Answer.of(chain.amounts[0], key) if len(chain.amounts) == 1 else chain


def _judge_sets(key: Sets, answer: Sets) -> Judgement:
    expected, given = set(map(frozenset, key.members)), set(map(frozenset, answer.members))
    extra = [members for members in answer.members if frozenset(members) not in expected]
    if not extra:
        return right() if given == expected else wrong(_("Each of your sets is right, but there are more."))
    if any(smaller < frozenset(extra[0]) for smaller in expected):
        return wrong(_("{members} is not minimal: it can spare a component.", members=Sets((extra[0],))))
    return wrong(_("{members} is not one of the sets that are asked for.", members=Sets((extra[0],))))


def judge_content(key: Key, answer: Answer) -> Judgement:
    """Against this one key, whatever the answer's form."""
    expected, given = key.form, answer.plain
    if isinstance(given, Choice):
        return (
            right()
            if isinstance(expected, Choice) and given.right <= expected.right
            else wrong(_("That is not the right choice."))
        )
    if isinstance(given, Sets) and isinstance(expected, Sets):
        return _judge_sets(expected, given)
    if isinstance(given, Equations) and isinstance(expected, Equations):
        return judge_equations(expected, given, key.domains)
    if shape_of(key):
        return judge_matrix(key, given, answer.unit)
    if isinstance(given, Grid) and given.shape != (1, 1):
        return Judgement("invalid", _("Give one answer here, not a list."), code="unreadable")
    return judge_formula(key, given.cells[0] if isinstance(given, Grid) else given, answer.unit)


def _one_tree(content: object) -> Expr | None:
    if isinstance(content, Equations):
        return Row(*(side for relation in content.relations for side in relation.terms))
    return content if isinstance(content, Expr) else None


def judge(key: Key, answer: Answer) -> Judgement:
    """Against a key and its alternatives, and then the form that it asks for."""
    best, matched = judge_content(key, answer), key
    for alternative in key.alternatives:
        if best:
            break
        if alternative.form is None and isinstance(answer.plain, Expr) and symbols_of(answer.plain):
            continue
        other = judge_content(alternative, answer)
        if other or (best.outcome == "incorrect" and other.outcome != "incorrect"):
            best, matched = other, alternative
    tree = _one_tree(answer.content)
    if best and tree is not None:
        model = _one_tree(matched.form) if symbols_of(tree) else None
        if fault := form_fault(tree, model, key.requirements):
            return wrong_form(fault)
    return best
