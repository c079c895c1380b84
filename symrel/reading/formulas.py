"""Reads a formula, or a number with its unit."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from sympy import Expr, Rational

from ..algebra.balls import value_at
from ..algebra.units import NO_UNIT, Unit
from ..algebra.written import symbols_of
from ..messages import ReadError, _
from .declaring import declared_by
from .lexer import Lexer
from .limits import check_size
from .source import Source
from .units import read_unit
from .vocabulary import Vocabulary

_LONGEST_UNIT = 60
_FRACTION_UNIT = re.compile(r"\\frac +\{([^{}]*)\} *\{([^{}]*)\}")


@dataclass(frozen=True)
class Amount:
    """A written formula and the unit after it, if any."""

    tree: Expr
    unit: Unit = NO_UNIT

    @cached_property
    def value(self) -> Rational:
        """In its own unit. Raises an ArithmeticError if it has none."""
        return value_at(self.tree, {})


def formula_in(source: Source, start: int, end: int, vocabulary: Vocabulary) -> Expr:
    tree = Lexer(source, vocabulary).formula(start, end)
    check_size(tree)
    return tree


def number_with_unit(source: Source, start: int, end: int, lang: str, spaced: bool = False) -> Amount | None:
    """The stretch as a number followed by a unit, if it is one. `spaced` asks for a space between the two."""
    text = source.text
    for place in source.outermost(start, end):
        if place == start or end - place > _LONGEST_UNIT or (spaced and text[place - 1] != " " and text[place] != "%"):
            continue
        if text[place] == " " or (text[place].isalpha() and (text[place - 1].isalpha() or text[place - 1] == "\\")):
            continue
        spelt = _FRACTION_UNIT.sub(r"\1/(\2)", text[place:end])
        unit = read_unit(re.sub(r"^1 */", "/", spelt) if text[place - 1] == " " or text[place] == "\\" else spelt)
        if unit is not None:
            try:
                return Amount(formula_in(source, *source.trimmed(start, place, " *"), Vocabulary(lang=lang)), unit)
            except ReadError as error:
                if error.code in ("ambiguous", "too_large"):
                    raise
    return None


def amount_in(source: Source, start: int, end: int, vocabulary: Vocabulary) -> Amount:
    """A formula in the question's symbols, or else a number with a unit."""
    if source.text[end - 1 : end] == "%" and (amount := number_with_unit(source, start, end, vocabulary.lang)):
        return amount
    try:
        return Amount(formula_in(source, start, end, vocabulary))
    except ReadError as error:
        last = re.search(r"(?<![^\W\d_])[^\W\d_]+$", source.text[max(start, end - _LONGEST_UNIT) : end])
        misread = error.code == "too_large" or (error.code == "ambiguous" and last and last.group() in vocabulary.names)
        if not misread and (amount := number_with_unit(source, start, end, vocabulary.lang)):
            return amount
        raise


@lru_cache(maxsize=1024)
def read_formula(text: str, vocabulary: Vocabulary | None = None) -> Expr:
    """A formula. With no vocabulary it declares its own symbols."""
    source = Source(text)
    return formula_in(source, 0, len(source.text), vocabulary or declared_by([text]))


@lru_cache(maxsize=4096)
def read_amount(text: str, declared: frozenset[str] = frozenset(), lang: str = "en") -> Amount:
    """An author's value: `1e-4 /h`, `1000h`, `0,99` or `2*lambda`. Without a space, a declared name is no unit."""
    source = Source(text)
    start, end = source.trimmed(0, len(source.text))
    if start == end:
        raise ReadError(_("The value is empty."))
    last = re.search(r"[^\W\d_]+$", source.text[:end])
    # 1/m is a rate made from a mean time far more often than it is “per metre”.
    symbolic = last is not None and (last.group() in declared or last.group() in ("m", "a", "f", "y", "s"))
    if amount := number_with_unit(source, start, end, lang, spaced=symbolic):
        return amount
    tree = formula_in(source, start, end, declared_by([text], declared, lang))
    if last and symbols_of(tree) and re.search(r"[0-9)] +[^\W\d_]{3,}$| /[^ ]", source.text[:end]):
        name = last.group()
        if name not in declared and not name.startswith(("lambda", "mu", "λ", "μ")):
            message = _("“{word}” is not a known unit, or does not follow a plain number.", word=name)
            raise source.error(message, last.start())
    return Amount(tree)
