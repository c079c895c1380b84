"""The cells of an xlsx workbook, as their owner sees them, but with all their digits."""

import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from bisect import bisect_right
from decimal import Decimal
from itertools import repeat
from typing import Any

from ..messages import InputError, Place, _
from .units import read_unit

MAX_UNPACKED_BYTES = 40_000_000
MAX_ROWS = 100_000
_MOST_COLUMNS = 100
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
# In a number format: a text in quotes, an escaped character, or what only colours and aligns.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*\]|[_*].')

Rows = list[tuple[int, list[str]]]


class Number(str):
    """A cell that the spreadsheet holds as a number, so that its point is certainly a decimal point."""


class Uncalculated(str):
    """The empty text of a formula that was saved without its value."""


def _number(value: int | float, number_format: str) -> str:
    """With the per cent sign, the unit and the leading zeros that its format adds."""
    positive = number_format.partition(";")[0]
    code, words = _LITERAL.sub("", positive).strip(), "".join(map("".join, _LITERAL.findall(positive))).strip()
    # A spreadsheet shows 15 digits, and the rest is noise of its arithmetic.
    digits = str(value) if isinstance(value, int) else f"{value:.15g}"
    # Each comma after the last digit shows the number in thousands.
    percent = "%" if "%" in code else ""
    if shift := (2 if percent else 0) - 3 * (len(code) - len(code.rstrip(","))):
        digits = f"{Decimal(digits).scaleb(shift).normalize():f}"
    if re.fullmatch("0+", code) and digits.isdecimal():
        digits = digits.zfill(len(code))
    return Number(f"{digits}{percent} {words if read_unit(words.lower()) else ''}".strip())


def _duration(value: datetime.timedelta, number_format: str) -> str:
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    shown = f"{minutes // 60}:{minutes % 60:02}"
    return f"{shown}:{seconds:02}" if seconds or "s" in number_format.lower() else shown


def _text(cell: Any, formula: Any) -> str:
    """`formula` is the same cell as it was typed, if the sheet has formulas."""
    value = cell.value
    if value is None:
        # One that gives an empty text is saved with the type of a text.
        return Uncalculated() if formula is not None and formula.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        return _duration(value, cell.number_format)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, cell.number_format or "")
    return " ".join(unicodedata.normalize("NFC", str(value)).split())


def _rows(sheet: Any, typed: Any, place: Place) -> Rows:
    def cells(sheet: Any) -> Any:
        # Some programs state a wrong size for the sheet.
        sheet.reset_dimensions()
        return sheet.iter_rows(max_col=_MOST_COLUMNS)

    rows = []
    formulas = repeat(repeat(None)) if typed is None else cells(typed)
    for line, (values, own) in enumerate(zip(cells(sheet), formulas, strict=False), 1):
        texts = list(map(_text, values, own))
        filled = [index for index, text in enumerate(texts) if text or isinstance(text, Uncalculated)]
        if filled and line > MAX_ROWS:
            raise InputError(_("A table is limited to {limit} rows.", limit=MAX_ROWS), place)
        if line > 2 * MAX_ROWS:
            break
        if filled:
            rows.append((line, texts[: filled[-1] + 1]))
    width = max((len(row) for _line, row in rows), default=0)
    return [(line, row + [""] * (width - len(row))) for line, row in rows]


def _spread_merged(rows: Rows, source: bytes) -> None:
    """A cell that is merged over several rows belongs to each of them."""
    from openpyxl.utils.cell import range_boundaries

    lines, cells = [line for line, _row in rows], dict(rows)
    # Merged cells never overlap, so this bounds only a damaged file's.
    left = len(rows) * _MOST_COLUMNS
    for span in _MERGED.findall(source):
        column, top, _last, bottom = range_boundaries(span.decode())
        below = lines[bisect_right(lines, top) : bisect_right(lines, bottom)]
        if top in cells and column <= len(cells[top]) and (left := left - len(below)) >= 0:
            for line in below:
                cells[line][column - 1] = cells[top][column - 1]


def _sheets(content: bytes, archive: zipfile.ZipFile, place: Place) -> dict[str, Rows]:
    import openpyxl

    def opened(values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)

    found, typed = {}, None
    for sheet in (sheet for sheet in opened(values=True).worksheets if sheet.sheet_state == "visible"):
        # A sheet that is read row by row tells neither of its formulas nor of its merged cells.
        source = archive.read(sheet._worksheet_path)
        if has_formulas := bool(_FORMULA.search(source)):
            typed = typed or opened(values=False)
        found[sheet.title] = _rows(sheet, typed[sheet.title] if typed and has_formulas else None, place)
        _spread_merged(found[sheet.title], source)
    return found


def read_workbook(content: bytes, place: Place) -> dict[str, Rows]:
    """Each visible sheet's rows with their numbers. A formula gives the value that it was saved with."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    _("The file is larger than the limit of {limit} bytes.", limit=MAX_UNPACKED_BYTES), place
                )
            # It warns of styles and extensions that it drops, and none is needed here.
            warnings.simplefilter("ignore")
            return _sheets(content, archive, place)
    except InputError:
        raise
    except Exception:
        # A damaged archive makes openpyxl raise errors of any class.
        raise unreadable_workbook(place) from None


def unreadable_workbook(place: Place) -> InputError:
    return InputError(_("This is not a readable xlsx workbook. Save it as xlsx, without a password, or as CSV."), place)
