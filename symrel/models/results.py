"""The end of every derivation: the results in the model's own symbols, then the numbers with their units."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sympy import Add, Basic, Expr, Mul, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.numerals import numeral, with_decimals
from ..algebra.ratio import Field, factored
from ..algebra.textbook import in_order, written
from ..algebra.units import DURATION, NO_UNIT, RATE, Dimension, Unit, unit_of
from ..algebra.written import At, Grid, Numeral, Written, children, evaluated, grid, symbols_of
from ..derivation import Derivation, Line, Measure, Relation, Result, Sets, Step, Table, equal
from ..messages import Message, _
from .outline import Finding, Outline, summarised
from .parameters import Parameters, unit_text

# A longer formula is not written out again with its numbers in it.
_MOST_NODES_FILLED = 120
# A longer one is left out of the steps. A digit counts as a third of a node.
_MOST_NODES_SHOWN = 1500
_MOST_NUMBERS = 2048
_MOST_DATA = 120


def _tidy(expr: Expr) -> Expr:
    """One fraction in lowest terms, or a sum of such fractions times exponentials."""

    def rational(part: Expr) -> bool:
        return all(isinstance(variable, Symbol) for variable in Field([part]).variables)

    if rational(expr):
        return factored(expr)
    tidied = []
    for term in Add.make_args(expr):
        parts = Mul.make_args(term)
        tidied.append(Mul(factored(Mul(*filter(rational, parts))), *(part for part in parts if not rational(part))))
    return Add(*tidied)


def in_own_symbols(outline: Outline, parameters: Parameters) -> None:
    """Restate the findings in the symbols that the model gives, such as r where the chain has μ."""
    lines = []
    for index, finding in enumerate(outline.findings):
        form = finding.form
        if not isinstance(form, Expr):
            continue
        if symbols_of(form) & parameters.definitions.keys():
            if isinstance(form, Grid):
                form = grid([written(_tidy(parameters.resolved(evaluated(c)))) for c in row] for row in form.rows)
            else:
                form = parameters.restated(form) if isinstance(form, Written) else _tidy(parameters.resolved(form))
            if _is_short(written(form), _MOST_NODES_FILLED if finding.stages else _MOST_NODES_SHOWN):
                lines.append(equal(finding.symbol).then("≈" if finding.approximate else "=", form))
        outline.findings[index] = replace(finding, form=written(form))
    if lines:
        outline.add(_("In terms of the data:"), *lines)


def _units(dimension: Dimension, parameters: Parameters) -> list[Unit]:
    """The model's unit first; then the others that it uses, and for a rate the customary “per year”."""
    units = [parameters.unit(dimension)]
    if parameters.time_unit and dimension == RATE:
        units.append(unit_of(RATE, "year"))
    if dimension == DURATION:
        units += [unit for unit in parameters.other_units if unit.dimension == DURATION][:1]
    return list(dict.fromkeys(units))


