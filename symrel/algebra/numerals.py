"""Exact fractions become digits here, and nowhere earlier."""

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from sympy import Expr, Rational

from .written import Minus, Numeral, Over, children, rebuilt

DIGITS = 6
_MOST_DIGITS = 16
_MOST_NINES = 16
_READABLE = 4
_SHOWN_WHOLE = 9


def decimal(value: Rational, digits: int) -> Decimal:
    """A value rounded to significant digits, halves away from zero."""
    context = Context(prec=digits, rounding=ROUND_HALF_UP, Emax=10**9, Emin=-(10**9))
    # Turning a huge integer into a Decimal takes quadratic time, and its tail cannot matter.
    spare = max(0, min(value.p.bit_length(), value.q.bit_length()) - 4000)
    return context.divide(Decimal(value.p >> spare), Decimal(value.q >> spare))


def rounded(value: Rational, digits: int) -> Rational:
    return Rational(*decimal(value, digits).as_integer_ratio())


def digits_for(value: Rational, digits: int = DIGITS, of_the_rest: int = 4) -> int:
    """Enough digits to show a value, and some of its distance from 1 if it lies just below. Past 16 nines it is 1."""
    if Rational(9, 10) < value < 1 and (nines := -decimal(1 - value, 4).adjusted() - 1) <= _MOST_NINES:
        return max(digits, nines + of_the_rest)
    return digits


@lru_cache(maxsize=1 << 14)
def numeral(value: Rational, digits: int | None = None) -> Expr:
    """A value in decimal digits: whole if it is short, and otherwise rounded."""
    if value < 0:
        return Minus(numeral(-value, digits))
    if value.is_Integer and value < 10 ** min(digits or 7, 7):
        return value
    if digits is None:
        digits = _SHOWN_WHOLE if rounded(value, _SHOWN_WHOLE) == value else digits_for(value)
        digits = max(digits, min(decimal(value, 20).adjusted() + 1, 7))
    shown = decimal(value, digits)
    exact = Rational(*shown.as_integer_ratio())
    if exact == value:
        shown = shown.normalize(Context(prec=digits, Emax=10**9, Emin=-(10**9)))
    text = f"{shown:f}" if -3 <= shown.adjusted() < 7 else f"{shown:e}".replace("e+", "e")
    return Numeral(exact, text)


def readable(value: Rational) -> Expr:
    """A final result as a person writes it: four digits, or more where a whole part or a run of nines needs them."""
    if rounded(value, _READABLE + 1) == value:
        return numeral(value)
    whole_digits = min(decimal(value, 20).adjusted() + 1, 7)
    return numeral(value, max(digits_for(value, _READABLE, _READABLE - 1), whole_digits))


def full_numeral(value: Rational) -> Expr:
    """A result that was found in numbers, with all the digits that a float holds."""
    return numeral(value, _MOST_DIGITS)


def with_decimals(node: Expr, digits: int | None = None) -> Expr:
    """A written tree with its fractions and long integers as decimals."""
    if isinstance(node, Over) and all(part.is_Integer for part in node.args):
        return numeral(Rational(*node.args), digits)
    if node.is_Integer and abs(node) >= 10**9:
        return numeral(node, digits)
    return rebuilt(node, [with_decimals(child, digits) for child in children(node)])
