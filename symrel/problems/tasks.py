"""A part of a variant, worked out: its solution, its key, and what it asks of the answer."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.numerals import numeral
from ..algebra.textbook import in_order, written
from ..algebra.units import PERCENT
from ..algebra.written import Grid, grid, symbols_of
from ..derivation import Derivation, Estimate, Measure, Relation, Sets, Step, equal
from ..marking.key import Choice, Equations, Form, Key
from ..marking.slips import key_symbols
from ..messages import InputError, Listing, NoAnswer, SymrelError, Text, _
from ..models import Request
from ..models.parameters import unit_text
from ..reading.units import read_unit
from ..reading.vocabulary import canonical
from .comparing import side_by_side, tabulated
from .exercise import Part, Variant
from .keys import model_key
from .targets import solved_for
from .variants import constant


@dataclass(frozen=True)
class Task:
    """A part that is left to the instructor has no key."""

    variant: Variant
    part: Part
    derivation: Derivation | None
    key: Key | None

    @property
    def steps(self) -> tuple[Step, ...]:
        """The solution, with the author's comment at its end."""
        comment = self.variant.prose(self.part.file.comment, *self.part.key, "comment", part=self.part)
        worked = self.derivation.steps if self.derivation else ()
        check = self.simulation(self.part.file.simulate) if self.part.file.simulate else ()
        return (*worked, *check, *([Step(comment)] if comment else []))

    def simulation(self, histories: int) -> tuple[Step, ...]:
        """The check of a closed form by Monte Carlo. Raises NoAnswer where the quantity cannot be simulated."""
        from .simulated import check_steps

        file = self.part.file
        if (
            self.derivation is None
            or isinstance(self.derivation.results[0], Estimate)
            or file.table
            or file.cases
            or file.solve
        ):
            return ()
        return check_steps(self.variant, self.part.id, request_of(self.part), histories)

    @property
    def symbols(self) -> list[Symbol]:
        """Those to offer for a formula: all that the solution works with, so that they do not hint at the key."""
        key = self.key
        if key is None or self.derivation is None or key.accepts == "number" or not key_symbols(key):
            return []
        lines = [line for step in self.derivation.steps for line in step.lines if isinstance(line, Relation)]
        trees = [term for line in lines for term in line.terms if isinstance(term, Expr)]
        used = key.domains.keys() & set(key_symbols(key)).union(*map(symbols_of, trees))
        shorthands = {symbol for symbol, tree in key.given.items() if symbols_of(tree) and symbols_of(tree) <= used}
        return in_order(key.requirements.in_terms_of or used | shorthands)

    @property
    def instructions(self) -> Text:
        """What the answer must look like; it shows nothing of the key."""
        return Listing(tuple(_instructions(self.part, self.key)), " ")


def request_of(part: Part) -> Request:
    file = part.file
    convention = None if file.convention == "either" else file.convention
    return Request(
        file.ask or "", file.accuracy == "approximate", file.method, tuple(file.states), file.truncate, convention
    )


def _digits(key: Key) -> int:
    """Rounded to so many digits, any number is within the tolerance."""
    return max(2, math.ceil(math.log10(5 / float(key.tolerance)) - 1e-9)) if key.tolerance else 15


def _instructions(part: Part, key: Key | None) -> list[Text]:
    if key is None:
        return []
    if isinstance(key.form, Choice):
        return [_("Choose from: {names}.", names=key.form.options)]
    if isinstance(key.form, Sets):
        return [_("Write each set in braces, in any order.")]
    if isinstance(key.form, Equations):
        return [_("Write one equation a line, in any order.")]
    found: list[Text] = []
    formula = key.form is not None and key.accepts != "number" and bool(symbols_of(key.form))
    numeric = key.number is not None and (key.accepts != "formula" or not formula)
    if numeric and key.count:
        found.append(_("Give a whole number."))
    elif numeric:
        digits = _digits(key)
        found.append(
            _("Give a formula, or a number to {count} significant digits.", count=digits)
            if formula
            else _("Give {count} significant digits.", count=digits)
        )
        if key.probability:
            found.append(_("Near 1, give as many after the nines."))
    else:
        found.append(_("Give a formula."))
    if part.file.simulate and key.form is None:
        found.append(
            _(
                "A simulated answer is accepted within {tolerance}.",
                tolerance=Measure(numeral(100 * key.tolerance), PERCENT),
            )
        )
    if numeric and key.unit:
        found.append(_("Unit: {unit}.", unit=unit_text(key.unit)))
    if key.requirements.in_terms_of is not None:
        found.append(_("Write it in terms of {symbols}.", symbols=in_order(key.requirements.in_terms_of)))
    if key.requirements.simplified:
        found.append(_("Simplify it."))
    if part.file.accuracy != "exact":
        found.append(
            _("Use the approximation.")
            if part.file.accuracy == "approximate"
            else _("The exact value and the approximation are both accepted.")
        )
    return found