def _is_short(tree: Expr, most: int = _MOST_NODES_FILLED, digits: bool = False) -> bool:
    pending = [tree]
    while pending and most >= 0:
        node = pending.pop()
        most -= 1 + (node.p.bit_length() // 10 if digits and node.is_Integer else 0)
        pending += children(node)
    return most >= 0


def _without_long_formulas(step: Step) -> Step:
    """A formula of many pages explains nothing, and the result holds it."""

    def fits(term: object) -> bool:
        if not isinstance(term, Expr) or isinstance(term, Grid):
            return True
        return _is_short(term, _MOST_NODES_SHOWN, digits=bool(symbols_of(term)))

    lines: list[Line] = []
    for line in step.lines:
        if not isinstance(line, Relation) or not line.signs or fits(line.terms[-1]):
            lines.append(line)
        elif len(line.signs) > 1 and all(map(fits, line.terms[:-1])):
            lines.append(Relation(line.terms[:-1], line.signs[:-1]))
    if lines == list(step.lines):
        return step
    reason = _("{reason} A formula is too long to print here; “--brief” writes the result out.", reason=step.reason)
    return Step(reason, *lines)


def _stage_lines(finding: Finding, parameters: Parameters) -> tuple[list[Relation], dict[Symbol, Rational]]:
    if not finding.stages:
        return [], {}
    lines, known = [], dict(parameters.values)
    for symbol, form in finding.stages[:-1]:
        if not symbols_of(form) <= known.keys():
            continue
        line = equal(symbol, parameters.filled(form, known)) if _is_short(form) else equal(symbol)
        known[symbol] = value_at(form, known)
        lines.append(parameters.with_number(line, known[symbol], [NO_UNIT]))
    return lines, known


def _result(finding: Finding, parameters: Parameters) -> tuple[Result, list[Relation]]:
    """A result, and the lines that put its numbers in."""
    form, sign = finding.form, "≈" if finding.approximate else "="
    if isinstance(form, Relation):
        return Result(finding.name, form, form), []
    if isinstance(form, Sets):
        return Result(finding.name, form, equal(finding.symbol, form), form.members), []
    unit = finding.unit or parameters.unit(finding.dimension)
    named = equal(finding.symbol).then(sign, form)
    symbols = symbols_of(form)
    if not all(symbol in parameters.values for symbol in symbols):
        lines, known = _stage_lines(finding, parameters)
        last = finding.stages[-1][1] if lines else form
        if symbols & parameters.values.keys() and _is_short(last):
            lines.append(equal(finding.symbol).then(sign, parameters.filled(last, known)))
        return Result(finding.name, form, named, None, unit), lines
    symbol = parameters.filled(finding.symbol) if isinstance(finding.symbol, At) else finding.symbol
    if isinstance(form, Grid):
        cells = tuple(tuple(value_at(cell, parameters.values) for cell in row) for row in form.rows)
        shown = grid(map(numeral, row) for row in cells)
        exact = evaluated(shown).tolist() == [list(row) for row in cells]
        line = equal(symbol).then("=" if exact else "≈", Measure(shown, unit) if unit else shown)
        brief = named.then(line.signs[-1], line.terms[-1]) if symbols or not parameters.decimal else line
        return Result(finding.name, form, brief, cells, unit), [line]
    value = value_at(form, parameters.values)
    lines, known = _stage_lines(finding, parameters)
    last = finding.stages[-1][1] if finding.stages else form
    line = equal(symbol)
    if symbols_of(last) and _is_short(last):
        line = line.then(sign, parameters.filled(last, known))
    units = [finding.unit] if finding.unit else _units(finding.dimension, parameters)
    in_own_unit = value * unit.scale / parameters.unit(finding.dimension).scale
    line = parameters.with_number(line, in_own_unit, units)
    if finding.approximate:
        line = Relation(line.terms, ("≈", *line.signs[1:]))
    worth_showing = symbols or not (parameters.decimal or isinstance(form, Numeral))
    brief = line
    if worth_showing or finding.approximate or finding.stages:
        brief = parameters.with_number(named if worth_showing else equal(symbol), in_own_unit, units)
    return Result(finding.name, form, brief, value, unit), [*lines, line]


def _mathematics(step: Step) -> Iterator[Any]:
    for line in step.lines:
        if isinstance(line, Relation):
            yield from line.terms
        elif isinstance(line, Table):
            yield from (cell for row in line.rows for cell in row)


def _data_step(steps: list[Step], parameters: Parameters) -> list[Step]:
    used = set().union(*(symbols_of(item) for step in steps for item in _mathematics(step) if isinstance(item, Basic)))
    while (
        more := set().union(*(symbols_of(parameters.definitions[s]) for s in used & parameters.definitions.keys()))
        - used
    ):
        used |= more
    symbols = [*in_order(used & parameters.amounts.keys()), *in_order(used & parameters.definitions.keys())]

    def datum(symbol: Symbol) -> Relation:
        if symbol in parameters.definitions:
            return equal(symbol, parameters.definitions[symbol])
        amount = parameters.amounts[symbol]
        line = equal(symbol, Measure(amount.tree, amount.unit) if amount.unit else amount.tree)
        unit = parameters.unit(amount.unit.dimension)
        return line if unit == amount.unit else parameters.with_number(line, parameters.values[symbol], [unit])

    reason = _("The data are:")
    if parameters.time_unit and parameters.decimal:
        reason = _("Time is counted in {unit}.", unit=unit_text(parameters.unit(DURATION)))
    elif not symbols:
        return []
    return [summarised(reason, symbols, datum, _MOST_DATA)]


def _in_decimals(line: Line) -> Line:
    def shown(item: Any) -> Any:
        return with_decimals(item) if isinstance(item, Basic) else item

    if isinstance(line, Relation):
        result = equal(shown(line.terms[0]))
        for sign, term in zip(line.signs, line.terms[1:], strict=True):
            result = result.then(sign, shown(term))
        return result if result.signs or not line.signs else Relation(result.terms * 2, line.signs[:1])
    if isinstance(line, Table):
        return Table(line.headings, tuple(tuple(map(shown, row)) for row in line.rows))
    return line


def concluded(title: Message, outline: Outline, parameters: Parameters) -> Derivation:
    results, numbers = [], dict[Relation, None]()
    steps = list(map(_without_long_formulas, outline.steps))
    if outline.decimal:
        parameters = replace(parameters, decimal=True)
    if parameters.decimal:
        steps = [Step(step.reason, *map(_in_decimals, step.lines)) for step in steps]
    stated = {(line.terms[0], line.terms[-1]) for step in steps for line in step.lines if isinstance(line, Relation)}
    for finding in outline.findings:
        result, lines = _result(finding, parameters)
        line = _in_decimals(result.line) if parameters.decimal else result.line
        results.append(replace(result, line=line, remark=finding.remark))  # type: ignore[arg-type]
        if not finding.silent:
            numbers |= dict.fromkeys(line for line in lines if len(line.terms) > 2 or line.terms not in stated)
    steps = _data_step(steps, parameters) + steps
    if numbers:
        shown = _in_decimals if parameters.decimal else lambda line: line
        steps.append(summarised(_("Put the numbers in."), list(numbers), shown, _MOST_NUMBERS))
    steps += [*outline.closing, *map(Step, outline.warnings)]
    return Derivation(
        title, tuple(steps), tuple(results), parameters.values, parameters.time_unit, warnings=tuple(outline.warnings)
    )
