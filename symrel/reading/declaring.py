"""Finds the symbols that an author's formulas declare by using them."""

import re
from collections.abc import Iterable, Iterator

from sympy import Symbol

from ..algebra.names import GREEK, GREEK_NAMES, base_of
from .derivatives import DERIVATIVES, OF_TIME, name_in
from .source import EULER, Source
from .vocabulary import CONSTANTS, FUNCTIONS, NAME, NEED_BRACKET, Vocabulary, canonical

_GREEK_LETTERS = "".join(GREEK_NAMES)
_LATIN = rf"[^\W\d_{_GREEK_LETTERS}{EULER}ᵀ]"
_PIECE = re.compile(rf"\\[A-Za-z]+|[0-9.]+[eE][+-]?[0-9]+|(?P<base>[{_GREEK_LETTERS}]|{_LATIN}+)")
_ONE_INDEX = re.compile(rf"_\{{(\w+)\}}|_?([0-9]+)|_({_LATIN})")
_LONG_INDEX = re.compile(rf"_\{{(\w+)\}}|_({_LATIN}|[0-9])(?={_LATIN}_)|_((?:{_LATIN}|[0-9]|_(?=\w))+)|([0-9]+)")
_JUXTAPOSED = re.compile(rf"(?<![\w.])[0-9.]+(?![eE][+-]?[0-9])[^\W\d_]|\)\(|[{_GREEK_LETTERS}]")
_EXPONENTIAL = re.compile(rf"(?<![A-Za-z_])e *\^(?! *[0-9])|exp|ln|log|{EULER}")


def _is_function(base: str, text: str, stop: int) -> bool:
    if base not in FUNCTIONS:
        return False
    if base in NEED_BRACKET:
        return bool(re.match(r" *\([^()]*," if base == "C" else r" *\(", text[stop:]))
    return base == "log" or text[stop : stop + 1] != "_"


def _names(source: Source, text: str, declared: set[str]) -> Iterator[str]:
    latex = "\\" in source.typed or "{" in source.typed
    handwritten = "*" not in source.typed and bool(_JUXTAPOSED.search(text))
    position = 0
    while match := _PIECE.search(text, position):
        base, position = match["base"], match.end()
        if not base or (base not in declared and _is_function(base, text, position)):
            continue
        whole = base in GREEK or base in CONSTANTS or base in source.words or base in declared
        if not whole and (latex or (handwritten and len(base) < 4)):
            yield from base[:-1]
            base = base[-1]
        index = (_ONE_INDEX if latex else _LONG_INDEX).match(text, position)
        position = index.end() if index else position
        yield canonical(base + (f"_{next(filter(None, index.groups()))}" if index else ""))


def _is_product_of(name: str, others: set[str]) -> bool:
    return name.isalpha() and name not in GREEK and 1 < len(name) < 4 and all(letter in others for letter in name)


def declared_by(formulas: Iterable[str], declared: Iterable[str] = (), lang: str = "en") -> Vocabulary:
    """The vocabulary of some formulas, with the names that the author has listed as well.

    `e` is a symbol where it is listed, or where it stands among other symbols and nothing is exponential.
    """
    listed = {canonical(Source(name).text.strip()) for name in declared}
    names, functions, exponential = set[str](), set[str](), False
    for formula in formulas:
        source = Source(formula)
        text, own = source.text, set[str]()
        if any(mark in text for mark in ("'", "\u0307", "\\dot", "d", "Derivative")):
            for pattern in DERIVATIVES:
                guarded = re.compile(r"(?<![A-Za-z])" + pattern.pattern)
                own.update(canonical(name_in(match)) for match in guarded.finditer(text))
                text = guarded.sub(" ", text)
        of_time = re.compile(rf"(?<![A-Za-z\\])({NAME}){OF_TIME}" if own else rf"^ *({NAME}){OF_TIME}(?= *=)")
        for match in of_time.finditer(text):
            if match[1] not in FUNCTIONS:
                own.add(canonical(match[1].lstrip(_GREEK_LETTERS) or match[1]))
        text = of_time.sub(lambda match: match.group() if match[1] in FUNCTIONS else match[1] + " ", text)
        if "\\int" in text:
            text = re.sub(r"(?<![A-Za-z])d *(?=[^\W\d_]\b)", " ", text)
        names.update(_names(source, text, listed))
        functions |= own
        exponential = exponential or bool(_EXPONENTIAL.search(text))
    names -= {"pi", "oo", "inf", "infinity"}
    if exponential or names == {"e"}:
        names.discard("e")
    symbols = {Symbol(name) for name in names if not _is_product_of(name, names | listed)} | set(map(Symbol, listed))
    families = {base_of(Symbol(name)) for name in functions}
    of_family = {symbol for symbol in symbols if base_of(symbol) in families}
    return Vocabulary(frozenset(symbols), frozenset(of_family | set(map(Symbol, functions))), lang)
