"""Draws lives and repair times."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sympy import Expr

from ..algebra.numerals import decimal
from ..algebra.textbook import in_order, written
from ..algebra.written import symbols_of
from ..messages import NoAnswer, _
from ..models.magnitudes import within_range
from ..models.parameters import Parameters
from ..models.systems.components import Component
from ..models.systems.lives import LifeDistribution
from ..models.systems.standby import StandbyLife
from ..models.systems.standby_ageing import AgeingStandbyLife
from .batches import Generator


def number(expr: Expr, parameters: Parameters) -> float:
    try:
        value = parameters.number(expr)
    except ArithmeticError:
        raise NoAnswer(_("The formula has no value at these numbers.")) from None
    if value is None:
        missing = in_order(symbols_of(parameters.restated(written(expr))) - parameters.values.keys())
        raise NoAnswer(
            _("A simulation needs numbers. Give one to {name}, in the file or with “--set”.", name=missing[0].name)
        )
    return float(within_range(value, f"{decimal(value, 3):e}"))


@dataclass(frozen=True)
class Law:
    """The distribution of a life or a repair time, in numbers.

    `parameters` are in the order of a model file; for standby, the switch and then the units' mean lives.
    Warm standby has after those the mean time for which each spare lasts while it waits.
    """

    family: str
    mean: float
    parameters: tuple[float, ...] = ()
    # The lives of a standby pair that ages.
    units: tuple["Law", ...] = ()

    def draw(self, generator: Generator, size: int) -> np.ndarray:
        if self.family == "fixed":
            return np.full(size, self.mean)
        if self.family == "exponential":
            return generator.exponential(self.mean, size)
        if self.family == "standby":
            switch, *means = self.parameters
            total, going = np.zeros(size), np.ones(size, bool)
            for mean in means:
                total += np.where(going, generator.exponential(mean, size), 0)
                going &= generator.random(size) < switch
            return total
        if self.units:
            own, spare = (unit.draw(generator, size) for unit in self.units)
            return own + spare * (generator.random(size) < self.parameters[0])
        if self.family == "warm standby":
            return self._warm_standby(generator, size)
        first, second = self.parameters
        if self.family == "weibull":
            return second * generator.weibull(first, size)
        if self.family == "lognormal":
            return generator.lognormal(math.log(first), second, size)
        return np.maximum(generator.normal(first, second, size), 0)

    def _warm_standby(self, generator: Generator, size: int) -> np.ndarray:
        switch, first, *others = self.parameters
        total, going = generator.exponential(first, size), np.ones(size, bool)
        for working, waiting in zip(others[: len(others) // 2], others[len(others) // 2 :], strict=True):
            # A spare that has failed while waiting is passed over, without a changeover.
            sound = generator.exponential(waiting, size) > total
            going &= ~sound | (generator.random(size) < switch)
            total += np.where(going & sound, generator.exponential(working, size), 0)
        return total

    def remainder(self, generator: Generator, size: int) -> np.ndarray:
        """What is left of the time that spans a random moment: a uniform share of one drawn in proportion to its length."""
        if self.family in ("exponential", "fixed"):
            return self.draw(generator, size)
        first, second = self.parameters
        if self.family == "weibull":
            spans = second * generator.gamma(1 + 1 / first, size=size) ** (1 / first)
        elif self.family == "lognormal":
            spans = generator.lognormal(math.log(first) + second**2, second, size)
        else:
            spans = np.empty(0)
            while len(spans) < size:
                tried = self.draw(generator, 2 * size)
                spans = np.concatenate([spans, tried[generator.random(2 * size) * (first + 8 * second) < tried]])
        return spans[:size] * generator.random(size)


NEVER = Law("fixed", math.inf)


def _exponential(rate: Expr, parameters: Parameters) -> Law:
    value = number(rate, parameters)
    return Law("exponential", 1 / value) if value else NEVER


def _timed(life: LifeDistribution, parameters: Parameters) -> Law:
    return Law(
        life.family, number(life.mean_duration(), parameters), tuple(number(p, parameters) for p in life.parameters)
    )


def life_of(component: Component, parameters: Parameters) -> Law:
    life = component.life
    if isinstance(life, AgeingStandbyLife):
        units = tuple(
            life_of(unit, parameters) if unit.life else _exponential(unit.failure_rate, parameters)
            for unit in life.units
        )
        switch = number(life.standby.switch, parameters)
        return Law("ageing standby", units[0].mean + switch * units[1].mean, (switch,), units)
    if isinstance(life, StandbyLife):
        means = [_exponential(rate, parameters).mean for rate in life.rates]
        if life.warm:
            waiting = [_exponential(rate, parameters).mean for rate in life.standby.waiting]
            mean = math.inf if life.may_last() else number(life.mean(), parameters)
            return Law("warm standby", mean, (number(life.standby.switch, parameters), *means, *waiting))
        return Law("standby", sum(means), (number(life.standby.switch, parameters), *means))
    if isinstance(life, LifeDistribution):
        return _timed(life, parameters)
    return _exponential(component.failure_rate, parameters) if component.ages else NEVER


def repair_of(component: Component, parameters: Parameters) -> Law:
    if component.repair_life:
        return _timed(component.repair_life, parameters)
    return _exponential(component.repair_rate, parameters)


class Laws:
    """Draws one time for each of many histories, each from its own law."""

    def __init__(self, laws: Sequence[Law]) -> None:
        self._means = np.array([law.mean for law in laws])
        self._others = [law for law in dict.fromkeys(laws) if law.family != "exponential" and law != NEVER]
        self._kinds = np.array([self._others.index(law) if law in self._others else -1 for law in laws])

    def draw(self, generator: Generator, which: np.ndarray) -> np.ndarray:
        times = generator.standard_exponential(which.shape) * self._means[which]
        if self._others:
            kinds = self._kinds[which]
            for kind in np.flatnonzero(np.bincount(kinds.ravel() + 1)[1:]):
                chosen = kinds == kind
                times[chosen] = self._others[kind].draw(generator, int(np.count_nonzero(chosen)))
        return times
