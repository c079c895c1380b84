"""From the state diagram to its equations and matrices."""

from collections.abc import Callable, Iterable, Sequence

from sympy import Expr, S, Symbol

from ...algebra.names import derivative_of
from ...algebra.ratio import too_large
from ...algebra.textbook import written
from ...algebra.units import RATE
from ...algebra.written import At, Factors, Grid, Minus, Over, Terms, column, factors, factors_of, grid, minus, terms
from ...derivation import Relation, Restatement, Table, equal
from ...messages import Listing, Message, Text, TooLarge, _, say
from ..outline import Outline
from .chain import MOST_VALUES_LISTED, Chain
from .figures import shown_rate, state_figure

_MOST_IN_MATRIX = 64
MOST_IN_MATRIX_FORM = 8

Unknown = Callable[[int], Expr]


def times(rate: Expr, unknown: Expr) -> Expr:
    """A coefficient before its unknown: (λ + μ)P₂."""
    shown = written(rate)
    if isinstance(shown, Minus):
        return Minus(times(shown.args[0], unknown))
    return S.Zero if shown == 0 else factors([*factors_of(shown), unknown])


def introduce(outline: Outline, chain: Chain, chosen: bool = False) -> None:
    """The state diagram as a table and a figure. `chosen` says that its down states are only those asked about."""
    if not chain.listed:
        reason = _(
            "The chain has {count} states, too many to list; {down} of them are down.",
            count=len(chain),
            down=len(chain.down),
        )
        outline.add(reason)
        return
    columns: list[tuple[Text, list[Text]]] = [("", list(chain.marks(range(len(chain)))))]
    if [say(name, "en") for name in chain.states] != columns[0][1]:
        columns.append((_("State"), list(chain.states)))
    if chain.down:
        heading, inside, outside = (_("Chosen"), _("yes"), _("no")) if chosen else (_("System"), _("down"), _("up"))
        columns.append((heading, [inside if state in chain.down else outside for state in range(len(chain))]))
    columns.append((_("Transitions"), [_exits(chain, state) for state in range(len(chain))]))
    table = Table(
        tuple(heading for heading, _cells in columns), tuple(zip(*(cells for _h, cells in columns), strict=True))
    )
    reason = _("Number the states, and note the rate of each transition.")
    if chain.discrete:
        reason = _("Number the states, and note the probability of each step to another state.")
    outline.steps.append(Restatement(reason, table, *filter(None, [state_figure(chain, named=False)])))


def _exits(chain: Chain, state: int) -> Text:
    exits = [
        _("to {state}: {rate}", state=chain.mark(target), rate=shown_rate(chain, rate))
        for target, rate in chain.graph[state].items()
    ]
    return Listing(tuple(exits), "; ") if exits else _("none")


def net_flow(chain: Chain, state: int, unknown: Unknown, among: Iterable[int] | None = None) -> Expr:
    """What enters a state minus what leaves it, in the order of the states."""
    flows = []
    for source in range(len(chain)) if among is None else among:
        if source == state and chain.graph[state]:
            flows.append(Minus(times(chain.exit_rate(state), unknown(state))))
        elif state in chain.graph[source]:
            flows.append(times(chain.graph[source][state], unknown(source)))
    return terms(flows)


def staying(chain: Chain, state: int) -> Expr:
    """The diagonal of the stochastic matrix."""
    leaving = chain.exit_rate(state)
    if leaving == 0:
        return S.One
    return written(1 - leaving) if chain.discrete or leaving.is_number else minus(1, written(leaving))


def after_a_step(chain: Chain, state: int, unknown: Unknown, among: Iterable[int] | None = None) -> Expr:
    """A row of P times the vector of probabilities."""
    return terms(
        times(staying(chain, state) if source == state else chain.graph[source].get(state, S.Zero), unknown(source))
        for source in (range(len(chain)) if among is None else among)
    )


def oriented(chain: Chain, by_columns: Grid) -> Grid:
    return by_columns if chain.columns else by_columns.transposed()


def matrix_of(
    chain: Chain, diagonal: Callable[[int], Expr], states: Sequence[int] | None = None, sign: int = 1
) -> Grid:
    kept = range(len(chain)) if states is None else states
    if len(kept) > _MOST_IN_MATRIX:
        raise too_large()
    cells = [[diagonal(i) if i == j else written(sign * chain.graph[j].get(i, S.Zero)) for j in kept] for i in kept]
    return oriented(chain, grid(cells))


