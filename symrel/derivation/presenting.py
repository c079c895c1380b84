"""A derivation as a reader is given it: a sentence on the plan, the steps, and the result in a box."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from sympy import Expr, Rational

from ..algebra.numerals import numeral, readable
from ..algebra.units import Unit
from ..algebra.written import Grid, Numeral, Over, grid, size_of, symbols_of, walk
from ..messages import _
from .figures import Figure, Graph, Group
from .steps import (
    Conclusion,
    Derivation,
    Estimate,
    Measure,
    Opening,
    Relation,
    Restatement,
    Result,
    Sets,
    Step,
    Term,
    equal,
)

RESULT = _("Result:")
# A box cannot be broken across pages, and a long one no longer stands out.
_MOST_LINES = 12
_MOST_NODES = 240
_MOST_NAMES = 60
_LARGEST_PLAIN_DENOMINATOR = 1000
_MOST_AWKWARD = 100
_MOST_NODES_BESIDE_A_NUMBER = 40


def _awkwardness(value: Rational) -> Rational:
    """1 for a number from 1 to 1000, and more the further it lies outside."""
    size = abs(value)
    return max(1 / size, size / 1000, Rational(1)) if size else Rational(1)


def _handiest_unit(result: Result) -> Unit:
    """Of the units that a result's line gives it in, the one in which its number is easiest to say."""
    units = [term.unit for term in result.line.terms if isinstance(term, Measure)]
    return min(units, key=lambda unit: _awkwardness(result.value * result.unit.scale / unit.scale), default=result.unit)


def _is_plain_fraction(term: Term) -> bool:
    if not isinstance(term, Over):
        return False
    return all(part.is_Integer for part in term.args) and term.args[1] <= _LARGEST_PLAIN_DENOMINATOR


def _then_in(unit: Unit, line: Relation, result: Result) -> Relation:
    value = result.value * result.unit.scale / unit.scale
    shown = readable(value)
    exact = shown == numeral(value, 12) and not result.approximate
    return line.then("=" if exact else "≈", Measure(shown, unit) if unit else shown)


def _with_number(result: Result, asked: Unit | None) -> Relation:
    """In the unit that is `asked` for, and in a handier one too if there is one."""
    line, handiest = equal((result.as_shown or result.line).terms[0]), _handiest_unit(result)
    if _is_plain_fraction(fraction := result.line.terms[1]) and not (asked or handiest or result.approximate):
        line = line.then("=", fraction)
    if asked is None:
        return _then_in(handiest, line, result)
    line = _then_in(asked, line, result)
    is_awkward = _awkwardness(result.value * result.unit.scale / asked.scale) > _MOST_AWKWARD
    return _then_in(handiest, line, result) if is_awkward and handiest != asked else line


def _with_matrix(result: Result) -> Relation:
    assert isinstance(result.value, tuple)
    name, own = result.line.terms[:2]
    if isinstance(own, Grid) and not symbols_of(own) and all(c.is_Integer or _is_plain_fraction(c) for c in own.cells):
        return equal(name, Measure(own, result.unit) if result.unit else own)
    shown = grid(map(readable, row) for row in result.value)
    exact = shown == grid([numeral(cell, 12) for cell in row] for row in result.value)
    return equal(name).then("=" if exact else "≈", Measure(shown, result.unit) if result.unit else shown)


def _final_line(result: Result, unit: Unit | None, formula: bool) -> Relation:
    if isinstance(result, Estimate) or not isinstance(result.form, Expr):
        return result.line
    if formula and symbols_of(result.form):
        return equal(result.line.terms[0]).then("≈" if result.approximate else "=", result.form)
    if isinstance(result.value, Rational):
        return _with_number(result, unit)
    return (result.as_shown or result.line) if result.value is None else _with_matrix(result)


