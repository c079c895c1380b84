"""The built-in laws of the format, and the means of its random deviates, as written formulas. Time is in hours."""

from collections.abc import Callable

from sympy import Expr

from ...algebra.written import Call, Factors, Minus, Over, Power, Terms, evaluated, minus


def _decay(rate: Expr, time: Expr) -> Expr:
    return Call("exp", Minus(Factors(rate, time)))


def _exponential(rate: Expr, time: Expr) -> Expr:
    return minus(1, _decay(rate, time))


def _repaired(on_demand: Expr, failure: Expr, repair: Expr, time: Expr) -> Expr:
    total = Terms(failure, repair)
    if evaluated(total) == 0:
        return on_demand
    steady = Over(failure, total)
    return minus(steady, Factors(minus(steady, on_demand), _decay(total, time)))


def _weibull(scale: Expr, shape: Expr, shift: Expr, time: Expr) -> Expr:
    return minus(1, Call("exp", Minus(Power(Over(Call("max", minus(time, shift), 0), scale), shape))))


def _tests(interval: Expr, first: Expr, time: Expr) -> tuple[Expr, Expr, Expr]:
    """1 after the first test and 0 until then; the whole intervals since it; the time since the last test or the start.

    A test at the very time has not yet taken place.
    """
    tested = Call("max", Call("sign", minus(time, first)), 0)
    intervals = Call("max", minus(Call("ceiling", Over(minus(time, first), interval)), 1), 0)
    return tested, intervals, minus(time, Factors(tested, Terms(first, Factors(intervals, interval))))


def _renewed_at_tests(rate: Expr, interval: Expr, first: Expr, time: Expr) -> Expr:
    return _exponential(rate, _tests(interval, first, time)[2])


def _repaired_after_tests(rate: Expr, repair: Expr, interval: Expr, first: Expr, time: Expr) -> Expr:
    """Just after a test a unit works or is in repair. The chance that it works nears its limit geometrically."""

    def back(age: Expr) -> Expr:
        """The chance that a unit which was in repair works."""
        if evaluated(minus(repair, rate)) == 0:
            return Factors(repair, age, _decay(rate, age))
        return Factors(Over(repair, minus(repair, rate)), minus(_decay(rate, age), _decay(repair, age)))

    if evaluated(rate) == 0:
        return rate
    tested, intervals, age = _tests(interval, first, time)
    ratio = minus(_decay(rate, interval), back(interval))
    limit = Over(back(interval), minus(1, ratio))
    works = Terms(limit, Factors(minus(_decay(rate, first), limit), Power(ratio, intervals)))
    return minus(_exponential(rate, age), Factors(tested, minus(1, works), minus(back(age), _decay(rate, age))))


# By tag and number of arguments: the formula, and the power of time in the unit of each argument.
LAWS: dict[tuple[str, int], tuple[Callable[..., Expr], tuple[int, ...]]] = {
    ("exponential", 2): (_exponential, (-1, 1)),
    ("GLM", 4): (_repaired, (0, -1, -1, 1)),
    ("Weibull", 4): (_weibull, (1, 0, 1, 1)),
    ("periodic-test", 4): (_renewed_at_tests, (-1, 1, 1, 1)),
    ("periodic-test", 5): (_repaired_after_tests, (-1, -1, 1, 1, 1)),
}

MEANS: dict[tuple[str, int], Callable[..., Expr]] = {
    ("uniform-deviate", 2): lambda low, high: Over(Terms(low, high), 2),
    ("normal-deviate", 2): lambda mean, _sd: mean,
    ("lognormal-deviate", 3): lambda mean, _error_factor, _level: mean,
    ("lognormal-deviate", 2): lambda mu, sigma: Call("exp", Terms(mu, Over(Power(sigma, 2), 2))),
    ("gamma-deviate", 2): Factors,
    ("beta-deviate", 2): lambda alpha, beta: Over(alpha, Terms(alpha, beta)),
}
