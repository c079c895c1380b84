"""Adds to a derivation the leading order of its results, what that drops, and the relative error."""

from collections.abc import Collection
from dataclasses import replace

from sympy import Expr, S, Symbol

from ..algebra.balls import value_at
from ..algebra.leading import LeadingOrder, leading_order
from ..algebra.names import base_of, fresh
from ..algebra.numerals import full_numeral
from ..algebra.ratio import Field, factored, is_zero
from ..algebra.textbook import in_order, written
from ..algebra.units import NO_UNIT
from ..algebra.written import Grid, Over, evaluated, minus, replaced, size_of, terms
from ..derivation import Relation, Step, equal
from ..messages import NoAnswer, _
from .outline import Finding, Outline
from .parameters import Parameters

_MOST_NODES_COMPARED = 120


def _dropped(leading: LeadingOrder) -> list[Expr]:
    return [side[1] for side in (leading.above, leading.below) if side and side[1] != 0]


def _in_two_parts(leading: LeadingOrder) -> Expr | None:
    if leading.above is None or leading.below is None:
        return None
    above, below = (terms(written(part) for part in side) for side in (leading.above, leading.below))
    return above if below is S.One else Over(above, below)


def _relative_error(approximate: Expr, exact: Expr) -> Expr:
    error = (approximate - exact) / exact
    if all(isinstance(variable, Symbol) for variable in Field([error]).variables):
        return written(factored(error))
    return minus(Over(written(approximate), written(exact)), 1)


def compare_with_exact(outline: Outline, exact: Finding, parameters: Parameters) -> None:
    """For a method that approximates by itself: the exact result, found another way, and the relative error."""
    first, delta = outline.findings[0], fresh(parameters.symbols, "delta")
    exact = replace(exact, symbol=fresh(parameters.symbols, f"{base_of(first.symbol)}_exact"))
    value = parameters.number(exact.form)
    if value == 0:
        return
    if value is None and size_of(exact.form) > _MOST_NODES_COMPARED:
        return
    shown = exact.form if value is None else full_numeral(value)
    approximation = first.form if value is None else full_numeral(parameters.number(first.form))
    error = minus(Over(approximation, shown), 1)
    if value is None:
        error = _relative_error(evaluated(first.form), evaluated(exact.form))
        lines = [equal(exact.symbol, exact.form), equal(delta, error)]
    else:
        units = [parameters.unit(exact.dimension)]
        lines = [
            parameters.with_number(equal(exact.symbol), value, units),
            parameters.with_number(equal(delta), value_at(error, {}), [NO_UNIT]),
        ]
    outline.closing.append(
        Step(_("For comparison, the exact value and the relative error of the approximation:"), *lines)
    )
    outline.findings += [
        replace(exact, name="exact", stages=(), silent=True),
        Finding("relative-error", delta, error, silent=True),
    ]


def approximate(
    outline: Outline, small: Collection[Symbol], near_one: Collection[Symbol], parameters: Parameters
) -> None:
    """Replace the findings by their leading order. Of a symbol that is `near_one`, the complement is small."""
    if any(isinstance(f.form, Grid) or not isinstance(f.form, Expr) for f in outline.findings):
        raise NoAnswer(_("Only a formula can be approximated, not a matrix, an equation or a list of sets."))
    present = in_order(set(small) & set().union(*(evaluated(f.form).free_symbols for f in outline.findings)))
    complements = {
        symbol: fresh(parameters.symbols, "Q" + symbol.name[1:], "q" + symbol.name[1:])
        for symbol in present
        if symbol in near_one
    }
    scaled = [complements.get(symbol, symbol) for symbol in present]
    if not scaled:
        outline.add(_("No small quantity is left in the result, so there is nothing to drop."))
        return
    outline.add(
        _("Take {small} to be small: multiply each by ε, and keep the lowest power of ε.", small=scaled),
        *(equal(complement, minus(1, symbol)) for symbol, complement in complements.items()),
    )
    back = {complement: minus(1, symbol) for symbol, complement in complements.items()}
    single = len(outline.findings) == 1
    approximations, extras = [], []
    for finding in outline.findings:
        exact = evaluated(finding.form).xreplace({symbol: 1 - q for symbol, q in complements.items()})
        leading, subject = leading_order(exact, scaled), finding.symbol
        nearly_one = leading.term == 1 and not is_zero(exact - 1)
        if nearly_one:
            leading, subject = leading_order(1 - exact, scaled), minus(1, finding.symbol)
        form = minus(1, written(leading.term)) if nearly_one else written(leading.term)
        if is_zero(evaluated(form) - exact):
            outline.add(_("Every term of {name} is of the same order, so nothing is dropped.", name=finding.symbol))
            approximations.append(finding)
            continue
        line = equal(subject, *filter(None, [_in_two_parts(leading)])).then("≈", leading.term)
        if dropped := _dropped(leading):
            reason = _("Drop the terms of higher order: {dropped}.", dropped=[written(part) for part in dropped])
        else:
            reason = _("Expand in a series, and drop the terms of order above {order}.", order=written(leading.order))
        outline.add(reason, line, *[Relation((finding.symbol, form), ("≈",))] * nearly_one)
        approximations.append(replace(finding, form=replaced(form, back), stages=(), approximate=True))
        if single:
            delta, error = fresh(parameters.symbols, "delta"), _relative_error(evaluated(form), exact)
            outline.add(
                _("The relative error is the approximation minus the exact value, over the exact value."),
                equal(delta, error),
            )
            extras += [replace(finding, name="exact"), Finding("relative-error", delta, replaced(error, back))]
    outline.findings = approximations + extras
