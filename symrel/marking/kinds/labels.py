"""Places the labelled entries of a table, such as `MCL: 47 %` or `R(100) = 0.86`, in the rows that their labels name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...algebra.names import GREEK
from ...messages import Text
from ...messages.message import pieces
from ...reading import words
from ...reading.own_names import squeezed
from ...reading.solution import Statement
from ...reading.source import IMPLIES
from ...reading.words import folded, words_in
from ...render.linear import Calculator
from ..solutions.steps import Entry
from ..solutions.work import Work, heads_of

_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+")
_ROW_VARIABLE = re.compile(r"[tnkxTXi]|age|idade")
_SYNONYMS = {
    **dict.fromkeys(("lower", "low", "lo", "inf", "inferior", "min", "li", "lb", "lcl"), "L"),
    **dict.fromkeys(("upper", "high", "hi", "sup", "superior", "max", "ls", "ub", "ucl"), "U"),
    **dict.fromkeys(("working", "operacional", "bom", "on"), "up"),
    **dict.fromkeys(("failed", "avariado", "avaria", "off"), "down"),
    **dict.fromkeys(("none", "zero", "nenhum", "nenhuma"), "0"),
    **{word: str(count) for word, count in words.NUMBERS.items()},
}


@dataclass(frozen=True)
class Naming:
    """One way to name the rows, or the columns, of a table; `title` is the heading that says what the names count."""

    names: tuple[Text, ...]
    title: Text = ""


@dataclass(frozen=True)
class Labelled:
    label: str
    entry: Entry


def plain(text: object, lang: str) -> str:
    return "".join(piece if isinstance(piece, str) else Calculator(lang).show(piece) for piece in pieces(text, lang))


def _tokens(text: str) -> set[str]:
    """Capitals matter in a token of one letter only. `IA` and `λMCL` also hold what follows their first letter."""
    found = set()
    for token in _TOKEN.findall(text):
        token = squeezed(token) if token.lower().startswith(tuple(GREEK)) else token
        for each in (
            {token, token[1:]}
            if token.isalpha() and (not token[1:].islower() or not token[0].isascii() or len(token) == 2)
            else {token}
        ):
            found |= {each.replace(",", ".") if len(each) < 2 or not each.isalpha() else folded(each)}
            found |= {_SYNONYMS.get(folded(each), ""), each.upper() if each is not token else ""}
    return found - {""}


def _distinctive(names: Sequence[str]) -> list[set[str]]:
    """The tokens of each name, without those that all have in the same place."""
    spelt = [_TOKEN.findall(re.sub(r"hat\b", "", name)) for name in names]
    own = [[GREEK.get(token, token if len(token) < 2 else folded(token)) for token in tokens] for tokens in spelt]
    common = {place for place, tokens in enumerate(zip(*own, strict=False)) if len(set(tokens)) == 1}
    return [{token for place, token in enumerate(tokens) if place not in common} for tokens in own]


def rows_named(labels: Sequence[str], names: Sequence[str]) -> list[int | None]:
    """The row that each label names, where it names just one."""
    rows, found = _distinctive(names), list[int | None]()
    for label in labels:
        tokens = _tokens(label)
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
            if all(len(numbers := re.findall(r"[0-9.]+", name)) == 2 for name in names) and numbers:
                yield [re.findall(r"[0-9.]+", name)[0] for name in names]
    yield from ([str(first + index) for index in range(count)] for first in (1, 0))


def _is_a_label(statement: Statement, following: Statement | None) -> bool:
    """As the `25 MW` of `25 MW: 0.038`, or the `t = 100` of `t = 100, R = 0.86`."""
    if following is None or following.line != statement.sides[-1].line:
        return False
    if statement.is_mention:
        parted = re.search(r"[,;]", following.lead)
        word = statement.sides[0].undefined or statement.sides[0].error
        return bool(word) or (
            not parted and bool(re.search(rf"[:{IMPLIES}]", following.lead) or not following.is_mention)
        )
    return (
        len(statement.sides) == 2
        and bool(_ROW_VARIABLE.fullmatch(statement.sides[0].text))
        and statement.sides[1].text[:1].isdecimal()
        and not re.search(r"[-+*/.]", statement.sides[1].text)
    )


def labelled_entries(work: Work) -> list[Labelled]:
    """Every result of a solution, with all that stands before it as its label. A value may have several names."""
    statements, found = work.solution.statements, list[Labelled]()
    label = heading = ""
    for index, statement in enumerate(statements):
        following = statements[index + 1] if index + 1 < len(statements) else None
        if not index or statements[index - 1].sides[-1].line != statement.line:
            label = heading = ""
        if _is_a_label(statement, following):
            label += f" {statement.lead} " + " ".join(side.text for side in statement.sides)
            continue
        label += " " + statement.lead
        heading = label if label.strip(" ,;") and re.search(rf"[:{IMPLIES}]|[0-9]", label) else heading
        entries = [entry for entry in work.entries[index] if entry.side.sign in ("", "=", "≈")]
        aside = statement.bracketed or words.REMARK.intersection(words_in(statement.before))
        if (
            entries
            and not aside
            and not (
                statement.is_mention and (entries[0].side.undefined or (entries[0].side.name and not statement.asserts))
            )
        ):
            names = [
                side.text
                for side in statement.sides[: max(len(heads_of(statement)), 1) if not statement.is_mention else 0]
                if side.name is not None or not side.amount or side.undefined
            ]
            after = re.split(r"[,;](?![0-9])| and | e ", statement.after)[0] if statement.is_mention else ""
            if not names and (listed := re.fullmatch(r"\W*((?:\w+ *(?:,|and\b|e\b) *)+\w+) *:\W*", label)):
                names = [name for name in re.findall(r"\w+", listed[1]) if name not in ("and", "e")]
            for name in names or [""]:
                found.append(
                    Labelled("\n".join((name, label, "" if statement.is_mention else heading, after)), entries[-1])
                )
        label = ""
    return found


def placed(found: Sequence[Labelled], names: Sequence[str]) -> list[int | None]:
    """The row of each entry: by its own name, or else by the words nearest to it."""
    rows: list[int | None] = [None] * len(found)
    for nearness in range(4):
        more = rows_named([each.label.split("\n")[nearness] for each in found], names)
        rows = [other if row is None else row for row, other in zip(rows, more, strict=True)]
    return rows
