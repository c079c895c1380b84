"""Models made of observations: counts of survivors, and a log of up and down times."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from pydantic import Field
from sympy import Add, Expr, Rational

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
from ..outline import Finding, Outline
from ..request import Request
from .plain import PlainModel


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
class Survivors(PlainModel):
    times: tuple[Rational, ...]
    counts: tuple[Rational, ...]

    def quantities(self) -> list[str]:
        return ["reliability", "unreliability", "density", "hazard"]

    def methods(self, quantity: str) -> tuple[str, ...]:
        return ("start", "mean") if quantity == "hazard" else ()

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("survivors", len(self.times))

    def headings(self, quantity: str) -> tuple[list[Text], list[Text]]:
        times = [Measure(numeral(time), self.parameters.unit(DURATION)) for time in self.times]
        return [
            Listing(span, " – ") for span in (zip(times) if quantity.endswith("reliability") else pairwise(times))
        ], []

    def outline(self, request: Request) -> Outline:
        quantity, first, unit = request.quantity, self.counts[0], self.parameters.unit(DURATION)
        if quantity.endswith("reliability"):
            forms = [Over(count if quantity == "reliability" else minus(first, count), first) for count in self.counts]
            reason = _(
                "The reliability is the share of the first count that still works; the unreliability is the rest."
            )
        else:
            forms = []
            for (before, after), (start, end) in zip(pairwise(self.counts), pairwise(self.times), strict=True):
                exposed = (
                    first
                    if quantity == "density"
                    else Over(Terms(before, after), 2)
                    if request.method == "mean"
                    else before
                )
                forms += [Over(minus(before, after), Factors(exposed, numeral(end - start)))] * bool(
                    before or quantity == "density"
                )
            reason = _("The density is the failures of an interval, over the first count and the interval's length.")
            if quantity == "hazard":
                reason = _("The hazard is the failures of an interval, over its length and the survivors at its start.")
            if request.method == "mean":
                reason = _(
                    "The hazard is the failures of an interval, over its length and its mean number of survivors."
                )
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
class Log(PlainModel):
    up: tuple[Expr, ...]
    down: tuple[Expr, ...]

    def quantities(self) -> list[str]:
        return [
            "up-time",
            "down-time",
            "cycle-time",
            "availability",
            "unavailability",
            "frequency",
            "failure-rate",
            "repair-rate",
        ]

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("log", len(self.up), len(self.down))

    def outline(self, request: Request) -> Outline:
        outline, (m, r) = Outline(), (fresh(self.parameters.symbols, name) for name in "mr")
        means = {
            symbol: Over(terms(map(written, times)) if len(times) <= 12 else written(Add(*times)), len(times))
            for symbol, times in ((m, self.up), (r, self.down))
        }
        cycle = Terms(m, r)
        formulas: dict[str, tuple[Text, Expr, Dimension]] = {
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
        reason, shown, dimension = formulas[request.quantity]
        used = {symbol: form for symbol, form in means.items() if shown.has(symbol)}
        outline.add(
            _("Average the logged times."),
            *(equal(symbol, form, *[evaluated(form)] * (not form.free_symbols)) for symbol, form in used.items()),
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
    parameters = replace(declarations.finish(), decimal=True)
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
    return Log(parameters=replace(declarations.finish(), decimal=True), up=up, down=down)
