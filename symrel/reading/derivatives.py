"""The notations for a derivative in time."""

import re

from .vocabulary import NAME

OF_TIME = r" *\( *t *\)"
_OF = rf"(?:{OF_TIME})?"
_FUNCTION = rf"(?P<name>{NAME}){_OF}"
_WRAPPED = rf"(?P<wrap>[(\[{{] *)?{_FUNCTION}(?(wrap) *[)\]}}])"
_ENDS = r"(?![^\W_]|_)"
_DT = r"(?:d *t|\( *d *t *\))"

DERIVATIVES = tuple(
    re.compile(pattern)
    for pattern in (
        rf"\\frac +\{{ *d *{_WRAPPED} *\}} *\{{ *d *t *\}}",
        rf"(?:\\frac +\{{ *d *\}} *\{{ *d *t *\}}|d */ *{_DT}|\( *d */ *d *t *\)) *{_WRAPPED}{_ENDS}",
        rf"(?:diff|Derivative) *\( *{_FUNCTION} *, *t *\)",
        rf"d *{_WRAPPED} */ *{_DT}{_ENDS}",
        rf"\\dot +\{{ *{_FUNCTION} *\}}(?P<index>_\{{\w+\}}|_[^\W_]+|[0-9]+)?{_OF}",
        rf"\\dot +{_FUNCTION}{_ENDS}",
        rf"(?P<name>[^\W\d_])['\u0307](?P<index>_\{{\w+\}}|_[^\W_]+|[0-9]+){_OF}",
        rf"{_FUNCTION}'{_OF}",
    )
)


# In discrete time the next step takes the place of the derivative.
OF_STEP = r" *\( *n *\)"
NEXT_STEP = re.compile(rf"(?P<name>{NAME}) *\( *(?:n *\+ *1|1 *\+ *n) *\)")


def name_in(match: re.Match[str]) -> str:
    return match["name"] + (match.groupdict().get("index") or "")
