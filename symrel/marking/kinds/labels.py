"""Says which row of a table a student's label names, such as `MCL`, `R(100)`, `25 MW` or `upper`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...algebra.names import GREEK
from ...messages import Text
from ...messages.message import pieces
from ...reading.number_words import NUMBERS
from ...reading.own_names import squeezed
from ...reading.words import folded, words_in
from ...render.linear import Calculator

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|[^\W\d_]+")
_ORDINALS = ("first second third fourth", "primeiro segundo terceiro quarto")
_SYNONYMS = {
    **dict.fromkeys(("lower", "low", "lo", "inf", "inferior", "min", "li", "lb", "lcl"), "L"),
    **dict.fromkeys(("upper", "high", "hi", "sup", "superior", "max", "ls", "ub", "ucl"), "U"),
    **dict.fromkeys(("working", "operacional", "bom", "on"), "up"),
    **dict.fromkeys(("failed", "avariado", "avaria", "off"), "down"),
    **dict.fromkeys(("none", "zero", "nenhum", "nenhuma"), "0"),
    **{word: str(place) for words in _ORDINALS for place, word in enumerate(words.split(), 1)},
    **{word: str(count) for word, count in NUMBERS.items()},
}


@dataclass(frozen=True)
class Naming:
    """One way to name the rows, or the columns, of a table; `title` is the heading that says what the names count."""

    names: tuple[Text, ...]
    title: Text = ""


def plain(text: object, lang: str) -> str:
    return "".join(piece if isinstance(piece, str) else Calculator(lang).show(piece) for piece in pieces(text, lang))


def _normal(token: str) -> str:
    """Capitals matter in a token of one letter only."""
    return GREEK.get(token, token.replace(",", ".") if len(token) < 2 or not token.isalpha() else folded(token))


def _tokens(label: str) -> set[str]:
    found = set()
    for token in map(squeezed, _TOKEN.findall(label)):
        found |= {_normal(token), _SYNONYMS.get(folded(token), "")}
        # `IA`, `βl` and `λMCL` are a letter with the row's name as its subscript.
        if token.isalpha() and (len(token) == 2 or not token[1:].islower() or not token[0].isascii()):
            found |= {_normal(token[1:]), token[1:].upper(), _SYNONYMS.get(folded(token[1:]), "")}
    return found - {""}


def _distinctive(names: Sequence[str]) -> list[set[str]]:
    """The tokens of each name, without those that all have in the same place."""
    own = [list(map(_normal, _TOKEN.findall(re.sub(r"hat\b", "", name)))) for name in names]
    common = {place for place, tokens in enumerate(zip(*own, strict=False)) if len(set(tokens)) == 1}
    return [{token for place, token in enumerate(tokens) if place not in common} for tokens in own]


def rows_named(labels: Sequence[str], names: Sequence[str]) -> list[int | None]:
    """The row that each label names, where it names just one."""
    rows, found = _distinctive(names), list[int | None]()
    for tokens in map(_tokens, labels):
        fitting = [index for index, row in enumerate(rows) if row and row <= tokens]
        best = [index for index in fitting if not any(rows[index] < rows[other] for other in fitting)]
        found.append(best[0] if len(best) == 1 else None)
    return found


def namings(own: Sequence[Naming], count: int, text: str, lang: str) -> Iterator[list[str]]:
    """The table's own names, first those whose heading the student uses; then plain numbers from 1 and from 0."""
    said = set(words_in(text))
    for naming in sorted(own, key=lambda each: not said.intersection(words_in(plain(each.title, lang)))):
        if len(naming.names) == count:
            names = [plain(name, lang) for name in naming.names]
            yield names
            # An interval may be named by its start.
            bounds = [re.findall(_NUMBER, name) for name in names]
            if all(len(each) == 2 for each in bounds):
                yield [start for start, _end in bounds]
    yield from ([str(first + index) for index in range(count)] for first in (1, 0))


def count_upwards(labels: Sequence[str]) -> bool:
    """Whether labels start with numbers that grow, as the edges of classes do; the first two may be equal."""
    starts = [re.search(r"-?[0-9]+(?:\.[0-9]+)?", label.replace("- ", "-")) for label in labels]
    numbers = [float(start.group()) for start in starts if start]
    return len(numbers) == len(labels) and numbers == sorted(numbers) and len(set(numbers)) > len(labels) - 2
