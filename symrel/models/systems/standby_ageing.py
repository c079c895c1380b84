"""A cold standby pair whose units age, without repair: the group's life is the sum of the two lives.

Its mean has a closed form. Its reliability is a convolution, which in general has none and is found in numbers.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from sympy import Expr, Rational, S, Symbol

from ...algebra.names import TIME, fresh
from ...algebra.numerals import full_numeral, numeral, with_decimals
from ...algebra.textbook import written
from ...algebra.units import DURATION
from ...algebra.written import At, Call, Factors, Over, Terms, factors_of, minus
from ...derivation import Relation, equal
from ...messages import NoAnswer, _, joined
from ..outline import Finding, Outline
from ..parameters import Parameters
from .components import Component
from .in_numbers import add_evaluation
from .lives import FAMILIES, NEGATIVE_LIVES, LifeDistribution
from .mission import system_symbol
from .standby import StandbyLife, standby_groups
from .system import System

# The integral is cut where either unit has gathered these cumulative hazards, so that no narrow life is stepped over.
_HAZARDS = (1e-12, 1e-8, 1e-5, 1e-3, 0.05, 0.7, 3.0, 10.0, 30.0, 100.0, 300.0)
_LARGEST_HAZARD = 700.0
_LARGEST_COMPLEMENTED = 0.99
NO_FORMULA = _(
    "Standby with a life distribution has no closed form for its reliability. With numbers, “reliability”, “unreliability” and “mttf” are found without “--method” or “--approximate”."
)


def _value(expr: Expr, parameters: Parameters) -> Rational:
    if (value := parameters.number(expr)) is None:
        raise NoAnswer(_("Standby with a life distribution is only solved in numbers. Give all the data, and t."))
    return value


@dataclass(frozen=True)
class _Unit:
    """A life in floats: its chances of surviving and of having failed by an age, and its age at a cumulative hazard."""

    chances: Callable[[float], tuple[float, float]]
    age: Callable[[float], float]

    def hazard(self, age: float) -> float:
        works, failed = self.chances(age)
        return -math.log1p(-failed) if failed < works else -math.log(works) if works else _LARGEST_HAZARD


def _in_floats(unit: Component, parameters: Parameters) -> _Unit:
    if isinstance(unit.life, LifeDistribution):
        family, numbers = FAMILIES[unit.life.family], [float(_value(p, parameters)) for p in unit.life.parameters]
    else:
        family, numbers = FAMILIES["weibull"], [1.0, 1 / float(_value(unit.failure_rate, parameters))]
    return _Unit(lambda age: family.chances(age, *numbers), lambda hazard: family.age(hazard, *numbers))


def _mean(unit: Component) -> Expr:
    return unit.life.mean_duration() if isinstance(unit.life, LifeDistribution) else Over(1, written(unit.failure_rate))


@dataclass(frozen=True)
class AgeingStandbyLife(StandbyLife):
    """The life of a pair of `units` of which at least one has a life distribution. It has no `rates`."""

    units: tuple[Component, ...] = field(default=(), kw_only=True)

    def constant_rates(self) -> dict[str, Expr]:
        return {}

    def survival(self, time: Expr) -> Expr:
        raise NoAnswer(NO_FORMULA)

    def if_switched(self, term: Expr) -> Expr:
        """A term times the chance that the spare takes over."""
        switch = self.standby.switch
        return term if switch == 1 else Factors(with_decimals(written(switch)), *factors_of(term))

    def mean(self) -> Expr:
        first, spare = map(_mean, self.units)
        return Terms(first, self.if_switched(spare))

    @cached_property
    def _numbers(self) -> tuple[_Unit, _Unit, float]:
        first, spare = (_in_floats(unit, self.parameters) for unit in self.units)
        return first, spare, float(_value(self.standby.switch, self.parameters))

    def chances(self, age: float) -> tuple[float, float]:
        """Those of surviving and of having failed. A tiny one is never found from the other, and keeps its digits."""
        from scipy.integrate import quad

        first, spare, switch = self._numbers
        # The first unit's cumulative hazard is the variable, since its density may be infinite at 0, or very narrow.
        end = first.hazard(age)
        cuts = {*_HAZARDS, *(first.hazard(max(age - spare.age(hazard), 0)) for hazard in _HAZARDS), first.hazard(0)}
        ends = [0.0, *sorted(cut for cut in cuts if 0 < cut < end), end]

        def after_the_first(side: int) -> float:
            def integrand(hazard: float) -> float:
                return math.exp(-hazard) * spare.chances(max(age - first.age(hazard), 0))[side]

            return sum(quad(integrand, a, b, epsabs=0, epsrel=1e-10, full_output=True)[0] for a, b in pairwise(ends))

        works, failed = first.chances(age)
        if age < first.age(math.log(2)) + spare.age(math.log(2)) and switch:
            lost = (1 - switch) * failed + switch * after_the_first(1)
            if lost < _LARGEST_COMPLEMENTED:
                return 1 - lost, lost
        lasts = works + switch * after_the_first(0)
        return lasts, 1 - lasts if switch else failed


def ageing_groups(system: System) -> dict[str, AgeingStandbyLife]:
    return {name: life for name, life in standby_groups(system).items() if isinstance(life, AgeingStandbyLife)}


def _add_lives(outline: Outline, life: AgeingStandbyLife) -> None:
    if any(isinstance(unit.life, LifeDistribution) and unit.life.family == "normal" for unit in life.units):
        outline.add(NEGATIVE_LIVES)
    outline.add(
        _(
            "{names} are in cold standby: a spare cannot fail while it waits, and takes over if the switch works.",
            names=joined(life.standby.names),
        )
    )


def add_convolution(outline: Outline, system: System, name: str, life: AgeingStandbyLife) -> Expr:
    """The steps to the reliability of one group as an integral, and what that reliability is called."""
    age = fresh(life.parameters.symbols, "x", "u")
    first, spare = (system.symbol("R", unit.name) for unit in life.units)
    density, whole = system.symbol("f", life.units[0].name), At(system.symbol("R", name), TIME)
    _add_lives(outline, life)
    outline.add(
        _("Each unit has this reliability, at the age that it has reached in service."),
        *(
            equal(At(symbol, TIME), unit.survival(TIME))
            for symbol, unit in zip((first, spare), life.units, strict=True)
        ),
    )
    handed_over = Call("integral", Factors(At(density, age), At(spare, minus(TIME, age))), age, S.Zero, TIME)
    outline.add(
        _(
            "Either the first unit lasts, or it fails at some age {age} and the spare lasts for the rest of the time. {density} is the density of the first unit's life.",
            age=age,
            density=density,
        ),
        equal(whole, Terms(At(first, TIME), life.if_switched(handed_over))),
    )
    return whole


def add_ageing_reliability(outline: Outline, system: System, parameters: Parameters, quantity: str) -> None:
    """The reliability or the unreliability of a system with such groups, in numbers."""
    system.require_numbers_of_copies()
    groups, chances = ageing_groups(system), dict[str, Rational]()
    others: list[Relation] = []
    for component in system.members:
        if life := groups.get(component.name):
            works, failed = life.chances(float(_value(TIME, parameters)))
            chances[component.name] = Rational(works) if works < failed else 1 - Rational(failed)
            line = Relation(
                (add_convolution(outline, system, component.name, life), numeral(chances[component.name])), ("≈",)
            )
            outline.add(_("The integral is found in numbers."), line)
        else:
            form = component.survival(TIME) if component.reliability is None else written(component.reliability)
            chances[component.name] = _value(form, parameters)
            if component.reliability is None:
                own = equal(At(system.symbol("R", component.name), TIME), form)
                others.append(own.then("≈", numeral(chances[component.name])))
    if others:
        outline.add(_("The other blocks have these reliabilities."), *others)
    fails = quantity == "unreliability"
    if isinstance(system.structure, str):
        value = 1 - chances[system.structure] if fails else chances[system.structure]
    else:
        value = add_evaluation(outline, system.structure, chances, large=False)[fails]
    symbol = system_symbol("Q" if fails else "R", system, parameters)
    outline.add(_("This gives:"), Relation((symbol, numeral(value)), ("≈",)))
    outline.findings.append(Finding(quantity, symbol, full_numeral(value), silent=True))


def add_sum_of_means(outline: Outline, life: AgeingStandbyLife, name: Symbol) -> None:
    """The mean life of a system that is one such group."""
    _add_lives(outline, life)
    reason = _("The spare's life begins when the first unit's ends, if it takes over. So their means add up.")
    outline.add(reason, equal(name, life.mean()))
    outline.find("mttf", name, life.mean(), DURATION)
