"""A derivation as the solution of a question: without what the question itself has just said or shown."""

from collections.abc import Iterable, Iterator

from sympy import Expr, Symbol

from ..algebra.written import symbols_of
from ..derivation import Aside, Conclusion, Data, Figure, Line, Relation, Restatement, Step, Table
from ..derivation.presenting import RESULT, without_restatements
from ..marking.setting import Setting
from ..messages import _


def without_arithmetic(line: Line) -> Line:
    """A formula without the numbers that are put into it."""
    if not isinstance(line, Relation):
        return line
    formulas = [index for index, term in enumerate(line.terms) if isinstance(term, Expr) and symbols_of(term)]
    last = formulas[-1] if formulas and formulas[-1] else len(line.terms)
    return Relation(line.terms[: last + 1], line.signs[:last])


def _is_stated(line: Line, setting: Setting) -> bool:
    """Whether a line only repeats a datum that the question gives, by its symbol and with its number."""
    if not isinstance(line, Relation) or len(line.terms) > 2 or not isinstance(symbol := line.terms[0], Symbol):
        return False
    return (
        symbol in setting.stated and symbol not in setting.unnamed and float(setting.stated[symbol]) in setting.numbers
    )


def without_stated_data(steps: Iterable[Step], setting: Setting) -> Iterator[Step]:
    for step in steps:
        if not isinstance(step, Data):
            yield step
        elif lines := [line for line in step.lines if not _is_stated(line, setting)]:
            yield step if len(lines) == len(step.lines) else Data(_("From the data:"), *lines)


def _beside_its_figure(step: Restatement) -> Step:
    """The table of a chain lists its arrows in the last column, for a reader who has no figure."""
    if len(step.lines) != 2 or not isinstance(table := step.lines[0], Table):
        return step
    if _("State") not in table.headings:
        return step.with_lines(step.lines[1:])
    return step.with_lines([Table(table.headings[:-1], tuple(row[:-1] for row in table.rows)), step.lines[1]])


def _leads_to(line: Line | None, box: Conclusion) -> bool:
    """Whether a box may follow a line without a word. After an error estimate, say, it would seem to be that."""
    names = [each.terms[0] for each in box.lines if isinstance(each, Relation)]
    return isinstance(line, Table) or (isinstance(line, Relation) and line.terms[0] in names)


def trimmed(steps: Iterable[Step], figures: Iterable[Figure], asks_for_a_formula: bool) -> Iterator[Step]:
    """For a page or a sheet, on which `figures` stand above the solution."""
    last: Line | None = None
    for step in without_restatements(steps, figures):
        if isinstance(step, Restatement):
            yield _beside_its_figure(step)
        elif isinstance(step, Conclusion) and step.reason == RESULT and _leads_to(last, step):
            yield Conclusion("", *step.lines)
        elif asks_for_a_formula or not isinstance(step, Aside):
            yield step
            last = step.lines[-1] if step.lines else None
