"""Reads a `parts_list` file."""

import re
from collections.abc import Iterator, Mapping
from typing import Literal

from pydantic import Field
from sympy import Expr, S

from ...algebra.names import indexed
from ...algebra.textbook import written
from ...algebra.units import DURATION, PURE, RATE, Dimension
from ...algebra.written import Over
from ...messages import _
from ...reading.documents import Document, KeyPath
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..kinds import Kind
from ..magnitudes import within_range
from .parts_count import Part, PartsList

MAX_PARTS = 5000
_MOST_IN_SYMBOLS = 8
# Nobody writes 4.4 so, and printed tables write 4400 so.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{2}0(?![0-9eE])")


class PartEntry(Schema):
    count: str | None = None
    mtbf: str | None = None
    failure_rate: str | None = None
    failures: str | None = None
    observed: str | None = None
    mttr: str | None = None
    parts: "dict[str, PartEntry] | None" = Field(default=None, min_length=1)


class PartsListFile(Schema):
    kind: Literal["parts_list"]
    name: str | None = None
    parts: dict[str, PartEntry] = Field(min_length=1)
    values: dict[str, str] = Field(default_factory=dict)


def _names(parts: Mapping[str, PartEntry]) -> Iterator[str]:
    for name, entry in parts.items():
        yield name
        yield from _names(entry.parts or {})


class _Reader:
    def __init__(self, declarations: Declarations, names: list[str]) -> None:
        self.declarations, self.document = declarations, declarations.document
        self.in_symbols = len(names) <= _MOST_IN_SYMBOLS
        short = all(re.fullmatch(r"[A-Za-z0-9]{1,5}", name) for name in names) and len(set(names)) == len(names)
        self.marks = iter(names if short else map(str, range(1, len(names) + 1)))
        self.fields: list[tuple[Expr, KeyPath]] = []
        self.unrepaired: list[KeyPath] = []

    def _field(self, entry: PartEntry, key: KeyPath, name: str, symbol: str, dimension: Dimension) -> Expr:
        text = getattr(entry, name)
        if _GROUPED.match(text):
            digits = text.split()[0]
            message = _(
                "“{text}” can be read as {first} or as {second}. Write the one that you mean.",
                text=digits,
                first=digits.replace(".", ""),
                second=digits.rstrip("0").rstrip("."),
            )
            raise self.document.error(message, *key, name)
        expr = self.declarations.quantity(
            text,
            (*key, name),
            dimension,
            indexed(*symbol.split("_")) if self.in_symbols else None,
            positive=name in ("mtbf", "observed"),
        )
        self.fields.append((expr, (*key, name)))
        return expr

    def _rate(self, entry: PartEntry, key: KeyPath, mark: str) -> Expr:
        if entry.mtbf is not None:
            return Over(1, written(self._field(entry, key, "mtbf", f"m_{mark}", DURATION)))
        if entry.failure_rate is not None:
            return written(self._field(entry, key, "failure_rate", f"lambda_{mark}", RATE))
        if entry.observed is None:
            raise self.document.error(_("The key “{name}” is missing.", name="observed"), *key)
        failures = self._field(entry, key, "failures", f"x_{mark}", PURE)
        return Over(written(failures), written(self._field(entry, key, "observed", f"T_{mark}", DURATION)))

    def part(self, name: str, entry: PartEntry, key: KeyPath, repair: Expr | None) -> Part:
        """`repair` is that of the module around it, for a part that has none of its own."""
        mark = next(self.marks)
        given = [field for field in ("parts", "mtbf", "failure_rate", "failures") if getattr(entry, field) is not None]
        if given and entry.observed is not None and entry.failures is None:
            given.append("observed")
        if len(given) > 1:
            raise self.document.error(
                _("Give “{first}” or “{second}”, not both.", first=given[0], second=given[1]), *key
            )
        if not given:
            message = _(
                "“{name}” needs “mtbf”, “failure_rate”, “failures” with “observed”, or parts of its own.", name=name
            )
            raise self.document.error(message, *key)
        count = S.One if entry.count is None else self._field(entry, key, "count", f"n_{mark}", PURE)
        rate = None if entry.parts else self._rate(entry, key, mark)
        repair = repair if entry.mttr is None else self._field(entry, key, "mttr", f"r_{mark}", DURATION)
        if entry.parts:
            parts = tuple(self.part(n, e, (*key, "parts", n), repair) for n, e in entry.parts.items())
            return Part(name, mark, count, parts=parts)
        if repair is None:
            self.unrepaired.append(key)
        return Part(name, mark, count, rate, repair, observed=entry.failures is not None)


def read_parts_list(document: Document, settings: Settings) -> PartsList:
    file = validated(PartsListFile, document)
    if len(names := list(_names(file.parts))) > MAX_PARTS:
        raise document.error(_("A parts list is limited to {limit} parts.", limit=MAX_PARTS), "parts")
    reader = _Reader(Declarations(document, file.values, settings), names)
    system = Part("", "", S.One, parts=tuple(reader.part(n, e, ("parts", n), None) for n, e in file.parts.items()))
    if reader.unrepaired and any(part.repair is not None for part in system.below()):
        key = reader.unrepaired[0]
        raise document.error(_("“{name}” has no “mttr”, but other parts have.", name=str(key[-1])), *key)
    parameters = reader.declarations.finish()
    for expr, key in reader.fields:
        value = parameters.number(expr)
        if value is None and not reader.in_symbols:
            raise document.error(_("“{text}” must be a number.", text=str(expr)), *key)
        within_range(value or S.Zero, str(key[-1]), document.place(*key))
        if value is not None and key[-1] in ("count", "failures") and not value.is_Integer:
            raise document.error(_("“{name}” must be a whole number.", name=str(key[-1])), *key)
    model = PartsList(
        parameters=parameters.with_decimal_data(not reader.in_symbols), system=system, in_symbols=reader.in_symbols
    )
    if model.rows and not model.rows[0].rate:
        raise document.error(_("No part has any failures, so the system has no rate."), "parts")
    return model


PARTS_LIST = Kind(PartsListFile, read_parts_list)
