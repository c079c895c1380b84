"""Quantities and symbols that students take for one another, in every kind of model."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr, Symbol

from ..algebra.names import split
from ..algebra.written import Over, minus
from .model import Mistake, Model
from .parameters import Parameters
from .request import Request

_TAKEN_FOR = {
    "up-time": [("mttf_for_up_time", "mttf")],
    "mttf": [("mttf_for_up_time", "up-time")],
    "repair-time": [("rate_for_time", "repair-rate")],
    "down-time": [("rate_for_time", "repair-rate")],
    "repair-rate": [("rate_for_time", "repair-time")],
    "failure-rate": [("rate_for_time", "up-time")],
}
_RECIPROCALS = {"mu": "r", "r": "mu", "lambda": "m"}
_COMPLEMENTS = {"R": "Q", "Q": "R", "p": "q", "q": "p"}


def quantity_mistakes(model: Model, request: Request) -> Iterator[Mistake]:
    for code, quantity in _TAKEN_FOR.get(request.quantity, ()):
        yield code, model, replace(request, quantity=quantity, method=None)


def reciprocal_shorthands(parameters: Parameters) -> dict[Symbol, Expr]:
    """The model's definitions, and the book's: r = 1/μ, m = 1/λ, Q = 1 − R."""
    found = dict(parameters.definitions)
    for symbol in parameters.symbols:
        base = split(symbol.name)[0]
        partner = _COMPLEMENTS.get(base) if symbol in parameters.probabilities else _RECIPROCALS.get(base)
        if partner and (other := Symbol(partner + symbol.name[len(base) :])) not in parameters.symbols:
            found[other] = minus(1, symbol) if symbol in parameters.probabilities else Over(1, symbol)
    return found
