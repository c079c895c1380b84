"""The estimators of the power-law process, derived from its likelihood."""

import math
from dataclasses import dataclass
from functools import cache

import sympy
from sympy import Expr, Rational, S, Symbol

from ...algebra.names import TIME, derivative_of, estimate_of
from ...algebra.textbook import written
from ...algebra.units import DURATION
from ...algebra.written import At, Call, Factors, Minus, Over, Power, evaluated, replaced
from ...derivation import Relation, equal
from ...messages import NoAnswer, _
from ..named_results import NamedResults
from ..outline import Outline
from .observation import Observation
from .power_law import INTENSITY, SCALE, SHAPE, mean_failures

END, FAILURES, UNITS, LOG_AGES, LOG_RATIOS = map(Symbol, ("T", "n", "k", "G", "S"))
AGE, OWN_END = Symbol("tau_i"), Symbol("T_j")
BEST_SHAPE, BEST_SCALE = estimate_of(SHAPE), estimate_of(SCALE)
# Where the units' ends differ: the sum of T^β, and its derivative.
_SUM, _SLOPE = Symbol("A"), derivative_of(Symbol("A"))
_HATS = {SHAPE: BEST_SHAPE, SCALE: BEST_SCALE}


def over_failures(body: Expr, name: str = "sum", count: Symbol = FAILURES) -> Expr:
    return Call(name, body, Symbol("i"), S.One, count)


def _over_units(body: Expr) -> Expr:
    return Call("sum", replaced(written(body), {END: OWN_END}), Symbol("j"), S.One, UNITS)


@dataclass(frozen=True)
class Solution:
    """ln L, its slopes by λ and by β, the λ at which the first is 0, and the second with that λ in it."""

    log_likelihood: Expr
    by_scale: Expr
    by_shape: Expr
    scale: Expr
    profile: Expr


@cache
def solution(common_end: bool) -> Solution:
    per_failure = sympy.expand_log(sympy.log(evaluated(INTENSITY)), force=True)
    constant, slope = per_failure.subs(sympy.log(TIME), 0), per_failure.coeff(sympy.log(TIME))
    per_unit = evaluated(mean_failures()).xreplace({TIME: END})
    total = sympy.Function("A")(SHAPE)
    exposure = UNITS * per_unit if common_end else per_unit.xreplace({END**SHAPE: total})
    log_likelihood = sympy.expand_mul(FAILURES * constant) + slope * LOG_AGES - exposure
    named = {total.diff(SHAPE): _SLOPE, total: _SUM}
    by_scale, by_shape = (log_likelihood.diff(symbol).xreplace(named) for symbol in (SCALE, SHAPE))
    (scale,) = sympy.solve(by_scale, SCALE, simplify=False)
    return Solution(log_likelihood.xreplace(named), by_scale, by_shape, scale, by_shape.xreplace({SCALE: scale}))


@cache
def estimators() -> tuple[Expr, Expr]:
    """β̂ and λ̂ for a common end, in terms of S = Σln(T/τ)."""
    found = solution(True)
    (shape,) = sympy.solve(found.profile.xreplace({LOG_AGES: FAILURES * sympy.log(END) - LOG_RATIOS}), SHAPE)
    return written(shape), _as_a_fraction(found.scale)


def _as_a_fraction(expr: Expr) -> Expr:
    return Over(*(written(side) for side in sympy.fraction(expr)))


def _shown(expr: Expr, hats: bool = False) -> Expr:
    shape = BEST_SHAPE if hats else SHAPE
    return replaced(written(expr), {_SUM: At(_SUM, shape), _SLOPE: At(_SLOPE, shape)} | (_HATS if hats else {}))


def add_likelihood(outline: Outline, common_end: bool) -> None:
    """The steps up to the equation for β̂."""
    found, likelihood, mean = solution(common_end), Symbol("L"), At(Symbol("M"), END)
    expected = Factors(UNITS, mean) if common_end else _over_units(mean)
    outline.add(
        _(
            "The likelihood is the intensity at each of the {n} failures, times the chance that the {k} units had no others.",
            n=FAILURES,
            k=UNITS,
        ),
        equal(likelihood, Factors(Call("exp", Minus(expected)), over_failures(At(Symbol("u"), AGE), "product"))),
    )
    sums = [equal(LOG_AGES, over_failures(Call("ln", AGE)))]
    if not common_end:
        sums += [
            equal(At(s, SHAPE), _over_units((END**SHAPE).diff(SHAPE, order))) for order, s in enumerate((_SUM, _SLOPE))
        ]
    logarithm = Call("ln", likelihood)
    outline.add(_("Its logarithm turns the product into sums."), equal(logarithm, _shown(found.log_likelihood)), *sums)
    outline.add(
        _("Differentiate by each parameter."),
        *(
            equal(Call("partial", logarithm, s), _shown(slope))
            for s, slope in ((SCALE, found.by_scale), (SHAPE, found.by_shape))
        ),
    )
    outline.add(
        _("Both slopes are 0 at the maximum. The first gives the scale, which then goes into the second."),
        equal(BEST_SCALE, _shown(_as_a_fraction(found.scale), hats=True)),
        Relation((_shown(found.profile, hats=True), S.Zero), ("=",)),
    )


def log_ratios() -> tuple[Expr, Expr]:
    """S in terms of G, and as the sum that it is."""
    return written(FAILURES * sympy.log(END) - LOG_AGES), over_failures(Call("ln", Over(END, AGE)))


def _root(seen: Observation) -> float:
    """The slope falls all the way, so it has one root."""
    from scipy.optimize import brentq

    def slope(shape: float) -> float:
        sums = {_SUM: seen.exposure(shape), _SLOPE: seen.exposure(shape, 1)}
        return float(solution(False).profile.subs({SHAPE: shape, FAILURES: seen.count, LOG_AGES: seen.log_ages} | sums))

    # The estimate for a common end at the latest one is never larger.
    low = high = seen.count / (seen.count * math.log(seen.longest) - seen.log_ages) / 2
    while slope(high) > 0:
        low, high = high, 2 * high
    return float(brentq(slope, low, high, xtol=1e-300, rtol=1e-15))


def add_estimates(outline: Outline, named: NamedResults, seen: Observation) -> None:
    if all(age >= seen.longest * (1 - 1e-12) for unit in seen.units for age in unit.failures):
        raise NoAnswer(_("Every failure lies at the very end of the observation, so the likelihood has no maximum."))
    add_likelihood(outline, seen.common_end is not None)
    if seen.common_end is not None:
        shape, scale = estimators()
        if END not in named.values:
            outline.add(_("Every unit was watched until:"), named.state(END, seen.common_end, dimension=DURATION))
        outline.add(
            _("Solve for the shape, and put the numbers in."),
            named.state(LOG_RATIOS, seen.log_ratios, *log_ratios()),
            named.define(BEST_SHAPE, shape),
            named.define(BEST_SCALE, replaced(scale, _HATS)),
        )
        return
    root = _root(seen)
    total = Factors(Rational(seen.exposure(root)), Power(max(unit.end for unit in seen.units), Rational(root)))
    scale = _as_a_fraction(solution(False).scale)
    value = named.parameters.number(replaced(scale, {_SUM: total, FAILURES: S(seen.count)}))
    outline.add(
        _(
            "With different ends this equation has no closed solution. Its left side falls steadily, so it has one root, found in numbers."
        ),
        named.state(BEST_SHAPE, root),
        named.state(BEST_SCALE, value, _shown(scale, hats=True)),
    )
