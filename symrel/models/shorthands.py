"""The book's other names for a model's data, which a student may use in an answer."""

from sympy import Expr, Symbol

from ..algebra.names import split
from ..algebra.written import Over, minus
from .parameters import Parameters

_RECIPROCALS = {"mu": "r", "r": "mu", "lambda": "m"}
_COMPLEMENTS = {"R": "Q", "Q": "R", "p": "q", "q": "p"}


def reciprocal_shorthands(parameters: Parameters) -> dict[Symbol, Expr]:
    """The model's definitions, and the book's: r = 1/μ, m = 1/λ, Q = 1 − R."""
    found = dict(parameters.definitions)
    for symbol in parameters.symbols:
        base = split(symbol.name)[0]
        partner = _COMPLEMENTS.get(base) if symbol in parameters.probabilities else _RECIPROCALS.get(base)
        if partner and (other := Symbol(partner + symbol.name[len(base) :])) not in parameters.symbols:
            found[other] = minus(1, symbol) if symbol in parameters.probabilities else Over(1, symbol)
    return found
