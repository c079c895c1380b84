"""State probabilities at a given time, in numbers, where no closed form gives them.

Nothing is subtracted, so a tiny probability keeps its digits.
"""

import math
from typing import Any

from sympy import Rational

from ...messages import TooLarge, _
from .chain import Chain

_TAYLOR_TERMS = 30
_MOST_SQUARED = 2048
_FEWEST_STEPPED = 200
_MOST_PRODUCTS = 4e9
# What a step costs by itself, in products.
_OVERHEAD = 10_000


def _by_squaring(chain: Chain, time: Rational, start: Any) -> Any:
    import numpy

    moves = numpy.zeros((len(chain), len(chain)))
    for (source, target), rate in chain.rates.items():
        moves[source, target] = float(rate)
    exits = moves.sum(axis=1)
    if chain.discrete:
        step = numpy.linalg.matrix_power(moves + numpy.diag(_stays(chain)), int(time))
    else:
        # Uniformisation over a short interval, which is then doubled up to the time.
        fastest = float(exits.max())
        doublings = max(0, int(numpy.ceil(numpy.log2(max(fastest * float(time), 1.0)))))
        shifted = (moves + numpy.diag(fastest - exits)) * (float(time) / 2**doublings)
        step = term = numpy.eye(len(chain))
        for order in range(1, _TAYLOR_TERMS):
            term = term @ shifted / order
            step = step + term
        for _doubling in range(doublings):
            step = step / step.sum(axis=1, keepdims=True)
            step = step @ step
    return start @ (step / step.sum(axis=1, keepdims=True))


def _stays(chain: Chain) -> list[float]:
    return [float(1 - chain.exit_rate(state)) for state in range(len(chain))]


def _by_stepping(chain: Chain, time: Rational, start: Any) -> Any | None:
    """With the sparse matrix, one jump at a time; None if the jumps are too many."""
    from scipy.sparse import diags_array

    exits = chain.matrix.sum(axis=1)
    fastest = 1.0 if chain.discrete else float(exits.max()) or 1.0
    mean = fastest * float(time)
    # More jumps than this are less likely than the smallest float.
    count = int(time) if chain.discrete else math.ceil(mean + 40 * math.sqrt(mean) + 200)
    most = min(_MOST_PRODUCTS, len(chain) ** 3 * 2)
    if count * (chain.matrix.nnz + 3 * len(chain) + _OVERHEAD) > most:
        return None
    stays = _stays(chain) if chain.discrete else fastest - exits
    step, reached, total = ((chain.matrix + diags_array(stays)) / fastest).T.tocsr(), start, start * math.exp(-mean)
    for jumps in range(1, count + 1):
        reached = step @ reached
        if mean and not chain.discrete:
            total += math.exp(jumps * math.log(mean) - mean - math.lgamma(jumps + 1)) * reached
    found = reached if chain.discrete else total
    return found / found.sum()


def probabilities_at(chain: Chain, time: Rational) -> list[float]:
    """For a chain of numbers."""
    import numpy

    start = numpy.array([float(chain.initial.get(state, 0)) for state in range(len(chain))])
    found = _by_stepping(chain, time, start) if len(chain) >= _FEWEST_STEPPED else None
    if found is None and len(chain) > _MOST_SQUARED:
        raise TooLarge(_("This chain is too large to follow for so long. Ask for a long-run quantity, or simulate."))
    return list((_by_squaring(chain, time, start) if found is None else found).tolist())
