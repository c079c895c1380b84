"""The end of every derivation: the results in the model's own symbols, then the numbers with their units."""

from dataclasses import replace
from typing import Any

from sympy import Add, Basic, Expr, Mul, Symbol

from ..algebra.numerals import with_decimals
from ..algebra.ratio import Field, factored
from ..algebra.textbook import written
from ..algebra.tidying import without_reciprocals
from ..algebra.written import Grid, Written, evaluated, grid, symbols_of
from ..derivation import Aside, Derivation, Line, Relation, Step, Table, equal
from ..messages import Message, _
from .data_step import data_step
from .numbers_in import MOST_NODES_FILLED, Calculation, is_short, with_numbers
from .outline import Outline, summarised
from .parameters import Parameters

NUMBERS_IN = _("Put the numbers in.")
# A longer formula is left out of the steps.
_MOST_NODES_SHOWN = 1500
_MOST_NUMBERS = 2048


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


def _restated(form: Expr, parameters: Parameters) -> Expr:
    if isinstance(form, Written):
        return without_reciprocals(parameters.restated(form))
    return _tidy(parameters.resolved(form))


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
                form = _restated(form, parameters)
            if is_short(written(form), MOST_NODES_FILLED if finding.stages else _MOST_NODES_SHOWN):
                lines.append(equal(finding.symbol).then("≈" if finding.approximate else "=", form))
        outline.findings[index] = replace(finding, form=written(form))
    if not lines:
        return
    if outline.steps and isinstance(outline.steps[-1], Aside):
        # It gave the same formula in the other symbols.
        outline.steps.pop()
    # Where the number is reached through stages, it does not need this formula.
    kind = Aside if all(finding.stages for finding in outline.findings) else Step
    outline.steps.append(kind(_("In terms of the data:"), *lines))


def _without_long_formulas(step: Step) -> Step:
    """A formula of many pages explains nothing, and the result holds it."""

    def fits(term: object) -> bool:
        if not isinstance(term, Expr) or isinstance(term, Grid):
            return True
        return is_short(term, _MOST_NODES_SHOWN, digits=bool(symbols_of(term)))

    lines: list[Line] = []
    for line in step.lines:
        if not isinstance(line, Relation) or not line.signs or fits(line.terms[-1]):
            lines.append(line)
        elif len(line.signs) > 1 and all(map(fits, line.terms[:-1])):
            lines.append(Relation(line.terms[:-1], line.signs[:-1]))
    if lines == list(step.lines):
        return step
    reason = _("{reason} A formula is too long to print here; “--brief” writes the result out.", reason=step.reason)
    return type(step)(reason, *lines)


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


def _carried_on(steps: list[Step], calculations: list[Calculation]) -> list[Relation]:
    """Puts each number straight after its formula, in the step that derived it. Returns the lines that are left.

    That is done as far as it goes in order, so that no line uses a number before it has been worked out.
    """
    places = {
        (line.terms[0], line.terms[-1]): (index, place)
        for index, step in reversed(list(enumerate(steps)))
        for place, line in enumerate(step.lines)
        if isinstance(line, Relation)
    }
    changed: dict[int, list[Line]] = {}
    left = list(calculations)
    for formula, worked in calculations:
        if (worked.terms[0], formula) not in places:
            break
        index, place = places.pop((worked.terms[0], formula))
        lines = changed.setdefault(index, list(steps[index].lines))
        line = lines[place]
        assert isinstance(line, Relation)
        signs = ("=", *worked.signs[1:]) if len(worked.signs) > 1 else worked.signs
        for sign, term in zip(signs, worked.terms[1:], strict=True):
            line = line.then(sign, term)
        lines[place] = line
        left.pop(0)
    for index, lines in changed.items():
        steps[index] = steps[index].with_lines(lines)
    return [line for _formula, line in left]


def _shown_in_decimals(step: Step) -> Step:
    return step.with_lines(map(_in_decimals, step.lines))


def concluded(title: Message, outline: Outline, parameters: Parameters) -> Derivation:
    """An outline with its data before it and its numbers in it."""
    if outline.decimal:
        parameters = replace(parameters, decimal=True)
    results, calculations = [], dict[Calculation, None]()
    for finding in outline.findings:
        result, own = with_numbers(finding, parameters)
        results.append(replace(result, line=_in_decimals(result.line)) if parameters.decimal else result)  # type: ignore[arg-type]
        if not finding.silent:
            calculations |= dict.fromkeys(own)
    steps = list(map(_without_long_formulas, outline.steps))
    data = data_step(steps, parameters)
    # One formula at the end of a long derivation gets a step of its own for its number.
    in_place = len(calculations) > 1 or sum(isinstance(line, Relation) for step in steps for line in step.lines) == 1
    left = _carried_on(steps, list(calculations)) if in_place else [line for _formula, line in calculations]
    if parameters.decimal:
        steps = list(map(_shown_in_decimals, steps))
    stated = {(line.terms[0], line.terms[-1]) for step in steps for line in step.lines if isinstance(line, Relation)}
    if left := [line for line in left if len(line.terms) > 2 or line.terms not in stated]:
        shown = _in_decimals if parameters.decimal else lambda line: line
        steps.append(summarised(NUMBERS_IN, left, shown, _MOST_NUMBERS))
    return Derivation(
        title,
        (*data, *steps, *outline.closing, *map(Step, outline.warnings)),
        tuple(results),
        parameters.values,
        parameters.time_unit,
        warnings=tuple(outline.warnings),
        plan=outline.plan,
    )
