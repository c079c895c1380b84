"""Numbers as people type them: `0,99`, `3.84e-4`, `8 760`, `90 %`."""

import re
from decimal import Decimal

from sympy import Rational

from ..algebra.written import Numeral
from ..messages import _
from .source import DECIMAL_COMMA, Source

MAX_DIGITS = 1000
MAX_POWER_OF_TEN = 10_000

_COMMA = f"[,{DECIMAL_COMMA}]"
_GROUPED = re.compile(
    rf"""
      (?P<english>[1-9][0-9]{{0,2}}(?:(?:{_COMMA}[0-9]{{3}})+\.[0-9]+|(?:{_COMMA}[0-9]{{3}}){{2,}}))(?![0-9])
    | (?P<continental>[1-9][0-9]{{0,2}}(?:(?:\.[0-9]{{3}})+{_COMMA}[0-9]+|(?:\.[0-9]{{3}}){{2,}}))(?![0-9])
    | (?P<plain>(?:[1-9][0-9]{{0,2}}(?:\ [0-9]{{3}})+(?![0-9]|\ *\^)|[0-9]+|(?=\.[0-9]))
        (?:[.,{DECIMAL_COMMA}](?:(?:[0-9]{{3}}\ )+[0-9]{{1,3}}(?![0-9]|[.,][0-9]|\ *\^)|[0-9]+)|\.(?![0-9]))?)
    """,
    re.VERBOSE,
)
_EXPONENT = re.compile(r"(?: ?[eE]|\*\^)([+-]?[0-9]+)(?![0-9]*[.,][0-9])")
# A power of ten whose exponent has dropped onto the line, as it does when it is copied from a PDF.
FALLEN_EXPONENT = re.compile(r" *[*x] *10(-[0-9]{1,2})(?![0-9^]|[.,][0-9]| *\*)")
_THOUSANDS_OR_DECIMAL = re.compile(rf"[1-9][0-9]{{0,2}}{_COMMA}[0-9]{{3}}")
_TIMES_TEN = re.compile(r" *[*x ] *10 *\^")
_PERCENT = re.compile(r" *%")


def read_numeral(
    source: Source, start: int, end: int, decimal_comma: bool, letters: set[str]
) -> tuple[Numeral, int] | None:
    """The number that starts here, and where it ends. `letters` are the names that an `e` could belong to.

    Without `decimal_comma`, 1,234 may be a thousand or a decimal, and is refused.
    """
    match = _GROUPED.match(source.text, start, end)
    if not match or not match.group():
        return None
    typed, stop = match.group(), match.end()
    if match["english"]:
        digits = re.sub(_COMMA, "", typed)
    else:
        digits = re.sub(_COMMA, ".", typed.replace("." if match["continental"] else " ", "")).rstrip(".")
    exponent = _EXPONENT.match(source.text, stop, end)
    scientific = exponent or _TIMES_TEN.match(source.text, stop, end)
    if not decimal_comma and not scientific and _THOUSANDS_OR_DECIMAL.fullmatch(typed):
        raise ambiguous(source, start, stop, digits, digits.replace(".", ""))
    if exponent and (letter := exponent.group().lstrip()[0]) in letters and exponent[1][0] in "+-":
        product = f"{digits}*{letter} {exponent[1][0]} {exponent[1][1:]}"
        raise ambiguous(source, start, exponent.end(), f"{digits}*10^({exponent[1]})", product)
    if len(digits) > MAX_DIGITS or (exponent and (len(exponent[1]) > 9 or abs(int(exponent[1])) > MAX_POWER_OF_TEN)):
        raise source.error(_("This number is beyond the limit of what can be checked."), start, "too_large")
    digits = "0" + digits if digits.startswith(".") else digits
    if exponent:
        digits, stop = f"{digits}e{int(exponent[1])}", exponent.end()
    if percent := _PERCENT.match(source.text, stop, end):
        sign, figures, shift = Decimal(digits).as_tuple()
        digits, stop = f"{Decimal((sign, figures, int(shift) - 2)):f}", percent.end()
    return Numeral(Rational(*Decimal(digits).as_integer_ratio()), digits), stop


def ambiguous(source: Source, start: int, end: int, first: str, second: str) -> Exception:
    message = _(
        "“{text}” can be read as {first} or as {second}. Write the one that you mean.",
        text=source.shown(start, end),
        first=first,
        second=second,
    )
    return source.error(message, start, "ambiguous")
