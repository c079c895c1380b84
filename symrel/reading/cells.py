"""The numbers of a table, whose cells together show which mark is decimal and which groups thousands."""

import re
from collections.abc import Collection
from decimal import Decimal

from ..algebra.units import DURATION, NO_UNIT, PURE, RATE, Dimension, Unit
from ..messages import InputError, _
from .headings import Scale, read_scale, with_plain_powers
from .tables import Table
from .workbooks import Number

THOUSANDS = (".", ",", "none")
_OTHER = {".": ",", ",": "."}
_CELL = re.compile(
    r"['=]?\"?(?P<sign>[-+−]?) ?(?P<digits>[0-9.,]*[0-9](?:[ '’][0-9]{3}(?![0-9])[0-9.,]*)*\.?)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]{1,3}))?\"? *(?P<unit>(?:[^0-9.,:+\-−x×* ].*)?)"
)
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPS = re.compile(
    r"[1-9][0-9]{0,2}(?:,[0-9]{2})*(?:(?P<mark>[.,])[0-9]{3})(?:(?P=mark)[0-9]{3})*(?P<tail>[.,][0-9]+)?"
)
_PLAIN = re.compile(r"[0-9]*(?P<mark>[.,])?[0-9]*")
_TIMES_TEN = re.compile(r"[0-9] *[x×*·] *10")
_MOST_DIGITS = 40


def _parts_of(cell: str) -> re.Match[str] | None:
    """Of a number, which may be written as 2.5×10⁻⁶ and be followed by a unit."""
    if len(cell) > _MOST_DIGITS:
        return None
    match = _CELL.fullmatch(re.sub(r" *[x×*·] *1e", "e", with_plain_powers(cell)) if _TIMES_TEN.search(cell) else cell)
    # Only a divisor may have digits, as in “2 per 1000 h”.
    return None if match and re.match(r"(?:(?!/|per|por)[^0-9])*[0-9]", match["unit"]) else match


def _settled(digits: str, certain: bool) -> tuple[str, str | None] | None:
    """Plain digits and the decimal mark that they show; None for what is no number, or could be read in two ways."""
    digits = re.sub(r"[ '’]", "", digits)
    if _EITHER.fullmatch(digits) and not certain:
        return None
    if plain := _PLAIN.fullmatch(digits):
        return digits.replace(",", "."), plain["mark"]
    if (groups := _GROUPS.fullmatch(digits)) and not (groups["tail"] or "").startswith(groups["mark"]):
        return digits.replace(groups["mark"], "").replace(",", "."), _OTHER[groups["mark"]]
    return None


