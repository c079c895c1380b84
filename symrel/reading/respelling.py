"""Rewrites a student's text from a course's notation into the default names, and changes nothing else.

What marks a solution knows the subject's letters: that `λ` is a rate, that `P1` is a probability. So an answer in another
notation is not marked as it stands. It is respelt, and is then the very text that a student without the notation typed.

A Latin letter may also be a unit or a word, as `h` is in `1000 h`. Such a place is a doubt, and gives a second reading.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from sympy import S, Symbol

from ..algebra.names import GREEK, GREEK_NAMES, INTERVAL, TIME, split
from ..algebra.renaming import Renaming
from ..messages import ReadError
from .source import Source
from .units import read_unit
from .vocabulary import WORD, Vocabulary, canonical
from .words import GRAMMAR, ONE_LETTER, folded

_MOST_DOUBTS = 3
_CONTEXT = 40
_GREEK = "".join(GREEK_NAMES)
_SCANNED = re.compile(
    rf"\\[A-Za-z]+|[0-9]+[eE][+-]?[0-9]+|[0-9]+|(?<!\\int )(?:_\{{\w*\}}|_\w+)|(?P<word>(?=[^\W\d_]){WORD.pattern})"
)
_INDEX = r"_\{\w+\}|_\([^\W_]+\)|_[^\W_]+|[0-9]+"
# What students put after a letter to name a subsystem, as in Rtop and RAB.
_TAG = re.compile(r"[A-Z0-9]+|s|p|sys|sis|tot|total|eq|top|bot|up|down|ser|par")
_DEFINED = re.compile(r"(?<!\w)([A-Za-z]) *[=≈]")
_SIGN_BEFORE = re.compile(rf"(?:[+*/^=≈(\[{{0-9)}}&⟪]|(?<![^\W\d]{{2}})-|[{_GREEK}]|\b[b-df-np-zA-Z]) *$")
_LETTER = rf"[{_GREEK}]|[b-df-np-zA-Z](?![^\W\d_])"
_SIGN_AFTER = re.compile(rf" *(?:[+*/^=≈()\]}}&⟫]|-(?![^\W\d]{{3}})|{_LETTER}|e *\^|exp|\\frac)")
_NUMBER_BEFORE = re.compile(
    r"(?:(?<![\w^.,])(?P<number>[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]+|\^[({]?-?[0-9]+[)}]?)?)|[\]⟫](?= )|\)(?= /))"
    r"(?P<between>(?:[^\W\d_]|[ /])*)$"
)
# After a letter, these show that it is a factor or a term, and no unit.
_GOES_ON = re.compile(rf" *(?:\^(?![({{]?-1)|{_LETTER}|[+*}}-])|\(")
# A letter with what stands before and after it, where it is a sign or a label: 3 x 4, C(4, 2), 4C2, [..]^T, "A: 0.9".
_NO_SYMBOL = re.compile(
    r"[0-9)] ?\0[xX]\0 ?[0-9(]|[0-9]\0[xXC][0-9]+\0|\0C\0\([^()]*[,;]|[\]⟫]\^\{?\0T\0|\0[A-Za-z]\0:|^ *\0[A-Za-z]\0 +[0-9]"
)


class Respelt(NamedTuple):
    """A line in other names. `origins` has, for each of its characters and for its end, the place in the typed line."""

    text: str
    origins: tuple[int, ...]


class _Change(NamedTuple):
    """A stretch of a line's normalised text, and what replaces it."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class _Word:
    """The changes of one word. They are made in the first reading if `likely`, and in every reading unless `doubtful`."""

    line: int
    changes: tuple[_Change, ...]
    likely: bool = True
    doubtful: bool = False


def _typed(name: str, braced: bool) -> str:
    base, subscript, _mark = split(name)
    index = "" if not subscript else f"_{{{subscript}}}" if braced else f"_{subscript}"
    return GREEK.get(base, base) + index


def _symbols(names: Iterable[str]) -> frozenset[Symbol]:
    """Δt and dt are read letter by letter."""
    return frozenset(Symbol(name) for name in names if name not in (INTERVAL.name, "dt") and name.isascii())


