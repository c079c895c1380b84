"""Arithmetic that is spelt out in words, in English or Portuguese: `plus`, `one over`, `squared`, `per million`."""

import re

from .source import padded
from .units import UNIT_WORD

_OPERATORS = {
    "*": "times|vezes",
    "+": "plus|mais",
    "-": "minus|menos",
    "/": "over|divided by|sobre|a dividir por",
}
# An operator's word is one only between operands: “over 10 hours” is no division. `a`, `e` and `o` are words too.
_AFTER_AN_OPERAND = r"(?:(?<=[0-9)}A-Zα-ω])|(?<=lambda)|(?<=mu)|(?<=(?<![^\W\d])[b-df-np-z]))"
_BEFORE_AN_OPERAND = (
    r"(?=[0-9({]|[A-Zα-ω](?![a-z]{2})|lambda|mu\b|exp|e\^|[b-df-np-z](?![^\W\d]|\.))(?![0-9.,]+ (?:h|d|y|an))"
)
_TO_THE_POWER = r"(?<=[\w)]) (?:to the(?: power(?: of)?)?|elevado a)"

# Each pattern, and what it is written as. None of these is longer than its words.
_SPELT = (
    (r"\b(?:[Oo]ne|[Uu]m|1) +(?:over|sobre)(?= \S)", "1/"),
    (rf"{_TO_THE_POWER} (?:minus |menos |-)([0-9]+)\b(?![.,][0-9]| [^\W\d]{{3}})", r"^-\1"),
    (r"(?<=[\w)]) (?:to the power(?: of)?|elevado a)(?= \S)", "^"),
    *((rf"{_AFTER_AN_OPERAND} (?:{words}) {_BEFORE_AN_OPERAND}", sign) for sign, words in _OPERATORS.items()),
    (r"(?<=[\w)]) (?:squared|ao quadrado)\b", "^2"),
    (r"(?<=[\w)]) (?:cubed|ao cubo)\b", "^3"),
    (r"(?<=[0-9]) ?(?:pct?|porcento|per-cent)\b", "%"),
    (r"(?<=[0-9])(?<![eE][-+][0-9]) ?ppm\b", "e-6"),
    (rf"(?<=p[eo]r )(?:million|milhão de)(?= {UNIT_WORD})", "1000000"),
    (rf"(?<=p[eo]r )thousand(?= {UNIT_WORD})", "1000"),
    (rf"(?<=[0-9]) (?:thousand|mil)(?= {UNIT_WORD})", "e3"),
    *(
        (rf"(?i:\b{prefix}watts?[- ](?:hours?|horas?)\b|(?<=[0-9] ){symbol}\b)", symbol)
        for prefix, symbol in (("kilo", "kWh"), ("mega", "MWh"), ("giga", "GWh"))
    ),
    (r"(?<=[0-9]) ?[eE] ([-+][0-9]{1,2})(?=$| [^-+*/]|⏎)", r"e\1"),
    # A mean time is so many hours for each event.
    (rf"(?<=[0-9] )({UNIT_WORD})(?:/| per | por )(?:repair|failure|outage|avaria|reparação|falha)\b", r"\1"),
    # The exponent of a unit that has dropped onto the line, as in `0.14 year-1`.
    (rf"(?<=[0-9]) (?![myas]-)({UNIT_WORD})-1(?=$|[ ,;)⏎]|\.(?![0-9]))", r" /\1"),
    (r"(?<= )p/(?= [0-9])", "at"),
)
_COMPILED = [(re.compile(pattern), signs) for pattern, signs in _SPELT]


def in_signs(text: str) -> str:
    """The text with such words written as signs. It keeps its length."""
    for pattern, signs in _COMPILED if re.search(r"[^\W\d]{2}|h-1|p/|[eE] [-+]", text) else ():
        text = pattern.sub(padded(signs), text)
    return text
