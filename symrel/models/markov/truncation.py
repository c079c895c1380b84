"""Keeps the states with few components down, and bounds what the others could add."""

from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Add, Expr, Symbol

from ...algebra.names import fresh
from ...algebra.ratio import factored
from ...algebra.textbook import written
from ...algebra.units import PURE, Dimension
from ...algebra.written import Factors, Terms, minus, terms
from ...derivation import Relation, equal
from ...messages import TooLarge, _, plural
from ..frequency_duration import symbol_for
from ..outline import Finding, Outline
from ..parameters import Parameters
from ..request import Request
from .chain import MOST_LISTED, Chain
from .equations import times
from .solver import Solver
from .steady import add_steady_state


@dataclass(frozen=True)
class Kept:
    """A state that is kept: its probability, whether it is down, and its rate from there back to the up states."""

    symbol: Symbol
    probability: Expr
    down: bool
    restoring: Expr


def _tidied(expr: Expr) -> Expr:
    try:
        short = factored(expr)
    except TooLarge:
        return written(expr)
    return short if short.count_ops() <= expr.count_ops() else written(expr)


def conclude_truncated(
    outline: Outline, request: Request, kept: list[Kept], fastest: Expr, parameters: Parameters, rate: Dimension
) -> None:
    """`fastest` is at least the rate at which any dropped state is restored."""
    quantity, listed = request.quantity, len(kept) <= MOST_LISTED
    symbol, lost = symbol_for(quantity, parameters), fresh(parameters.symbols, "P_D")
    estimate = fresh(parameters.symbols, symbol.name.partition("_")[0] + "_K")
    counted = [state for state in kept if state.down != (quantity == "availability")]
    weights = [state.restoring if quantity == "frequency" else written(1) for state in counted]
    total = _tidied(Add(*(weight * state.probability for weight, state in zip(weights, counted, strict=True))))
    shown = terms(times(weight, state.symbol) for weight, state in zip(weights, counted, strict=True))
    outline.add(_("Count only the states that are kept."), equal(estimate, shown if listed else total, total))
    dropped = _tidied(1 - Add(*(state.probability for state in kept)))
    outline.add(
        _("The dropped states hold the rest of the probability."),
        equal(lost, minus(1, terms(state.symbol for state in kept)) if listed else dropped, dropped),
    )
    margin, bound, dimension = lost, dropped, PURE
    reason = _("The dropped states can add at most their whole probability.")
    if quantity == "frequency":
        margin, dimension = times(fastest, lost), rate
        bound = Factors(written(fastest), written(dropped)) if dropped != 0 else dropped
        reason = _("The dropped states can add at most their probability times the rate at which they are left.")
    outline.add(reason, Relation((estimate, symbol, Terms(estimate, margin)), ("≤", "≤")))
    outline.findings += [Finding(quantity, estimate, total, dimension), Finding("bound", margin, bound, dimension)]


def depths(chain: Chain) -> Mapping[int, int]:
    """In a bare diagram, the number of transitions from the start stands for the number of components down."""
    depths = dict.fromkeys(chain.initial, 0)
    queue = list(depths)
    for source in queue:
        for target in chain.graph[source]:
            if target not in depths:
                depths[target] = depths[source] + 1
                queue.append(target)
    return depths


def truncated(outline: Outline, solver: Solver, request: Request) -> None:
    chain, run, up = solver.chain, add_steady_state(outline, solver, request.method), set(solver.chain.up)
    states = sorted(state for state, depth in depths(chain).items() if depth <= (request.truncate or 0))
    kept = [
        Kept(chain.of_state("P", s), solver.expression(run.share([s])), s in chain.down, chain.rate_into(s, up))
        for s in states
    ]
    outline.add(
        plural(
            "Keep the states at most {count} transition from the start.",
            "Keep the states at most {count} transitions from the start.",
            request.truncate or 0,
        ),
        *(equal(state.symbol, state.probability) for state in kept[: MOST_LISTED * (len(kept) <= MOST_LISTED)]),
    )
    fastest = Add(*{chain.rate_into(state, up) for state in chain.down.difference(states)})
    conclude_truncated(outline, request, kept, fastest, chain.parameters, chain.duration.raised(-1))
