"""The sum of very many terms of a binomial or Poisson distribution, in numbers."""

import math
from collections.abc import Callable

from flint import arb
from sympy import Rational

from ...algebra.balls import Ball, ball, midpoint, precision

# The terms that count lie within some ten standard deviations, so this bounds the work.
MAX_MEAN = 10**9
_BITS = 256
_NEGLIGIBLE = 1e-20


def _from_the_largest(
    counts: range, mode: int, log_term: Callable[[int], Ball], growth: Callable[[int], float]
) -> Rational:
    """Adds outwards until the terms no longer count. `growth` gives a count's term over the one before it."""
    if not counts:
        return Rational(0)
    peak, shares = min(max(mode, counts[0]), counts[-1]), [1.0]
    for step in (1, -1):
        count, share = peak + step, 1.0
        while count in counts and share > _NEGLIGIBLE:
            share = share * growth(count) if step > 0 else share / growth(count + 1)
            shares.append(share)
            count += step
    with precision(_BITS):
        return min(midpoint(log_term(peak).exp() * math.fsum(shares)), Rational(1))


def binomial_sum(trials: int, chance: Rational, counts: range) -> Rational:
    if chance in (0, 1):
        return Rational(int(int(trials * chance) in counts))
    odds = float(chance / (1 - chance))

    def log_term(count: int) -> Ball:
        ways = arb(trials + 1).lgamma() - arb(count + 1).lgamma() - arb(trials - count + 1).lgamma()
        return ways + count * ball(chance).log() + (trials - count) * ball(1 - chance).log()

    return _from_the_largest(counts, int((trials + 1) * chance), log_term, lambda k: odds * (trials - k + 1) / k)


def poisson_sum(mean: Rational, counts: range) -> Rational:
    if mean == 0:
        return Rational(int(0 in counts))
    size = float(mean)

    def log_term(count: int) -> Ball:
        return count * ball(mean).log() - ball(mean) - arb(count + 1).lgamma()

    return _from_the_largest(counts, int(mean), log_term, lambda count: size / count)
