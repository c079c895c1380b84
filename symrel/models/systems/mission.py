"""Reliability and mean life of a system without repair."""

from dataclasses import replace

import sympy
from sympy import Add, Expr, Rational, S, Symbol

from ...algebra.balls import value_at
from ...algebra.names import TIME, fresh, indexed
from ...algebra.numerals import full_numeral, numeral
from ...algebra.ratio import Field, factored, too_large
from ...algebra.textbook import written
from ...algebra.units import DURATION
from ...algebra.written import Call, Minus, Over, evaluated, factors, symbols_of, terms
from ...derivation import Relation, equal
from ...messages import NoAnswer, _
from ..markov.equations import times
from ..outline import Finding, Outline
from ..parameters import Parameters
from .components import Component
from .reduction import Reduction, complement
from .structure import Gate, Node, works
from .system import System

_MOST_EXPONENTIALS = 256
_MOST_STAGES_WITH_NUMBERS = 24


def system_symbol(base: str, system: System, parameters: Parameters) -> Symbol:
    taken = parameters.symbols | {indexed(base, name) for name in system.components}
    return fresh(taken, f"{base}_S", f"{base}_sys")


def leaf_probabilities(
    outline: Outline, system: System, parameters: Parameters, timed: bool
) -> tuple[dict[str, Expr], dict[Symbol, Expr]]:
    """Each component's written reliability, and the functions of time that its symbols stand for.

    `timed` takes a component without data to have a constant failure rate.
    """
    leaves, symbols = {}, dict[Expr, Symbol]()
    for component in system.members:
        if component.reliability is not None and not (timed and component.failure_rate is not None):
            leaves[component.name] = written(component.reliability)
            continue
        survival = component.survival(TIME)
        if survival not in symbols:
            symbol = indexed("R", component.copy_of or component.name)
            symbols[survival] = (
                symbol
                if component.reliability == symbol and symbol not in parameters.values
                else fresh(parameters.symbols, symbol.name)
            )
        leaves[component.name] = symbols[survival]
    if symbols:
        constant = all(component.life is None for component in system.members)
        reason = (
            _("With a constant failure rate, reliability falls exponentially.")
            if constant
            else _("The life distribution gives the reliability.")
        )
        outline.add(reason, *(equal(symbol, survival) for survival, symbol in symbols.items()))
    return leaves, {symbol: survival for survival, symbol in symbols.items()}


def _reduce(
    outline: Outline, system: System, parameters: Parameters, timed: bool, pivots: list[str]
) -> tuple[Reduction, Symbol]:
    leaves, survivals = leaf_probabilities(outline, system, parameters, timed)
    copies: dict[Node, Expr] = {
        component.name: component.copies for component in system.members if component.copies != 1
    }
    reduction, symbol = (
        Reduction(leaves, parameters, copies=copies, pivots=pivots, slip=system.slip),
        system_symbol("R", system, parameters),
    )
    reduction.stages.update(survivals)
    if pivots and isinstance(system.structure, Gate):
        reduction.decompose(system.structure, pivots[0], symbol)
    else:
        reduction.reduce(system.structure, symbol)
    outline.steps += reduction.shown_steps()
    return reduction, symbol


def staged_value(reduction: Reduction, parameters: Parameters, time: Rational | None = None) -> dict[Symbol, Rational]:
    """The number of every stage, for a structure whose formula is too long to write."""
    known = dict(parameters.values) | ({} if time is None else {TIME: time})
    for symbol, form in reduction.stages.items():
        if not symbols_of(form) <= known.keys():
            raise too_large()
        known[symbol] = value_at(form, known)
    return known


def add_finding(outline: Outline, name: str, symbol: Symbol, reduction: Reduction, parameters: Parameters) -> None:
    """The stage `symbol` as a result, in the components' own data."""
    form, stages = reduction.in_full(symbol), tuple(reduction.stages.items())
    if form is None:
        value = staged_value(reduction, parameters)[symbol]
        outline.add(
            _("The whole formula is too long to write, so work the groups out in numbers."),
            Relation((symbol, numeral(value)), ("≈",)),
        )
        outline.find(name, symbol, full_numeral(value))
        return
    if form != reduction.stages[symbol]:
        outline.add(_("Put the groups together."), equal(symbol, form))
    outline.findings.append(
        Finding(name, symbol, form, stages=stages if len(stages) <= _MOST_STAGES_WITH_NUMBERS else ())
    )


def reliability(outline: Outline, system: System, parameters: Parameters, quantity: str, pivots: list[str]) -> None:
    reduction, symbol = _reduce(outline, system, parameters, False, pivots)
    if quantity == "unreliability":
        working, symbol = symbol, system_symbol("Q", system, parameters)
        reduction.stages[symbol] = complement(working)
        outline.add(_("The system fails exactly when it does not work."), equal(symbol, complement(working)))
    add_finding(outline, quantity, symbol, reduction, parameters)


