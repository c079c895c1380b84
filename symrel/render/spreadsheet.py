"""CSV that a spreadsheet opens as it was meant."""

import csv
import io
from collections.abc import Iterable, Iterator

from sympy import Rational

from ..derivation import Derivation, Table
from ..messages import Listing, Message, _, language_of
from .linear import Calculator, Unicode

# Excel needs it to read a file as UTF-8.
BYTE_ORDER_MARK = "\ufeff"
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def _as_text(text: str, lang: str) -> str:
    """A spreadsheet must not take it for a formula, even one that splits the file at the other separator."""
    other = ";" if language_of(lang).csv_delimiter == "," else ","
    pieces = " ".join(text.split()).split(other)
    return other.join("'" + piece if piece.lstrip(' "').startswith(_FORMULA_SIGNS) else piece for piece in pieces)


def _cell(cell: object, lang: str) -> str:
    if isinstance(cell, int | float | Rational):
        return (str(cell) if isinstance(cell, int) else f"{float(cell):.12g}").replace(
            ".", language_of(lang).decimal_mark
        )
    text = "" if cell is None else Unicode(lang).prose(cell) if isinstance(cell, Message | Listing) else str(cell)
    return _as_text(text, lang)


def as_csv(rows: Iterable[Iterable[object]], lang: str = "en") -> str:
    """Rows as CSV, with the language's decimal mark and delimiter."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=language_of(lang).csv_delimiter)
    writer.writerows([_cell(c, lang) for c in row] for row in rows)
    return stream.getvalue()


def _results(derivation: Derivation, lang: str) -> Iterator[tuple[object, ...]]:
    for result in derivation.results:
        unit = result.unit.text(lang)
        if isinstance(result.value, tuple):
            yield from ((result.name, unit, *row) for row in result.value)
        else:
            yield result.name, unit, Calculator().show(result.form) if result.value is None else result.value


def derivation_as_csv(derivation: Derivation, lang: str) -> str:
    """Its worksheet; or else its results, with a row for each row of a matrix."""
    table = derivation.worksheet or Table((_("Quantity"), _("Unit"), _("Value")), tuple(_results(derivation, lang)))
    return as_csv([table.headings, *table.rows], lang)
