"""Equations are the same if they differ by a factor that cannot vanish on the domain."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from sympy import Expr, Rational, Symbol

from ..algebra.balls import Evaluation, Point, ball, midpoint, precision
from ..algebra.numerals import rounded
from ..algebra.textbook import in_order
from ..algebra.written import Grid, Over, Terms, minus, replaced, symbols_of
from ..derivation import Relation
from ..messages import ReadError, TooLarge, _
from .branch_points import roots_along, sign_at
from .equivalence import Comparison, compare
from .exact import Algebra, real_roots
from .judgement import UNDECIDED, Judgement, right, wrong, wrong_form
from .points import Domains, domain_of, inside, spread

_BITS = 1024
_START = Rational(1, 10**12)
_NEAR = Rational(1, 10**75)
_MOST_STEPS = 14


def residuals(relations: Sequence[Relation]) -> list[Expr]:
    """Each equation as something that is zero; a chain a = b = c and an equation of matrices are several."""
    found: list[Expr] = []
    for relation in relations:
        for right_side in relation.terms[1:]:
            left = relation.terms[0]
            if not isinstance(left, Grid) and not isinstance(right_side, Grid):
                found.append(minus(left, right_side))
            elif isinstance(left, Grid) and isinstance(right_side, Grid) and left.shape == right_side.shape:
                found += map(minus, left.cells, right_side.cells)
            else:
                raise ReadError(_("The sizes of these matrices do not fit together."))
    return found


def _keeps_its_sign(algebra: Algebra, factor: Any, domains: Domains) -> bool:
    """True only if it surely never vanishes. Probabilities have been mapped onto the positive numbers."""
    signed = [
        i for i, symbol in enumerate(algebra.symbols) if domain_of(symbol, domains) not in ("positive", "probability")
    ]
    used = [index for index, degree in enumerate(factor.degrees()) if degree]
    if len(used) == 1 and used[0] < len(algebra.symbols) and factor.total_degree() <= 60:
        return not any(used[0] in signed or root > 0 for root in real_roots(factor))
    monomials = factor.monoms()
    one_sign = len({coefficient > 0 for coefficient in factor.coeffs()}) == 1
    even = all(powers[index] % 2 == 0 for powers in monomials for index in signed)
    return one_sign and even and any(not any(powers[index] for index in signed) for powers in monomials)


def _vanishing_factors(
    first: Expr, second: Expr, domains: Domains
) -> tuple[dict[str, int], dict[str, int], bool] | None:
    """The factors of each that may vanish, and whether the two are proportional; None unless both are rational."""
    symbols = symbols_of(first) | symbols_of(second)
    onto = {symbol: Over(symbol, Terms(1, symbol)) for symbol in symbols if domain_of(symbol, domains) == "probability"}
    trees = [replaced(tree, onto) for tree in (first, second)]
    try:
        algebra = Algebra(trees)
        if not algebra.independent:
            return None
        numerators = [algebra.ratio(tree).numerator for tree in trees]
    except (TooLarge, ZeroDivisionError):
        return None
    found = [
        {"0": 1}
        if numerator.is_zero()
        else {str(f): int(k) for f, k in numerator.factor()[1] if not _keeps_its_sign(algebra, f, domains)}
        for numerator in numerators
    ]
    a, b = numerators
    return found[0], found[1], bool(a * b.leading_coefficient() == b * a.leading_coefficient())


def _sharpened(residual: Expr, point: Point, variable: Symbol) -> Rational | None:
    """A root to some 150 digits, by the secant method; None at a pole or a jump."""
    before, here = point[variable] + (abs(point[variable]) or 1) * _START, point[variable]
    try:
        with precision(_BITS):
            earlier = Evaluation({**point, variable: before})(residual)
            for _step in range(_MOST_STEPS):
                value = Evaluation({**point, variable: here})(residual)
                if value.contains(0) or abs(here - before) < (abs(here) or 1) * _NEAR**2:
                    return here if abs(here - point[variable]) <= (abs(here) or 1) * _START * 1000 else None
                following = ball(here) - value * ball(here - before) / (value - earlier)
                if not following.is_finite():
                    return None
                before, here, earlier = here, midpoint(following), value
    except ArithmeticError:
        pass
    return None


def _solutions(residual: Expr, symbols: Sequence[Symbol], domains: Domains) -> Iterator[tuple[Point, Symbol]]:
    """Points where an equation holds, each with the symbol that was solved for."""
    for base in islice(spread(symbols, domains), 6):
        for variable in in_order(symbols_of(residual))[::-1][:6]:
            for rough in roots_along(residual, variable, base, domains)[:4]:
                simple = rounded(rough, 30)
                if not inside(simple, domain_of(variable, domains)):
                    continue
                exact = sign_at(residual, {**base, variable: simple}, _BITS) == 0
                root = simple if exact else _sharpened(residual, {**base, variable: rough}, variable)
                if root is not None:
                    yield {**base, variable: root}, variable


def _holds_near(residual: Expr, point: Point, variable: Symbol) -> bool:
    """Whether it is zero at a point, or crosses zero between two close neighbours."""
    step = (abs(point[variable]) or 1) * _NEAR
    signs = {sign_at(residual, {**point, variable: point[variable] + side * step}, _BITS) for side in (-1, 0, 1)}
    return 0 in signs or {1, -1} <= signs


def _separating(first: Expr, second: Expr, domains: Domains) -> tuple[Point | None, int]:
    """A solution of the first that is none of the second; and how many solutions were tried."""
    tried = 0
    for point, variable in _solutions(first, in_order(symbols_of(first) | symbols_of(second)), domains):
        if _holds_near(first, point, variable):
            tried += 1
            if not _holds_near(second, point, variable):
                return point, tried
    return None, tried


def equivalent(key: Expr, answer: Expr, domains: Domains) -> Comparison:
    """For two residuals."""
    exact = _vanishing_factors(key, answer, domains)
    if exact and exact[0] == exact[1] and (exact[0] or exact[2]):
        return Comparison(True)
    if exact is None and (direct := compare(key, answer, domains)).same:
        return direct
    tried = 0
    for first, second in ((key, answer), (answer, key)):
        point, count = _separating(first, second, domains)
        tried += count
        if point is not None:
            return Comparison(False, counterexample=point)
    symbols = in_order(symbols_of(key) | symbols_of(answer))
    points = list(spread(symbols, domains))
    if exact and (
        not tried or not exact[0] or "0" in exact[1] or any(exact[1].get(f, 0) != k for f, k in exact[0].items())
    ):
        return Comparison(False, counterexample=points[0])
    # They vanish together where that was tried, so the factor between them must also keep one sign.
    signs = {}
    for point in points:
        expected, given = sign_at(key, point), sign_at(answer, point)
        if expected and given is not None:
            signs[expected * given] = point
    if (0 in signs and len(signs) == 1) or {1, -1} <= signs.keys():
        return Comparison(False, counterexample=signs.get(-1, points[0]))
    return Comparison(True if tried and signs else None, proved=False)


def implies(premise: Expr, conclusion: Expr, domains: Domains) -> bool:
    """Whether every solution of one equation solves another, as after squaring both sides."""
    exact = _vanishing_factors(premise, conclusion, domains)
    if exact and exact[0] and ("0" in exact[1] or exact[0].keys() <= exact[1].keys()):
        return True
    point, tried = _separating(premise, conclusion, domains)
    return (point is None and tried > 0) or equivalent(premise, conclusion, domains).same is True


def _matched(expected: list[Expr], given: list[Expr], domains: Domains) -> Judgement:
    remaining, proved, undecided = list(expected), True, False
    for number, residual in enumerate(given, 1):
        # The equation for the same derivative is the likely partner, and the one to blame.
        derivatives = {symbol for symbol in symbols_of(residual) if symbol.name.endswith("'")}
        partners = [key for key in remaining or expected if derivatives & symbols_of(key)] or remaining or expected
        comparisons = []
        for partner in sorted(partners, key=lambda key: symbols_of(key) != symbols_of(residual)):
            comparisons.append(equivalent(partner, residual, domains))
            if comparisons[-1].same:
                if partner in remaining:
                    remaining.remove(partner)
                proved &= comparisons[-1].proved
                break
        else:
            if any(comparison.same is None for comparison in comparisons):
                undecided = True
            elif not any(equivalent(key, residual, domains).same for key in expected if key not in partners):
                message = _("Your equation does not say the same as the one that is asked for.")
                if len(expected) > 1 or len(given) > 1:
                    message = _("Equation {number} of your answer is not one of the system.", number=number)
                return wrong(message, comparisons[0].counterexample)
    if undecided:
        return UNDECIDED
    return (
        wrong(_("Your equations are right as far as they go, but the system has more.")) if remaining else right(proved)
    )


def judge_equations(
    key: Sequence[Relation], answer: Sequence[Relation], constraint: Mapping[Symbol, Expr], domains: Domains
) -> Judgement:
    if any(not relation.signs for relation in answer):
        return wrong_form(_("This question asks for an equation, with an = sign."))
    expected, given = residuals(key), residuals(answer)
    judgement = _matched(expected, given, domains)
    if judgement.outcome == "incorrect" and constraint:
        expected, given = ([replaced(r, constraint) for r in side] for side in (expected, given))
        informative = [residual for residual in given if not compare(Rational(0), residual, domains).same]
        if constrained := _matched(expected, informative, domains):
            return constrained
    return judgement
