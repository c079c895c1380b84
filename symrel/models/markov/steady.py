"""The long-run probabilities of a chain, from its starting state."""

from math import gcd

from sympy import Add, Expr, Mul, S

from ...algebra.balance import eliminations, reachable, spanning_tree
from ...algebra.textbook import written
from ...algebra.written import Factors, Over, column, terms
from ...derivation import Relation, equal
from ...messages import _
from ..outline import MOST_LINES, Outline, first_few
from .absorbing import add_chances
from .chain import MOST_VALUES_LISTED, Chain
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
from .nested import NestedSolver, add_substitutions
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


def _add_reverses(outline: Outline, chain: Chain, members: list[int], unknown: Unknown) -> None:
    parents = spanning_tree({state: chain.graph[state] for state in members}, members[0]) or {}

    def balance(state: int) -> Relation:
        parent = parents[state]
        forth, back = chain.graph[parent][state], chain.graph[state][parent]
        return equal(times(forth, unknown(parent)), times(back, unknown(state)))

    reason = _("Here each transition is balanced by its own reverse, which satisfies all these equations.")
    outline.add_each(reason, list(parents), balance)


def _add_ratios(outline: Outline, solver: Solver, members: list[int], run: LongRun, unknown: Unknown) -> list[Expr]:
    """Every probability as a multiple of the first; returns the multiples, if they are few enough to list."""
    first = members[0]
    if solver.reversible(members):
        _add_reverses(outline, solver.chain, members, unknown)
    elif 2 < len(members) <= _MOST_SUBSTITUTIONS_SHOWN:
        add_substitutions(outline, solver, eliminations(solver.within(members), first), unknown)

    def multiple(state: int) -> Expr:
        return solver.expression(run.weight([state]) / run.weight([first]))

    outline.add_each(
        _("So every probability is a multiple of {first}.", first=unknown(first)),
        (members if solver.chain.listed else reachable(solver.chain.graph, [first]))[1:],
        lambda state: equal(unknown(state), times(multiple(state), unknown(first))),
    )
    return [multiple(state) for state in members if solver.chain.listed]


def _add_solution(outline: Outline, solver: Solver, members: list[int], run: LongRun) -> None:
    """The probabilities, over a named denominator where that is long."""
    chain, denominator = solver.chain, run.total
    for state in members if len(run.classes) > 1 and chain.symbols else ():
        denominator = denominator * solver.denominator(run.share([state]) * denominator)
    common = solver.expression(denominator) if chain.symbols else S.One
    length = sum(len(Add.make_args(part.as_base_exp()[0])) for part in Mul.make_args(common))
    name = chain.name("D") if len(members) >= 3 and length >= 4 else None

    def line(state: int | None) -> Relation:
        if state is None:
            return equal(name, common)
        probability = run.share([state])
        form = Over(written(solver.expression(probability * denominator)), name) if name else None
        return equal(chain.of_state("P", state), form or solver.expression(probability))

    most = MOST_LINES if chain.symbols else MOST_VALUES_LISTED
    outline.add_each(
        _("Solve for the first probability, and multiply for the others.")
        if chain.listed
        else _("The steady state is:"),
        [None, *members] if name else members,
        line,
        most,
    )


def _closed_class(
    outline: Outline, solver: Solver, members: list[int], share: Expr, run: LongRun, by_matrix: bool
) -> None:
    chain = solver.chain

    def unknown(state: int) -> Expr:
        return chain.of_state("P", state)

    if len(members) == 1:
        line = equal(unknown(members[0]), share, solver.expression(run.share(members)))
        outline.add(_("State {state} is absorbing: it keeps all that enters it.", state=chain.mark(members[0])), line)
        return
    if chain.listed and (period := _period(chain, members)) > 1:
        reason = _(
            "States {states} recur with period {period}, so their probabilities need not settle. "
            "What follows is the long-run share of steps spent in each.",
            states=chain.marks(members),
            period=period,
        )
        outline.add(reason)
    if chain.listed:
        _balance(outline, chain, members, unknown, by_matrix)
    else:
        outline.add(_("In the steady state every derivative is 0: what enters a state equals what leaves it."))
    reason = _("The probabilities add up to 1, which fixes {first}.", first=unknown(members[0]))
    if share != 1:
        reason = _(
            "Together these states hold the chance of ending among them, which fixes {first}.",
            first=unknown(members[0]),
        )
    if isinstance(solver, NestedSolver):
        add_substitutions(outline, solver, solver.substitutions, unknown)
        outline.add(reason, equal(unknown(members[0]), solver.expression(run.share(members[:1]))))
    elif multiples := _add_ratios(outline, solver, members, run, unknown):
        total = Factors(terms(map(written, multiples)), unknown(members[0]))
        outline.add(reason, equal(share, terms(map(unknown, members)), total))
        _add_solution(outline, solver, members, run)
    else:
        outline.add(reason)


def _has_steps(solver: Solver, run: LongRun) -> bool:
    """Whether a few lines can stand for the solution of a large chain."""
    if not solver.chain.symbols or len(run.classes) > 1:
        return False
    return isinstance(solver, NestedSolver) or bool(solver.reversible(run.classes[0]))


def add_steady_state(outline: Outline, solver: Solver, method: str | None = None) -> LongRun:
    chain, run = solver.chain, solver.long_run()
    if not chain.listed and not _has_steps(solver, run):
        outline.add(
            _("Solve the balance equations, eliminating one state at a time, with probabilities that add up to 1.")
        )
        return run
    if passing := sorted(set(range(len(chain))).difference(*run.classes)):
        reason = _(
            "From the starting state, these states are left for good or never reached: {states}.",
            states=first_few(chain.marks(passing)),
        )
        outline.add_each(reason, passing, lambda state: equal(chain.of_state("P", state), 0))
    shares = [S.One]
    if len(run.classes) > 1:
        shares = list(add_chances(outline, solver, run.classes))
    for members, share in zip(run.classes, shares, strict=True):
        _closed_class(outline, solver, members, share, run, chain.discrete or method == "matrix")
    return run


def steady_state(outline: Outline, solver: Solver, method: str | None) -> None:
    chain, run = solver.chain, add_steady_state(outline, solver, method)
    for state in range(len(chain)):
        symbol = chain.of_state("P", state)
        outline.find(symbol.name, symbol, solver.expression(run.share([state])))
    if not chain.listed and isinstance(solver, NestedSolver):
        outline.add(_("“--brief” writes the result out in the rates alone."))
    elif not chain.listed:
        _add_solution(outline, solver, list(range(len(chain))), run)
