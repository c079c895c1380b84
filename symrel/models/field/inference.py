"""How sure a power-law fit is: confidence bounds, a test for trend, and a test of the fit.

Given a unit's number of failures, each (τ/T)^β is uniform. So 2βΣln(T/τ) is exactly χ², whatever the units' ends are.
"""

import math
from functools import cache

import numpy as np
from scipy.special import chdtr, chdtrc, chdtri, ndtri
from sympy import Rational, Symbol

from ...algebra.numerals import numeral
from ...algebra.units import PERCENT
from ...algebra.written import Call, Factors, Minus, Over, Power, Terms, minus
from ...derivation import Measure, Relation
from ...messages import _
from ..named_results import NamedResults
from ..outline import Finding, Outline
from .likelihood import AGE, BEST_SCALE, BEST_SHAPE, over_failures
from .observation import Observation
from .power_law import SHAPE

FREE, RATIOS, UNBIASED = Symbol("m"), Symbol("W"), Symbol("beta_u")
_OWN_END = Symbol("T_i")
_TRIALS = 100_000
# The statistic's distribution has settled by this many failures.
_MOST_IN_A_TRIAL = 100


def _percent(share: Rational) -> Measure:
    return Measure(numeral(100 * share), PERCENT)


def _findings(named: NamedResults, names: dict[str, Symbol]) -> list[Finding]:
    return [named.finding(name, symbol, in_numbers=True) for name, symbol in names.items()]


def add_statistic(outline: Outline, named: NamedResults, seen: Observation) -> None:
    reason = _(
        "Given how many failures each unit had, {pivot} has the χ² distribution with {degrees} degrees of freedom. Here {end} is the end of the unit that failed at {age}.",
        pivot=Factors(2, SHAPE, RATIOS),
        degrees=Factors(2, FREE),
        end=_OWN_END,
        age=AGE,
    )
    if len(seen.free) < seen.count:
        reason = _("{sentence} A failure that ended an observation is left out.", sentence=reason)
    if seen.common_end is None:
        reason = _(
            "{sentence} This holds even if the units differ in scale, so the bounds need not enclose the estimate.",
            sentence=reason,
        )
    ratios = over_failures(Call("ln", Over(_OWN_END, AGE)), count=FREE)
    outline.add(reason, named.state(FREE, len(seen.free)), named.state(RATIOS, seen.log_ratios, ratios))


def add_shape_bounds(outline: Outline, named: NamedResults, seen: Observation, confidence: Rational) -> list[Finding]:
    tail, points, bounds = (1 - confidence) / 2, (Symbol("c_1"), Symbol("c_2")), (Symbol("beta_L"), Symbol("beta_U"))
    outline.add(
        _(
            "That distribution has {tail} below {low} and as much above {high}, which bounds the shape with {confidence} confidence.",
            tail=_percent(tail),
            low=points[0],
            high=points[1],
            confidence=_percent(confidence),
        ),
        *(
            named.state(c, float(chdtri(2 * len(seen.free), float(above))))
            for c, above in zip(points, (1 - tail, tail), strict=True)
        ),
        *(named.define(bound, Over(c, Factors(2, RATIOS))) for bound, c in zip(bounds, points, strict=True)),
    )
    return _findings(named, {"shape-low": bounds[0], "shape-high": bounds[1]})


def add_scale_bounds(outline: Outline, named: NamedResults, seen: Observation, confidence: Rational) -> list[Finding]:
    shape, n = float(named.values[BEST_SHAPE]), seen.count
    mean, square = (seen.exposure(shape, order) / seen.exposure(shape) for order in (1, 2))
    # The corner for ln λ of the inverse of the information matrix n·[[1, mean], [mean, 1/β² + square]].
    variance = (1 + mean**2 / (1 / shape**2 + square - mean**2)) / n
    z, error, bounds = Symbol("z_c"), Symbol("sigma"), (Symbol("lambda_L"), Symbol("lambda_U"))
    spread = Factors(z, error)
    outline.add(
        _(
            "The curvature of the likelihood gives {error}, the standard error of {logarithm}. With the normal point {z}, it bounds the scale approximately.",
            error=error,
            logarithm=Call("ln", BEST_SCALE),
            z=z,
        ),
        named.state(error, math.sqrt(variance)),
        named.state(z, float(ndtri(float(1 + confidence) / 2))),
        *(
            named.define(b, Factors(BEST_SCALE, Call("exp", e)))
            for b, e in zip(bounds, (Minus(spread), spread), strict=True)
        ),
    )
    return _findings(named, {"scale-low": bounds[0], "scale-high": bounds[1]})


