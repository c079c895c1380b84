"""Distributions of a component's life, or of its repair time."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr, Symbol, pi

from ...algebra.textbook import written
from ...algebra.units import DURATION, PURE, Dimension
from ...algebra.written import Call, Factors, Minus, Over, Power, Terms, minus
from ...derivation import Step
from ...messages import _

_LARGEST_LOGARITHM = 700
NEGATIVE_LIVES = _("A normal distribution also gives times below 0. Such a time counts as 0.")


@dataclass(frozen=True)
class Family:
    """A family of distributions. `parameters` lists for each its name in a file, its symbol and its dimension."""

    parameters: tuple[tuple[str, str, Dimension], ...]
    survival: Callable[..., Expr]
    mean: Callable[..., Expr]
    # The chances of surviving and of having failed, in floats.
    chances: Callable[..., tuple[float, float]]
    # The age by which it has gathered a cumulative hazard, in floats.
    age: Callable[..., float]


def _of_hazard(logarithm: float) -> tuple[float, float]:
    hazard = _exponential(logarithm)
    return math.exp(-hazard), -math.expm1(-hazard)


def _of_score(z: float) -> tuple[float, float]:
    return math.erfc(z / math.sqrt(2)) / 2, math.erfc(-z / math.sqrt(2)) / 2


def _score_at(hazard: float) -> float:
    from scipy.special import ndtri_exp

    return -float(ndtri_exp(-hazard))


def _exponential(power: float) -> float:
    return math.exp(min(power, _LARGEST_LOGARITHM))


def _logarithm(ratio: float) -> float:
    return math.log(ratio) if ratio else -math.inf


FAMILIES = {
    "weibull": Family(
        (("shape", "beta", PURE), ("scale", "eta", DURATION)),
        lambda t, shape, scale: Call("exp", Minus(Power(Over(t, scale), shape))),
        lambda shape, scale: Factors(scale, Call("Gamma", Terms(1, Over(1, shape)))),
        lambda t, shape, scale: _of_hazard(shape * _logarithm(t / scale)),
        lambda hazard, shape, scale: scale * _exponential(_logarithm(hazard) / shape),
    ),
    "normal": Family(
        (("mean", "m", DURATION), ("sd", "sigma", DURATION)),
        lambda t, mean, sd: minus(1, Call("Phi", Over(minus(t, mean), sd))),
        lambda mean, sd: mean,
        lambda t, mean, sd: _of_score((t - mean) / sd),
        lambda hazard, mean, sd: max(mean + sd * _score_at(hazard), 0.0),
    ),
    "lognormal": Family(
        (("median", "m", DURATION), ("shape", "sigma", PURE)),
        lambda t, median, shape: minus(1, Call("Phi", Over(Call("ln", Over(t, median)), shape))),
        lambda median, shape: Factors(median, Call("exp", Over(Power(shape, 2), 2))),
        lambda t, median, shape: _of_score(_logarithm(t / median) / shape),
        lambda hazard, median, shape: median * _exponential(shape * _score_at(hazard)),
    ),
}


class Life(ABC):
    """How long a block lasts, where its failure rate is not constant."""

    @abstractmethod
    def survival(self, time: Expr) -> Expr:
        """The written chance of lasting up to a time."""

    @abstractmethod
    def mean(self) -> Expr: ...

    def steps(self, symbol: Symbol) -> list[Step]:
        """The derivation of `survival`, which is called `symbol`, where it is not simply given."""
        return []

    def constant_rates(self) -> dict[str, Expr]:
        """The failure rate of each unit that the block is made of."""
        return {}

    def may_last(self) -> bool:
        """Whether it has some chance of never ending."""
        return False

    def cannot_fail(self) -> bool:
        return False


@dataclass(frozen=True)
class LifeDistribution(Life):
    """A life or a repair time of one of the `FAMILIES`, such as weibull(2, 1000 h)."""

    family: str
    parameters: tuple[Expr, ...]

    def survival(self, time: Expr) -> Expr:
        return FAMILIES[self.family].survival(time, *map(written, self.parameters))

    def mean(self) -> Expr:
        return FAMILIES[self.family].mean(*map(written, self.parameters))

    def mean_duration(self) -> Expr:
        """The mean of a time that cannot be negative: what a normal distribution puts below 0 counts as 0."""
        if self.family != "normal":
            return self.mean()
        mean, sd = map(written, self.parameters)
        bell = Call("exp", Minus(Over(Power(mean, 2), Factors(2, Power(sd, 2)))))
        return Terms(Factors(mean, Call("Phi", Over(mean, sd))), Factors(Over(sd, Call("sqrt", Factors(2, pi))), bell))
