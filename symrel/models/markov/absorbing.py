"""Mean times and probabilities until absorption, through N = (I − Q)⁻¹."""

from collections.abc import Callable, Mapping

from sympy import Expr, S, Symbol

from ...algebra.balance import N
from ...algebra.ratio import too_large
from ...algebra.textbook import written
from ...algebra.written import Factors, Grid, Minus, Over, Power, Terms, grid, minus, terms
from ...derivation import Relation, equal
from ...messages import Listing, NoAnswer, _, sentences
from ..outline import MOST_LINES, Outline, first_few
from .chain import MOST_LISTED, MOST_VALUES_LISTED, Chain
from .equations import (
    MOST_IN_MATRIX_FORM,
    Unknown,
    add_stochastic_matrix,
    convention,
    matrix_of,
    net_flow,
    oriented,
    staying,
    times,
)
from .figures import state_figure
from .independence import UnitSolver, add_units
from .inverting import MOST_BY_COFACTORS, add_cofactors
from .nested import NestedSolver, add_substitutions
from .solver import Solver

_MOST_INVERTED = 32
_FEWEST_IN_A_ROW = 7


def add_absorbing(outline: Outline, chain: Chain) -> None:
    if any(source in chain.down for source, _target in chain.rates):
        reason = _("Only the first failure counts, so make the down states absorbing: nothing leaves them.")
        outline.add(reason, *filter(None, [state_figure(chain.absorbing(chain.down), named=False)]))


def _add_inverse(outline: Outline, solver: Solver[N], kept: list[int]) -> tuple[Symbol, Grid, dict[int, dict[int, N]]]:
    """N, and for each starting state the mean time in every other."""
    if len(kept) > _MOST_INVERTED:
        raise too_large()
    chain = solver.chain.absorbing(solver.chain.down)
    q, n, identity = chain.name("Q", "Q_T"), chain.name("N"), chain.name("I")
    if len(chain) <= MOST_IN_MATRIX_FORM:
        add_stochastic_matrix(outline, chain)
    difference = matrix_of(chain, lambda state: written(chain.exit_rate(state)), kept, -1)
    reason = _("Keep only the rows and columns of the states before absorption: {states}.", states=chain.marks(kept))
    outline.add(
        sentences(reason, "" if len(chain) <= MOST_IN_MATRIX_FORM else convention(chain)),
        equal(q, matrix_of(chain, lambda state: staying(chain, state), kept)),
        equal(minus(identity, q), difference),
    )
    visits = {start: solver.times(kept, {start: solver.one}) for start in kept}

    def matrix(scale: N) -> Grid:
        return oriented(chain, grid([written(solver.expression(visits[j][i] * scale)) for j in kept] for i in kept))

    shown = plain = matrix(solver.one)
    how = _("Invert it.")
    if 1 < len(kept) <= MOST_BY_COFACTORS:
        shown = add_cofactors(outline, chain, difference)
        how = _("The inverse is the transposed matrix of cofactors, over the determinant.")
        if len(kept) == 2:
            how = _(
                "To invert it, exchange the diagonal entries, change the signs of the others, and divide by the determinant."
            )
    elif len(kept) > 1:
        how = _("Invert it by elimination.")
        common = solver.one
        for time in (time for column in visits.values() for time in column.values()):
            common = common * solver.denominator(time * common)
        if chain.symbols and common != 1:
            shown = Factors(Over(1, written(solver.expression(common))), matrix(common))
    meaning = _("Each entry is the mean time spent in one state, starting from another.")
    if chain.discrete:
        meaning = _("Each entry is the mean number of steps spent in one state, starting from another.")
    line = equal(n, Power(minus(identity, q), Minus(1)), shown)
    outline.add(sentences(how, meaning), line if chain.symbols else line.then("=", plain))
    return n, plain, visits


def _add_times(outline: Outline, solver: Solver[N], kept: list[int], found: Callable[[], Mapping[int, N]]) -> None:
    """One column of N, without the rest."""
    chain = solver.chain

    def unknown(state: int) -> Expr:
        return chain.of_state("tau", state)

    if len(kept) > MOST_LISTED:
        outline.add(_("Solve for the mean time in each state before absorption, eliminating one state at a time."))
    elif kept:
        outline.add(
            _(
                "Let {tau} be the mean time in state i before absorption. Each state is left as often as it is "
                "entered, and the start counts as an entry.",
                tau=Symbol("tau_i"),
            ),
            *(
                Relation(
                    (S.Zero, terms([written(chain.initial.get(s, S.Zero)), *_flows(chain, s, unknown, kept)])), ("=",)
                )
                for s in kept
            ),
        )
    if isinstance(solver, NestedSolver):
        add_substitutions(outline, solver, solver.substitutions, unknown)
    elif 0 < len(kept) <= MOST_LISTED:
        outline.add(
            _("Solve these equations for the mean times."),
            *(equal(unknown(state), solver.expression(found()[state])) for state in kept),
        )


def _flows(chain: Chain, state: int, unknown: Unknown, kept: list[int]) -> tuple[Expr, ...]:
    flow = net_flow(chain, state, unknown, kept)
    return flow.args if isinstance(flow, Terms) else (flow,)


