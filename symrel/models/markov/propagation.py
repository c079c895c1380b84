"""State probabilities at a given time, in numbers, where no closed form gives them."""

from sympy import Rational

from .chain import Chain

_TAYLOR_TERMS = 30


def probabilities_at(chain: Chain, time: Rational) -> list[Rational]:
    """For a chain of numbers. Nothing is subtracted, so a tiny probability keeps its digits."""
    import numpy

    moves = numpy.zeros((len(chain), len(chain)))
    for (source, target), rate in chain.rates.items():
        moves[source, target] = float(rate)
    exits = moves.sum(axis=1)
    if chain.discrete:
        stays = [float(1 - chain.exit_rate(state)) for state in range(len(chain))]
        step = numpy.linalg.matrix_power(moves + numpy.diag(stays), int(time))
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
    start = numpy.array([float(chain.initial.get(state, 0)) for state in range(len(chain))])
    return [Rational(value) for value in (start @ (step / step.sum(axis=1, keepdims=True))).tolist()]
