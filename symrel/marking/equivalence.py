"""Whether two formulas are the same function: exactly where that can be decided, and otherwise in ball arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal

from flint import arb
from sympy import Expr, S

from ..algebra.balls import Ball, Evaluation, Point, Undefined, Unsure, precision
from ..algebra.remembering import remembered
from ..algebra.written import Call, Numeral, Power, symbols_of, walk
from ..messages import TooLarge
from .branch_points import at_whole_powers, near_branch_points
from .exact import Algebra
from .points import Domains, Space, space_of, spread

_BITS = 768
_BITS_OF_A_GLANCE = 128
_MOST_BITS = 1 << 20
_FEWEST_AGREEMENTS = 5
_DOMINANT = 100

Agreement = Literal["same", "different", "undefined", "skipped"]


@dataclass(frozen=True)
class Comparison:
    """`same` is None if neither could be shown. `undefined`: the answer has no value where the key has one."""

    same: bool | None
    proved: bool = True
    counterexample: Point | None = None
    undefined: bool = False


def _bits_for(trees: Sequence[Expr]) -> int:
    """More precision than any constant in the formulas can hide under, as 10⁻⁵⁰⁰ or e⁻¹⁰⁰⁰ would."""
    nodes = [node for tree in trees for node in walk(tree)]
    exponential = any(node is S.Exp1 or (isinstance(node, Call) and node.name == "exp") for node in nodes)
    extra, value_of = 0, Evaluation({})
    with precision(64):
        for node in nodes:
            if isinstance(node, Numeral):
                extra = max(extra, node.value.p.bit_length(), node.value.q.bit_length())
                if exponential and node.value >= _DOMINANT:
                    extra = max(extra, 2 * int(min(node.value, 2000)))
            elif isinstance(node, Power | Call) and not symbols_of(node):
                try:
                    mantissa, exponent = value_of(node).mid().man_exp()
                except ArithmeticError:
                    continue
                extra = max(extra, abs(int(exponent) + int(mantissa).bit_length()))
    return min(_BITS + 2 * extra, _MOST_BITS)


def agreement(key: Expr, answer: Expr, point: Point, bits: int) -> Agreement:
    for working in (bits, 4 * bits):
        with precision(working):
            value_of = Evaluation(point)
            try:
                expected = value_of(key)
            except Undefined:
                return "skipped"
            except Unsure:
                continue
            try:
                given = value_of(answer)
            except Undefined:
                return "undefined"
            except Unsure:
                continue
            difference = given - expected
            if not difference.contains(0):
                return "different"
            size = arb(1) if expected.contains(0) else abs(expected).lower()
            if difference.rad() <= size * arb(2) ** -(bits * 3 // 4):
                return "same"
    return "skipped"


def _decided(key: Expr, answer: Expr) -> bool | None:
    """Raises ZeroDivisionError if either divides by something that is identically zero."""
    try:
        algebra = Algebra([key, answer])
        same = algebra.ratio(key) == algebra.ratio(answer)
    except TooLarge:
        return None
    return same if (algebra.plain if same else algebra.independent) else None


def compare(key: Expr, answer: Expr, domains: Domains) -> Comparison:
    """Compares where both are defined; an answer that is undefined on a region where the key is defined differs."""
    return _compared(answer, key, space_of(symbols_of(key) | symbols_of(answer), domains))


# A key's formula is the same in every variant, and a class arrives at few different answers.
@remembered(1024)
def _compared(answer: Expr, key: Expr, space: Space) -> Comparison:
    symbols, domains = space.symbols, space.domains
    try:
        decided = _decided(key, answer)
    except ZeroDivisionError:
        return Comparison(False, counterexample=space.first_point, undefined=True)
    if decided:
        return Comparison(True)
    if decided is False:
        # Some point tells them apart, and almost any will at enough precision.
        for bits in (128, 2048, 32_768, _MOST_BITS // 4):
            for point in list(spread(symbols, domains))[:8] if bits > 128 else spread(symbols, domains):
                if agreement(key, answer, point, bits) == "different":
                    return Comparison(False, counterexample=point)
        return Comparison(False)
    bits, agreements = _bits_for([key, answer]), 0
    for point in chain(spread(symbols, domains), near_branch_points([key, answer], symbols, domains)):
        found = agreement(key, answer, point, bits)
        if found in ("different", "undefined"):
            return Comparison(False, counterexample=point, undefined=found == "undefined")
        agreements += found == "same"
    # These points lie apart from each other, so an answer may be undefined at them; but it may not have another value.
    for point in at_whole_powers([key, answer], symbols, domains):
        if agreement(key, answer, point, bits) == "different":
            return Comparison(False, counterexample=point)
    return Comparison(True if agreements >= (_FEWEST_AGREEMENTS if symbols else 1) else None, proved=False)


@remembered(1024)
def _at_the_first_point(tree: Expr, space: Space) -> Ball | None:
    try:
        with precision(_BITS_OF_A_GLANCE):
            return Evaluation(space.first_point)(tree)
    except (Undefined, Unsure):
        return None


def same(key: Expr, answer: Expr, domains: Domains) -> bool:
    """For a guess that is most likely wrong: one point first."""
    space = space_of(symbols_of(key) | symbols_of(answer), domains)
    expected, given = _at_the_first_point(key, space), _at_the_first_point(answer, space)
    if expected is not None and given is not None and not expected.overlaps(given):
        return False
    return _compared(answer, key, space).same is True