def add_chances(outline: Outline, solver: Solver, classes: list[list[int]]) -> dict[Symbol, Expr]:
    """The chance of ending in each closed class, from the starting state."""
    chain = solver.chain
    kept = sorted(set(chain.reachable()).difference(*classes))
    found = solver.times(kept)
    _add_times(outline, solver, kept, lambda: found)
    symbols = [chain.of_state("B", members[0]) for members in classes]
    chances = dict(zip(symbols, map(solver.expression, solver.endings(classes, found)), strict=True))

    def line(place: int) -> Relation:
        symbol, members = symbols[place], classes[place]
        if len(kept) > MOST_LISTED:
            return equal(symbol, chances[symbol])
        flows = [times(chain.rate_into(state, members), chain.of_state("tau", state)) for state in kept]
        started = [written(chain.initial.get(state, S.Zero)) for state in members]
        return equal(symbol, terms(started + flows), chances[symbol])

    groups = [
        _("{symbol} for {states}", symbol=symbol, states=first_few(chain.marks(members)))
        for symbol, members in zip(symbols, classes, strict=True)
    ]
    reason = _(
        "The chance of ending in a set of states is the time in each earlier state times its rate into the set: {groups}.",
        groups=Listing(tuple(first_few(groups)), "; "),
    )
    outline.add_each(reason, range(len(classes)), line, MOST_VALUES_LISTED)
    return chances


def absorption(outline: Outline, solver: Solver) -> None:
    """For a chain whose down states are absorbing."""
    for symbol, chance in add_chances(outline, solver, _ends(solver.chain)).items():
        outline.find(symbol.name, symbol, chance)


def _ends(chain: Chain) -> list[list[int]]:
    classes = chain.closed_classes()
    if sum(map(len, classes)) == len(chain):
        raise NoAnswer(
            _(
                "No state of this chain is left for good, so nothing is absorbed. List the absorbing states under “down”."
            )
        )
    return classes


def fundamental(outline: Outline, solver: Solver) -> None:
    """For a chain whose down states are absorbing."""
    chain, classes = solver.chain, _ends(solver.chain)
    kept = sorted(set(range(len(chain))).difference(*classes))
    symbol, matrix, visits = _add_inverse(outline, solver, kept)
    outline.find("fundamental", symbol, matrix, chain.duration)
    for start in kept:
        total = solver.expression(solver.total(visits[start].values()))
        outline.find(chain.of_state("T", start).name, chain.of_state("T", start), total, chain.duration)
    reason = _("A column adds up to the mean time until absorption from its state.")
    if not chain.columns:
        reason = _("A row adds up to the mean time until absorption from its state.")
    outline.add(reason, *(equal(finding.symbol, finding.form) for finding in outline.findings[1:]))
    if len(classes) > 1:
        entering = grid([written(chain.rate_into(state, members)) for state in kept] for members in classes)
        ends = (solver.endings(classes, visits[start], started=False) for start in kept)
        chances = grid([written(solver.expression(chance)) for chance in row] for row in ends).transposed()
        product = Factors(entering, symbol) if chain.columns else Factors(symbol, entering.transposed())
        reason = _(
            "Multiply by the transitions into each end ({ends}) for the chance of ending there from each state.",
            ends=Listing(tuple(Listing(tuple(chain.marks(members))) for members in classes), "; "),
        )
        outline.add(reason, equal(chain.name("B"), product, oriented(chain, chances)))
        outline.find("absorption", chain.name("B"), oriented(chain, chances))


def _weighted(chain: Chain, solver: Solver[N], visits: Mapping[int, Mapping[int, N]]) -> Expr:
    sums = {start: terms(written(solver.expression(time)) for time in visits[start].values()) for start in visits}
    return terms(times(share, sums[start]) for start, share in chain.initial.items() if start in sums)


def _add_row(outline: Outline, chain: Chain, row: list[int], symbol: Symbol, mttf: Expr) -> None:
    passages = [chain.of_state("m", state) for state in row[:-1]]

    def line(place: int) -> Relation:
        rates = chain.graph[row[place]]
        back = times(rates.get(row[place - 1], S.Zero), passages[place - 1]) if place else S.Zero
        return equal(passages[place], Over(terms([S.One, back]), written(rates[row[place + 1]])))

    reason = _(
        "The states form a row. Let {m} be the mean time from state i to the next. "
        "Each step back on the way adds the time of the state before.",
        m=Symbol("m_i"),
    )
    outline.add_each(reason, range(len(passages)), line)
    outline.add(_("Add up these times."), equal(symbol, terms(passages) if len(passages) <= MOST_LINES else mttf, mttf))


def mean_time_to_failure(outline: Outline, solver: Solver) -> None:
    """The mean time until a down state is first entered."""
    chain, symbol = solver.chain, solver.chain.name("MTTF")
    mttf, kept = solver.expression(solver.mean_time()), solver.working
    add_absorbing(outline, chain)
    if not kept:
        outline.add(_("The system starts in a down state."), equal(symbol, mttf))
    elif isinstance(solver, UnitSolver) and solver.units:
        add_units(outline, chain, solver.units, symbol, mttf)
    elif len(kept) >= _FEWEST_IN_A_ROW and solver.row:
        _add_row(outline, chain, solver.row, symbol, mttf)
    elif len(kept) <= MOST_BY_COFACTORS and not isinstance(solver, NestedSolver):
        visits = _add_inverse(outline, solver, kept)[2]
        reason = (
            _("Add up the column of the starting state.")
            if chain.columns
            else _("Add up the row of the starting state.")
        )
        outline.add(reason, equal(symbol, _weighted(chain, solver, visits), mttf))
    else:
        _add_times(outline, solver, kept, lambda: solver.working_times)
        total = [terms(chain.of_state("tau", state) for state in kept)] if len(kept) <= MOST_LISTED else []
        outline.add(_("Add up these times."), equal(symbol, *total, mttf))
    outline.find("mttf", symbol, mttf, chain.duration)
