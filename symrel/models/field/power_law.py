"""The `power_law` kind of model: a repairable system whose failures come with the intensity λβt^(β−1)."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import sympy
from pydantic import Field
from sympy import Expr, S, Symbol

from ...algebra.names import INTERVAL, TIME, estimate_of, fresh
from ...algebra.numerals import numeral
from ...algebra.textbook import written
from ...algebra.units import DURATION, PURE, RATE
from ...algebra.written import At, Call, Factors, Minus, Over, Power, Terms, evaluated, minus, replaced, symbols_of
from ...derivation import Curve, Figure, Plot, equal
from ...messages import _
from ...reading.documents import Document
from ...reading.schemas import Schema, validated
from ...reading.units import read_unit
from ..declarations import Declarations, Settings
from ..fingerprints import Fingerprint, fingerprint_of
from ..kinds import Kind
from ..magnitudes import all_within_range
from ..methods import Method
from ..model import MOST_UNITS_TRIED, Mistake, Views
from ..outline import Finding, Outline
from ..parameters import Parameters, unit_text
from ..request import Request
from .ageing import AgeingModel

SHAPE, SCALE, COUNT = Symbol("beta"), Symbol("lambda"), Symbol("x")
INTENSITY = Factors(SCALE, SHAPE, Power(TIME, minus(SHAPE, 1)))
PREDICTIONS = ("intensity", "cumulative-failures", "expected-failures", "reliability", "unreliability", "probability")
_POINTS = 60


class PowerLawFile(Schema):
    kind: Literal["power_law"]
    name: str | None = None
    shape: str = "beta"
    scale: str = "lambda"
    time: str = "h"
    interval: str | None = None
    failures: str | None = None
    values: dict[str, str] = Field(default_factory=dict)


@cache
def mean_failures() -> Expr:
    """The expected number of failures by the age t: the integral of the intensity."""
    positive = {symbol: sympy.Dummy(positive=True) for symbol in (SHAPE, SCALE, TIME)}
    area = sympy.integrate(evaluated(INTENSITY).xreplace(positive), positive[TIME])
    return written(area.xreplace({dummy: symbol for symbol, dummy in positive.items()}))


def failures_in_interval() -> Expr:
    """Those between t and t + Δt, with the constant factor taken out."""
    factor, growth = map(written, evaluated(mean_failures()).as_independent(TIME))
    return Factors(factor, minus(replaced(growth, {TIME: Terms(TIME, INTERVAL)}), growth))


def no_failure() -> Expr:
    return Call("exp", Minus(failures_in_interval()))


def _functions(parameters: Parameters, law: Mapping[Expr, Expr]) -> list[Symbol]:
    """The names of the intensity and of its integral; with estimates in them, they are estimates too."""
    names = [fresh(parameters.symbols, name) for name in "uM"]
    return list(map(estimate_of, names)) if law.get(SHAPE) == estimate_of(SHAPE) else names


def introduce(outline: Outline, parameters: Parameters, law: Mapping[Expr, Expr], integrated: bool = True) -> None:
    """`law` gives what stands for β and λ."""
    (u, mean), age = _functions(parameters, law), fresh(parameters.symbols, "s")
    unit = parameters.unit(DURATION)
    reason = _(
        "Repair leaves a unit as old as it was, and its failures come with this intensity at the age {t}.", t=TIME
    )
    if unit:
        reason = _("{sentence} The scale is for time in {unit}.", sentence=reason, unit=unit_text(unit))
    outline.add(reason, equal(At(u, TIME), replaced(INTENSITY, law)))
    if integrated:
        outline.add(
            _("The expected number of failures up to an age is the area under the intensity."),
            equal(At(mean, TIME), Call("integral", At(u, age), age, S.Zero, TIME), replaced(mean_failures(), law)),
        )


def predict(
    outline: Outline, parameters: Parameters, quantity: str, law: Mapping[Expr, Expr], in_interval: Expr
) -> Finding:
    """The steps after `introduce`. `in_interval` is the expected number of failures between t and t + Δt."""
    (u, mean), count = _functions(parameters, law), fresh(parameters.symbols, "N")
    if quantity in ("intensity", "cumulative-failures"):
        symbol, form, dimension = (u, INTENSITY, RATE) if quantity == "intensity" else (mean, mean_failures(), PURE)
        return Finding(quantity, At(symbol, TIME), replaced(form, law), dimension)
    expected = replaced(in_interval, law)
    outline.add(
        _(
            "Between {start} and {end}, the expected number of failures is the difference.",
            start=TIME,
            end=Terms(TIME, INTERVAL),
        ),
        equal(count, minus(At(mean, Terms(TIME, INTERVAL)), At(mean, TIME)), expected),
    )
    if quantity == "expected-failures":
        return Finding(quantity, count, expected)
    none, x = Call("exp", Minus(count)), law.get(COUNT, COUNT)
    letter, shown, reason = {
        "reliability": ("R", none, _("The number of failures is Poisson with this mean, so the chance of none is:")),
        "unreliability": (
            "Q",
            minus(1, none),
            _("The number of failures is Poisson with this mean, so the chance of at least one is:"),
        ),
        "probability": (
            "P",
            Factors(Over(Power(count, x), Call("factorial", x)), none),
            _("The number of failures is Poisson with this mean, so the chance of exactly {count} is:", count=x),
        ),
    }[quantity]
    symbol, form = fresh(parameters.symbols, letter), replaced(shown, {count: expected})
    outline.add(reason, equal(symbol, shown) if quantity == "probability" else equal(symbol, shown, form))
    return Finding(quantity, symbol, form, stages=((count, expected), (symbol, shown)))


def with_interval(settings: Settings) -> dict[str, str]:
    """Δt may be set as people type it."""
    return {INTERVAL.name if name in ("dt", "Δt", "interval") else name: text for name, text in settings.items()}


def declare_interval(declarations: Declarations, text: str | None) -> None:
    if text is None:
        declarations.symbolic(INTERVAL, DURATION)
    elif (given := declarations.quantity(text, ("interval",), DURATION, INTERVAL)) != INTERVAL:
        declarations.define(INTERVAL, given)


def counting_in(parameters: Parameters, text: str, document: Document) -> Parameters:
    """The scale's number depends on the unit of time, so that unit is stated and not taken from the first value."""
    unit = read_unit(text)
    if unit is None or unit.dimension != DURATION or len(unit.powers) != 1:
        raise document.error(_("“{text}” is not a unit of time.", text=text), "time")
    return replace(parameters, time_unit=unit.time)


