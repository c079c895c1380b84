"""Small rewritings of a written tree, after parts have been put into it, that a person would make without thinking."""

from sympy import Expr, S

from .balls import value_at
from .numerals import numeral
from .written import (
    Call,
    Factors,
    Minus,
    Over,
    Terms,
    Written,
    children,
    factors,
    factors_of,
    rebuilt,
    symbols_of,
    terms,
)


def _is_reciprocal(node: Expr) -> bool:
    """Whether it is 1/r for a symbol r, as a repair rate is."""
    return isinstance(node, Over) and node.args[0] == 1 and node.args[1].is_Symbol


def _times(node: Expr, factor: Expr) -> Expr:
    """Term by term, and with 1/r times r as 1."""
    if isinstance(node, Terms):
        return terms(sorted((_times(term, factor) for term in node.args), key=lambda term: term != 1))
    if isinstance(node, Minus):
        return Minus(_times(node.args[0], factor))
    if isinstance(node, Over) and node.args[1] == factor:
        return node.args[0]
    return factors([*factors_of(node), factor])


def without_reciprocals(node: Expr) -> Expr:
    """λ/(1/r) as λr, n·(1/m) as n/m, and (1/r)/(λ + 1/r) as 1/(1 + λr)."""
    if not isinstance(node, Written):
        return node
    node = rebuilt(node, [without_reciprocals(child) for child in children(node)])
    if isinstance(node, Factors) and (below := [part.args[1] for part in node.args if _is_reciprocal(part)]):
        return Over(factors(part for part in node.args if not _is_reciprocal(part)), factors(below))
    if isinstance(node, Over):
        numerator, denominator = node.args
        if isinstance(denominator, Over) and denominator.args[1].is_Symbol:
            return _over(_times(numerator, denominator.args[1]), denominator.args[0])
        if isinstance(numerator, Over) and numerator.args[1].is_Symbol:
            return _over(numerator.args[0], _times(denominator, numerator.args[1]))
    return node


def _over(numerator: Expr, denominator: Expr) -> Expr:
    return numerator if denominator == 1 else Over(numerator, denominator)


def with_numbers_folded(node: Expr, digits: int | None = None) -> Expr:
    """Each part without a symbol as one number: (3·0.01 + 0.5)/2·e^(−(2·0.1)t) as 0.265·e^(−0.2t)."""
    if not symbols_of(node):
        return numeral(value_at(node, {}), digits)
    parts = [with_numbers_folded(child, digits) for child in children(node)]
    if isinstance(node, Minus) and isinstance(parts[0], Minus):
        return parts[0].args[0]
    if not isinstance(node, Factors):
        return rebuilt(node, parts)
    constant = value_at(factors(part for part in node.args if not symbols_of(part)), {})
    rest = [part for part in parts if symbols_of(part)]
    product = factors([numeral(abs(constant), digits), *rest]) if constant else S.Zero
    return Minus(product) if constant < 0 else product


def with_table_values(node: Expr) -> Expr:
    """Each Φ(z) of a number as the value that a table gives for it."""
    if isinstance(node, Call) and node.name == "Phi" and not symbols_of(node):
        return numeral(value_at(node, {}))
    return rebuilt(node, [with_table_values(child) for child in children(node)])
