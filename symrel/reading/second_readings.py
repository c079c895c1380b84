"""Texts that can naturally be read in two ways. A student is never marked wrong on the first reading alone."""

import re
from collections.abc import Iterator

from ..messages import language_of
from .units import UNIT_WORD

# Each pattern, and how it is written to have its second meaning.
_REWRITINGS = (
    # `2*10-4` as a subtraction, and `1/2.5*10^3` as a product.
    (r"([0-9] *[*x×·] *)10(?=-[0-9])", r"\1(10)"),
    (r"(/ *[0-9]+[.,][0-9]+ *[*x×·] *)10(?= *\^)", r"\1(10)"),
    # `3e^-4` as a power of ten.
    (r"(?<=[0-9]) ?[eE]\^[({]?(-[0-9]+)[)}]?(?![0-9.,])", r"e\1"),
    # A colon for a division.
    (r"(?<=[0-9)]) ?: ?(?=[0-9(α-ω]|lambda|mu)", "/"),
    # The raised decimal point of British handwriting.
    (r"(?<![0-9.,])([0-9]+)·([0-9]+)(?![0-9.,]* *\^)", r"\1.\2"),
    # A dash between a label and its value, as in `750 h - 30`.
    (rf"([0-9] ?{UNIT_WORD}) ?[-–—] ?(?=[0-9])", r"\1: "),
    # `(a+b)/2λ` with only the 2 under the line.
    (r"(?<=[^\W\d]|\))( ?/ ?[0-9]+)(?=[^\W\d_])(?![eE][-+]?[0-9])", r"\1*"),
    # An exponent that has dropped onto the line, as it does when it is copied from a PDF.
    (r"(?<![^\W\d]{2})e[-−] ?((?:[0-9.]*[^\W\d]\w*)+)", r"e^(-\1)"),
    # “2.7 failures in 100 years” and “7.24 in 100” as quotients.
    (rf"(?<=[0-9])(?: [^\W\d]{{3,}})? (?:in|em|out of|em cada) ([0-9]+) ({UNIT_WORD})", r"/\1 /\2"),
    (r"(?<=[0-9]) (?:in|em|out of|em cada) (?=[0-9])", "/"),
)
_ONE_DIGIT_RAISED = (r"(?<!10)\^([0-9])([0-9]+)", r"^{\1}*\2")
_POINT_FOR_THOUSANDS = (r"(?<![0-9.,])([1-9][0-9]{0,2})\.([0-9]{3})(?![0-9]|[.,][0-9])", r"\1\2")
_LONE_LETTER = r"(?<![^\W\d])%s(?![^\W\d])"


def other_readings(text: str, lang: str) -> Iterator[str]:
    """The same text, written so that it has the second of its natural readings wherever it has two."""
    rewritings = list(_REWRITINGS)
    if "\\" in text:
        # LaTeX raises one digit only.
        rewritings.append(_ONE_DIGIT_RAISED)
    if language_of(lang).has_decimal_comma:
        rewritings.append(_POINT_FOR_THOUSANDS)
    if re.search(_LONE_LETTER % "l", text):
        # Whoever types l for λ may type m for μ, though m is also a mean time.
        rewritings.append((_LONE_LETTER % "m", "μ"))
    for pattern, rewritten in rewritings:
        if (other := re.sub(pattern, rewritten, text)) != text:
            yield other
