"""The probabilities of a discrete chain after a few steps, found one step at a time."""

from collections.abc import Sequence

from sympy import Expr, Integer, S

from ...algebra.ratio import factored
from ...algebra.textbook import written
from ...algebra.written import evaluated, size_of
from ...derivation import Step, equal
from ...messages import _
from .chain import Chain
from .equations import after_a_step, at_time, equations_of

# The most steps, and the most lines, that are worked out one by one.
_MOST_STEPS = 8
_MOST_LINES = 24
_MOST_NODES = 60


def step_by_step(chain: Chain, states: Sequence[int]) -> tuple[list[Step], dict[int, Expr]] | None:
    """The steps, and the written probability of each of some states after them; None unless n is a small number."""
    count = chain.parameters.values.get(chain.time) if chain.discrete else None
    if count is None or not 1 <= count <= _MOST_STEPS or not 0 < count * len(states) <= _MOST_LINES:
        return None
    now = {state: written(chain.initial.get(state, S.Zero)) for state in states}
    steps = [
        Step(_("Add up the ways of being in each state after one more step."), *equations_of(chain, states)),
        Step(
            _("The chain starts with these probabilities."), *(equal(at_time(chain, S.Zero)(s), now[s]) for s in states)
        ),
    ]
    for number in range(1, int(count) + 1):
        possible = [state for state in states if now[state] != 0]
        sums = {state: after_a_step(chain, state, now.__getitem__, possible) for state in states}
        now = {state: written(factored(evaluated(total))) for state, total in sums.items()}
        if max(map(size_of, now.values())) > _MOST_NODES:
            return None
        later = at_time(chain, Integer(number))
        lines = (equal(later(state), sums[state], now[state]) for state in states)
        steps.append(Step(_("Take step {number}.", number=number), *lines))
    return steps, now
