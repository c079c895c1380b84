"""A short text that is the same for equivalent wrong answers, so that a class's answers can be grouped."""

import hashlib
from collections.abc import Iterable
from decimal import Context

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.written import Grid, symbols_of
from ..derivation import Sets
from ..marking.answers import Answer, read_answer
from ..marking.equations import residuals
from ..marking.key import Choice, Equations, Key
from ..messages import SymrelError
from ..reading.statements import Chain

_DIGITS_OF_A_FORMULA = 30
_DIGITS_OF_A_NUMBER = 3
_TURNS = range(3)


def sample_point(symbols: Iterable[Symbol], turn: int) -> dict[Symbol, Rational]:
    """Between 0 and 1, which suits every domain but counts; a value depends on the symbol's name alone."""
    digests = {symbol: hashlib.sha256(f"{turn}:{symbol.name}".encode()).digest() for symbol in symbols}
    return {symbol: Rational(1000 + int.from_bytes(digest[:4]) % 8000, 10_007) for symbol, digest in digests.items()}


def _digits(value: Rational, count: int) -> str:
    return str(Context(prec=count).divide(int(value.p), int(value.q)).normalize())


def _samples(tree: Expr) -> list[Rational]:
    return [value_at(tree, sample_point(symbols_of(tree), turn)) for turn in _TURNS]


def _of_equation(residual: Expr) -> list[str]:
    first, *others = _samples(residual)
    return [_digits(value / first, _DIGITS_OF_A_FORMULA) for value in others] if first else []


def _content(answer: Answer, key: Key, diagnosis: str | None) -> object:
    given = answer.plain
    if isinstance(given, Choice):
        return sorted(given.right)
    if isinstance(given, Sets):
        return sorted({tuple(sorted(members)) for members in given.members})
    if isinstance(given, Equations):
        return sorted(map(_of_equation, residuals(given.relations)))
    cells = given.cells if isinstance(given, Grid) else [given]
    if symbols_of(given):
        return [[_digits(value, _DIGITS_OF_A_FORMULA) for value in _samples(cell)] for cell in cells]
    if diagnosis not in (None, "constant_factor", "follow_through"):
        # Each student has other data, so it is the mistake that their numbers share.
        return diagnosis
    numbers = [value_at(cell, {}) * (answer.unit or key.unit).scale for cell in cells]
    if diagnosis == "constant_factor" and key.number is not None and not isinstance(key.number, Grid):
        return diagnosis, _digits(numbers[0] / value_at(key.number, {}) / key.unit.scale, 1)
    # Near 1 it is the distance from 1 that tells two probabilities apart.
    return [
        (
            near := bool(key.probability and 1 < 2 * number < 2),
            _digits(1 - number if near else number, _DIGITS_OF_A_NUMBER),
        )
        for number in numbers
    ]


def likeness(text: str, key: Key, lang: str, diagnosis: str | None) -> str:
    """Formulas are alike if they agree to 30 digits at three points, and numbers if they agree to three."""
    try:
        answer = read_answer(text, key, lang)
        content = _content(Answer.of(answer.amounts[-1], key) if isinstance(answer, Chain) else answer, key, diagnosis)
    except (SymrelError, ArithmeticError):
        content = "".join(text.split())
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:32]
