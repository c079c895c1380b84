"""What an author asks of LaTeX that is to be pasted into their own document."""

import re
from dataclasses import dataclass

from ..messages import InputError, Place, _

_LABEL = re.compile(r"[A-Za-z0-9][A-Za-z0-9:._/+-]{0,99}")
_LENGTH = re.compile(r"([0-9]{1,6}(?:[.,][0-9]*)?|[.,][0-9]+) *(cm|mm|in|pt|em)", re.IGNORECASE)
_POINTS_PER_CM = 72.27 / 2.54
_POINTS = {"pt": 1.0, "cm": _POINTS_PER_CM, "mm": _POINTS_PER_CM / 10, "in": 72.27}
# The size of the reader's type is not known. Formulas are broken for the larger of these, and figures, which are
# measured in centimetres, are drawn for the smaller, so that both fit.
_SMALL_TYPE, _LARGE_TYPE = 10.0, 10.95
_NARROWEST_CM, _WIDEST_CM = 4, 100


@dataclass(frozen=True)
class TextWidth:
    """The width of a document's text, in ems for its formulas and in centimetres for its figures."""

    ems: float
    centimetres: float


@dataclass(frozen=True)
class Pasting:
    """The options of a fragment or of slides. None leaves the choice to the format.

    With a `label`, equations are numbered and the main result gets that label.
    """

    label: str | None = None
    heading: bool = True
    figures: bool | None = None
    width: TextWidth | None = None


AS_IT_COMES = Pasting()


def _checked_label(label: str) -> str:
    if not _LABEL.fullmatch(label):
        message = _(
            "“{text}” cannot be a label. Start with a letter or a digit, and use up to 100 plain letters, digits "
            "and the signs : . _ / + -, as in eq:mttf.",
            text=label[:100],
        )
        raise InputError(message, Place("label"))
    return label


def _text_width(text: str) -> TextWidth:
    match = _LENGTH.fullmatch(text.strip())
    if not match:
        message = _("Give a width with its unit (cm, mm, in, pt or em), as in 8cm, not “{text}”.", text=text[:40])
        raise InputError(message, Place("width"))
    number, unit = float(match[1].replace(",", ".")), match[2].lower()
    if unit == "em":
        width = TextWidth(number, number * _SMALL_TYPE / _POINTS_PER_CM)
    else:
        points = number * _POINTS[unit]
        width = TextWidth(points / _LARGE_TYPE, points / _POINTS_PER_CM)
    if not _NARROWEST_CM <= round(width.centimetres, 6) <= _WIDEST_CM:
        message = _("The width must be from {least} cm to {most} cm.", least=_NARROWEST_CM, most=_WIDEST_CM)
        raise InputError(message, Place("width"))
    return width


def pasting(label: str | None, heading: bool, figures: bool | None, width: str | None) -> Pasting:
    """The options as a user gave them. Raises InputError for a faulty label or width."""
    return Pasting(
        None if label is None else _checked_label(str(label)),
        heading,
        figures,
        None if width is None else _text_width(str(width)),
    )
