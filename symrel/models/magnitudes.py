"""The range of the numbers that go into floating-point work."""

from sympy import Rational

from ..messages import InputError, Place, _
from .parameters import Parameters

_LARGEST = Rational(10) ** 100
_ROUNDING = Rational(1, 10**12)


def is_nearly_one(total: Rational) -> bool:
    """Whether probabilities add up to 1 as far as the digits that a program or a spreadsheet prints can."""
    return bool(abs(total - 1) <= _ROUNDING)


def within_range(value: Rational, name: str, place: Place | None = None) -> Rational:
    if value and not 1 / _LARGEST <= abs(value) <= _LARGEST:
        raise InputError(_("“{name}” is out of range; the limit is {limit}.", name=name[:80], limit="1e±100"), place)
    return value


def all_within_range(parameters: Parameters, place: Place | None = None) -> Parameters:
    for symbol, value in parameters.values.items():
        within_range(value, symbol.name, place)
    return parameters