def _length(term: Term) -> float:
    """As a share of what a box may hold."""
    if isinstance(term, Sets):
        return sum(map(len, term.members)) / _MOST_NAMES
    tree = term.number if isinstance(term, Measure) else term
    if isinstance(tree, Grid) and len(tree.rows) > _MOST_LINES:
        return len(tree.rows)
    digits = sum(len(node.digits) // 8 for node in walk(tree) if isinstance(node, Numeral))
    return (size_of(tree) + digits) / _MOST_NODES


def conclusion(results: Sequence[Result], unit: Unit | None = None, formula: bool = False) -> Conclusion | None:
    """The results as a person would write them: numbers where there are any, to about four digits, in a handy unit.

    `unit` is the one that a question asks for, and `formula` says that it asks for a formula. A table needs no box.
    """
    named = (result for result in results if result.line.signs or not isinstance(result.form, Expr))
    results = [result for result in named if not result.is_comparison]
    if not 0 < len(results) <= _MOST_LINES:
        return None
    lines = [
        _final_line(result, unit if unit and unit.dimension == result.unit.dimension else None, formula)
        for result in results
    ]
    if sum(_length(term) for line in lines for term in line.terms) > 1:
        return None
    return Conclusion(RESULT, *lines)


def with_whole_number(box: Conclusion, result: Result) -> Conclusion:
    """For a question that asks how many: the box of one plain number, carried on to the nearest whole number."""
    line, value = box.lines[0], result.value
    if len(box.lines) > 1 or not isinstance(line, Relation) or not isinstance(value, Rational):
        return box
    if value.is_Integer or result.unit or not isinstance(last := line.terms[-1], Numeral):
        return box
    whole = (value + Rational(1, 2)).floor()
    return box if last.value == whole else box.with_lines([line.then("≈", whole)])


def _essence(figure: Figure) -> object:
    """What a figure shows of a model, without the names and the shading of states, or the frames that a solution may add."""
    if isinstance(figure, Graph) and figure.sink is None:
        return figure.edges
    if isinstance(figure, Group):
        parts = tuple(part if isinstance(part, str) else _essence(part) for part in figure.parts)
        return replace(figure, parts=(), framed=""), parts
    return figure


def without_restatements(steps: Iterable[Step], shown: Iterable[Figure] = ()) -> Iterator[Step]:
    """The steps without those that would draw the model again. `shown` are the figures that the reader already has."""
    seen = set(map(_essence, shown))
    for step in steps:
        figures = {_essence(line) for line in step.lines if isinstance(line, Figure)}
        if not (isinstance(step, Restatement) and figures and figures <= seen):
            yield step
        seen |= figures


def _ending_in(steps: list[Step], box: Conclusion | None) -> list[Step]:
    if box is None:
        return steps
    if steps and steps[-1].lines == box.lines:
        # The last step is the result itself, which is not written twice.
        return [*steps[:-1], Conclusion(steps[-1].reason, *box.lines)]
    return [*steps, box]


def presented(derivation: Derivation, box: Conclusion | None) -> tuple[Step, ...]:
    """The steps between the plan and a box from `conclusion`. Warnings stay at the very end."""
    opening = [Opening(derivation.plan)] if derivation.plan else []
    steps, warnings = list(without_restatements(derivation.steps)), list[Step]()
    while steps and not steps[-1].lines and steps[-1].reason in derivation.warnings:
        warnings.insert(0, steps.pop())
    return (*opening, *_ending_in(steps, box), *warnings)


def _with_its_formula(box: Conclusion, result: Result) -> Conclusion:
    """Notes refer to a result for its formula as much as for its number."""
    line, form = box.lines[0], result.form
    if len(box.lines) > 1 or not isinstance(line, Relation) or not isinstance(result.value, Rational):
        return box
    if isinstance(result, Estimate) or not symbols_of(form) or size_of(form) > _MOST_NODES_BESIDE_A_NUMBER:
        return box
    signs = ("≈" if result.approximate else "=", line.signs[-1])
    return box.with_lines([Relation((line.terms[0], form, line.terms[-1]), signs)])


def in_full(derivation: Derivation) -> tuple[Step, ...]:
    """The steps of a derivation that stands by itself, as every format shows and numbers them."""
    if derivation.is_excerpt:
        return derivation.steps
    box = conclusion(derivation.results)
    return presented(derivation, box and _with_its_formula(box, derivation.results[0]))
