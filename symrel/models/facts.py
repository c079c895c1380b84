"""A model's facts: the true values that a solution by any route may pass through on its way."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from sympy import Expr

from ..algebra.textbook import written

if TYPE_CHECKING:
    from .markov.chain import Chain

# Gives a written formula its value at one point, or raises an ArithmeticError.
Evaluate = Callable[[Expr], float]

_MOST_STATES = 16


class Fact(NamedTuple):
    """A value. With `components`, it is the chance that the subgroup of just these works."""

    value: float
    components: frozenset[str] = frozenset()


def _solution(matrix: list[list[float]], right: list[float]) -> list[float]:
    import numpy

    try:
        return [float(value) for value in numpy.linalg.solve(matrix, right)]
    except numpy.linalg.LinAlgError:
        return [0.0] * len(right)


def chain_facts(chain: "Chain", evaluate: Evaluate) -> Iterator[Fact]:
    """Each state's exit rate, mean stay, probability, frequency and time to failure; and the same for pairs of states."""
    states = range(len(chain))
    if len(chain) > _MOST_STATES:
        return
    rates = [[evaluate(written(chain.rates[a, b])) if (a, b) in chain.rates else 0.0 for b in states] for a in states]
    exits = [sum(row) for row in rates]
    generator = [[-exits[a] if a == b else rates[a][b] for b in states] for a in states]
    balance = [[1.0] * len(chain), *([generator[a][b] for a in states] for b in states[1:])]
    steady = _solution(balance, [1.0] + [0.0] * (len(chain) - 1))
    up = [[-generator[a][b] for b in chain.up] for a in chain.up]
    values = _solution(up, [1.0] * len(up)) if up else []
    values += [_solution(up, [float(a == b) for a in chain.up])[0] for b in chain.up]
    for state in states:
        values += [exits[state], steady[state], steady[state] * exits[state], steady[state] / (steady[0] or 1)]
        values += [1 / (exits[state] or 1), *rates[state], *(rate / (exits[state] or 1) for rate in rates[state])]
    for group in (*combinations(states, 2), tuple(sorted(chain.down))):
        share = sum(steady[state] for state in group)
        leaving = sum(steady[a] * rates[a][b] for a in group for b in states if b not in group)
        values += [share, leaving, share / (leaving or 1), (1 - share) / (leaving or 1), 1 / (leaving or 1)]
    yield from map(Fact, values)
