"""Models made of observations: counts of survivors, and a log of up and down times."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from pydantic import Field
from sympy import Add, Expr, Rational, Symbol

from ...algebra.names import TIME, fresh
from ...algebra.numerals import numeral
from ...algebra.textbook import written
from ...algebra.units import DURATION, PURE, RATE, Dimension
from ...algebra.written import Factors, Over, Terms, column, evaluated, minus, replaced, terms
from ...derivation import Measure, Table, equal
from ...messages import Listing, Text, _
from ...reading.documents import Document
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..fingerprints import Fingerprint, fingerprint_of
from ..frequency_duration import symbol_for
from ..kinds import Kind
from ..methods import Method
from ..model import Model
from ..outline import Finding, Outline
from ..request import Request

_RATES = _(
    "A rate is failures for each item and each unit of time. The density counts all the items, and the hazard only those that still work."
)


class SurvivorsFile(Schema):
    kind: Literal["survivors"]
    name: str | None = None
    times: list[str] = Field(min_length=2, max_length=500)
    survivors: list[str] = Field(min_length=2, max_length=500)
    values: dict[str, str] = Field(default_factory=dict)


class LogFile(Schema):
    kind: Literal["log"]
    name: str | None = None
    up: list[str] = Field(min_length=1, max_length=5000)
    down: list[str] = Field(min_length=1, max_length=5000)
    values: dict[str, str] = Field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Survivors(Model):
    """A life test: how many items still worked at each of some times."""

    times: tuple[Rational, ...]
    counts: tuple[Rational, ...]

    def table(self) -> list[Method]:
        return [
            Method(
                ["reliability", "unreliability"],
                self._shares,
                plan=_("Estimate a probability as a share of the items that were put on test."),
            ),
            Method(["density"], self._density, plan=_RATES),
            Method(["hazard"], self._hazard_by_start, "start", plan=_RATES),
            Method(["hazard"], self._hazard_by_mean, "mean", plan=_RATES),
        ]

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("survivors", len(self.times))

    def headings(self, quantity: str) -> tuple[list[Text], list[Text]]:
        times = [Measure(numeral(time), self.parameters.unit(DURATION)) for time in self.times]
        return [
            Listing(span, " – ") for span in (zip(times) if quantity.endswith("reliability") else pairwise(times))
        ], []

    def _shares(self, request: Request) -> Outline:
        first = self.counts[0]
        forms = [
            Over(count if request.quantity == "reliability" else minus(first, count), first) for count in self.counts
        ]
        reason = _("The reliability is the share of the first count that still works; the unreliability is the rest.")
        return self._tabulated(request.quantity, reason, forms)

    def _rates(self, exposed: Callable[[Rational, Rational], Expr]) -> list[Expr]:
        """Each interval's failures, over its length and the number `exposed` in it, while there are any."""
        forms = []
        for (before, after), (start, end) in zip(pairwise(self.counts), pairwise(self.times), strict=True):
            if evaluated(count := exposed(before, after)):
                forms.append(Over(minus(before, after), Factors(count, numeral(end - start))))
        return forms

    def _density(self, request: Request) -> Outline:
        reason = _("The density is the failures of an interval, over the first count and the interval's length.")
        return self._tabulated(request.quantity, reason, self._rates(lambda _before, _after: self.counts[0]))

    def _hazard_by_start(self, request: Request) -> Outline:
        reason = _("The hazard is the failures of an interval, over its length and the survivors at its start.")
        return self._tabulated(request.quantity, reason, self._rates(lambda before, _after: before))

    def _hazard_by_mean(self, request: Request) -> Outline:
        reason = _("The hazard is the failures of an interval, over its length and its mean number of survivors.")
        return self._tabulated(request.quantity, reason, self._rates(lambda *counts: Over(Terms(*counts), 2)))

    def _tabulated(self, quantity: str, reason: Text, forms: list[Expr]) -> Outline:
        unit = self.parameters.unit(DURATION)
        rows = tuple(
            (Measure(numeral(time), unit), count, equal(form, numeral(self.parameters.number(form))))
            for time, count, form in zip(self.times, self.counts, forms, strict=False)
        )
        outline = Outline()
        symbol = fresh(
            self.parameters.symbols,
            {"reliability": "R", "unreliability": "Q", "density": "f", "hazard": "lambda"}[quantity],
        )
        outline.add(reason, Table((TIME, _("Survivors"), symbol), rows))
        outline.findings.append(
            Finding(quantity, symbol, column(forms), PURE if quantity.endswith("reliability") else RATE, silent=True)
        )
        return outline


