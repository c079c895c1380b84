"""The fields of a cloze question, such as `{2:NUMERICAL:=0.5:0.0025~%0%2:0.01#A fraction is upside down.}`."""

import math
from collections.abc import Sequence
from decimal import Decimal

from sympy import Integer, Rational

from ...algebra.written import Power
from ...messages import Listing
from ...models.parameters import unit_text
from .choices import Choice
from .fields import Asked, Boxes
from .markup import Markup, table
from .numbers import NumberBox, Range

# Moodle's mark for a question is the sum of its weights, and must stay below 100,000.
_MOST_WEIGHT = 10_000


def weights(points: Sequence[Rational], parts: Sequence[Asked]) -> list[int]:
    """The weight of each field of each part. They are whole numbers, in the proportions of the points."""
    shares = [own / part.count if part.count else Integer(0) for own, part in zip(points, parts, strict=True)]
    if not any(shares):
        return [1] * len(parts)
    total = sum(share * part.count for share, part in zip(shares, parts, strict=True))
    scale = min(Integer(math.lcm(*(share.q for share in shares))), _MOST_WEIGHT / total)
    return [max(1, round(float(share * scale))) if share else 0 for share in shares]


def _escaped(html: str) -> str:
    """Moodle cuts a field at ~, # and }, decodes the entities of each piece once, and then reads \\# and \\}."""
    return html.replace("~", "&#126;").replace("&", "&amp;").replace("#", r"\#").replace("}", r"\}")


def _alternative(answer: str, right: bool, feedback: str) -> str:
    return ("=" if right else "%0%") + answer + (f"#{_escaped(feedback)}" if feedback else "")


def _number(number: Decimal) -> str:
    """With a point, which Moodle reads in every language."""
    return f"{number:f}" if -5 < number.adjusted() < 10 else f"{number:e}"


def _box(box: NumberBox, weight: int, markup: Markup) -> str:
    def alternative(each: Range, right: bool) -> str:
        return _alternative(f"{_number(each.centre)}:{_number(each.tolerance)}", right, markup.prose(each.feedback))

    ranges = [*(alternative(each, True) for each in box.right), *(alternative(each, False) for each in box.wrong)]
    before = "1 − " if box.from_one else ""
    power = markup.prose(Listing((" · ", Power(10, box.exponent)), "")) if box.exponent else ""
    unit = f" {markup.prose(unit_text(box.unit))}" if box.unit else ""
    return f"{before}{{{weight}:NUMERICAL:{'~'.join(ranges)}}}{power}{unit}"


def _choice(choice: Choice, weight: int, markup: Markup) -> str:
    """In a column, since a drop-down list cannot show mathematics."""
    kind = "MULTIRESPONSE_S" if choice.several else "MULTICHOICE_VS" if choice.shuffled else "MULTICHOICE_V"
    options = (
        _alternative(_escaped(markup.option(each.text)), each.right, markup.prose(each.feedback))
        for each in choice.options
    )
    return f"{{{weight}:{kind}:{'~'.join(options)}}}"


def field_in_html(field: NumberBox | Boxes | Choice | None, weight: int, markup: Markup) -> str:
    if isinstance(field, NumberBox):
        return f"<p>{_box(field, weight, markup)}</p>"
    if isinstance(field, Choice):
        return f'<div style="overflow-x: auto; margin-bottom: 1em">{_choice(field, weight, markup)}</div>'
    if field is None:
        return ""
    rows = [[_box(box, weight, markup) for box in row] for row in field.rows]
    names, title = field.row_names.names, markup.prose(field.row_names.title)
    headings = [markup.prose(name) for name in field.column_names.names]
    if not names:
        return table(headings, rows)
    rows = [[markup.prose(name), *row] for name, row in zip(names, rows, strict=True)]
    return table([title, *(headings or [""])] if headings or title else [], rows, named_rows=True)
