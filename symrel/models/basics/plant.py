"""The `plant` kind of model: generating units, their capacity outage table, and a load."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field
from sympy import Add, Expr, Rational, S, Symbol

from ...algebra.names import fresh, indexed, subscripts
from ...algebra.numerals import numeral, with_decimals
from ...algebra.ratio import factored, is_zero, polynomial_ring, too_large
from ...algebra.textbook import written
from ...algebra.units import BASE_UNITS, ENERGY, POWER, PURE
from ...algebra.written import Factors, terms
from ...derivation import Aside, Measure, Table, equal
from ...messages import TooLarge, _, sentences
from ...reading.documents import Document, KeyPath
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..fingerprints import Fingerprint, fingerprint_of
from ..kinds import Kind
from ..magnitudes import is_nearly_one
from ..methods import Method
from ..model import MOST_UNITS_TRIED, Model
from ..outline import Finding, Outline
from ..request import Request
from .outages import unit_by_unit

MAX_LEVELS = 5000
_MOST_LISTED = 24
_MOST_IN_SYMBOLS = 8
_BY_UNITS = _("The units fail independently, so the table of outages can be built up one unit at a time.")


class UnitFile(Schema):
    capacity: str
    outage: str
    derated: dict[str, str] = Field(default_factory=dict)
    copies: str = "1"


class PlantFile(Schema):
    kind: Literal["plant"]
    name: str | None = None
    units: dict[str, UnitFile] = Field(min_length=1)
    load: str | dict[str, str] | None = None
    values: dict[str, str] = Field(default_factory=dict)


def _table_of_numbers(units: list[dict[Rational, Any]]) -> dict[Rational, Expr]:
    """A unit is a polynomial with a power for each capacity out, and the table is their product."""
    ring, steps = polynomial_ring(1), math.lcm(*(out.q for unit in units for out in unit))
    levels = {0}
    for unit in units:
        outs = [int(out * steps) for out in unit]
        if len(levels := {level + out for level in levels for out in outs}) > MAX_LEVELS:
            raise TooLarge(_("A table is limited to {limit} rows.", limit=MAX_LEVELS))
    product, below = ring.constant(1), 1
    for unit in units:
        common = math.lcm(*(chance.q for chance in unit.values()))
        product *= ring.from_dict({(int(out * steps),): int(chance * common) for out, chance in unit.items()})
        below *= common
    above = {int(powers[0]): int(coefficient) for powers, coefficient in product.terms()}
    return {Rational(level, steps): Rational(above.get(level, 0), below) for level in sorted(levels)}


@dataclass(frozen=True, kw_only=True)
class Plant(Model):
    """Generating units that supply a load.

    Each unit maps the capacity that it has out to the chance of that; `loads` map a load to its share of the time.
    """

    units: tuple[dict[Rational, Expr], ...]
    loads: dict[Rational, Expr]
    copies: frozenset[Symbol] = frozenset()

    def fingerprint(self) -> Fingerprint:
        """The number of states of each sort of unit. How many copies it has is one of its numbers."""
        sorts = {tuple(unit.items()) for unit in self.units}
        return fingerprint_of("plant", sorted(map(len, sorts)))

    def counted(self) -> Mapping[Symbol, int]:
        return dict.fromkeys(self.copies, MOST_UNITS_TRIED)

    def table(self) -> list[Method]:
        rows = [Method(["outage-table"], self._outage_table, plan=_BY_UNITS)]
        if self.loads:
            rows.append(
                Method(
                    ["loss-of-load", "energy-not-supplied"],
                    self._against_the_load,
                    plan=sentences(_BY_UNITS, _("Then pick out the states that cannot carry the load.")),
                )
            )
        return rows

    def _outages(self) -> dict[Rational, Expr]:
        numeric = self.numbers_first or len(self.units) > _MOST_IN_SYMBOLS
        if numeric:
            units = [{out: self.parameters.number(chance) for out, chance in unit.items()} for unit in self.units]
            if not any(None in unit.values() for unit in units):
                return _table_of_numbers(units)
        table: dict[Rational, Expr] = {S.Zero: S.One}
        for unit in self.units:
            before, table = table, {}
            for out, chance in unit.items():
                chance = self.parameters.resolved(chance).xreplace(self.parameters.values) if numeric else chance
                for level, earlier in before.items():
                    table[level + out] = table.get(level + out, S.Zero) + earlier * chance
            if len(table) > MAX_LEVELS or (
                len(table) > 4 * _MOST_LISTED and any(c.free_symbols for c in table.values())
            ):
                raise too_large()
            table = {level: factored(chance) for level, chance in table.items()}
        return dict(sorted(table.items()))

    def _named(self, table: dict[Rational, Expr]) -> tuple[dict[Rational, Symbol], dict[Rational, Expr]]:
        """For each capacity out, the symbol of its probability and the written formula."""
        symbols = {out: fresh(self.parameters.symbols, f"P_{index + 1}") for index, out in enumerate(table)}
        forms = {out: written(chance) if chance.free_symbols else numeral(chance, 16) for out, chance in table.items()}
        return symbols, forms

    def _tabulated(self, table: dict[Rational, Expr], however_long: bool) -> Outline:
        """The steps up to the outage table."""
        outline, (symbols, forms), megawatts = Outline(), self._named(table), self.parameters.unit(POWER)
        installed = max(table)
        rows = tuple((symbols[out], *(Measure(numeral(x), megawatts) for x in (out, installed - out))) for out in table)
        reason = _("Add one unit at a time. Independent states multiply, and those with the same capacity out add.")
        if len(table) <= _MOST_LISTED:
            lines = [equal(symbols[out], forms[out] if p.free_symbols else numeral(p)) for out, p in table.items()]
            if steps := unit_by_unit(self.units, symbols, self.parameters):
                outline.steps += steps
                if any(chance.free_symbols & self.parameters.values.keys() for chance in table.values()):
                    outline.steps.append(Aside(_("In symbols, the table is:"), *lines))
            else:
                outline.add(reason, Table(("", _("Out"), _("Available")), rows), *lines)
        elif however_long:
            headings = ("", _("Out"), _("Available"), _("Probability"))
            values = {out: self.parameters.number(chance) for out, chance in table.items()}
            chances = (forms[out] if value is None else numeral(value) for out, value in values.items())
            outline.add(reason, Table(headings, tuple((*row, p) for row, p in zip(rows, chances, strict=True))))
        else:
            outline.add(reason)
        return outline

    def _outage_table(self, _request: Request) -> Outline:
        table, megawatts = self._outages(), self.parameters.unit(POWER)
        outline, (symbols, forms) = self._tabulated(table, however_long=True), self._named(table)
        outline.findings = [
            Finding(
                f"{float(out):g} MW",
                symbols[out],
                forms[out],
                silent=len(table) > _MOST_LISTED,
                remark=_("{power} out", power=Measure(numeral(out), megawatts)),
            )
            for out in table
        ]
        return outline

    def _against_the_load(self, request: Request) -> Outline:
        table = self._outages()
        outline, (symbols, forms) = self._tabulated(table, however_long=False), self._named(table)
        installed, listed = max(table), len(table) <= _MOST_LISTED
        energy = request.quantity == "energy-not-supplied"
        weights = {
            out: Add(
                *(
                    share * (load - installed + out if energy else 1)
                    for load, share in self.loads.items()
                    if load > installed - out
                )
            )
            for out in table
        }
        hours = BASE_UNITS["year"].scale if energy else S.One

        def total(parts: dict[Rational, Expr]) -> Expr:
            found = terms(
                parts[out] if weight == 1 else Factors(with_decimals(written(weight)), parts[out])
                for out, weight in weights.items()
                if weight != 0
            )
            return Factors(hours, found) if energy else found

        symbol = fresh(self.parameters.symbols, "EENS" if energy else "LOLP")
        reason = _("Add up the states that cannot carry the load, each for the share of the time that it cannot.")
        if energy:
            reason = _("Weigh each state by its mean shortfall in MW, and multiply by the hours of a year.")
        form = total(forms)
        if not listed:
            exact = hours * Add(*(weight * table[out] for out, weight in weights.items()))
            form = numeral(exact, 16) if exact.is_Rational else written(exact)
        outline.add(reason, equal(symbol, total(symbols) if listed else with_decimals(form)))
        stages = (
            (*((symbols[out], forms[out]) for out in table if weights[out] != 0), (symbol, total(symbols)))
            if listed
            else ()
        )
        outline.findings.append(Finding(request.quantity, symbol, form, ENERGY if energy else PURE, stages))
        return outline


def read_plant(document: Document, settings: Settings) -> Plant:
    file = validated(PlantFile, document)
    declarations = Declarations(document, file.values, settings)

    def power(text: str, *key: str | int) -> tuple[Expr, KeyPath]:
        return declarations.quantity(text, key, POWER), key

    def chance(text: str, key: KeyPath, name: Symbol | None = None) -> Expr:
        return declarations.quantity(text, key, PURE, name, probability=True)

    marks = subscripts(file.units)
    units = {
        name: (
            power(unit.capacity, "units", name, "capacity"),
            chance(unit.outage, ("units", name, "outage"), indexed("q", marks[name])),
            [
                (power(left, "units", name, "derated"), chance(text, ("units", name, "derated", left)))
                for left, text in unit.derated.items()
            ],
            (declarations.quantity(unit.copies, ("units", name, "copies"), PURE), ("units", name, "copies")),
        )
        for name, unit in file.units.items()
    }
    given = {file.load: "1"} if isinstance(file.load, str) else file.load or {}
    loads = [(power(load, "load"), chance(share, ("load", load))) for load, share in given.items()]
    parameters = declarations.finish().with_decimal_data(False)

    def number(entry: tuple[Expr, KeyPath]) -> Rational:
        value = parameters.number(entry[0])
        if value is None:
            raise document.error(_("“{text}” must be a number.", text=str(entry[0])), *entry[1])
        return value

    built = []
    for name, (capacity, outage, derated, copies) in units.items():
        states = {number(capacity) - number(left): share for left, share in derated}
        whole = 1 - outage - Add(*states.values())
        if (
            not all(0 < out < number(capacity) for out in states)
            or not number(capacity)
            or (parameters.number(whole) or 0) < 0
        ):
            raise document.error(
                _("Derated capacities lie between 0 and the unit's, and all its chances add up to at most 1."),
                "units",
                name,
            )
        if not number(copies).is_Integer or not 1 <= number(copies) <= 200:
            raise document.error(_("“copies” must be a whole number from 1 to {limit}.", limit=200), *copies[1])
        built += [{S.Zero: whole, **states, number(capacity): outage}] * int(number(copies))
    shares = Add(*(share for _load, share in loads))
    if loads and not is_zero(shares - 1) and not is_nearly_one(parameters.number(shares) or S.Zero):
        raise document.error(_("The shares of the loads must add up to 1."), "load")
    levels = {number(load): Add(*(s for other, s in loads if number(other) == number(load))) for load, _share in loads}
    counts = frozenset().union(*(copies[0].free_symbols for *_data, copies in units.values()))
    return Plant(parameters=parameters, units=tuple(built), loads=levels, copies=counts)


PLANT = Kind(PlantFile, read_plant)