class Cells:
    """Reads the `columns` of a table that hold numbers. `thousands` is one of THOUSANDS, where the user has said it."""

    def __init__(self, table: Table, columns: Collection[str], thousands: str | None) -> None:
        self.table = table
        self.thousands = thousands
        # For each column, the digits of the cells that show a decimal mark, by that mark.
        self._shown: dict[str, dict[str, list[str]]] = {name: {".": [], ",": []} for name in columns}
        for _line, row in table.rows:
            for name in row.keys() & self._shown.keys():
                match = None if isinstance(row[name], Number) else _parts_of(row[name])
                if match and (settled := _settled(match["digits"], bool(match["exponent"]))) and settled[1]:
                    self._shown[name][settled[1]].append(match["digits"])

    def _groups_thousands(self, digits: str, column: str) -> bool | None:
        mark = digits[-4]
        if self.thousands is not None:
            return self.thousands == mark
        same, other = ([cell for shown in self._shown.values() for cell in shown[m]] for m in (mark, _OTHER[mark]))
        if other:
            return None if same else True
        # Tables print 4.400 for 4400 beside 6.0 for 6. So only the column's own cells count, and a final 0 is taken for
        # a decimal only where they have three places too.
        own = self._shown[column][mark]
        if own and (digits[-1] != "0" or all(cell[-4:-3] == mark for cell in own)):
            return False
        return None

    def _digits(self, match: re.Match[str], cell: str, column: str, line: int) -> str:
        digits = match["digits"]
        if settled := _settled(digits, isinstance(cell, Number) or bool(match["exponent"])):
            return settled[0]
        if not _EITHER.fullmatch(digits):
            raise self._no_number(cell, column, line)
        whole, fraction = digits[:-4] + digits[-3:], digits.replace(",", ".")
        if (grouped := self._groups_thousands(digits, column)) is None:
            message = _(
                "“{text}” in the column “{column}” is ambiguous. Say “--thousands {mark}” to read it as {whole}, or “--thousands none” to read it as {fraction}.",
                text=cell,
                column=column,
                mark=digits[-4],
                whole=whole,
                fraction=f"{Decimal(fraction).normalize():f}",
            )
            raise InputError(message, self.table.place(line))
        return whole if grouped else fraction

    def _no_number(self, cell: str, column: str, line: int) -> InputError:
        message = _("“{text}” in the column “{column}” is not a number.", text=cell[:80], column=column)
        if not cell:
            message = _("The cell in the column “{column}” is empty.", column=column)
        return InputError(message, self.table.place(line))

    def heading_unit(self, column: str, dimension: Dimension) -> Scale:
        text = self.table.units.get(column, "")
        if not text or dimension == PURE:
            return Scale(Decimal(1), NO_UNIT)
        scale = read_scale(text)
        if scale and dimension == RATE and scale.unit.dimension == DURATION and scale.factor == 1:
            # “Rate/h” ends in the same word as “MTBF/h”.
            scale = scale._replace(unit=Unit(tuple((name, -exponent) for name, exponent in scale.unit.powers)))
        if scale is None or scale.unit.dimension != dimension:
            message = _("“{text}” in the heading of “{column}” is not a unit that fits it.", text=text, column=column)
            raise InputError(message, self.table.place())
        return scale

    def _clock(self, clock: re.Match[str], column: str, line: int, unit: Unit) -> str:
        """1:30 is an hour and a half, or under a heading in minutes a minute and a half."""
        scale = self.heading_unit(column, DURATION)
        name = "h" if clock[3] else (scale.unit or unit).text() or "h"
        if not clock[3] and (name not in ("h", "min") or scale.factor != 1):
            message = _(
                "“{text}” in the column “{column}” does not fit the unit of its heading. Write it as a number.",
                text=clock[0],
                column=column,
            )
            raise InputError(message, self.table.place(line))
        return f"({int(clock[1])} + {int(clock[2])}/60 + {int(clock[3] or 0)}/3600) {name}"

    def text(self, line: int, cell: str, column: str, dimension: Dimension, unit: Unit = NO_UNIT) -> str:
        """A cell as a model file would have it. `unit` is for a number that has none, in its cell or in its heading."""
        if dimension == DURATION and (clock := _CLOCK.fullmatch(cell)):
            return self._clock(clock, column, line, unit)
        match = _parts_of(cell)
        own = read_scale(match["unit"]) if match and match["unit"] else None
        if match is None or (match["unit"] and own is None) or (own and own.percent and dimension != RATE):
            raise self._no_number(cell, column, line)
        if match["sign"] in ("-", "−"):
            message = _("“{text}” in the column “{column}” is negative.", text=cell, column=column)
            raise InputError(message, self.table.place(line))
        value = Decimal(self._digits(match, cell, column, line)).scaleb(int(match["exponent"] or 0))
        scale = own if own and own.unit else self.heading_unit(column, dimension)
        # A per cent sign in the cell only repeats the one in the heading.
        if own and not own.unit and not scale.percent:
            value *= own.factor
        value = (value * scale.factor).normalize()
        return f"{value:{'f' if -5 < value.adjusted() < 16 else 'e'}} {(scale.unit or unit).text()}".strip()
