"""Whole numbers below a hundred, spelt out in English or Portuguese: `six`, `eighty-one`, `oitenta e um`."""

import re

from .words import folded

_UP_TO_NINETEEN = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen",
    "um dois tres quatro cinco seis sete oito nove dez onze doze treze catorze quinze dezasseis dezassete dezoito "
    "dezanove",
)
_TENS = (
    "twenty thirty forty fifty sixty seventy eighty ninety",
    "vinte trinta quarenta cinquenta sessenta setenta oitenta noventa",
)
NUMBERS = {
    **{word: value for words in _UP_TO_NINETEEN for value, word in enumerate(words.split(), 1)},
    **{word: 10 * tens for words in _TENS for tens, word in enumerate(words.split(), 2)},
}


def _any_of(low: int, high: int) -> str:
    return "|".join(word.replace("tres", "tr[eê]s") for word, value in NUMBERS.items() if low <= value <= high)


_NUMBER = re.compile(
    rf"(?<![\w-])(?:({_any_of(20, 90)})(?:(?:[- ]| e )({_any_of(1, 9)}))?|({_any_of(1, 19)}))(?![\w-])", re.IGNORECASE
)


def with_digits(line: str, smallest: int) -> str:
    """`six fans` as `  6 fans`: the line keeps its length. A number below `smallest` stays a word."""

    def digits(match: re.Match[str]) -> str:
        value = sum(NUMBERS.get(folded(word), 0) for word in match.groups() if word)
        return str(value).rjust(len(match.group())) if value >= smallest else match.group()

    return _NUMBER.sub(digits, line)