@dataclass(frozen=True, kw_only=True)
class PowerLaw(AgeingModel):
    """A repairable system that ages. `law` gives what stands for the shape β, the scale λ and a count x of failures."""

    law: Mapping[Expr, Expr]
    # The rule for the expected number of failures in the interval.
    in_interval: Callable[[], Expr] = failures_in_interval

    def table(self) -> list[Method]:
        return [
            Method(
                PREDICTIONS,
                self._predicted,
                plan=_(
                    "The failures of a system that is repaired to its old age are a Poisson process. Its mean over any interval is the area under the intensity."
                ),
            )
        ]

    def _predicted(self, request: Request) -> Outline:
        outline = Outline()
        introduce(outline, self.parameters, self.law, request.quantity != "intensity")
        outline.findings.append(predict(outline, self.parameters, request.quantity, self.law, self.in_interval()))
        return outline

    def views(self) -> Views:
        return super().views() | {"model": self._intensity_curve}

    def _intensity_curve(self) -> Figure | None:
        """The intensity, up to the end of the interval."""
        end = self.parameters.number(Terms(TIME, INTERVAL)) or self.parameters.number(TIME)
        ages = [end * step / _POINTS for step in range(1, _POINTS + 1)] if end else []
        heights = [self.parameters.number(replaced(INTENSITY, {**self.law, TIME: numeral(age, 12)})) for age in ages]
        points = tuple(
            (float(age), float(height)) for age, height in zip(ages, heights, strict=True) if height is not None
        )
        axes = (self.parameters.axis(TIME, DURATION), self.parameters.axis(At(Symbol("u"), TIME), RATE))
        return Plot(*axes, (Curve("", points),)) if points else None

    def fingerprint(self) -> Fingerprint:
        """There is one such law: two models of it differ in their numbers alone."""
        return fingerprint_of("power law")

    def shorthands(self) -> dict[Symbol, Expr]:
        return super().shorthands() | ({} if Symbol("dt") in self.parameters.symbols else {Symbol("dt"): INTERVAL})

    def from_other_quantities(self) -> dict[str, str]:
        none, count = "exp(-expected-failures)", self.parameters.number(self.law[COUNT])
        exactly = {} if count is None else {"probability": f"expected-failures^{count}/{count}!*{none}"}
        return {"reliability": none, "unreliability": f"1-{none}"} | exactly

    def counted(self) -> Mapping[Symbol, int]:
        return dict.fromkeys(symbols_of(self.law[COUNT]), MOST_UNITS_TRIED)

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        from .mistakes import power_law_mistakes

        return power_law_mistakes(self, request)


def read_power_law(document: Document, settings: Settings) -> PowerLaw:
    file = validated(PowerLawFile, document)
    declarations = Declarations(document, with_interval(file.values), with_interval(settings))
    law = {
        symbol: written(declarations.quantity(text, (name,), PURE, symbol, positive=symbol != COUNT))
        for name, symbol, text in (
            ("shape", SHAPE, file.shape),
            ("scale", SCALE, file.scale),
            ("failures", COUNT, file.failures or "x"),
        )
    }
    declare_interval(declarations, file.interval)
    parameters = all_within_range(declarations.finish(), document.place())
    if parameters.time_unit or "time" in file.model_fields_set:
        parameters = counting_in(parameters, file.time, document)
    if (count := parameters.number(law[COUNT])) is not None and not count.is_Integer:
        raise document.error(_("“{name}” must be a whole number.", name="failures"), "failures")
    return PowerLaw(parameters=parameters, law=law)


POWER_LAW = Kind(PowerLawFile, read_power_law)
