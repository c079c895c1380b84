"""Makes any text print as typed under LaTeX, with no package loaded."""

import re
import unicodedata

from ..algebra.names import GREEK_NAMES

_COMMANDS = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{letter: f"\\ensuremath{{\\{name}}}" for letter, name in GREEK_NAMES.items()},
    **{
        character: f"\\ensuremath{{{command}}}"
        for character, command in {
            "−": "-",
            "≈": r"\approx",
            "≤": r"\le",
            "≥": r"\ge",
            "≪": r"\ll",
            "≠": r"\ne",
            "×": r"\times",
            "·": r"\cdot",
            "→": r"\to",
            "∞": r"\infty",
            "′": "'",
            "µ": r"\mu",
            "±": r"\pm",
            "√": r"\surd",
            "«": r"\scriptstyle\ll",
            "»": r"\scriptstyle\gg",
            "∫": r"\int",
            "∩": r"\cap",
            "∪": r"\cup",
            "¬": r"\neg",
            "°": r"^\circ",
        }.items()
    },
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "“": "``",
    "”": "''",
    "‘": "`",
    "’": "'",
    "–": "--",
    "—": "---",
    "…": r"\dots{}",
    "\u00a0": "~",
    "º": r"\textordmasculine{}",
    "ª": r"\textordfeminine{}",
    "€": r"\texteuro{}",
    "ß": r"\ss{}",
    "ʼ": "'",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "£": r"\pounds{}",
    "§": r"\S{}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_GREEK_WORD = re.compile("([\u0386-\u03ce\u1f00-\u1ffc]{3,})")
_NATIVE = "áàâãäçéèêëíìîïñóòôõöúùûüÁÀÂÃÄÇÉÈÊËÍÌÎÏÑÓÒÔÕÖÚÙÛÜ"


def _code(character: str) -> str:
    """No typed text gives this, so a sheet can find it and put the letter back."""
    return f"{{[U+{ord(character):04X}]}}"


def _character(character: str) -> str:
    if character in _COMMANDS:
        return _COMMANDS[character]
    if character.isspace():
        return " "
    if (character.isascii() and character.isprintable()) or character in _NATIVE:
        return character
    kind, _, _codes = unicodedata.decomposition(character).partition(" ")
    plain = unicodedata.normalize("NFKD", character)
    if kind in ("<sub>", "<super>"):
        return f"\\text{kind[1:-1]}script{{{escaped(plain)}}}"
    if len(plain) == 2 and plain[0].isascii() and plain[0].isalpha() and plain[1] in _ACCENTS:
        return f"\\{_ACCENTS[plain[1]]}{{{plain[0]}}}"
    # No font is sure to have it, so its code stands in and nothing is dropped silently.
    return _code(character)


def _greek(word: str) -> str:
    """Letters that are all symbols, as in λμ, are mathematics. A word of the language is left whole for a text font."""
    return "".join(map(_character if all(letter in _COMMANDS for letter in word) else _code, word))


def escaped(text: str) -> str:
    text = unicodedata.normalize("NFC", text).replace("--", "-\0-").replace("--", "-\0-")
    # Splitting on a group leaves the Greek words at the odd places.
    runs = [text] if text.isascii() else _GREEK_WORD.split(text)
    shown = "".join(_greek(run) if index % 2 else "".join(map(_character, run)) for index, run in enumerate(runs))
    return shown.replace(_character("\0"), "{}")
