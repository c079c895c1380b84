"""The long-run probabilities of a chain, from its starting state."""

from math import gcd
from typing import Any

from sympy import Add, Expr, Mul, S

from ...algebra.balance import eliminations, reachable, reversible_weights
from ...algebra.textbook import written
from ...algebra.written import Factors, Over, column, terms
from ...derivation import Relation, equal
from ...messages import _
from ..outline import Outline
from .absorbing import add_chances
from .chain import Chain, numbers_of
from .equations import (
    MOST_IN_MATRIX_FORM,
    Unknown,
    add_stochastic_matrix,
    after_a_step,
    net_flow,
    oriented,
    product_with,
    staying,
    times,
)
from .solver import LongRun, Solver

_MOST_SUBSTITUTIONS_SHOWN = 6


def _period(chain: Chain, members: list[int]) -> int:
    if not chain.discrete or any(staying(chain, state) != 0 for state in members):
        return 1
    depth, period = {members[0]: 0}, 0
    for source in reachable(chain.graph, members[:1]):
        for target in chain.graph[source]:
            period = gcd(period, depth[source] + 1 - depth.setdefault(target, depth[source] + 1))
    return period


def _balance(outline: Outline, chain: Chain, members: list[int], unknown: Unknown, by_matrix: bool) -> None:
    if not by_matrix:
        reason = _("In the steady state every derivative is 0: what enters a state equals what leaves it.")
        outline.add(
            reason, *(Relation((S.Zero, net_flow(chain, state, unknown, members)), ("=",)) for state in members)
        )
        return
    lines = [equal(unknown(state), after_a_step(chain, state, unknown, members)) for state in members]
    if len(members) == len(chain) <= MOST_IN_MATRIX_FORM:
        symbol, _matrix = add_stochastic_matrix(outline, chain)
        vector = [unknown(state) for state in members]
        lines.insert(0, equal(oriented(chain, column(vector)), product_with(chain, symbol, vector)))
    outline.add(_("In the steady state one more step leaves the probabilities as they are."), *lines)


def _ratios(outline: Outline, solver: Solver, members: list[int], unknown: Unknown) -> dict[int, Any]:
    """Every probability as a multiple of the first."""
    chain, first, graph = solver.chain, members[0], solver.within(members)
    if weights := reversible_weights(graph, first, solver.one):
        order = list(weights)
        pairs = [(next(s for s in order if s in graph[state]), state) for state in order[1:]]
        outline.add(
            _("Here each transition is balanced by its own reverse, which satisfies all these equations."),
            *(equal(times(chain.graph[a][b], unknown(a)), times(chain.graph[b][a], unknown(b))) for a, b in pairs),
        )
    else:
        weights = solver.weights(members)
        if 2 < len(members) <= _MOST_SUBSTITUTIONS_SHOWN:
            outline.add(
                _(
                    "Solve one equation for its own state and substitute it in the others; repeat until one state is left."
                ),
                *(
                    equal(
                        unknown(state), terms(times(solver.expression(shares[s]), unknown(s)) for s in sorted(shares))
                    )
                    for state, shares in eliminations(graph, first)
                ),
            )
    outline.add(
        _("So every probability is a multiple of {first}.", first=unknown(first)),
        *(equal(unknown(state), times(solver.expression(weights[state]), unknown(first))) for state in members[1:]),
    )
    return weights


def _solution(solver: Solver, members: list[int], probabilities: list[Any], unknown: Unknown) -> list[Relation]:
    """The probabilities, over a named denominator where that is long."""
    denominator = solver.field.one
    for state in members if solver.exact else ():
        denominator = denominator * solver.field.whole((probabilities[state] * denominator).below)
    common = solver.expression(denominator) if solver.exact else S.One
    length = sum(len(Add.make_args(part.as_base_exp()[0])) for part in Mul.make_args(common))
    if len(members) < 3 or length < 4:
        return [equal(unknown(state), solver.expression(probabilities[state])) for state in members]
    name = solver.chain.name("D")
    numerators = {state: written(solver.expression(probabilities[state] * denominator)) for state in members}
    return [equal(name, common), *(equal(unknown(state), Over(numerators[state], name)) for state in members)]


def _closed_class(
    outline: Outline, solver: Solver, members: list[int], share: Expr, run: LongRun, by_matrix: bool
) -> None:
    chain = solver.chain

    def unknown(state: int) -> Expr:
        return chain.of_state("P", state)

    if len(members) == 1:
        line = equal(unknown(members[0]), share, solver.expression(run.probabilities[members[0]]))
        outline.add(_("State {state} is absorbing: it keeps all that enters it.", state=members[0] + 1), line)
        return
    if (period := _period(chain, members)) > 1:
        reason = _(
            "States {states} recur with period {period}, so their probabilities need not settle. "
            "What follows is the long-run share of steps spent in each.",
            states=numbers_of(members),
            period=period,
        )
        outline.add(reason)
    _balance(outline, chain, members, unknown, by_matrix)
    weights = _ratios(outline, solver, members, unknown)
    total = terms(written(solver.expression(weights[state])) for state in members)
    reason = _("The probabilities add up to 1, which fixes {first}.", first=unknown(members[0]))
    if share != 1:
        reason = _(
            "Together these states hold the chance of ending among them, which fixes {first}.",
            first=unknown(members[0]),
        )
    outline.add(reason, equal(share, terms(map(unknown, members)), Factors(total, unknown(members[0]))))
    outline.add(_("The steady state is:"), *_solution(solver, members, run.probabilities, unknown))


def add_steady_state(outline: Outline, solver: Solver, method: str | None = None) -> LongRun:
    chain, run = solver.chain, solver.long_run()
    if not chain.listed:
        outline.add(
            _("Solve the balance equations, eliminating one state at a time, with probabilities that add up to 1.")
        )
        return run
    if passing := sorted(set(range(len(chain))).difference(*run.classes)):
        outline.add(
            _(
                "From the starting state, these states are left for good or never reached: {states}.",
                states=numbers_of(passing),
            ),
            *(equal(chain.of_state("P", state), 0) for state in passing),
        )
    shares = [S.One]
    if len(run.classes) > 1:
        shares = add_chances(outline, solver, run.classes)
    for members, share in zip(run.classes, shares, strict=True):
        _closed_class(outline, solver, members, share, run, chain.discrete or method == "matrix")
    return run


def steady_state(outline: Outline, chain: Chain, method: str | None) -> None:
    solver = Solver(chain)
    for state, probability in enumerate(add_steady_state(outline, solver, method).probabilities):
        symbol = chain.of_state("P", state)
        outline.find(symbol.name, symbol, solver.expression(probability))
    if not chain.listed:
        outline.add(_("The steady state is:"), *(equal(finding.symbol, finding.form) for finding in outline.findings))
