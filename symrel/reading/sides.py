"""Reads one side of a student's statement: a formula or a number, with units after it or inside it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from sympy import Expr, S, Symbol

from ..algebra.textbook import written
from ..algebra.units import ENERGY, NO_UNIT, PERCENT, PURE, Dimension, Unit, unit_of
from ..algebra.written import Factors, Minus, Numeral, Over, Power, Terms, children, factors, rebuilt, symbols_of
from ..messages import ReadError
from .formulas import Amount
from .limits import check_size
from .own_names import Names
from .source import Source
from .student_lexer import StudentLexer
from .units import UNIT_WORD, read_unit

Reading = tuple[Amount, Mapping[Expr, ReadError]]

_NOUN = r"(?!(?:in|of|em|de|or|ou|and|to|for|at|so)\b)[^\W\d_]{3,}\.?"
_PER = r"(?:per|por|an?|every|each|ao|(?:em |a )?cada)"
# What may follow a number as its unit: `h`, `/year`, `MWh per year`, `double outages a year`, `times per 100 km`.
UNIT_PHRASE = re.compile(
    rf"(?:(?: +{_NOUN}){{0,3}}| *(?:[xf]|av|oc)| *{UNIT_WORD})(?: +{_PER} +| */ *)(?:[0-9]+ +)?{UNIT_WORD}(?: +{_PER} +{UNIT_WORD})?"
    rf"| *{UNIT_WORD}| +(?:p\.a\b\.?|per ?cent|por cento|annually|yearly|anuais)"
)
ONCE_EVERY = re.compile(
    rf"(?<![\w.,])(?:1|[Oo]nce|[Oo]ne|[Uu]ma?)(?: {_NOUN}){{0,2}} (?:in )?(?:every|per|in|each|por|(?:a |em )?cada|em|de) "
    rf"(?:≈ ?|about )?(?P<period>[0-9][0-9.,]*) *(?P<unit>{UNIT_WORD})"
)
_PLAINER = (
    (re.compile(r"\\frac +\{([^{}]*)\} *\{([^{}]*)\}"), r"\1/(\2)"),
    (re.compile(r"\\"), ""),
    (re.compile(r"p\.a\b\.?|annually|yearly|anuais"), "/year"),
    (re.compile(r"per ?cent|por cento"), "%"),
    (re.compile(rf"(?<![^ ]){_PER} +(?=\S)"), "/"),
    (re.compile(r"^1 */"), "/"),
    (re.compile(r"(?<![^\W\d])(?:H|Hrs?)(?![^\W\d])"), "h"),
)
_COUNTED = re.compile(rf"(?:x|av|oc|(?:(?!{UNIT_WORD}){_NOUN} *){{1,3}}) *(?=/)")
_MIXED_NUMBER = re.compile(r"[0-9]+( )[0-9]{1,2}/[0-9]{1,2}(?= +[^\W\d])")
_LARGER_THEN_SMALLER = re.compile(rf"[0-9]+ *{UNIT_WORD}(?P<gap> (?:(?:and|e) )?)(?=[0-9][0-9.,]* *{UNIT_WORD})")
_HOURS_AND_MINUTES = re.compile(r"(?P<hours>[0-9]+) ?h(?P<minutes>[0-5][0-9]?)(?: ?min|m)?")
_ANY_UNIT = re.compile(rf"(?<![^\W\d]){UNIT_WORD}|%|p\.a|cent|annually|yearly|anuais")
_NUMBER_AND_UNIT = re.compile(rf"[0-9][0-9.,]* +(?=\S\S)(?P<unit>{UNIT_WORD})")
_LONGEST_UNIT = 60


@lru_cache(maxsize=1024)
def _unit_spelt(text: str) -> Unit | None:
    for pattern, plainer in _PLAINER:
        text = pattern.sub(plainer, text)
    counted = _COUNTED.match(text)
    return read_unit(text[counted.end() :] if counted else text)


def _inverse(unit: Unit) -> Unit:
    return Unit(tuple((name, -exponent) for name, exponent in unit.powers))


def _lexed(source: Source, start: int, end: int, names: Names, units: dict[Symbol, Unit] | None = None) -> Reading:
    lexer = StudentLexer(source, names, units)
    tree = lexer.formula(start, end)
    check_size(tree)
    return Amount(tree), lexer.undefined


def _with_unit_after(source: Source, start: int, end: int, names: Names) -> Iterator[Reading]:
    """Each way to cut a side into a formula and a unit. `72/3 h` is a time or a rate, and the time comes first."""
    text = source.text
    for place in reversed([index for index in source.outermost(start, end) if start < index > end - _LONGEST_UNIT]):
        before = text[place - 1]
        if text[place] == " " or (text[place].isalpha() and (before.isalpha() or before in "\\_")):
            continue
        if text[place] == "1" and before != " ":
            continue
        if (unit := _unit_spelt(text[place:end])) is None or not re.fullmatch("10*", str(unit.per)):
            continue
        try:
            amount, undefined = _lexed(source, *source.trimmed(start, place, " *"), names)
        except ReadError as error:
            if error.code == "too_large" or (
                error.code == "ambiguous" and not re.search(r"[^\W\d]", text[start:place])
            ):
                raise
            continue
        if symbols_of(amount.tree) and names.question.names.intersection(re.findall(r"[^\W\d_]+", text[place:end])):
            continue
        if not any(_unit_spelt(str(name).replace("_", "")) is not None for name in undefined):
            yield Amount(amount.tree, unit), undefined
            if isinstance(amount.tree, Over) and unit.per == 1 and text[place].isalpha():
                yield Amount(amount.tree, _inverse(unit)), undefined


def _dimension(node: Expr, units: Mapping[Symbol, Unit]) -> Dimension | None:
    """None where unlike things are added, as when only some of the numbers carry their units."""
    if node in units:
        return units[node].dimension
    parts = [_dimension(child, units) for child in children(node)]
    found = [part for part in parts if part is not None]
    if len(found) < len(parts):
        return None
    if isinstance(node, Terms | Minus):
        return found[0] if len(set(found)) == 1 else None
    if isinstance(node, Factors | Over):
        product = found[0]
        for part in found[1:]:
            product = product.times(part.raised(-1) if isinstance(node, Over) else part)
        return product
    if isinstance(node, Power) and isinstance(exponent := node.args[1], Numeral):
        return found[0].raised(Fraction(exponent.value.p, exponent.value.q))
    return PURE if set(found) <= {PURE} else None


def _with_units_inside(source: Source, start: int, end: int, names: Names) -> Reading | None:
    """A formula such as `2 days/2` or `exp(-0.005/h * 10 h)`, counted in the first unit of time that it has."""
    text = source.text[:start] + _LARGER_THEN_SMALLER.sub(
        lambda match: match.group()[: -len(match["gap"])] + "+".ljust(len(match["gap"])), source.text[start:end]
    )
    units: dict[Symbol, Unit] = {}
    amount, undefined = _lexed(source.rewritten(text + source.text[end:]), start, end, names, units)
    if not units:
        return None
    time = next((unit.time for unit in units.values() if unit.time), "h")
    dimension = _dimension(amount.tree, units)

    def converted(node: Expr) -> Expr:
        if isinstance(node, Factors) and node.args[-1] in units and len(node.args) == 2:
            unit = units[node.args[-1]]
            scale = S.One if dimension is None else unit.scale / unit_of(unit.dimension, time).scale
            return Over(node.args[0], scale.q) if scale.p == 1 < scale.q else factors([node.args[0], written(scale)])
        return rebuilt(node, [converted(child) for child in children(node)])

    whole = dimension is not None and all(Fraction(exponent).denominator == 1 for exponent in dimension)
    return Amount(converted(amount.tree), unit_of(dimension, time) if dimension and whole else NO_UNIT), undefined


def _as_wanted(amount: Amount, wanted: Unit) -> Amount:
    """The energy of a year is also said to be so much a year."""
    if wanted.dimension == ENERGY and amount.unit.powers[-1:] == (("year", -1),):
        return Amount(amount.tree, Unit(amount.unit.powers[:-1]))
    return amount


def _with_units(source: Source, start: int, end: int, names: Names, wanted: Unit) -> Reading | None:
    if (once := ONCE_EVERY.fullmatch(source.text, start, end)) and (unit := _unit_spelt(once["unit"])):
        return Amount(Over(1, _lexed(source, *once.span("period"), names)[0].tree), _inverse(unit)), {}
    if clock := _HOURS_AND_MINUTES.fullmatch(source.text, start, end):
        hours, minutes = (_lexed(source, *clock.span(group), names)[0].tree for group in ("hours", "minutes"))
        return Amount(Terms(hours, Over(minutes, 60)), Unit((("h", 1),))), {}
    if mixed := _MIXED_NUMBER.match(source.text, start, end):
        source = source.rewritten(source.text[: mixed.start(1)] + "+" + source.text[mixed.end(1) :])
    readings = [
        (_as_wanted(amount, wanted), undefined) for amount, undefined in _with_unit_after(source, start, end, names)
    ]
    if readings:
        # A word that no reading defines, such as the `failures` of `0.14 failures/year`, belongs to the unit.
        readings.sort(key=lambda reading: (len(reading[1]), reading[0].unit.dimension != wanted.dimension))
        return readings[0]
    with suppress(ReadError):
        return _with_units_inside(source, start, end, names)
    return None


def is_formula(source: Source, start: int, end: int, names: Names) -> bool:
    """Whether a stretch is a formula in known names as it stands, so that none of its letters are words."""
    try:
        return not _lexed(source, start, end, names)[1]
    except ReadError as error:
        return error.code == "too_large"


def read_side(source: Source, start: int, end: int, names: Names, wanted: Unit = NO_UNIT) -> Reading:
    """The amount, and the names in it that nobody defines. `wanted` is the unit that the question asks for.

    A symbol of the question is never taken for a unit. Raises ReadError.
    """
    text = source.text[start:end]
    if not _ANY_UNIT.search(text):
        return _lexed(source, start, end, names)
    try:
        amount, undefined = plain = _lexed(source, start, end, names)
    except ReadError as error:
        last = re.search(r"(?<![^\W\d_])[^\W\d_]+$", text[-_LONGEST_UNIT:])
        misread = error.code == "too_large" or (
            error.code == "ambiguous" and last and last.group() in names.question.names
        )
        if not misread and (found := _with_units(source, start, end, names, wanted)):
            return found
        raise
    own = symbols_of(amount.tree) - names.question.symbols
    # Nobody gives up `h` for hours, but after `m = …` an `m` is no metre.
    after_a_number = re.search(rf"[0-9] +(?:(?![myas]$){UNIT_WORD}|[^\W\d_] */.*)$|/ *(?:h|d)$", text)
    # `200 km` is a length even where k and m are symbols.
    spelt = (measure := _NUMBER_AND_UNIT.fullmatch(text)) and measure["unit"] not in names.question.names
    if undefined or (own and after_a_number) or spelt or text.endswith("%"):
        found = _with_units(source, start, end, names, wanted)
        # In `1 - 5 %` the sign belongs to the last number alone.
        if found and not (found[0].unit == PERCENT and isinstance(found[0].tree, Terms) and "%" in text):
            return found
    return plain