def _in_unit(key: Key, text: str) -> Key:
    unit = read_unit(text.removeprefix("1"))
    if unit is None or unit.dimension != key.unit.dimension:
        raise InputError(_("“{text}” is not a unit of this quantity.", text=text))
    if key.number is None:
        return key

    def converted(cell: Expr) -> Expr:
        return written(value_at(cell, {}) * key.unit.scale / unit.scale)

    number = (
        grid(map(converted, row) for row in key.number.rows) if isinstance(key.number, Grid) else converted(key.number)
    )
    return replace(key, number=number, unit=unit)


def _as_asked(key: Key, variant: Variant, part: Part) -> Key:
    file, tolerance = part.file, key.tolerance
    if file.tolerance is not None:
        amount = constant(file.tolerance, variant.exercise.document, *part.key, "tolerance")
        tolerance = amount.value * amount.unit.scale
        if not 0 <= tolerance < 1:
            raise InputError(_("A tolerance is relative, from 0 to below 100%."))
    if file.answer == "number" and key.number is None:
        raise InputError(_("This part asks for a number, so every symbol needs a value."))
    symbols = None if file.form.in_terms_of is None else frozenset(Symbol(canonical(n)) for n in file.form.in_terms_of)
    for symbol in (symbols or frozenset()) - key.domains.keys() - key.given.keys():
        raise InputError(_("The model has no symbol “{name}”. {hint}", name=symbol.name, hint=""))
    return replace(
        _in_unit(key, file.unit) if file.unit else key,
        alternatives=tuple(_as_asked(other, variant, part) for other in key.alternatives if file.answer != "formula"),
        accepts=file.answer,
        requirements=Form(symbols, file.form.evaluated, file.form.simplified),
        tolerance=tolerance,
        count=key.count or file.count,
        transposable=key.transposable or file.convention == "either",
    )


def _ending_in_unit(derivation: Derivation, key: Key) -> Derivation:
    """The derivation with its number also in the unit that the part asks for."""
    first = derivation.results[0]
    if not isinstance(first.value, Rational) or key.number is None or key.unit == first.unit:
        return derivation
    if any(isinstance(term, Measure) and term.unit == key.unit for term in first.line.terms):
        return derivation
    shown = Measure(numeral(value_at(key.number, {})), key.unit)
    step = Step(_("In the unit that is asked for:"), equal(first.line.terms[0]).then("≈", shown))
    results = (replace(first, line=first.line.then("≈", shown)), *derivation.results[1:])
    return replace(derivation, steps=(*derivation.steps, step), results=results)


def _simulated(variant: Variant, part: Part, request: Request) -> Task:
    from .simulated import require_precision, simulated_key

    derivation, key = simulated_key(variant.model(part), request, part.file.simulate)
    asked = _as_asked(key, variant, part)
    require_precision(derivation, asked)
    return Task(variant, part, _ending_in_unit(derivation, asked), asked)


def _work(variant: Variant, part: Part) -> Task:
    file, request = part.file, request_of(part)
    if file.ask is None:
        return Task(variant, part, None, None)
    if file.table or file.cases or file.solve:
        derivation, key = (tabulated if file.table else solved_for if file.solve else side_by_side)(
            variant, part, request
        )
        return Task(variant, part, derivation, _as_asked(key, variant, part))
    model = variant.model(part)
    if file.simulate and request.quantity not in model.quantities():
        return _simulated(variant, part, request)
    try:
        derivation = model.derive(request)
    except NoAnswer:
        if not file.simulate:
            raise
        return _simulated(variant, part, request)
    key = _as_asked(model_key(model, request, derivation), variant, part)
    if file.accuracy == "either":
        request = replace(request, approximate=True)
        derivation = model.derive(request)
        key = replace(
            key,
            alternatives=(
                *key.alternatives,
                _as_asked(model_key(model, request, derivation), variant, part),
            ),
        )
        return Task(variant, part, derivation, key)
    return Task(variant, part, _ending_in_unit(derivation, key), key)


@lru_cache(maxsize=2048)
def task_of(variant: Variant, name: str | None) -> Task:
    part = variant.exercise.part(name)
    try:
        task = _work(variant, part)
        return replace(task, key=None) if part.file.instructor else task
    except SymrelError as error:
        error.place = error.place or variant.exercise.document.place(*part.key)
        raise
