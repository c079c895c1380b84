"""Points on both sides of every place where a formula changes branch or stops being defined."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice, pairwise

from sympy import Expr, Rational, S, Symbol

from ..algebra.balls import Point, ball_at, exact_value
from ..algebra.numerals import rounded
from ..algebra.textbook import in_order
from ..algebra.written import Call, Factors, Numeral, Over, Power, Terms, minus, replaced, symbols_of, walk
from ..messages import TooLarge
from .exact import Algebra, real_roots
from .points import Domains, domain_of, inside, spread

_MOST_SWITCHES = 24
_MOST_VARIABLES = 4
_MOST_DEGREE = 60
_MOST_ROOTS = 8
_BISECTIONS = 50
_EDGES = {
    **dict.fromkeys(("abs", "sign", "sqrt", "ln", "root", "acot", "atan", "floor", "ceiling"), (0,)),
    **dict.fromkeys(("asin", "acos", "atanh", "acosh"), (-1, 1)),
}


def _surely_positive(node: Expr, domains: Domains) -> bool:
    if isinstance(node, Symbol):
        return domain_of(node, domains) in ("positive", "probability")
    if isinstance(node, Terms | Factors | Over):
        return all(_surely_positive(part, domains) for part in node.args)
    if isinstance(node, Power):
        return _surely_positive(node.args[0], domains)
    if isinstance(node, Call):
        return node.name in ("exp", "cosh", "Phi") or (
            node.name == "sqrt" and _surely_positive(node.operands[0], domains)
        )
    return bool(node.value > 0) if isinstance(node, Numeral) else bool(node.is_positive)


def _switches(trees: Iterable[Expr], domains: Domains) -> list[Expr]:
    """The formulas whose sign picks a branch, and the sums inside them."""
    found: dict[Expr, None] = {}
    for node in (node for tree in trees for node in walk(tree)):
        if isinstance(node, Call) and node.name in ("min", "max"):
            found.update(dict.fromkeys(minus(a, b) for a, b in islice(combinations(node.operands, 2), _MOST_SWITCHES)))
        elif isinstance(node, Call):
            found.update(
                dict.fromkeys(
                    minus(node.operands[0], edge) if edge else node.operands[0] for edge in _EDGES.get(node.name, ())
                )
            )
        elif isinstance(node, Power) and not _constant(node.args[1]).is_Integer:
            found[node.args[0]] = None
    found.update(dict.fromkeys(part for switch in list(found) for part in walk(switch) if isinstance(part, Terms)))
    return [switch for switch in found if symbols_of(switch) and not _surely_positive(switch, domains)][:_MOST_SWITCHES]


def _constant(node: Expr) -> Expr:
    value = exact_value(node, {})
    return S.NaN if value is None else value


def sign_at(tree: Expr, point: Point, bits: int = 256) -> int | None:
    """None where the formula has no value; 0 where its ball holds zero."""
    if (value := ball_at(tree, point, bits)) is None:
        return None
    return 1 if value > 0 else -1 if value < 0 else 0


def _scanned_roots(
    switch: Expr, variable: Symbol, base: Point, domains: Domains, hints: Sequence[Rational]
) -> list[Rational]:
    sizes = [
        Rational(m) * Rational(10) ** k for k in (-12, -6, -3, -2, -1, 0, 1, 2, 3, 4, 6, 9, 12) for m in (1, 2, 4, 7)
    ]
    candidates = {*sizes, *(-size for size in sizes), *(1 - size for size in sizes[:20]), *hints}
    domain = domain_of(variable, domains)
    grid = sorted(value for value in candidates if inside(value, "real" if domain in ("integer", "count") else domain))
    signs = [sign_at(switch, {**base, variable: value}) for value in grid]
    roots = []
    for (low, before), (high, after) in pairwise(zip(grid, signs, strict=True)):
        if before == 0:
            roots.append(low)
        elif before and after and before != after and len(roots) < _MOST_ROOTS:
            for _bisection in range(_BISECTIONS):
                middle = (low + high) / 2
                low, high = (middle, high) if sign_at(switch, {**base, variable: middle}) == before else (low, middle)
            roots.append(low)
    return roots[:_MOST_ROOTS]


def _exact_roots(switch: Expr, variable: Symbol, base: Point) -> list[Rational] | None:
    line = replaced(switch, {symbol: value for symbol, value in base.items() if symbol != variable})
    try:
        algebra = Algebra([line], exponentials=False)
        if not algebra.plain:
            return None
        ratio = algebra.ratio(line)
    except (ZeroDivisionError, TooLarge):
        return None
    both = ratio.numerator * ratio.denominator
    return real_roots(both) if both.total_degree() <= _MOST_DEGREE else None


def roots_along(
    switch: Expr, variable: Symbol, base: Point, domains: Domains, hints: Sequence[Rational] = ()
) -> list[Rational]:
    """Where a formula is zero or changes sign as one symbol moves from a base point."""
    roots = _exact_roots(switch, variable, base)
    return _scanned_roots(switch, variable, base, domains, hints) if roots is None else roots


def _around(roots: list[Rational], whole: bool) -> Iterator[Rational]:
    for root in roots:
        if whole:
            yield from (Rational(root.p // root.q + shift) for shift in (-1, 0, 1, 2))
            continue
        for digits in (1, 3, 8, 20, 45):
            offset = (abs(root) or S.One) / 10**digits
            yield from (rounded(root + side * offset, digits + 2) for side in (-1, 1))
    yield from (rounded((low + high) / 2, 50) for low, high in pairwise(roots))


def at_whole_powers(trees: Sequence[Expr], symbols: Sequence[Symbol], domains: Domains) -> Iterator[Point]:
    """Points at which a negative base has a power after all, since its exponent is whole: x^(2y) at x = −2 and y = ½."""
    powers = [node for tree in trees for node in walk(tree) if isinstance(node, Power) and symbols_of(node.args[1])]
    raised = {
        name for node in powers if not _surely_positive(node.args[0], domains) for name in symbols_of(node.args[1])
    }
    for value in (Rational(1, 2), Rational(3, 2), Rational(1, 4), S.One, Rational(3)) if raised else ():
        for base in islice(spread(symbols, domains), 3):
            yield {**base, **{name: value for name in raised if inside(value, domain_of(name, domains))}}


def near_branch_points(trees: Sequence[Expr], symbols: Sequence[Symbol], domains: Domains) -> Iterator[Point]:
    switches = _switches(trees, domains)
    if not switches:
        return
    bases = list(islice(spread(symbols, domains), 2))
    special: dict[Symbol, list[Rational]] = {}
    for switch in switches:
        variable, *others = symbols_of(switch)
        if not others:
            roots = _exact_roots(switch, variable, {}) or []
            special.setdefault(variable, []).extend(
                root for root in roots if inside(root, domain_of(variable, domains))
            )
    if sum(map(bool, special.values())) > 1:
        # A small region lies where several symbols are at their own branch points at once.
        bases.append(
            {
                **bases[0],
                **{
                    symbol: rounded(roots[-1] * (1 + Rational(1, 10**30)), 35)
                    for symbol, roots in special.items()
                    if roots
                },
            }
        )
    for base in bases:
        for variable in symbols:
            own = [switch for switch in switches if variable in in_order(symbols_of(switch))[:_MOST_VARIABLES]]
            roots = sorted(
                {
                    root
                    for switch in own
                    for root in roots_along(switch, variable, base, domains, special.get(variable, ()))
                }
            )
            domain = domain_of(variable, domains)
            for value in _around(roots, domain in ("integer", "count")):
                if inside(value, domain):
                    yield {**base, variable: value}
        if len(symbols) == 1:
            return
