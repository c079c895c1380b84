"""The power-law process that fits a failure log."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from sympy import Expr, Rational, Symbol

from ...algebra.names import TIME
from ...algebra.numerals import numeral
from ...algebra.units import DURATION
from ...algebra.written import replaced
from ...derivation import Curve, Figure, Plot, Table, Timelines, equal
from ...messages import InputError, Listing, NoAnswer, Place, Text, _
from ..fingerprints import Fingerprint, fingerprint_of
from ..model import Mistake, Views
from ..named_results import NamedResults
from ..outline import Finding, Outline
from ..request import Request
from . import inference
from .ageing import AgeingModel
from .likelihood import (
    BEST_SCALE,
    BEST_SHAPE,
    FAILURES,
    LOG_RATIOS,
    UNITS,
    add_estimates,
    add_likelihood,
    estimators,
    log_ratios,
)
from .observation import Observation, Watched
from .power_law import PREDICTIONS, SCALE, SHAPE, introduce, mean_failures, predict

_MOST_UNITS_SHOWN = 12
_MOST_AGES_SHOWN = 24
_MOST_DOTS = 200
_POINTS = 80
_DIGITS = 9
_FAILURES_NEEDED = {"shape-bounds": 1, "trend": 1, "goodness-of-fit": 3}


@dataclass(frozen=True, kw_only=True)
class FailureLog(AgeingModel):
    """`seen` is None until the end of every unit's observation is known; `unended` is where the first one stands.

    `slip` is the code of a student's mistake to make.
    """

    seen: Observation | None
    unended: Place | None
    confidence: Rational
    slip: str = ""

    def quantities(self) -> list[str]:
        common = self.seen is None or self.seen.common_end is not None
        return [
            "power-law",
            "shape",
            "scale",
            *["estimators"] * common,
            "shape-bounds",
            "trend",
            "goodness-of-fit",
            *PREDICTIONS,
        ]

    def _observation(self) -> Observation:
        if self.seen is None:
            message = _(
                "Say when the observation ended: “--set T=2000h”, or “--set T=last” if each unit was watched until its last failure."
            )
            raise InputError(message, self.unended)
        return self.seen

    def _describe(self, outline: Outline, named: NamedResults, seen: Observation) -> None:
        def ages(unit: Watched) -> Text:
            shown = tuple(numeral(Rational(f"{age:.9g}")) for age in unit.failures[:_MOST_AGES_SHOWN])
            return Listing((*shown, *["…"] * (len(shown) < len(unit.failures))), "; ")

        truncated = {unit.until_failure for unit in seen.units}
        reason = _("The log is time-truncated: each unit was watched until a set age.")
        if truncated == {True}:
            reason = _("The log is failure-truncated: each unit was watched until its last failure.")
        elif True in truncated:
            reason = _("Some units were watched until a set age, and some until their last failure.")
        headings = (_("Unit watched"), _("Ages at failure"), _("Until"))
        rows = tuple((unit.name, ages(unit), named.measure(unit.end, DURATION)) for unit in seen.units)
        count = 1 if self.slip == "count_ignored" else len(seen.units)
        outline.add(
            reason,
            *[Table(headings, rows)] * (len(rows) <= _MOST_UNITS_SHOWN),
            named.state(FAILURES, seen.count),
            named.state(UNITS, count),
        )

    def _plot(self, named: NamedResults, seen: Observation) -> Plot:
        law = {SHAPE: named.values[BEST_SHAPE], SCALE: named.values[BEST_SCALE]}
        last = float(self.parameters.number(replaced(mean_failures(), law | {TIME: Rational(seen.longest)})) or 0)
        shares = [(step / _POINTS) ** 2 for step in range(_POINTS + 1)]
        fitted = tuple((seen.longest * share, last * share ** float(law[SHAPE])) for share in shares)
        counts = seen.mean_counts()
        dots = tuple(reversed(counts[:: -math.ceil(len(counts) / _MOST_DOTS)]))
        curves = (
            Curve(_("observed"), dots, "dots"),
            Curve(_("fitted"), fitted),
        )
        return Plot(self.parameters.axis(TIME, DURATION), _("Failures per unit"), curves)

    def _fitted(self) -> tuple[Outline, NamedResults]:
        outline, named, seen = Outline(), NamedResults(self.parameters), self._observation()
        self._describe(outline, named, seen)
        introduce(outline, self.parameters, {})
        add_estimates(outline, named, seen, 10 if self.slip == "log_base" else math.e)
        return outline, named

    def _estimators(self) -> Outline:
        outline, (shape, scale) = Outline(), estimators()
        introduce(outline, self.parameters, {})
        add_likelihood(outline, True)
        outline.add(_("Solve for the shape."), equal(LOG_RATIOS, *log_ratios()), equal(BEST_SHAPE, shape))
        outline.findings = [
            Finding("shape", BEST_SHAPE, shape, silent=True),
            Finding("scale", BEST_SCALE, replaced(scale, {SHAPE: shape}), silent=True),
        ]
        return outline

    def lacking(self, states: tuple[str, ...]) -> Collection[str]:
        if self.seen is None:
            return ()
        failures = len(self.seen.free) if self.seen.log_ratios else 0
        return [name for name, needed in _FAILURES_NEEDED.items() if failures < needed]

    def _infer(self, outline: Outline, named: NamedResults, quantity: str) -> None:
        seen, wanted = (
            self._observation(),
            {
                "shape-bounds": [inference.add_shape_bounds],
                "trend": [inference.add_trend],
                "goodness-of-fit": [inference.add_fit],
            },
        )
        needed = _FAILURES_NEEDED.get(quantity, 1)
        everything = [*wanted["shape-bounds"], inference.add_scale_bounds, *wanted["trend"]]
        everything += wanted["goodness-of-fit"] * (len(seen.free) >= _FAILURES_NEEDED["goodness-of-fit"])
        if len(seen.free) < needed or not seen.log_ratios:
            message = _("This needs at least {count} failure(s) before the end of the observation.", count=needed)
            if quantity in wanted:
                raise NoAnswer(message)
            outline.add(_("There are too few failures for bounds and tests."))
            return
        inference.add_statistic(outline, named, seen)
        for add in wanted.get(quantity, everything):
            outline.findings += add(outline, named, seen, self.confidence)

    def outline(self, request: Request) -> Outline:
        quantity = request.quantity
        if quantity == "estimators":
            return self._estimators()
        if quantity in ("shape-bounds", "trend", "goodness-of-fit"):
            outline, named = Outline(), NamedResults(self.parameters)
            self._describe(outline, named, self._observation())
            self._infer(outline, named, quantity)
            return outline
        outline, named = self._fitted()
        if quantity in PREDICTIONS:
            outline.add(_("From here on, the estimates stand for the parameters."))
            law: dict[Expr, Expr] = {SHAPE: BEST_SHAPE, SCALE: BEST_SCALE}
            introduce(outline, self.parameters, law, quantity != "intensity")
            finding = predict(outline, self.parameters, quantity, law, self.slip != "age_ignored")
            numbers = {symbol: numeral(named.values[symbol], _DIGITS) for symbol in law.values()}
            stages = tuple((symbol, replaced(form, numbers)) for symbol, form in finding.stages)
            outline.findings.append(replace(finding, form=replaced(finding.form, numbers), stages=stages))
            return outline
        names = {"shape": BEST_SHAPE, "scale": BEST_SCALE}
        outline.findings = [
            named.finding(n, s, in_numbers=True) for n, s in names.items() if quantity in (n, "power-law")
        ]
        if quantity == "power-law":
            self._infer(outline, named, quantity)
            outline.add(_("The data against the fit:"), self._plot(named, self._observation()))
        return outline

    def _fitted_curve(self) -> Plot:
        return self._plot(self._fitted()[1], self._observation())

    def views(self) -> Views:
        return super().views() | {"model": self._timelines, "curve": self._fitted_curve}

    def _timelines(self) -> Figure | None:
        seen = self._observation()
        if len(seen.units) > _MOST_UNITS_SHOWN or seen.count > _MOST_DOTS:
            return None
        units = tuple((unit.name, unit.failures, float(unit.end)) for unit in seen.units)
        return Timelines(self.parameters.axis(TIME, DURATION), units)

    def fingerprint(self) -> Fingerprint:
        units = self.seen.units if self.seen else ()
        return fingerprint_of("failure log", sorted(len(unit.failures) for unit in units))

    def shorthands(self) -> dict[Symbol, Expr]:
        return super().shorthands() | {SHAPE: estimators()[0]}

    def from_other_quantities(self) -> dict[str, str]:
        seen = self._observation()
        if seen.common_end is None:
            return {}
        return {"scale": f"{seen.count}/({len(seen.units)}*({seen.common_end})^shape)"}

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        for code in ("log_base", "count_ignored", "age_ignored"):
            yield code, replace(self, slip=code), request
