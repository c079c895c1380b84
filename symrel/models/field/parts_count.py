"""The parts count: parts roll up into modules, and into a system that fails when any part does."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from sympy import Add, Expr, Rational, S, Symbol

from ...algebra.names import TIME, fresh, indexed
from ...algebra.numerals import full_numeral, numeral
from ...algebra.textbook import written
from ...algebra.units import DURATION, PERCENT, PURE, RATE
from ...algebra.written import At, Call, Factors, Minus, Over, Terms, column, factors, minus, replaced, terms
from ...derivation import Branch, Derivation, Figure, Group, Measure, Relation, Shares, Table, equal
from ...messages import Listing, NoAnswer, Text, _
from ..fingerprints import Fingerprint, fingerprint_of
from ..methods import Method
from ..model import Mistake, Model, Views
from ..named_results import NamedResults
from ..outline import Finding, Outline
from ..parameters import unit_text
from ..request import Request

_MOST_DRAWN = 8
_MOST_BARS = 12
_MOST_ROWS = 60
OF_REPAIR = ("mttr", "efficacy", "availability")
_RATES_ADD = _("The system fails when any part fails, so it is a series system, in which failure rates add.")
_BY_FREQUENCY = _(
    "First find how often each part fails. A part that fails more often also counts for more in the mean repair time."
)


@dataclass(frozen=True)
class Part:
    """A part has a written `rate`, and a module `parts`. `mark` is the subscript of its symbols."""

    name: str
    mark: str
    count: Expr
    rate: Expr | None = None
    repair: Expr | None = None
    parts: tuple["Part", ...] = ()
    observed: bool = False

    def below(self) -> Iterator["Part"]:
        """Everything inside it, each module after its parts."""
        for part in self.parts:
            yield from part.below()
            yield part


@dataclass(frozen=True)
class _Row:
    """A part as the whole system holds it."""

    path: tuple[str, ...]
    part: Part
    count: Rational
    rate: Rational
    repair: Rational | None

    @property
    def name(self) -> str:
        return " / ".join(self.path)


class Repair(NamedTuple):
    """The count, the failure rate and the repair time of one part of a module."""

    copies: Expr
    rate: Expr
    time: Expr


def weighted_mean(repairs: list[Repair], total_rate: Expr) -> Expr:
    """Each repair time counts as often as that repair is needed."""
    return Over(terms(factors(repair) for repair in repairs), total_rate)


@dataclass(frozen=True, kw_only=True)
class PartsList(Model):
    """A system of modules and parts, which fails when any part does. A short list is worked `in_symbols`."""

    system: Part
    in_symbols: bool
    # The rule for the repair time of a module.
    mean_repair: Callable[[list[Repair], Expr], Expr] = weighted_mean

    @cached_property
    def _leaves(self) -> list[Part]:
        return [part for part in self.system.below() if not part.parts]

    @property
    def _repaired(self) -> bool:
        return self._leaves[0].repair is not None

    def table(self) -> list[Method]:
        of_repair = OF_REPAIR if self._repaired else ()
        return [
            Method(["parts-count"], self._everything, plan=_RATES_ADD),
            Method(["failure-rate"], self._failure_rate, plan=_RATES_ADD),
            Method(["mtbf"], self._mtbf, plan=_RATES_ADD),
            Method(of_repair, self._of_repair, plan=_BY_FREQUENCY),
            Method(["shares"], self._all_shares, plan=_RATES_ADD),
            Method(["reliability"], self._reliability, plan=_RATES_ADD),
        ]

    def fingerprint(self) -> Fingerprint:
        def nesting(part: Part) -> str:
            return f"({''.join(sorted(map(nesting, part.parts)))})"

        return fingerprint_of("parts list", nesting(self.system))

    def headings(self, quantity: str) -> tuple[list[Text], list[Text]]:
        return [part.name for part in self.system.parts if quantity == "shares"], []

    def _symbol(self, base: str, part: Part) -> Symbol:
        if part is self.system:
            return fresh(self.parameters.symbols, *{"lambda": ("lambda", "lambda_S"), "r": ("MTTR",)}[base])
        given = part.rate if base == "lambda" else part.repair
        return (
            given
            if isinstance(given, Symbol)
            else fresh(self.parameters.symbols, indexed("MTTR" if base == "r" else base, part.mark).name)
        )

    def _rows_of(self, part: Part, path: tuple[str, ...], count: Rational) -> list[_Row]:
        """Its own row, then those of everything inside it. Raises LookupError while a symbol has no number."""

        def number(expr: Expr) -> Rational:
            if (value := self.parameters.number(expr)) is None:
                raise LookupError
            # The exact sum of thousands of reciprocals has a denominator of as many digits.
            return value if self.in_symbols else Rational(float(value))

        if not part.parts:
            return [_Row(path, part, count, number(part.rate), None if part.repair is None else number(part.repair))]
        inside = [(n := number(p.count), self._rows_of(p, (*path, p.name), count * n)) for p in part.parts]
        rate = Add(*(n * rows[0].rate for n, rows in inside))
        lost = Add(*(n * rows[0].rate * (rows[0].repair or 0) for n, rows in inside))
        own = _Row(path, part, count, rate, lost / rate if self._repaired and rate else None)
        return [own, *(row for _n, rows in inside for row in rows)]

    @cached_property
    def rows(self) -> list[_Row]:
        """The system first; none while a symbol has no number."""
        try:
            return self._rows_of(self.system, (), S.One)
        except LookupError:
            return []

    def _share(self, row: _Row) -> Rational:
        return row.count * row.rate / self.rows[0].rate

    def _rates(self, outline: Outline, named: NamedResults) -> None:
        lines: dict[bool, list[Relation]] = {False: [], True: []}
        for part in self._leaves:
            if (symbol := self._symbol("lambda", part)) != part.rate:
                lines[part.observed].append(named.define(symbol, part.rate, RATE))
        if lines[False]:
            outline.add(_("Here MTBF means the inverse of the failure rate, without the repair time."), *lines[False])
        if lines[True]:
            outline.add(_("A rate from field data is the number of failures over the time observed."), *lines[True])
        for module in (*(part for part in self.system.below() if part.parts), self.system):
            total = terms(factors([written(p.count), self._symbol("lambda", p)]) for p in module.parts)
            reason = _("The module {name} fails when any of its parts does, so their rates add.", name=module.name)
            if module is self.system:
                reason = _("The system fails when any part does, so the rates add, each as often as its part occurs.")
            outline.add(reason, named.define(self._symbol("lambda", module), total, RATE))

    def _repair_times(self, named: NamedResults) -> Iterator[Relation]:
        idle = {row.part.mark for row in self.rows if row.part.parts and not row.rate}
        for module in (*(part for part in self.system.below() if part.parts and part.mark not in idle), self.system):
            repairs = [
                Repair(
                    written(p.count), self._symbol("lambda", p), self._symbol("r", p) if p.parts else written(p.repair)
                )
                for p in module.parts
                if p.mark not in idle
            ]
            mean = self.mean_repair(repairs, self._symbol("lambda", module))
            yield named.define(self._symbol("r", module), mean, DURATION)

    def _sum(self, *bases: str) -> Expr:
        return Call("sum", Factors(*(indexed(base, "i") for base in bases)), Symbol("i"), S.One, len(self._leaves))

    def _percent(self, row: _Row) -> Measure:
        return Measure(numeral(100 * self._share(row), 4), PERCENT)

    def _shares(self, outline: Outline) -> None:
        rows, unit = self.rows[1:], self.parameters.unit(RATE)
        reason: Text = _("Each one's share of the failures is its count times its rate, over the system's rate.")
        if len(rows) > _MOST_ROWS:
            rows = sorted(rows, key=self._share, reverse=True)[:_MOST_ROWS]
            more = _("These are the largest {count}; “--format csv” gives them all.", count=_MOST_ROWS)
            reason = Listing((reason, more), " ")
        rates = (
            Listing((s, " (", unit_text(unit), ")") if unit else (s,), "")
            for s in (Symbol("lambda"), Factors(Symbol("n"), Symbol("lambda")))
        )
        body = tuple(
            (r.name, r.count, numeral(r.rate, 5), numeral(r.count * r.rate, 5), self._percent(r)) for r in rows
        )
        outline.add(reason, Table((_("Component"), Symbol("n"), *rates, _("Share")), body))
        leaves = sorted((row for row in self.rows if not row.part.parts), key=self._share, reverse=True)
        bars: list[tuple[Text, float]] = [(row.name[-40:], float(self._share(row))) for row in leaves[:_MOST_BARS]]
        if rest := leaves[_MOST_BARS:]:
            bars.append((_("{count} others", count=len(rest)), float(Add(*map(self._share, rest)))))
        outline.add(_("Where the failures come from:"), Shares(tuple(bars)))

    def _share_finding(self, named: NamedResults) -> Finding:
        """Of the parts and modules that stand directly in the system."""
        if self.in_symbols:
            whole = self._symbol("lambda", self.system)
            shares = [Over(factors([written(p.count), self._symbol("lambda", p)]), whole) for p in self.system.parts]
        else:
            shares = [full_numeral(self._share(row)) for row in self.rows if len(row.path) == 1]
        return Finding(
            "shares", fresh(self.parameters.symbols, "S"), replaced(column(shares), named.forms), silent=True
        )

    @cached_property
    def _results(self) -> dict[str, Symbol]:
        """The symbol of each of the system's results."""
        mtbf, efficacy, availability = (fresh(self.parameters.symbols, name) for name in ("MTBF", "E", "A"))
        rate, mttr = (self._symbol(base, self.system) for base in ("lambda", "r"))
        return {"failure-rate": rate, "mtbf": mtbf, "mttr": mttr, "efficacy": efficacy, "availability": availability}

    def _opening(self) -> tuple[Outline, NamedResults]:
        """The steps up to the system's failure rate, with which every derivation begins."""
        outline, named = Outline(), NamedResults(self.parameters)
        if self.rows and not self.rows[0].rate:
            raise NoAnswer(_("No part has any failures, so the system has no rate."))
        if self.in_symbols:
            self._rates(outline, named)
        else:
            outline.add(
                _(
                    "The system fails when any part does, so the rates add. A part's count is multiplied by those of the modules around it, and its rate is the inverse of its MTBF, or its failures over the time observed."
                ),
                named.state(self._results["failure-rate"], self.rows[0].rate, self._sum("n", "lambda"), dimension=RATE),
            )
        if unseen := [row.name for row in self.rows if row.part.observed and not row.rate]:
            outline.add(
                _("No failure was seen in {names}. Their rate counts as 0, which is optimistic.", names=unseen[:20])
            )
        return outline, named

    def _add_mtbf(self, outline: Outline, named: NamedResults) -> None:
        line = named.define(self._results["mtbf"], Over(1, self._results["failure-rate"]), DURATION)
        outline.add(_("The system's MTBF is the inverse of its rate."), line)

    def _add_mttr(self, outline: Outline, named: NamedResults) -> None:
        if self.in_symbols:
            lines = list(self._repair_times(named))
        else:
            mean = Over(self._sum("n", "lambda", "r"), self._results["failure-rate"])
            lines = [named.state(self._results["mttr"], self.rows[0].repair, mean, dimension=DURATION)]
        outline.add(_("The mean time to repair weighs each repair time by how often that repair is needed."), *lines)

    def _add_availability(self, outline: Outline, named: NamedResults) -> None:
        mtbf, mttr = self._results["mtbf"], self._results["mttr"]
        outline.add(
            _(
                "The availability is the share of a cycle that is spent up. The efficacy is its first-order approximation, good while the MTTR is small beside the MTBF."
            ),
            named.define(self._results["efficacy"], minus(1, Over(mttr, mtbf))),
            named.define(self._results["availability"], Over(mtbf, Terms(mtbf, mttr))),
        )

    def _add_shares(self, outline: Outline, named: NamedResults, in_numbers: bool) -> None:
        finding = self._share_finding(named)
        if not self.rows:
            outline.add(_("The shares of the failures:"), equal(finding.symbol, finding.form))
        else:
            self._shares(outline)
            if in_numbers:
                numbers = column(full_numeral(self._share(row)) for row in self.rows if len(row.path) == 1)
                finding = replace(finding, form=numbers)
        outline.findings.append(finding)

    def _found(self, quantity: str, outline: Outline, named: NamedResults) -> Outline:
        outline.findings.append(named.finding(quantity, self._results[quantity], in_numbers=not self.in_symbols))
        return outline

    def _failure_rate(self, request: Request) -> Outline:
        outline, named = self._opening()
        outline.title = _("Failure rate of the system")
        return self._found(request.quantity, outline, named)

    def _mtbf(self, request: Request) -> Outline:
        outline, named = self._opening()
        self._add_mtbf(outline, named)
        return self._found(request.quantity, outline, named)

    def _of_repair(self, request: Request) -> Outline:
        outline, named = self._opening()
        if request.quantity == "mttr":
            self._add_mttr(outline, named)
        else:
            self._add_mtbf(outline, named)
            self._add_mttr(outline, named)
            self._add_availability(outline, named)
        return self._found(request.quantity, outline, named)

    def _all_shares(self, _request: Request) -> Outline:
        outline, named = self._opening()
        self._add_shares(outline, named, in_numbers=False)
        return outline

    def _reliability(self, request: Request) -> Outline:
        outline, named = self._opening()
        symbol = At(fresh(self.parameters.symbols, "R"), TIME)
        form = Call("exp", Minus(Factors(self._results["failure-rate"], TIME)))
        outline.add(_("With a constant rate, the reliability falls exponentially."), equal(symbol, form))
        outline.find(request.quantity, symbol, replaced(form, named.forms), PURE)
        return outline

    def _everything(self, _request: Request) -> Outline:
        outline, named = self._opening()
        self._add_mtbf(outline, named)
        if self._repaired:
            self._add_mttr(outline, named)
            self._add_availability(outline, named)
        outline.findings = [
            named.finding(name, symbol, in_numbers=not self.in_symbols or symbol in named.values)
            for name, symbol in self._results.items()
            if symbol in named.forms
        ]
        self._add_shares(outline, named, in_numbers=True)
        return outline

    def derive(self, request: Request) -> Derivation:
        derivation = super().derive(request)
        if request.quantity not in ("parts-count", "shares") or not self.rows:
            return derivation

        def measured(title: Text, dimension: object) -> Text:
            unit = self.parameters.unit(RATE if dimension == RATE else DURATION)
            return Listing((title, " (", unit_text(unit), ")"), "") if unit else title

        headings = (
            _("Component"),
            _("Count"),
            measured(_("Failure rate"), RATE),
            *(measured(t, DURATION) for t in ("MTBF", "MTTR")),
            _("Share"),
        )
        rows = tuple(
            (
                row.name or _("Total"),
                row.count,
                row.rate,
                1 / row.rate if row.rate else None,
                row.repair,
                self._share(row),
            )
            for row in (*self.rows[1:], self.rows[0])
        )
        return replace(derivation, worksheet=Table(headings, rows))

    def shorthands(self) -> dict[Symbol, Expr]:
        """The rate of each part and module, by its name."""
        named = NamedResults(self.parameters)
        if self.in_symbols:
            self._rates(Outline(), named)
        own = self._symbol("lambda", self.system)
        return super().shorthands() | {symbol: form for symbol, form in named.forms.items() if symbol != own}

    def from_other_quantities(self) -> dict[str, str]:
        return {"mtbf": "1/failure-rate", "efficacy": "1-mttr/mtbf", "availability": "mtbf/(mtbf+mttr)"}

    def views(self) -> Views:
        return super().views() | {"model": self._diagram}

    def _diagram(self) -> Figure | None:
        def label(part: Part) -> str:
            count = self.parameters.number(part.count)
            return part.name if count == 1 else f"{part.count if count is None else count} × {part.name}"

        def tree(part: Part) -> Branch:
            return Branch(
                _("system") if part is self.system else label(part),
                "or" if part.parts else "",
                tuple(map(tree, part.parts)),
            )

        if len(self._leaves) > _MOST_DRAWN:
            return None
        flat = not any(part.parts for part in self.system.parts)
        return Group(True, tuple(map(label, self.system.parts))) if flat else tree(self.system)

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        from .mistakes import parts_list_mistakes

        return parts_list_mistakes(self, request)
