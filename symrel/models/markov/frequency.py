"""Frequency and duration of single and of merged states."""

from sympy import Expr

from ...algebra.balance import N
from ...algebra.textbook import written
from ...algebra.written import Over, terms
from ...derivation import Relation, equal
from ...messages import NoAnswer, _
from ..frequency_duration import conclude_long_run, needs, symbol_for
from ..outline import Outline
from ..request import Request
from .chain import MOST_LISTED, MOST_VALUES_LISTED, Chain
from .equations import times
from .solver import Solver
from .steady import add_steady_state


def crossing(chain: Chain, sources: list[int], targets: list[int]) -> Expr:
    return terms(times(chain.rate_into(state, targets), chain.of_state("P", state)) for state in sources)


def merged_states(outline: Outline, solver: Solver[N], request: Request, suffix: str) -> None:
    """Any quantity of the split into up and down states."""
    chain, up, down = solver.chain, solver.chain.up, sorted(solver.chain.down)
    run = add_steady_state(outline, solver, request.method)
    numbers: dict[str | None, N] = {None: solver.one}
    forms = {}
    for name in sorted(needs(request.quantity), key="frequency".__eq__):
        if name == "frequency":
            numbers[name] = run.mean(solver.rates_into(down, set(up)))
            shown = [crossing(chain, up, down), crossing(chain, down, up)] if chain.listed else []
            reason = _(
                "Merge the states {states}. Only transitions that cross the boundary count, "
                "and in the long run they cross as often one way as the other.",
                states=chain.marks(down),
            )
            if len(down) == 1:
                reason = _(
                    "In the long run state {state} is entered as often as it is left.", state=chain.mark(down[0])
                )
        else:
            members = up if name == "availability" else down
            numbers[name] = run.share(members)
            shown = [terms(chain.of_state("P", state) for state in members)] if chain.listed else []
            reason = {
                "availability": _("Add up the states in which the system works."),
                "unavailability": _("Add up the states in which the system is down."),
                "probability": _("Add up the chosen states."),
            }[name]
        if not chain.listed and name == "frequency":
            reason = _("Add up the flow from the down states to the up states.")
        forms[name] = solver.expression(numbers[name])
        outline.add(reason, equal(symbol_for(name, chain.parameters), *shown, forms[name]))

    def divide(above: str | None, below: str) -> Expr:
        return solver.expression(numbers[above] / numbers[below])

    conclude_long_run(outline, request.quantity, forms, divide, chain.parameters, chain.duration, suffix)


def state_frequencies(outline: Outline, solver: Solver, method: str | None) -> None:
    chain, run = solver.chain, add_steady_state(outline, solver, method)
    for state in range(len(chain)):
        symbol, leaving = chain.of_state("f", state), chain.exit_rate(state)
        form = solver.expression(run.mean({state: solver.number(leaving)}))
        outline.find(symbol.name, symbol, form, chain.duration.raised(-1))

    def line(state: int) -> Relation:
        shown = [times(chain.exit_rate(state), chain.of_state("P", state))] if chain.listed else []
        return equal(outline.findings[state].symbol, *shown, outline.findings[state].form)

    reason = _("A state's frequency is its probability times the sum of its exit rates.")
    outline.add_each(reason, range(len(chain)), line, MOST_LISTED if chain.symbols else MOST_VALUES_LISTED)


def state_durations(outline: Outline, chain: Chain) -> None:
    for state, name in enumerate(chain.states):
        if not chain.graph[state]:
            raise NoAnswer(_("The state “{name}” is never left, so its mean stay is infinite.", name=name))
        symbol = chain.of_state("T", state)
        outline.find(symbol.name, symbol, 1 / chain.exit_rate(state), chain.duration)
    outline.add_each(
        _("A state's mean stay is the inverse of the sum of its exit rates."),
        range(len(chain)),
        lambda state: equal(chain.of_state("T", state), Over(1, written(chain.exit_rate(state)))),
        MOST_VALUES_LISTED,
    )
