"""Derivations that list the minimal paths or cuts."""

from sympy import Symbol

from ...algebra.names import fresh
from ...derivation import Sets, equal
from ...messages import _
from ..outline import Outline
from ..parameters import Parameters
from .minimal_sets import minimal_cuts, minimal_paths
from .system import System


def add_sets(outline: Outline, system: System, parameters: Parameters, quantity: str) -> tuple[Symbol, Sets]:
    system.require_numbers_of_copies()
    if quantity == "paths":
        symbol, sets = fresh(parameters.symbols, "T"), minimal_paths(system.structure, system.components)
        reason = _("A minimal path is a set of components that keeps the system working, with none to spare.")
    else:
        symbol, sets = fresh(parameters.symbols, "C"), minimal_cuts(system.structure, system.components)
        reason = _("A minimal cut is a set of components whose failure fails the system, with none to spare.")
    outline.add(reason, equal(symbol, Sets(tuple(sets))))
    return symbol, Sets(tuple(sets))
