"""Parts that ask for the value of a parameter at which a quantity meets a target."""

from collections.abc import Callable
from dataclasses import replace

from sympy import Rational, Symbol

from ..algebra.numerals import full_numeral, numeral, rounded
from ..algebra.textbook import written
from ..derivation import Derivation, Measure, Relation, Result, Step, Table
from ..marking.kinds import Key, SingleKey
from ..messages import InputError, NoAnswer, SymrelError, _, sentences
from ..models import Request
from ..reading.vocabulary import canonical
from ..render.linear import Calculator
from .comparing import number_of
from .exercise import Part, Variant
from .variants import constant

_IN_TURN = 16
_MOST_SHOWN = 12
_DIGITS = 9

Test = Callable[[Rational], bool | None]


def _count_at_boundary(meets: Test, start: int, most: int) -> tuple[Rational, list[Rational]]:
    """The first count that meets the target; or the last, if the first ones all do. Also the counts that lead to it.

    Small counts are tried in turn, and larger ones by doubling and halving. `start` is a count that the model allows.
    """

    def met(count: int) -> bool | None:
        return meets(Rational(count))

    doubled = (min(_IN_TURN * 2**step, most) for step in range(most.bit_length()))
    allowed = (count for count in sorted({*range(_IN_TURN), *doubled, start}) if met(count) is not None)
    low = first = next(allowed)
    for high in allowed:
        if met(high) != met(first):
            break
        low = high
    else:
        # The model may allow no count as large as the next that was tried.
        high = max(low, min(2 * max(low, _IN_TURN), most))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if met(middle) == met(first) else (low, middle)
    if met(high) in (None, met(first)):
        if not met(first):
            raise NoAnswer(_("No value of the parameter meets the target."))
        return Rational(first), [Rational(first)]
    tried = [Rational(count) for count in range(max(first, high - _MOST_SHOWN + 1), high + 1) if met(count) is not None]
    return Rational(high if met(high) else low), tried


def _boundary(meets: Test, start: Rational) -> Rational:
    """Searches outwards from the parameter's own value, towards 0, towards 1 and upwards, and then bisects."""
    for step in range(1, 41):
        for other in (start * 2**step, start / 2**step, 1 - (1 - start) / 2**step):
            if other > 0 and meets(other) is not None and meets(other) != meets(start):
                while abs(other - start) > min(other, abs(1 - other) or 1) / 10**_DIGITS:
                    middle = rounded((start + other) / 2, 2 * _DIGITS + 12)
                    start, other = (middle, other) if meets(middle) == meets(start) else (start, middle)
                return rounded(other, _DIGITS + 6)
    raise NoAnswer(_("No value of the parameter meets the target."))


def solved_for(variant: Variant, part: Part, request: Request) -> tuple[Derivation, Key]:
    file, document = part.file.solve, variant.exercise.document
    assert file is not None
    text = file.at_least or file.at_most
    if text is None or (file.at_least and file.at_most):
        raise InputError(_("Give exactly one of “{first}” and “{second}”.", first="at_least", second="at_most"))
    model, unknown = variant.model(part), Symbol(canonical(file.unknown))
    if unknown not in model.parameters.amounts:
        raise InputError(_("Give “{name}” any value to start the search from.", name=file.unknown))
    own = model.parameters.amounts[unknown]
    target = constant(variant.values.get(text, text), document, *part.key, "solve")
    unit = model.derive(request).results[0].unit
    if target.unit.dimension != unit.dimension:
        raise InputError(_("The target must have the unit of the quantity."))
    goal = target.value * target.unit.scale / unit.scale
    found: dict[Rational, Derivation | None] = {}

    def derived(value: Rational) -> Derivation | None:
        if value not in found:
            spelt = f"{Calculator().show(numeral(value, 40))} {own.unit.text()}"
            try:
                found[value] = variant.model(part, None, {file.unknown: spelt}).derive(request)
            except SymrelError:
                found[value] = None
        return found[value]

    def number(value: Rational) -> Rational | None:
        derivation = derived(value)
        return derivation and number_of(derivation) * derivation.results[0].unit.scale / unit.scale

    def meets(value: Rational) -> bool | None:
        reached = number(value)
        return None if reached is None else bool(reached >= goal if file.at_least else reached <= goal)

    whole = unknown in model.counted()
    value, tried = (
        _count_at_boundary(meets, int(own.value), model.counted()[unknown])
        if whole
        else (_boundary(meets, own.value or Rational(1)), [])
    )
    worked = derived(value)
    assert worked is not None
    try:
        general = variant.model(part, None, {file.unknown: None}).derive(request)
    except SymrelError:
        general = worked
    name, wanted = general.results[0].line.terms[0], Measure(target.tree, target.unit)
    answer = Relation(
        (unknown, Measure(numeral(value if whole else rounded(value, _DIGITS + 1)), own.unit)), ("=" if whole else "≈",)
    )
    if whole:
        rows = tuple((count, Measure(numeral(number(count)), unit)) for count in tried)
        step = Step(
            _("Try each {name} in turn against the target of {target}.", name=unknown, target=wanted),
            Table((unknown, name), rows),
        )
    else:
        step = Step(
            _(
                "Set {quantity} to the target of {target}, and solve for {name}.",
                quantity=name,
                target=wanted,
                name=unknown,
            ),
            answer,
        )
    result = Result(unknown.name, full_numeral(value), answer, value, own.unit)
    plan = sentences(
        general.plan, _("Leave the unknown as a symbol, and then find the value at which the target is met.")
    )
    derivation = replace(general, steps=(*general.steps, step), results=(result,), values=worked.values, plan=plan)
    return derivation, SingleKey(
        number=written(value), unit=own.unit, count=whole, probability=unknown in model.parameters.probabilities
    )
