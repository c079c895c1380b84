"""The `distribution` kind of model: binomial, Poisson and normal."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product as outcomes
from typing import Any, Literal

import sympy
from pydantic import Field
from sympy import Expr, Integer, Rational, S, Symbol

from ...algebra.names import TIME, derivative_of, fresh, indexed
from ...algebra.numerals import numeral
from ...algebra.textbook import written
from ...algebra.units import PURE, RATE, Dimension
from ...algebra.written import At, Call, Factors, Minus, Over, Power, factors, minus, power, terms
from ...derivation import Table, equal
from ...messages import NoAnswer, TooLarge, _
from ...reading.documents import Document
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..fingerprints import Fingerprint, fingerprint_of
from ..kinds import Kind
from ..methods import Method
from ..model import MOST_EVENTS_TRIED, Mistake, Model
from ..outline import Finding, Outline
from ..request import Request
from .long_sums import MAX_MEAN, binomial_sum, poisson_sum

MAX_TERMS = 200
_MOST_DIGITS = 4000
# Exact powers are slow beyond so many trials times terms.
_MOST_FACTORS = 1_000_000
_LARGEST_FACTORIAL = 10**6
# The rounding of some 100,000 floats leaves this many.
_DIGITS_OF_A_SUM = 12
_MOST_UNEQUAL = 5
_PARAMETERS = {"binomial": ("n", "p"), "poisson": ("rate",), "normal": ("mean", "sd")}
_BINOMIAL = _(
    "The trials are independent and each either succeeds or fails, so the number of successes is found by counting the ways in which it can come about."
)
_POISSON = _("Events that come independently and at a constant rate have a Poisson count.")
_NORMAL = _(
    "A normal probability is an area under the standard normal curve, once the values are counted in standard deviations from the mean."
)


class DistributionFile(Schema):
    kind: Literal["distribution"]
    name: str | None = None
    family: Literal["binomial", "poisson", "normal"]
    n: str | None = None
    p: str | list[str] | None = None
    rate: str | None = None
    mean: str | None = None
    sd: str | None = None
    exactly: str | None = None
    at_least: str | None = None
    at_most: str | None = None
    classes: int = Field(7, ge=2, le=15)
    values: dict[str, str] = Field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class _Distribution(Model):
    """A probability distribution, and the bounds `low` and `high` of the event whose probability is asked for."""

    low: Expr | None
    high: Expr | None

    def _bounded(self) -> list[str]:
        """The quantities that need a bound."""
        return [] if self.low is None and self.high is None else ["probability"]

    def _name(self, *choices: str) -> Symbol:
        return fresh(self.parameters.symbols, *choices)


@dataclass(frozen=True, kw_only=True)
class _Counting(_Distribution):
    """The distribution of a count of events."""

    def term(self, count: int) -> Expr:
        raise NotImplementedError

    def largest(self) -> int | None:
        return None

    def counted(self) -> Mapping[Symbol, int]:
        return self._symbols_in(self.low, self.high)

    def _symbols_in(self, *counts: Expr | None) -> Mapping[Symbol, int]:
        given = (self.parameters.resolved(count) for count in counts if count is not None)
        return {symbol: MOST_EVENTS_TRIED for count in given for symbol in count.free_symbols}

    def is_long(self, count: int) -> bool:
        """Whether the term of a count holds a number that is too long to write."""
        return count > _LARGEST_FACTORIAL

    def whole(self, expr: Expr) -> int:
        value = self.parameters.number(expr)
        if value is None or not value.is_Integer:
            raise NoAnswer(_("“{name}” must be a whole number.", name=str(expr)))
        return int(value)

    def law(self, count: Symbol) -> Expr:
        """The chance of any count."""
        raise NotImplementedError

    def mean_count(self) -> Expr:
        raise NotImplementedError

    def summed(self, counts: range) -> Rational:
        """The chance of some counts, where every symbol has a number."""
        raise NotImplementedError

    def tabulated(self) -> range:
        """The counts that the table holds."""
        raise NotImplementedError

    def lacking(self, states: tuple[str, ...]) -> Collection[str]:
        with suppress(NoAnswer):
            if self.tabulated().stop > MAX_TERMS:
                return ["table"]
        return []

    def add_terms(self, outline: Outline, counts: range) -> list[Finding]:
        if counts.stop - counts.start > MAX_TERMS:
            raise TooLarge(_("A table is limited to {limit} rows.", limit=MAX_TERMS))
        found = [Finding(f"P_{count}", self._name(f"P_{count}"), self.term(count)) for count in counts]
        outline.add(_("Write down the chance of each count that is needed."), *(equal(f.symbol, f.form) for f in found))
        return found

    def _add_long_sum(self, outline: Outline, low: int, high: int | None) -> None:
        mean = self.parameters.number(self.mean_count())
        if mean is None:
            raise TooLarge(_("A sum of more than {limit} terms needs a number for every symbol.", limit=MAX_TERMS))
        if mean > MAX_MEAN:
            raise TooLarge(_("“{name}” is out of range; the limit is {limit}.", name="mean", limit=MAX_MEAN))
        value = self.summed(range(low, 2 * low + 10 * MAX_MEAN if high is None else high + 1))
        symbol, count = self._name("P"), self._name("r", "k")
        total = Call("sum", self.law(count), count, Integer(low), S.Infinity if high is None else Integer(high))
        reason = _("The counts exclude one another, so their chances add. They are many, so add them in numbers.")
        outline.add(reason, equal(symbol, total).then("≈", numeral(value)))
        outline.findings.append(Finding("probability", symbol, numeral(value, _DIGITS_OF_A_SUM), silent=True))

    def add_probability(self, outline: Outline) -> None:
        low = 0 if self.low is None else self.whole(self.low)
        high = self.largest()
        if self.high is not None:
            high = self.whole(self.high) if high is None else min(high, self.whole(self.high))
        opposite = high is None or (high == self.largest() and low < high - low)
        counts = range(low) if opposite or high is None else range(low, high + 1)
        if counts.stop - counts.start > MAX_TERMS or (counts and self.is_long(counts[-1])):
            self._add_long_sum(outline, low, high)
            return
        found = self.add_terms(outline, counts)
        if len(found) == 1 and not opposite:
            outline.findings.append(replace(found[0], name="probability"))
            return
        symbol, total, form = self._name("P"), terms(f.symbol for f in found), terms(f.form for f in found)
        reason = _("The counts exclude one another, so their chances add.")
        if opposite:
            reason, total, form = (
                _("It is shorter to take the smaller counts away from 1."),
                minus(1, total),
                minus(1, form),
            )
        outline.add(reason, equal(symbol, total))
        outline.findings.append(
            Finding("probability", symbol, form, stages=(*((f.symbol, f.form) for f in found), (symbol, total)))
        )

    def _of_counts(self, request: Request, law: Callable[[Outline], None]) -> Outline:
        """The steps of `law`, and then the chance of the event or the table of all chances."""
        law(outline := Outline())
        if request.quantity == "table":
            outline.findings = self.add_terms(outline, self.tabulated())
        else:
            self.add_probability(outline)
        return outline

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        if self.low is not None and self.high is None:
            yield "exactly_k", replace(self, high=self.low), request


@dataclass(frozen=True, kw_only=True)
class Binomial(_Counting):
    """The number of successes in `count` independent trials. `chances` has one for each trial, or one for them all."""

    count: Expr
    chances: tuple[Expr, ...]

    def fingerprint(self) -> Fingerprint:
        """The bounds are left out, since the table of a distribution gives away the chance between any."""
        return fingerprint_of("binomial", len(self.chances))

    def largest(self) -> int:
        return self.whole(self.count)

    def counted(self) -> Mapping[Symbol, int]:
        return self._symbols_in(self.low, self.high, self.count)

    def is_long(self, count: int) -> bool:
        trials = self.largest()
        slow = trials * count > _MOST_FACTORS and self.parameters.number(self.mean_count()) is not None
        return slow or min(count, trials - count) * math.log10(trials or 1) > _MOST_DIGITS

    def law(self, count: Symbol) -> Expr:
        n, p = written(self.count), self.chances[0]
        return Factors(Call("binomial", n, count), Power(written(p), count), Power(written(1 - p), minus(n, count)))

    def mean_count(self) -> Expr:
        if len(self.chances) > 1:
            return terms(map(written, self.chances))
        return Factors(written(self.count), written(self.chances[0]))

    def summed(self, counts: range) -> Rational:
        return binomial_sum(self.largest(), self.parameters.number(self.chances[0]), counts)

    def tabulated(self) -> range:
        return range(self.largest() + 1)

    def _states(self) -> list[tuple[tuple[bool, ...], Expr]]:
        states = sorted(outcomes((True, False), repeat=len(self.chances)), key=lambda state: -sum(state))
        return [
            (state, factors(written(p if up else 1 - p) for p, up in zip(self.chances, state, strict=True)))
            for state in states
        ]

    def term(self, count: int) -> Expr:
        if len(self.chances) > 1:
            return terms(form for state, form in self._states() if sum(state) == count)
        n, (p,) = self.largest(), self.chances
        return factors([Integer(math.comb(n, count)), power(written(p), count), power(written(1 - p), n - count)])

    def _add_law(self, outline: Outline) -> None:
        if len(self.chances) > 1:
            rows = tuple(
                (", ".join(str(i + 1) for i, up in enumerate(state) if up) or _("none"), form)
                for state, form in self._states()
            )
            reason = _("Multiply out the product of (success + failure) over the trials: each term is one state.")
            outline.add(reason, Table((_("Successes"), _("Probability")), rows))
            return
        r = self._name("r", "k")
        reason = _(
            "One sequence with {r} successes has the product of its independent trials as its chance, "
            "and a binomial coefficient counts such sequences: {law}.",
            r=r,
            law=self.law(r),
        )
        outline.add(reason)

    def _mean(self, _request: Request) -> Outline:
        outline, symbol, form = Outline(), self._name("E"), self.mean_count()
        outline.add(_("Each trial adds its chance of success to the mean."), equal(symbol, form))
        outline.find("mean", symbol, form)
        return outline

    def table(self) -> list[Method]:
        of_counts = partial(self._of_counts, law=self._add_law)
        return [
            Method(self._bounded(), of_counts, plan=_BINOMIAL),
            Method(["mean"], self._mean, plan=_("The mean of a sum is the sum of the means.")),
            Method(["table"], of_counts, plan=_BINOMIAL),
        ]


@dataclass(frozen=True, kw_only=True)
class Poisson(_Counting):
    """The number of events in a time t, when they come at a constant rate."""

    rate: Expr

    def table(self) -> list[Method]:
        rows = []
        for name, law in (("limit", self._by_limit), ("equations", self._by_equations)):
            rows += [
                Method(self._bounded(), partial(self._of_counts, law=law), name, plan=_POISSON),
                Method(["mean"], partial(self._expected, law=law), name, plan=_POISSON),
                Method(["table"], partial(self._of_counts, law=law), name, plan=_POISSON),
            ]
        return rows

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("poisson")

    @property
    def _mean(self) -> Expr:
        return Factors(written(self.rate), TIME)

    def term(self, count: int) -> Expr:
        above = factors([power(self._mean, count), Call("exp", Minus(self._mean))])
        return above if count < 2 else Over(above, Call("factorial", count))

    def law(self, count: Symbol) -> Expr:
        return Over(Factors(Power(self._mean, count), Call("exp", Minus(self._mean))), Call("factorial", count))

    def mean_count(self) -> Expr:
        return self._mean

    def summed(self, counts: range) -> Rational:
        return poisson_sum(self.parameters.number(self._mean), counts)

    def tabulated(self) -> range:
        mean = self.parameters.number(self._mean) or 1
        return range(int(mean + 3 * sympy.sqrt(mean)) + 2)

    def _by_limit(self, outline: Outline) -> None:
        n, x, mean = sympy.Dummy(positive=True), self._name("x", "k"), sympy.Dummy(positive=True)
        limit = written(sympy.limit((1 - mean / n) ** n, n, S.Infinity).xreplace({mean: self.rate * TIME}))
        slots = self._name("n", "N")
        chance = Over(self._mean, slots)
        outline.add(
            _(
                "Cut the time into {n} slots, each with a chance {p} of one event. The count is then binomial: {law}.",
                n=slots,
                p=chance,
                law=Factors(Call("binomial", slots, x), Power(chance, x), Power(minus(1, chance), minus(slots, x))),
            )
        )
        outline.add(
            _(
                "As {n} grows, {ways} tends to {inverse}, and the last factor to {limit}. What is left is {law}.",
                n=slots,
                ways=Over(Call("binomial", slots, x), Power(slots, x)),
                inverse=Over(1, Call("factorial", x)),
                limit=limit,
                law=Over(Factors(Power(self._mean, x), limit), Call("factorial", x)),
            )
        )

    def _by_equations(self, outline: Outline) -> None:
        names, rate = [self._name(f"P_{count}") for count in range(3)], written(self.rate)
        now = [At(name, TIME) for name in names]
        slopes = [Minus(Factors(rate, now[0])), *(Minus(Factors(rate, minus(now[k], now[k - 1]))) for k in (1, 2))]
        reason = _("A count is left at the rate of events, and entered at that rate from the count below.")
        outline.add(
            reason, *(equal(At(derivative_of(name), TIME), slope) for name, slope in zip(names, slopes, strict=True))
        )
        polynomials = [S.One]
        for _count in (1, 2):
            polynomials.append(sympy.integrate(self.rate * polynomials[-1], (TIME, 0, TIME)))
        reason = _(
            "Start with no event. With the exponential as an integrating factor, each chance is the integral of the one before."
        )
        outline.add(
            reason,
            *(
                equal(at, factors([written(p), Call("exp", Minus(self._mean))]))
                for at, p in zip(now, polynomials, strict=True)
            ),
        )

    def _expected(self, _request: Request, law: Callable[[Outline], None]) -> Outline:
        law(outline := Outline())
        reason = _(
            "Weigh each count by its chance. Taking out one factor of the rate times the time leaves the same series, which adds up to 1."
        )
        outline.add(reason, equal(symbol := self._name("E"), self._mean))
        outline.find("mean", symbol, self._mean)
        return outline


@dataclass(frozen=True, kw_only=True)
class Normal(_Distribution):
    """The normal distribution. `classes` is the number of steps in which it is approximated."""

    mean: Expr
    sd: Expr
    classes: int
    dimension: Dimension

    def table(self) -> list[Method]:
        return [
            Method(self._bounded(), self._probability, plan=_NORMAL),
            Method(["mean"], self._mean, plan=_("A distribution that is symmetric has its mean in the middle.")),
            Method(["table"], self._areas, plan=_NORMAL),
            Method(["classes"], self._classes, plan=_NORMAL),
        ]

    def fingerprint(self) -> Fingerprint:
        return fingerprint_of("normal")

    def _probability(self, _request: Request) -> Outline:
        outline = Outline()
        bounds = {
            self._name(name): Over(minus(written(x), written(self.mean)), written(self.sd))
            for name, x in (("z_a", self.low), ("z_b", self.high))
            if x is not None
        }
        outline.add(
            _("Standardise: count each bound in standard deviations from the mean."),
            *(equal(z, form) for z, form in bounds.items()),
        )

        def between(areas: list[Expr]) -> Expr:
            return areas[0] if self.low is None else minus(1 if self.high is None else areas[1], areas[0])

        symbol, shown = self._name("P"), between([Call("Phi", z) for z in bounds])
        outline.add(
            _("Φ(z) is the area to the left of z. A table needs only positive z, since Φ(−z) = 1 − Φ(z)."),
            equal(symbol, shown),
        )
        form = between([Call("Phi", z) for z in bounds.values()])
        outline.findings.append(Finding("probability", symbol, form, stages=(*bounds.items(), (symbol, shown))))
        return outline

    def _mean(self, _request: Request) -> Outline:
        outline, symbol = Outline(), self._name("E")
        outline.add(_("The density is symmetric about its first parameter."), equal(symbol, self.mean))
        outline.find("mean", symbol, written(self.mean), self.dimension)
        return outline

    def _areas(self, _request: Request) -> Outline:
        outline, areas = Outline(), [Call("Phi", numeral(Rational(k, 10))) for k in range(41)]
        rows = tuple((area.operands[0], numeral(self.parameters.number(area), 5)) for area in areas)
        outline.add(
            _("Φ(z) is the area to the left of z. A table needs only positive z, since Φ(−z) = 1 − Φ(z)."),
            Table((Symbol("z"), Call("Phi", Symbol("z"))), rows),
        )
        outline.findings = [Finding(f"Phi({k / 10})", area, area, silent=True) for k, area in enumerate(areas)]
        return outline

    def _classes(self, _request: Request) -> Outline:
        outline = Outline()
        inner = (Call("Phi", numeral(Rational(2 * k - self.classes, 2))) for k in range(1, self.classes))
        edges = [S.Zero, *inner, S.One]
        for k in range(self.classes):
            outline.find(f"P_{k + 1}", self._name(f"P_{k + 1}"), minus(edges[k + 1], edges[k]) if k else edges[1])
        reason = _("Centre classes one standard deviation wide on the mean; the outer two take in the tails.")
        outline.add(reason, *(equal(finding.symbol, finding.form) for finding in outline.findings))
        return outline


def read_distribution(document: Document, settings: Settings) -> _Distribution:
    file = validated(DistributionFile, document)
    declarations = Declarations(document, file.values, settings)
    unequal = isinstance(file.p, list)
    for name in ("n", "p", "rate", "mean", "sd"):
        needed = name in _PARAMETERS[file.family] and not (name == "n" and unequal)
        if needed and getattr(file, name) is None:
            raise document.error(_("The key “{name}” is missing.", name=name), "family")
        if not needed and getattr(file, name) is not None:
            raise document.error(_("“{option}” does not apply to “{name}”.", option=name, name=file.family), name)
    normal = file.family == "normal"
    if file.exactly is not None and normal:
        raise document.error(_("“{option}” does not apply to “{name}”.", option="exactly", name=file.family), "exactly")
    if file.exactly is not None and (file.at_least or file.at_most):
        raise document.error(
            _("Give “{first}” or “{second}”, not both.", first="exactly", second="at_least, at_most"), "exactly"
        )
    dimension = declarations.dimension_of(file.sd or "1", ("sd",))

    def field(name: str, symbol: str | None, kind: Dimension = dimension, **checks: bool) -> Expr | None:
        text = getattr(file, name)
        return None if text is None else declarations.quantity(text, (name,), kind, symbol and Symbol(symbol), **checks)

    exactly = field("exactly", None)
    low, high = (field(name, symbol if normal else None) for name, symbol in (("at_least", "a"), ("at_most", "b")))
    common: dict[str, Any] = {"low": low if exactly is None else exactly, "high": high if exactly is None else exactly}
    model: _Distribution
    if normal:
        mean, sd = field("mean", "m"), field("sd", "sigma", positive=True)
        model = Normal(
            mean=mean, sd=sd, classes=file.classes, dimension=dimension, parameters=declarations.finish(), **common
        )
    elif file.family == "poisson":
        model = Poisson(rate=field("rate", "lambda", RATE), parameters=declarations.finish(), **common)
    elif isinstance(file.p, list):
        if not 2 <= len(file.p) <= _MOST_UNEQUAL:
            raise document.error(
                _("“{name}” is out of range; the limit is {limit}.", name="p", limit=f"2–{_MOST_UNEQUAL}"), "p"
            )
        chances = tuple(
            declarations.quantity(text, ("p", i), PURE, indexed("p", i + 1), probability=True)
            for i, text in enumerate(file.p)
        )
        model = Binomial(count=Integer(len(chances)), chances=chances, parameters=declarations.finish(), **common)
    else:
        count, chance = field("n", None), field("p", "p", probability=True)
        model = Binomial(count=count, chances=(chance,), parameters=declarations.finish(), **common)
    bounds = [model.parameters.number(bound) for bound in (model.low, model.high) if bound is not None]
    if len(bounds) == 2 and None not in bounds and bounds[0] > bounds[1]:  # type: ignore[operator]
        raise document.error(_("“at_least” is greater than “at_most”."), "at_least")
    return model


DISTRIBUTION = Kind(DistributionFile, read_distribution)