def _applied(source: Source, changes: Iterable[_Change]) -> Respelt:
    """The typed text with the changes. Whatever they do not touch stays as it was typed, in LaTeX or otherwise."""
    characters, touched = list(source.text), set[int]()
    for start, end, text in changes:
        characters[start:end] = [text, *[""] * (end - start - 1)]
        touched.update(map(source.origin, range(start, end)))
    tokens: dict[int, str] = {0: ""}
    for index, character in enumerate(characters):
        tokens[source.origin(index)] = tokens.get(source.origin(index), "") + character
    starts, text, origins = sorted(tokens), "", list[int]()
    for start, end in zip(starts, [*starts[1:], len(source.typed)], strict=True):
        if start in touched:
            after_a_command = re.search(r"\\[A-Za-z]+$", text[-_CONTEXT:]) and tokens[start][:1].isalpha()
            piece = (" " if after_a_command else "") + tokens[start] + "$" * source.typed.count("$", start, end)
            origins += [start] * len(piece)
        else:
            piece = source.typed[start:end]
            origins += range(start, end)
        text += piece
    return Respelt(text, (*origins, len(source.typed)))


@dataclass(frozen=True)
class Respeller:
    """Finds the `names` in a text, and writes each as `rename` says.

    `afterwards` are the names that the new text will be read with, and `time` is the typed text's letter for time.
    """

    rename: Callable[[str], str]
    names: Set[str]
    afterwards: Set[str]
    time: str = TIME.name

    @cached_property
    def _piece(self) -> re.Pattern[str]:
        bases = {split(name)[0] for name in self.names} | {"lambda", "mu"}
        spelt = "|".join(map(re.escape, sorted(bases, key=len, reverse=True)))
        return re.compile(rf"(?P<base>{spelt}|[^\W\d_])(?P<index>{_INDEX})?")

    @cached_property
    def _differential(self) -> re.Pattern[str]:
        dt = rf"d ?(?:{re.escape(self.time)}|{re.escape(_typed(self.time, False))})(?!\w)"
        return re.compile(
            rf"(?<=[/{{]){dt}|(?<=/[ (]){dt}|d(?: ?[(\[]?\w[\w{{}}]*(?:\(\w+\))?[)\]]?)? *(?:/|\}} *\{{) *\(?{dt}"
        )

    def _own_names(self, text: str, start: int, end: int, vocabulary: Vocabulary) -> list[tuple[int, int, str]]:
        """The names in a word that is not made of known ones alone, such as `π_up`, `λπ4` or `Rtop`."""
        pieces, position = [], start
        while position < end and (piece := self._piece.match(text, position, end)):
            pieces.append(piece)
            position = piece.end()

        def is_name(piece: re.Match[str]) -> bool:
            return bool(piece["index"]) or piece["base"] in vocabulary.spellings or piece["base"] in GREEK_NAMES

        if position == end and all(map(is_name, pieces)):
            return [(*piece.span(), canonical(re.sub("[()]", "", piece.group()))) for piece in pieces]
        if not pieces:
            return []
        base, rest = pieces[0]["base"], text[pieces[0].end("base") : end]
        is_tagged = rest in ("hat", "star") or ((base in GREEK or not base.islower()) and _TAG.fullmatch(rest))
        if is_tagged or base in GREEK_NAMES or (base in GREEK and len(base) > 3):
            return [(start, end, canonical(f"{base}_{rest.lstrip('_')}"))]
        return []

    def _names_in(self, source: Source, start: int, end: int, vocabulary: Vocabulary) -> list[tuple[int, int, str]]:
        try:
            pieces = vocabulary.split_word(source, start, end)
        except ReadError:
            return self._own_names(source.text, start, end, vocabulary)
        for first, (meaning, stop) in pieces.items():
            # Euler's number is always raised, so a word with a bare e is one of prose.
            if meaning is S.Exp1 and source.text[first] == "e" and source.text[stop:].lstrip()[:1] != "^":
                return []
        return [(first, stop, each.name) for first, (each, stop) in pieces.items() if isinstance(each, Symbol)]

    def _change(self, text: str, start: int, end: int, name: str) -> _Change | None:
        new = self.rename(name)
        ends_an_integral = text[start:end] == "d" and "\\int" in text[:start] and text[end : end + 1].isalpha()
        if new == name or ends_an_integral or self._differential.match(text, start):
            return None
        subscript, typed = split(name)[1], text[start:end]
        if new == INTERVAL.name:
            return _Change(start, end, "Δt" if typed.startswith("Δ") else new)
        index = re.search(rf"(?:_[{{(]?)?{re.escape(subscript)}[}})]?$", typed, re.IGNORECASE)
        if subscript and index and split(new)[1] == subscript:
            return _Change(start, start + index.start(), _typed(split(new)[0], False))
        return _Change(start, end, _typed(new, braced=text[end : end + 1].isalnum()))

    def _weighed(self, word: _Word, text: str, start: int, end: int, count: int) -> _Word:
        """Whether a word of `count` names is mathematics, as far as what stands around it tells."""
        typed, before, after = text[start:end], text[max(start - _CONTEXT, 0) : start], text[end : end + _CONTEXT]
        if typed in ("pi", "π") or (typed[0] == "π" and count > 1 and typed[1].isalpha()):
            return replace(word, doubtful=True)
        if _NO_SYMBOL.search(f"{before}\0{typed}\0{after}"):
            return replace(word, likely=False, doubtful=True)
        if not (typed.isascii() and typed.isalpha()):
            return word
        if (number := _NUMBER_BEFORE.search(before)) and read_unit(number["between"] + typed) is not None:
            is_coefficient = len(number["number"] or "") == 1 and number["between"] in ("", "/")
            return replace(word, likely=is_coefficient or bool(_GOES_ON.match(after)), doubtful=True)
        is_prose = folded(typed) in GRAMMAR or folded(typed) in ONE_LETTER
        if count == 1 and not is_prose:
            return word
        if not re.search(r"\w", before + after):
            return word
        left, right = bool(_SIGN_BEFORE.search(before)), bool(_SIGN_AFTER.match(after))
        if is_prose:
            is_in_a_sentence = bool(re.match(r" +[^\W\d]{2}", after)) and not right
            return replace(word, likely=(left or right) and not is_in_a_sentence, doubtful=left or right)
        return replace(word, likely=left or right, doubtful=len(typed) > 2 or not (left or right))

    def _words(self, sources: Sequence[Source]) -> Iterator[_Word]:
        defined = {name for source in sources for name in _DEFINED.findall(source.text)} - {"e"}
        vocabulary = Vocabulary(_symbols({*self.names, *defined, self.time, "d", "Delta"}), loose=True)
        later = Vocabulary(_symbols(self.afterwards), loose=True)
        for line, source in enumerate(sources):
            for match in _SCANNED.finditer(source.text):
                names = self._names_in(source, *match.span(), vocabulary) if match["word"] else []
                if changes := tuple(filter(None, (self._change(source.text, *name) for name in names))):
                    word = self._weighed(_Word(line, changes), source.text, *match.span(), len(names))
                    yield self._without_false_doubt(word, source, match, later)

    @staticmethod
    def _without_false_doubt(word: _Word, source: Source, match: re.Match[str], later: Vocabulary) -> _Word:
        """Left as it is, a word might be read as other symbols. That is no second reading, but a wrong one."""
        try:
            meanings = later.split_word(source, *match.span()).values()
        except ReadError:
            return word
        if word.likely and any(isinstance(meaning, Symbol) for meaning, _end in meanings):
            return replace(word, doubtful=False)
        return word

    def readings(self, lines: Sequence[str]) -> Iterator[list[Respelt]]:
        """The likeliest reading of some lines, and then the others. Raises ReadError for a text past a limit."""
        sources = [Source(line, prose=True) for line in lines]
        words = list(self._words(sources))
        doubts = [word for word in words if word.doubtful]
        choices: list[tuple[bool, ...]] = [tuple(word.likely for word in doubts)]
        if len(doubts) <= _MOST_DOUBTS:
            choices += product((True, False), repeat=len(doubts))
        else:
            choices += [(True,) * len(doubts), (False,) * len(doubts)]
        for choice in dict.fromkeys(choices):
            decided, changes = dict(zip(doubts, choice, strict=True)), [list[_Change]() for _line in lines]
            for word in words:
                if decided.get(word, word.likely):
                    changes[word.line] += word.changes
            yield [_applied(source, own) for source, own in zip(sources, changes, strict=True)]

    def respelt(self, text: str) -> str:
        """The likeliest reading. A text past a limit is left for its reader to refuse."""
        try:
            return "\n".join(line.text for line in next(self.readings(text.split("\n"))))
        except ReadError:
            return text


def to_default_names(renaming: Renaming) -> Respeller:
    """For a student's text. `renaming` has been fitted to the question."""
    shown = {renaming.new_name(name): name for name in renaming.names}
    bases = {split(name)[0] for name in renaming.names}

    def default_name(name: str) -> str:
        if name in shown:
            return shown[name]
        old = renaming.old_name(name)
        # A letter that the question has no use for is the student's own, whatever it means elsewhere in the course.
        return old if old and (split(old)[0] in bases or split(name)[0] in bases) else name

    targets = {new for _old, new in renaming.pairs if default_name(new) != new}
    return Respeller(default_name, {*shown, *renaming.names, *targets}, renaming.names, renaming.new_name(TIME.name))


def to_notation(renaming: Renaming) -> Respeller:
    """For the pieces of a respelt text that a message quotes."""
    return Respeller(renaming.new_name, renaming.names, set(map(renaming.new_name, renaming.names)))
