"""The typical mistakes that can be made on a key alone, without its model."""

from collections.abc import Callable, Iterator, Set
from dataclasses import replace

from sympy import Expr, Rational, S, Symbol

from ..algebra.balls import value_at
from ..algebra.leading import leading_order, series_to
from ..algebra.names import base_of
from ..algebra.textbook import written
from ..algebra.units import BASE_UNITS, DURATION, RATE, Unit
from ..algebra.written import (
    Factors,
    Grid,
    Minus,
    Over,
    Terms,
    children,
    evaluated,
    grid,
    minus,
    rebuilt,
    replaced,
    symbols_of,
    terms,
)
from ..derivation import Relation
from ..messages import NoAnswer
from .key import Equations, Key
from .kinks import sign_at
from .points import spread

Slip = tuple[str, Key]

_TIMES = ("min", "h", "day", "week", "month", "year")
_MOST_TERMS_DROPPED = 30


def _each(tree: Expr, change: Callable[[Expr], Expr]) -> Expr:
    return grid(map(change, row) for row in tree.rows) if isinstance(tree, Grid) else change(tree)


def bare(key: Key) -> Key:
    """A key that asks nothing of an answer's form."""
    return replace(key, accepts="either", alternatives=(), mistakes=tuple, by_cell=False)


def mapped(key: Key, change: Callable[[Expr], Expr]) -> Key:
    """The key with the same change made to its formula and its number."""
    form, number = (_each(part, change) if isinstance(part, Expr) else None for part in (key.form, key.number))
    return replace(key, form=form, number=number)


def scaled(key: Key, factor: Rational) -> Key:
    """The key's number times a factor."""
    return replace(mapped(key, lambda cell: Factors(cell, written(factor))), form=None)


def with_form(key: Key, form: Expr | Equations) -> Key:
    """The key of another formula in the same symbols, with its number if that has one."""
    number = None
    if (
        isinstance(form, Expr)
        and isinstance(key.form, Expr)
        and key.number is not None
        and symbols_of(form) <= key.values.keys()
    ):
        try:
            # The key's number may be in another unit than its formula.
            scale = S.One
            if not isinstance(form, Grid) and (own := value_at(key.form, key.values)):
                scale = value_at(key.number, {}) / own
            number = _each(form, lambda cell: written(value_at(cell, key.values) * scale))
        except ArithmeticError:
            number = None
    return replace(key, form=form, number=number)


def _substituted(key: Key, changes: dict[Symbol, Expr]) -> Key:
    if isinstance(key.form, Equations):
        relations = (Relation(tuple(replaced(side, changes) for side in r.terms), r.signs) for r in key.form.relations)
        return replace(key, form=replace(key.form, relations=tuple(relations)))
    return with_form(key, replaced(key.form, changes))


def key_symbols(key: Key) -> Set[Symbol]:
    if isinstance(key.form, Equations):
        return set().union(*(symbols_of(side) for relation in key.form.relations for side in relation.terms))
    return symbols_of(key.form) if isinstance(key.form, Expr) else set()


def _of_the_rates(key: Key) -> Iterator[Slip]:
    """The subject's notation says which symbols are rates."""
    symbols = key_symbols(key)
    known = symbols | key.domains.keys()
    swaps: dict[Symbol, Expr] = {}
    for rate in (symbol for symbol in known if base_of(symbol) == "lambda"):
        repair, time = (Symbol(base + rate.name.removeprefix("lambda")) for base in ("mu", "r"))
        if repair in known:
            swaps |= {rate: repair, repair: rate}
        elif time in known:
            swaps |= {rate: Over(1, time), time: Over(1, rate)}
    if swaps.keys() & symbols:
        yield "rates_swapped", _substituted(key, swaps)
    for bases in (("mu", "r"), ("lambda", "m")):
        if inverted := {symbol: Over(1, symbol) for symbol in symbols if base_of(symbol) in bases}:
            yield "rate_for_time", _substituted(key, inverted)


def customary_small(symbols: Set[Symbol]) -> set[Symbol]:
    return {symbol for symbol in symbols if base_of(symbol) in ("lambda", "Q", "q")}