def add_trend(outline: Outline, named: NamedResults, seen: Observation, confidence: Rational) -> list[Finding]:
    statistic, chance, degrees = Symbol("X"), Symbol("p"), 2 * len(seen.free)
    below, above = (float(tail(degrees, 2 * seen.log_ratios)) for tail in (chdtr, chdtrc))
    outline.add(
        _(
            "Without a trend {shape} is 1, and {statistic} is χ² itself; {chance} is the chance of a value as far out on either side.",
            shape=SHAPE,
            statistic=statistic,
            chance=chance,
        ),
        named.define(statistic, Factors(2, RATIOS)),
        Relation(named.state(chance, min(1, 2 * min(below, above))).terms, ("≈",)),
    )
    level = _percent(1 - confidence)
    if named.values[chance] > 1 - confidence:
        outline.add(
            _("At the {level} level the data show no trend: a constant intensity could have given them.", level=level)
        )
    elif below < above:
        outline.add(_("At the {level} level the intensity is rising: the units wear out.", level=level))
    else:
        outline.add(_("At the {level} level the intensity is falling: the units improve.", level=level))
    return _findings(named, {"trend": statistic, "trend-p-value": chance})


def _distance(logs: np.ndarray) -> np.ndarray:
    """Cramér and von Mises' statistic for each row of ln(T/τ)."""
    rows = -np.sort(-logs, axis=1)
    count = rows.shape[1]
    fitted = np.exp(-rows * ((count - 1) / rows.sum(axis=1, keepdims=True)))
    return 1 / (12 * count) + ((fitted - (np.arange(count) + 0.5) / count) ** 2).sum(axis=1)


@cache
def _null_distances(count: int) -> np.ndarray:
    """The statistic does not depend on the true β, so trials with β = 1 give its distribution."""
    generator = np.random.default_rng(count)
    return np.concatenate([_distance(generator.standard_exponential((_TRIALS // 10, count))) for _part in range(10)])


def add_fit(outline: Outline, named: NamedResults, seen: Observation, confidence: Rational) -> list[Finding]:
    statistic, critical, chance = Symbol("C"), Symbol("C_c"), Symbol("p_C")
    distance = float(_distance(np.log([[end / age for age, end in seen.free]]))[0])
    trials = _null_distances(min(len(seen.free), _MOST_IN_A_TRIAL))
    gap = minus(Power(Symbol("z_i"), UNBIASED), Over(minus(Factors(2, Symbol("i")), 1), Factors(2, FREE)))
    formula = Terms(Over(1, Factors(12, FREE)), over_failures(Power(gap, 2), count=FREE))
    outline.add(
        _(
            "To test the fit, put the ratios {ratio} in order as {z}. With the unbiased shape, Cramér and von Mises' statistic measures how far they lie from where the law puts them.",
            ratio=Over(AGE, _OWN_END),
            z=Symbol("z_i"),
        ),
        named.define(UNBIASED, Over(minus(FREE, 1), RATIOS)),
        named.state(statistic, distance, formula),
    )
    level = _percent(1 - confidence)
    lines = (
        named.state(critical, Rational(f"{np.quantile(trials, float(confidence)):.3g}")),
        named.state(chance, Rational(f"{(1 + np.count_nonzero(trials >= distance)) / (1 + _TRIALS):.2g}")),
    )
    verdict = (
        _("the power law fits")
        if distance <= np.quantile(trials, float(confidence))
        else _("the power law does not fit")
    )
    outline.add(
        _(
            "Its critical value at the {level} level, and the chance of a larger one, come from {count} simulated logs: {verdict}.",
            level=level,
            count=_TRIALS,
            verdict=verdict,
        ),
        *(Relation(line.terms, ("≈",)) for line in lines),
    )
    return _findings(named, {"goodness-of-fit": statistic, "fit-p-value": chance, "unbiased-shape": UNBIASED})
