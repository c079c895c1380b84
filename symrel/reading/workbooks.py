"""The cells of an xlsx workbook."""

import datetime
import io
import unicodedata
import warnings
import zipfile
from typing import Any

from ..messages import InputError, Place, _

MAX_UNPACKED_BYTES = 40_000_000
MAX_ROWS = 100_000
_MOST_COLUMNS = 100

Rows = list[tuple[int, list[str]]]


class Number(str):
    """A cell that the spreadsheet holds as a number, so that its point is certainly a decimal point."""


def _cell(value: Any) -> str:
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A spreadsheet shows 15 digits, and the rest is noise of its arithmetic.
        return Number(value if isinstance(value, int) else f"{value:.15g}")
    return "" if value is None else " ".join(unicodedata.normalize("NFC", str(value)).split())


def _rows(sheet: Any, place: Place) -> Rows:
    # Some programs state a wrong size for the sheet.
    sheet.reset_dimensions()
    rows = []
    for line, values in enumerate(sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True), 1):
        filled = [index for index, value in enumerate(values) if value is not None]
        if filled and line > MAX_ROWS:
            raise InputError(_("A table is limited to {limit} rows.", limit=MAX_ROWS), place)
        if line > 2 * MAX_ROWS:
            break
        if filled:
            rows.append((line, [_cell(value) for value in values[: filled[-1] + 1]]))
    width = max((len(row) for _line, row in rows), default=0)
    return [(line, row + [""] * (width - len(row))) for line, row in rows]


def read_workbook(content: bytes, place: Place) -> dict[str, Rows]:
    """Each visible sheet's rows with their numbers. A formula gives the value that it was saved with."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    _("The file is larger than the limit of {limit} bytes.", limit=MAX_UNPACKED_BYTES), place
                )
        with warnings.catch_warnings():
            # It warns of styles and extensions that it drops, and none is needed here.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            return {sheet.title: _rows(sheet, place) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    except InputError:
        raise
    except Exception:
        # A damaged archive makes openpyxl raise errors of any class.
        raise unreadable_workbook(place) from None


def unreadable_workbook(place: Place) -> InputError:
    return InputError(_("This is not a readable xlsx workbook. Save it as xlsx, without a password, or as CSV."), place)