@dataclass(frozen=True, kw_only=True)
class Log(Model):
    """The logged up and down times of one repairable item."""

    up: tuple[Expr, ...]
    down: tuple[Expr, ...]

    def table(self) -> list[Method]:
        return [
            Method(
                list(self._formulas()),
                self._from_the_means,
                plan=_(
                    "A log gives the mean up time and the mean down time, and everything else follows from these two."
                ),
            )
        ]

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("log", len(self.up), len(self.down))

    def _means(self) -> list[Symbol]:
        """The symbols of the mean up time and the mean down time."""
        return [fresh(self.parameters.symbols, name) for name in "mr"]

    def _formulas(self) -> dict[str, tuple[Text, Expr, Dimension]]:
        """Each quantity in terms of the two means, with the reason."""
        m, r = self._means()
        cycle = Terms(m, r)
        return {
            "up-time": ("", m, DURATION),
            "down-time": ("", r, DURATION),
            "cycle-time": (_("Here the mean time between failures is one up time and one down time."), cycle, DURATION),
            "availability": (_("The share of a cycle that is spent up:"), Over(m, cycle), PURE),
            "unavailability": (
                _("The share of a cycle that is spent down, the forced outage rate:"),
                Over(r, cycle),
                PURE,
            ),
            "frequency": (
                _("One up time and one down time make a cycle, the inverse of the frequency."),
                Over(1, cycle),
                RATE,
            ),
            "failure-rate": (_("A rate is the inverse of its mean time."), Over(1, m), RATE),
            "repair-rate": (_("A rate is the inverse of its mean time."), Over(1, r), RATE),
        }

    def _from_the_means(self, request: Request) -> Outline:
        outline, (reason, shown, dimension) = Outline(), self._formulas()[request.quantity]
        means = {
            symbol: Over(terms(map(written, times)) if len(times) <= 12 else written(Add(*times)), len(times))
            for symbol, times in zip(self._means(), (self.up, self.down), strict=True)
        }
        used = {symbol: form for symbol, form in means.items() if shown.has(symbol)}
        outline.add(
            _("Average the logged times."),
            *(equal(symbol, form, form if form.free_symbols else evaluated(form)) for symbol, form in used.items()),
        )
        symbol = shown if shown in means else symbol_for(request.quantity, self.parameters)
        if reason:
            outline.add(reason, equal(symbol, shown))
        stages = (*used.items(), (symbol, shown)) if reason else ()
        outline.findings.append(Finding(request.quantity, symbol, replaced(shown, means), dimension, stages))
        return outline


def read_survivors(document: Document, settings: Settings) -> Survivors:
    file = validated(SurvivorsFile, document)
    declarations = Declarations(document, file.values, settings)
    columns = {
        name: [declarations.quantity(text, (name, index), dimension) for index, text in enumerate(getattr(file, name))]
        for name, dimension in (("times", DURATION), ("survivors", PURE))
    }
    parameters = declarations.finish().with_decimal_data()
    times, counts = ([parameters.number(entry) for entry in column] for column in columns.values())
    if len(times) != len(counts):
        raise document.error(_("Give one count of survivors for each time."), "survivors")
    for index, (time, count) in enumerate(zip(times, counts, strict=True)):
        if time is None or (index and not time > times[index - 1]):
            raise document.error(_("The times must be numbers that rise."), "times", index)
        if count is None or not count.is_Integer or not (count <= counts[index - 1] if index else count > 0):
            raise document.error(
                _("The survivors must be whole numbers that start above 0 and never rise."), "survivors", index
            )
    return Survivors(parameters=parameters, times=tuple(times), counts=tuple(counts))


def read_log(document: Document, settings: Settings) -> Log:
    file = validated(LogFile, document)
    declarations = Declarations(document, file.values, settings)
    up, down = (
        tuple(
            declarations.quantity(text, (name, index), DURATION, positive=True)
            for index, text in enumerate(getattr(file, name))
        )
        for name in ("up", "down")
    )
    return Log(parameters=declarations.finish().with_decimal_data(), up=up, down=down)


SURVIVORS = Kind(SurvivorsFile, read_survivors)


LOG = Kind(LogFile, read_log)