def _exponentials(polynomial: Expr, rates: dict[Symbol, Expr]) -> dict[Expr, int]:
    """A polynomial in the components' reliabilities as the coefficient of each rate of decay."""
    field = Field([polynomial])
    expanded = field.ratio(polynomial).above
    if len(expanded) > _MOST_EXPONENTIALS:
        raise too_large()
    found: dict[Expr, int] = {}
    for powers, coefficient in sorted(expanded.terms(), key=lambda term: (sum(term[0]), [-k for k in term[0]])):
        decay = Add(*(int(k) * rates[variable] for variable, k in zip(field.variables, powers, strict=False)))
        found[decay] = found.get(decay, 0) + int(coefficient)
    return {decay: coefficient for decay, coefficient in found.items() if coefficient}


def _by_quadrature(system: System, reduction: Reduction, symbol: Symbol, parameters: Parameters) -> Expr:
    import mpmath

    def mean(component: Component) -> Expr:
        return component.life.mean() if component.life else Over(1, written(component.failure_rate))

    means = [parameters.number(mean(component)) for component in system.members if component.failure_rate != 0]
    if None in means:
        raise NoAnswer(_("This mean life has no useful closed form. Give numbers for every component."))
    scales = sorted({float(value) for value in means if value is not None})
    breaks = {
        scales[0] / len(means) / 16 * 2**k for k in range(int(sympy.log(scales[-1] / scales[0] * len(means), 2)) + 11)
    }
    for component in system.members:
        if component.life:
            centre = float(parameters.number(mean(component)) or 0)
            breaks |= {centre * (1 + sign * 2.0**-k) for k in range(1, 9) for sign in (-1, 1)}

    def surviving(time: object) -> float:
        return float(staged_value(reduction, parameters, Rational(float(time)))[symbol]) if time else 1.0  # type: ignore[arg-type]

    value, error = mpmath.fp.quad(surviving, [0, *sorted(breaks), mpmath.inf], error=True, maxdegree=4)
    if not error < 1e-7 * value:
        raise NoAnswer(_("The integral of the reliability could not be computed accurately."))
    return Rational(value)


def mean_life(outline: Outline, system: System, parameters: Parameters, numbers_first: bool) -> None:
    """MTTF = ∫R dt."""
    system.require_numbers_of_copies()
    for component in system.members:
        if component.failure_rate is None and component.life is None:
            raise NoAnswer(_("This needs a failure rate or a life for “{name}”.", name=component.name))
    name = fresh(parameters.symbols, "MTTF")
    if len(system.members) == 1 and (life := system.members[0].life):
        outline.add(_("The mean time to failure is the mean of the life distribution."), equal(name, life.mean()))
        outline.find("mttf", name, life.mean(), DURATION)
        return
    never = {c.name for c in system.members if c.failure_rate is not None and parameters.number(c.failure_rate) == 0}
    if works(system.structure, {c.name for c in system.members} - never):
        raise NoAnswer(_("With these rates the system never fails, so its mean time to failure is infinite."))
    reduction, symbol = _reduce(outline, system, parameters, True, [])
    integral = Call("integral", symbol, TIME, S.Zero, S.Infinity)
    if numbers_first or any(component.life for component in system.members):
        value = _by_quadrature(system, reduction, symbol, parameters)
        outline.add(
            _("The mean time to failure is the area under the reliability, found here in numbers."),
            equal(name, integral).then("≈", numeral(value)),
        )
        outline.find("mttf", name, full_numeral(value), DURATION)
        return
    rates = {reduction.leaves[component.name]: component.failure_rate for component in system.members}
    polynomial = replace(reduction, stages={s: f for s, f in reduction.stages.items() if s not in rates}).in_full(
        symbol
    )
    if polynomial is None:
        raise too_large()
    exponentials = _exponentials(evaluated(polynomial), rates)

    def signed(coefficient: int, term: Expr) -> Expr:
        return Minus(term) if coefficient < 0 else term

    decays = terms(
        signed(c, factors([S(abs(c)), Call("exp", Minus(times(rate, TIME)))])) for rate, c in exponentials.items()
    )
    outline.add(_("Multiply out, so that the reliability is a sum of exponentials."), equal(symbol, decays))
    form = terms(signed(c, Over(abs(c), written(rate))) for rate, c in exponentials.items())
    line = equal(name, integral, form)
    if len(symbols_of(form)) == 1:
        form = factored(evaluated(form))
    outline.add(
        _("The mean time to failure is the area under the reliability; under an exponential it is 1 over its rate."),
        line.then("=", form),
    )
    outline.find("mttf", name, form, DURATION)
