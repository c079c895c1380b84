"""Which arithmetic suits a chain: its structure comes before elimination."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TypeVar

from ...messages import TooLarge
from ..frequency_duration import LONG_RUN
from ..request import Request
from .chain import Chain
from .exact import ExactSolver
from .independence import UnitSolver
from .nested import NestedSolver
from .solver import Solver

_MOST_EXACT_STATES = 64
# From here on, lowest terms are longer than the formula as elimination leaves it.
_FEWEST_STATES_NESTED = 8
_FEWEST_SYMBOLS_NESTED = 6
_MOST_SYMBOLS_EXPANDED = 40

T = TypeVar("T")


def _stays_small(exact: Solver, quantity: str) -> bool:
    """Whether lowest terms will be short in spite of many symbols."""
    if len(exact.chain.symbols) > _MOST_SYMBOLS_EXPANDED:
        return False
    if quantity == "mttf":
        return len(exact.working) < _FEWEST_STATES_NESTED - 1
    try:
        return all(exact.reversible(members) for members in exact.classes())
    except TooLarge:
        return False


def solvers_for(chain: Chain, request: Request) -> Iterator[Solver]:
    if not chain.symbols and len(chain) > _MOST_EXACT_STATES:
        from .floating import FloatSolver

        yield FloatSolver(chain)
        return
    exact, quantity = ExactSolver(chain), request.quantity
    unexpanded = quantity in (*LONG_RUN, "steady-state", "state-frequencies", "mttf") and request.truncate is None
    if not unexpanded or not chain.symbols or (chain.has_numbers and not request.approximate):
        yield exact
        return
    many = len(chain) >= _FEWEST_STATES_NESTED and len(chain.symbols) >= _FEWEST_SYMBOLS_NESTED
    if many and quantity == "mttf" and (units := UnitSolver(chain)).units:
        yield units
    elif many and not _stays_small(exact, quantity):
        yield from (NestedSolver(chain), exact)
    else:
        yield from (exact, NestedSolver(chain))


def first_solution(solvers: Iterable[Solver], solve: Callable[[Solver], T]) -> T:
    """Solves in each arithmetic in turn, until one gives a formula that is not too large."""
    *earlier, last = solvers
    for solver in earlier:
        with suppress(TooLarge):
            return solve(solver)
    return solve(last)
