"""Finds the equations in a script, among its words, initial conditions and balances over Δt."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from sympy import Expr

from ...algebra.names import INTERVAL
from ...messages import ReadError
from ...reading.clauses import EQUALS
from ...reading.formulas import formula_in
from ...reading.solution import Statement, read_solution
from ...reading.source import Source
from ...reading.statements import equation_spans, whole
from ...reading.typing_habits import tidied
from ...reading.vocabulary import NAME, Vocabulary
from ..script import Script

_STEP = r"(?:[Δd] ?t|[Dd]elta[ _]?t|Dt|h)"
_A_MOMENT_LATER = re.compile(rf"({NAME}) *\( *t *\+ *{_STEP} *\)")
_DERIVATIVE = re.compile(r"'|/ *d *t|\\dot|\{ *d *t *\}")


@dataclass(frozen=True)
class Written:
    """One equation. In a `balance` over a short time, P(t + Δt) has been replaced by P + P′Δt."""

    line: int
    sides: tuple[Expr, ...]
    balance: bool = False
    # Nothing else stands on its line, so it can hardly be a remark.
    alone: bool = True


def _formula(text: str, vocabulary: Vocabulary) -> Expr:
    source = Source(text)
    return formula_in(source, 0, len(source.text), vocabulary)


def _of_statement(statement: Statement, vocabulary: Vocabulary) -> Written:
    """Raises ReadError unless two sides at least can be read."""
    texts = [side.text for side in statement.sides]
    balance = bool(_A_MOMENT_LATER.search(" ".join(texts)))
    if balance:
        texts = [
            re.sub(
                rf"(?<![a-z]){_STEP}(?![a-z])|(?<=mu)dt|(?<=lambda)dt",
                " Delta_t ",
                _A_MOMENT_LATER.sub(r"(\1+\1'*Δt)", text),
            )
            for text in texts
        ]
        vocabulary = vocabulary.including(INTERVAL)
    sides, errors = [], []
    for side, text in zip(statement.sides, texts, strict=True):
        try:
            sides.append(_formula(text, vocabulary))
        except ReadError as error:
            errors.append(ReadError(error.message, side.position, error.code, side.line))
    if len(sides) < 2 or (errors and errors[-1].position == statement.sides[-1].position):
        raise errors[-1]
    return Written(statement.sides[-1].line, tuple(sides), balance, statement.stands_alone)


def _among_words(script: Script, vocabulary: Vocabulary) -> Iterator[Written | ReadError]:
    for statement in read_solution(script.lines, vocabulary).statements:
        initial = re.search(r"\( *0 *\)$", statement.sides[0].text)
        if not statement.is_mention and not initial and all(side.sign in EQUALS for side in statement.sides):
            try:
                yield _of_statement(statement, vocabulary)
            except ReadError as error:
                if _DERIVATIVE.search(statement.sides[0].text) or not vocabulary.functions:
                    yield error


def equations_of(script: Script, vocabulary: Vocabulary) -> tuple[list[Written], list[ReadError]]:
    """The equations that could be read, and the errors of those that looked as if they mattered."""

    def whole_text() -> list[Written]:
        source = tidied(Source(script.text), vocabulary)
        return [
            Written(
                script.line_at(source.origin(spans[-1][0])),
                tuple(formula_in(source, *span, vocabulary) for span in spans),
            )
            for spans in equation_spans(source, *whole(source))
        ]

    if not re.search(r"\( *(?:0|t *\+[^()]*)\)", script.text):
        with suppress(ReadError):
            return whole_text(), []
    found = list(_among_words(script, vocabulary))
    equations = [each for each in found if isinstance(each, Written)]
    return equations or whole_text(), [each for each in found if isinstance(each, ReadError)]
