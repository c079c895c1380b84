"""Reads a notation: the old and new names of symbols, as in `{MTTF: m, P: \\pi}`."""

import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from ..algebra.names import GREEK, GREEK_NAMES, split
from ..algebra.renaming import NO_RENAMING, Renaming
from ..messages import InputError, Place, ReadError, _
from .documents import Document, parse_document
from .files import read_text
from .source import Source
from .vocabulary import CONSTANTS, FUNCTIONS, NEED_BRACKET, canonical

# A mapping, or the path of a notation file or of a set file that has one.
GivenNotation = Mapping[str, str] | str | PathLike[str]

_MOST_PAIRS = 100
_LONGEST_NAME = 60
_MAX_BYTES = 1_000_000
_INDEX = "[A-Za-z0-9]{1,12}"
_NAME = re.compile(rf"(?:[A-Za-z]{{1,12}}|[{''.join(GREEK_NAMES)}])(?:_{_INDEX}|_\{{{_INDEX}\}}|[0-9]{{1,6}})?")
# Between double quotes, YAML reads the start of \beta, \tau or \nu as one control character.
_ESCAPES = str.maketrans({"\a": r"\a", "\b": r"\b", "\x1b": r"\e", "\n": r"\n", "\r": r"\r", "\t": r"\t", "\v": r"\v"})
_BRACED_SUBSCRIPT = re.compile(r"_\{(\w+)\}")


def _symbol_name(text: object, document: Document, key: str) -> str:
    if not isinstance(text, str) or not text.strip():
        raise document.error(_("Give “{name}” one new name, as in “MTTF: m”.", name=key[:_LONGEST_NAME]), key)
    text = text.translate(_ESCAPES)
    try:
        spelt = Source(text[: _LONGEST_NAME + 1]).text.strip()
    except ReadError:
        spelt = ""
    if len(text) > _LONGEST_NAME or not _NAME.fullmatch(spelt):
        message = _(
            "“{text}” is not the name of a symbol. Write Latin letters or one Greek letter, with a subscript if you "
            "wish, such as m, MTBF, \\pi or λ_1.",
            text=text[:_LONGEST_NAME],
        )
        raise document.error(message, key)
    return canonical(spelt)


def _is_reserved(name: str) -> bool:
    """An answer could not be read with it. π is left free, since so many books write probabilities with it."""
    base = split(name)[0]
    return (base in FUNCTIONS and base not in NEED_BRACKET) or (name in CONSTANTS and name not in GREEK)


def renaming_in(document: Document) -> Renaming:
    """The notation that a document is. Raises InputError."""
    if not isinstance(document.data, dict) or len(document.data) > _MOST_PAIRS:
        raise document.error(_("A notation is up to {limit} entries such as “MTTF: m”.", limit=_MOST_PAIRS))
    pairs: dict[str, str] = {}
    places = []
    for key, value in document.data.items():
        old, new = _symbol_name(key, document, key), _symbol_name(value, document, key)
        if old in pairs:
            raise document.error(_("The key “{name}” stands twice.", name=key), key)
        if _is_reserved(new) and new != old:
            raise document.error(_("“{name}” is a function or a constant. Choose another name.", name=value), key)
        pairs[old] = new
        places.append((old, document.place(key)))
    return Renaming(tuple(pairs.items()), places=tuple(places))


def _of_a_set(document: Document, folder: Path | None) -> Renaming:
    given = document.data.get("notation")
    if isinstance(given, str) and folder is not None:
        return parse_notation(read_text(folder / given, _MAX_BYTES), str(folder / given))
    return renaming_in(document.part("notation")) if given else NO_RENAMING


def parse_notation(text: str, name: str = "notation", folder: Path | None = None) -> Renaming:
    """The notation in a YAML or JSON text. On one line, the braces may be left out.

    The text may be a set file's, which may name a notation file in its `folder`.
    """
    if not re.sub(r"#.*", "", text).strip():
        return NO_RENAMING
    if not re.search(r"^exercises *:", text, re.MULTILINE):
        # Inside YAML's braces, those of a subscript would need quotes.
        text = _BRACED_SUBSCRIPT.sub(r"_\1", text)
    if "\n" not in text.strip() and not text.lstrip().startswith("{") and re.search("[,;]", text.partition("#")[0]):
        text = "{" + text.strip().replace(";", ",") + "\n}"
    document = parse_document(text, name)
    return _of_a_set(document, folder) if document.data.keys() & {"notation", "exercises"} else renaming_in(document)


def notation_in_request(given: Mapping[str, str] | str | None) -> Renaming:
    """In a request, a text is the notation itself, and never a path."""
    return parse_notation(given) if isinstance(given, str) else read_notation(given)


def read_notation(given: GivenNotation | None) -> Renaming:
    if given is None:
        return NO_RENAMING
    if isinstance(given, Mapping):
        return renaming_in(Document({str(old): new for old, new in given.items()}, {(): Place("notation")}))
    if not isinstance(given, str | PathLike):
        raise InputError(_("A notation is up to {limit} entries such as “MTTF: m”.", limit=_MOST_PAIRS))
    return parse_notation(read_text(Path(given), _MAX_BYTES), str(given), Path(given).parent)