def convention(chain: Chain) -> Message:
    if chain.columns:
        return _("Matrices go by columns: entry (i, j) is the step from state j to state i.")
    return _("Matrices go by rows: entry (i, j) is the step from state i to state j.")


def product_with(chain: Chain, matrix: Expr, cells: Iterable[Expr]) -> Expr:
    """A matrix applied to a vector of probabilities, on the side that the convention asks for."""
    vector = oriented(chain, column(cells))
    return Factors(matrix, vector) if chain.columns else Factors(vector, matrix)


def add_stochastic_matrix(outline: Outline, chain: Chain) -> tuple[Symbol, Grid]:
    symbol, matrix = chain.name("P", "M"), matrix_of(chain, lambda state: staying(chain, state))
    reason = _(
        "Write the transition matrix; its diagonal is 1 minus what leaves the state. {convention}",
        convention=convention(chain),
    )
    outline.add(reason, equal(symbol, matrix))
    return symbol, matrix


def stochastic_matrix(outline: Outline, chain: Chain) -> None:
    outline.find("matrix", *add_stochastic_matrix(outline, chain))


def _rate_matrix(chain: Chain) -> Grid:
    return matrix_of(chain, lambda state: written(-chain.exit_rate(state)))


def generator(outline: Outline, chain: Chain) -> None:
    symbol, matrix = chain.name("G"), _rate_matrix(chain)
    reason = _(
        "Write the rates in a matrix; its diagonal is minus what leaves the state. {convention}",
        convention=convention(chain),
    )
    outline.add(reason, equal(symbol, matrix))
    outline.find("generator", symbol, matrix, RATE)


def at_time(chain: Chain, time: Expr | None = None) -> Unknown:
    return lambda state: At(chain.of_state("P", state), chain.time if time is None else time)


def equations_of(chain: Chain, states: Sequence[int]) -> list[Relation]:
    """The differential equations of some states, or in discrete time the recurrences."""
    now = at_time(chain)
    if chain.discrete:
        later = at_time(chain, Terms(chain.time, 1))
        return [equal(later(state), after_a_step(chain, state, now, states)) for state in states]
    return [
        equal(At(derivative_of(chain.of_state("P", state)), chain.time), net_flow(chain, state, now, states))
        for state in states
    ]


def kolmogorov(outline: Outline, chain: Chain) -> None:
    """The balance over dt, the difference quotient, the equations and their matrix form."""
    if len(chain) > MOST_VALUES_LISTED:
        raise TooLarge(_("Equations are written for up to {limit} states.", limit=MOST_VALUES_LISTED))
    states, dt = range(len(chain)), Symbol("dt")
    now, later = at_time(chain), at_time(chain, Terms(chain.time, dt))
    equations = equations_of(chain, states)
    if chain.discrete:
        outline.add(_("Add up the ways of being in each state after one more step."), *equations)
        outline.title = _("Equations of the chain")
    else:
        if chain.listed:
            balances = []
            for state in states:
                stays = minus(1, times(chain.exit_rate(state), dt)) if chain.graph[state] else S.One
                enters = [Factors(now(s), times(chain.graph[s][state], dt)) for s in states if state in chain.graph[s]]
                balances.append(equal(later(state)).then("≈", terms([factors([now(state), stays]), *enters])))
            reason = _(
                "In a short time {dt} at most one transition happens. To be in a state afterwards, "
                "the system either stays in it or enters it from another.",
                dt=dt,
            )
            outline.add(reason, *balances)
            outline.add(
                _("Subtract the probability at the start, and divide by {dt}.", dt=dt),
                *(equal(Over(minus(later(s), now(s)), dt)).then("≈", net_flow(chain, s, now)) for s in states),
            )
        outline.add(_("As {dt} tends to 0 the quotient becomes the derivative.", dt=dt), *equations)
    if len(chain) <= MOST_IN_MATRIX_FORM:
        matrix = matrix_of(chain, lambda state: staying(chain, state)) if chain.discrete else _rate_matrix(chain)
        left = oriented(chain, column(equation.terms[0] for equation in equations))
        reason = _("The same in matrix form. {convention}", convention=convention(chain))
        outline.add(reason, equal(left, product_with(chain, matrix, map(now, states))))
    for state, equation in enumerate(equations):
        outline.find(chain.of_state("P", state).name, equation.terms[0], equation)