def _approximations(key: Key, form: Expr, answer: Expr) -> Iterator[Slip]:
    small = customary_small(symbols_of(form))
    if not small or key.small or not symbols_of(answer) <= symbols_of(form):
        return
    # The series is slow to find, so first see whether the answer is near the key at all when these are small.
    point = {
        s: value / (10**30 if s in small else 1)
        for s, value in next(spread(sorted(symbols_of(form), key=str), key.domains)).items()
    }
    error = Over(minus(answer, form), form)
    if sign_at(minus(Rational(1, 10**40), Factors(error, error)), point) != 1:
        return
    try:
        exact = evaluated(form)
        leading = leading_order(exact, small)
        yield "approximate_for_exact", with_form(key, written(leading.term))
        if leading.term == 1:
            yield "approximate_for_exact", with_form(key, minus(1, written(leading_order(1 - exact, small).term)))
        yield "approximate_for_exact", with_form(key, written(series_to(exact, small, int(leading.order) + 1)))
    except (NoAnswer, ValueError):
        return


def _without_a_term(side: Expr) -> Iterator[Expr]:
    if isinstance(side, Terms):
        for index in range(len(side.args)):
            yield terms(part for place, part in enumerate(side.args) if place != index)
    for index, child in enumerate(children(side)):
        for shorter in _without_a_term(child):
            yield rebuilt(side, [shorter if place == index else part for place, part in enumerate(children(side))])


def _of_equations(key: Key, system: Equations) -> Iterator[Slip]:
    def changed(index: int, side: Expr) -> Key:
        relations = [Relation((r.terms[0], side), ("=",)) if i == index else r for i, r in enumerate(system.relations)]
        return replace(key, form=replace(system, relations=tuple(relations)))

    negated = tuple(Relation((r.terms[0], Minus(r.terms[-1])), ("=",)) for r in system.relations)
    yield "sign", replace(key, form=replace(system, relations=negated))
    if not key.functions:
        return
    shorter = [
        (index, side) for index, relation in enumerate(system.relations) for side in _without_a_term(relation.terms[-1])
    ]
    for index, side in shorter if len(shorter) <= _MOST_TERMS_DROPPED else ():
        yield "missing_transition", changed(index, side)
    unknowns = [Symbol(str(relation.terms[0]).rstrip("'")) for relation in system.relations]
    if len(set(unknowns)) == len(unknowns) > 1 and set(unknowns) <= key.functions:

        def entry(row: int, column: int) -> Expr:
            return replaced(
                system.relations[row].terms[-1], {u: Rational(int(i == column)) for i, u in enumerate(unknowns)}
            )

        rows = [terms(Factors(entry(j, i), u) for j, u in enumerate(unknowns)) for i in range(len(unknowns))]
        relations = tuple(Relation((r.terms[0], row), ("=",)) for r, row in zip(system.relations, rows, strict=True))
        yield "transposed", replace(key, form=replace(system, relations=relations))


def _of_units(key: Key, typed: Unit) -> Iterator[Slip]:
    """The right number for another unit of time than the one that the answer has."""
    exponent = key.unit.dimension.time
    if exponent and key.number is not None:
        scale = BASE_UNITS[(typed or key.unit).time or "h"].scale
        for name in _TIMES:
            factor = (scale / BASE_UNITS[name].scale) ** int(exponent)
            if factor != 1:
                yield "wrong_unit", scaled(key, factor)
    if key.probability and key.number is not None:
        for factor in (Rational(100), Rational(1, 100)):
            yield "wrong_unit", scaled(key, factor)


def _may_be_a_probability(key: Key) -> bool:
    if key.unit.dimension.time or key.count:
        return False
    number = key.number
    return (
        key.probability
        or number is None
        or isinstance(number, Grid)
        or bool(0 < value_at(number, {}) * key.unit.scale < 1)
    )


def slips(key: Key, answer: object, typed: Unit) -> Iterator[Slip]:
    key = bare(key)
    if isinstance(key.form, Equations):
        yield from _of_equations(key, key.form)
        yield from _of_the_rates(key)
    if not isinstance(answer, Expr):
        return
    yield "sign", mapped(key, Minus)
    if _may_be_a_probability(key):
        yield "complement", mapped(key, lambda cell: minus(written(1 / key.unit.scale), cell))
    yield from _of_units(key, typed)
    if key.unit.dimension in (DURATION, RATE) and key.number is not None and not isinstance(key.number, Grid):
        inverse = Unit(tuple((name, -exponent) for name, exponent in key.unit.powers))
        if value_at(key.number, {}):
            yield "rate_for_time", replace(key, form=None, number=Over(1, key.number), unit=inverse)
    if isinstance(answer, Grid) and 1 not in answer.shape and not key.transposable:
        form, number = (part.transposed() if isinstance(part, Grid) else None for part in (key.form, key.number))
        yield "transposed", replace(key, form=form, number=number)
    if isinstance(key.form, Expr) and symbols_of(key.form):
        yield from _of_the_rates(key)
        if not isinstance(key.form, Grid) and not isinstance(answer, Grid):
            yield from _approximations(key, key.form, answer)
