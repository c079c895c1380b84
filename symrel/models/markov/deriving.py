"""Which derivation answers a request about a chain."""

from collections.abc import Callable
from dataclasses import replace

from ..frequency_duration import LONG_RUN
from ..outline import Outline
from ..request import Request
from . import absorbing, equations, frequency, powers, steady, transient, truncation
from .arithmetics import first_solution
from .chain import Chain
from .figures import add_pictures
from .nested import NestedSolver, name_parts
from .solver import Solver

_PLAIN: dict[str, Callable[[Outline, Chain], None]] = {
    "equations": equations.kolmogorov,
    "matrix": equations.stochastic_matrix,
    "generator": equations.generator,
    "power": powers.matrix_power,
    "transient": transient.transient,
    "point-availability": transient.point_availability,
    "state-durations": frequency.state_durations,
}
_ABSORBED = {"fundamental": absorbing.fundamental, "absorption": absorbing.absorption}
FIRST_FAILURE = ("reliability", "unreliability", "mttf")
OF_A_SPLIT = (*FIRST_FAILURE, "point-availability", *LONG_RUN)
CHAIN_QUANTITIES = (
    *OF_A_SPLIT,
    "steady-state",
    "state-frequencies",
    *(name for name in _PLAIN if name not in OF_A_SPLIT),
    *_ABSORBED,
)


def chain_methods(quantity: str) -> tuple[str, ...]:
    return ("balance", "matrix") if quantity in (*LONG_RUN, "steady-state", "state-frequencies") else ()


def _prepared(chain: Chain, request: Request, numbers_first: bool) -> Chain:
    if request.states:
        chain = replace(chain, down=chain.chosen(request.states))
    if request.convention:
        chain = replace(chain, columns=request.convention == "columns")
    if numbers_first:
        return chain.with_numbers()
    # A rate of 0 removes a transition, and the general formula may not survive that.
    possible = chain.without_zeros()
    if possible is not chain and not request.approximate:
        raise ZeroDivisionError
    return possible


def _solved(solver: Solver, request: Request, suffix: str) -> Outline:
    outline, quantity = Outline(decimal=isinstance(solver.one, float)), request.quantity
    if request.truncate is not None:
        truncation.truncated(outline, solver, request)
    elif quantity in LONG_RUN:
        frequency.merged_states(outline, solver, request, suffix)
    elif quantity == "steady-state":
        steady.steady_state(outline, solver, request.method)
    elif quantity == "state-frequencies":
        frequency.state_frequencies(outline, solver, request.method)
    elif quantity == "mttf":
        absorbing.mean_time_to_failure(outline, solver)
    else:
        _ABSORBED[quantity](outline, solver)
    if isinstance(solver, NestedSolver) and solver.chain.listed:
        name_parts(outline, solver.chain)
    return outline


def derive_chain(outline: Outline, chain: Chain, request: Request, numbers_first: bool, suffix: str = "S") -> Outline:
    chain, quantity = _prepared(chain, request, numbers_first), request.quantity
    equations.introduce(outline, chain)
    if quantity in ("reliability", "unreliability"):
        transient.reliability(outline, chain, quantity)
    elif quantity in _PLAIN:
        _PLAIN[quantity](outline, chain)
    else:
        if quantity in _ABSORBED:
            absorbing.add_absorbing(outline, chain)
            chain = chain.absorbing(chain.down)
        solved = first_solution(chain, request, lambda solver: _solved(solver, request, suffix))
        return replace(solved, steps=outline.steps + solved.steps)
    if quantity == "transient":
        add_pictures(outline, chain)
    return outline
