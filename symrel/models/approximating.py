"""Adds to a derivation the leading order of its results, what that drops, and the relative error."""

from collections.abc import Collection
from dataclasses import replace

from sympy import Add, Expr, S, Symbol

from ..algebra.balls import value_at
from ..algebra.leading import LeadingOrder, leading_order, leading_part_by_part
from ..algebra.names import base_of, fresh
from ..algebra.numerals import full_numeral
from ..algebra.ratio import Field, factored_if_short, is_zero
from ..algebra.textbook import in_order, written
from ..algebra.units import NO_UNIT
from ..algebra.written import Grid, Over, evaluated, minus, replaced, size_of, terms
from ..derivation import Relation, Step, equal
from ..messages import NoAnswer, TooLarge, _
from .outline import Finding, Outline
from .parameters import Parameters

_MOST_NODES_COMPARED = 120
_MOST_TERMS_DROPPED = 120


def _dropped(leading: LeadingOrder) -> list[Expr]:
    return [side[1] for side in (leading.above, leading.below) if side and side[1] != 0]


def _in_two_parts(leading: LeadingOrder) -> Expr | None:
    if leading.above is None or leading.below is None:
        return None
    above, below = (terms(written(part) for part in side) for side in (leading.above, leading.below))
    return above if below is S.One else Over(above, below)


def _relative_error(approximate: Expr, exact: Expr) -> Expr:
    error = (approximate - exact) / exact
    rational = all(isinstance(variable, Symbol) for variable in Field([error]).variables)
    if rational and (short := factored_if_short(error)) is not None:
        return written(short)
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


def _add_error(outline: Outline, exact: Finding, delta: Symbol, error: Expr, result: Expr) -> list[Finding]:
    reason = _("The relative error is the approximation minus the exact value, over the exact value.")
    outline.add(reason, equal(delta, error))
    return [replace(exact, name="exact"), Finding("relative-error", delta, result)]


def _multiplied_out(
    outline: Outline, finding: Finding, scaled: list[Symbol], complements: dict[Symbol, Symbol], delta: Symbol | None
) -> list[Finding]:
    """The approximation; with `delta`, also the exact value and the relative error."""
    back = {complement: minus(1, symbol) for symbol, complement in complements.items()}
    exact = evaluated(finding.form).xreplace({symbol: 1 - q for symbol, q in complements.items()})
    leading, subject = leading_order(exact, scaled), finding.symbol
    nearly_one = leading.term == 1 and not is_zero(exact - 1)
    if nearly_one:
        leading, subject = leading_order(1 - exact, scaled), minus(1, finding.symbol)
    form = minus(1, written(leading.term)) if nearly_one else written(leading.term)
    if is_zero(evaluated(form) - exact):
        outline.add(_("Every term of {name} is of the same order, so nothing is dropped.", name=finding.symbol))
        return [finding]
    dropped, line = _dropped(leading), equal(subject)
    if sum(len(Add.make_args(part)) for part in dropped) <= _MOST_TERMS_DROPPED:
        dropped, line = list(map(written, dropped)), equal(subject, *filter(None, [_in_two_parts(leading)]))
    else:
        dropped = []
    line = line.then("≈", leading.term)
    if dropped:
        reason = _("Drop the terms of higher order: {dropped}.", dropped=dropped)
    else:
        reason = _("Expand in a series, and drop the terms of order above {order}.", order=written(leading.order))
    outline.add(reason, line, *[Relation((finding.symbol, form), ("≈",))] * nearly_one)
    found = [replace(finding, form=replaced(form, back), stages=(), approximate=True)]
    if delta is None:
        return found
    error = _relative_error(evaluated(form), exact)
    return found + _add_error(outline, finding, delta, error, replaced(error, back))


def _part_by_part(outline: Outline, finding: Finding, scaled: list[Symbol], delta: Symbol | None) -> list[Finding]:
    """The same for a formula that is too large to multiply out."""
    form = written(leading_part_by_part(written(finding.form), scaled).term)
    if form == 1:
        raise TooLarge(_("To leading order this is 1. Approximate its complement, such as “unavailability”."))
    reason = _("In every sum, from the innermost, keep only the terms of the lowest order.")
    outline.add(reason, Relation((finding.symbol, form), ("≈",)))
    found = [replace(finding, form=form, stages=(), approximate=True)]
    if delta is None:
        return found
    error = minus(Over(form, finding.form), 1)
    return found + _add_error(outline, finding, delta, error, error)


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
    approximations, extras = [], []
    for finding in outline.findings:
        # Steps are only kept from the way that works.
        steps, single = Outline(), len(outline.findings) == 1
        delta = fresh(parameters.symbols, "delta") if single else None
        try:
            found = _multiplied_out(steps, finding, scaled, complements, delta)
        except TooLarge:
            if complements:
                raise
            found = _part_by_part(steps := Outline(), finding, scaled, delta)
        outline.steps += steps.steps
        approximations.append(found[0])
        extras += found[1:]
    outline.findings = approximations + extras
