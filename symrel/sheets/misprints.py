"""Finds what a LaTeX document does not print as it was typed, and says what to do about it."""

import re

from ..messages import Message, _
from .tex import find_engine

# What `render/escaping.py` writes for a character that it cannot print.
CODE = re.compile(r"\{\[U\+([0-9A-F]+)\]\}")
CODES = re.compile(f"(?:{CODE.pattern})+")
# What `alphabets.py` writes for a word that needs LuaTeX, and what TeX then logs if no font has it.
_WORD = re.compile(r"\\symrelletters\{([^{}]*)\}")
_NO_FONT = re.compile(r"^symrel: no font has (.*)", re.MULTILINE)


def decoded(codes: str) -> str:
    return "".join(chr(int(code, 16)) for code in CODE.findall(codes))


def _some(words: list[str]) -> list[str]:
    different = list(dict.fromkeys(words))
    return [*different[:5], "…"] if len(different) > 5 else different


class Misprints:
    """Gathers what some LaTeX documents do not print as typed, so that one warning serves for them all."""

    def __init__(self) -> None:
        self._foreign: list[str] = []
        self._for_luatex: list[str] = []
        self._without_a_font: list[str] = []

    def note(self, document: str, log: str | None = None) -> None:
        """`log` is TeX's, if the document has been compiled."""
        self._foreign += [decoded(codes.group()) for codes in CODES.finditer(document)]
        if log is None or not find_engine("lualatex"):
            self._for_luatex += _WORD.findall(document)
        else:
            self._without_a_font += _NO_FONT.findall(log)

    def warnings(self) -> list[Message]:
        found = []
        if words := _some([word if word.isprintable() else ascii(word)[1:-1] for word in self._foreign]):
            message = _(
                "LaTeX prints codes in place of “{words}”. Use the HTML format, which a browser prints, or write this in Latin, Greek or Cyrillic letters.",
                words=words,
            )
            found.append(message)
        if words := _some(self._for_luatex):
            message = _(
                "“{words}” prints as typed only with lualatex, and not with pdflatex. Compile the .tex file with lualatex (Debian: texlive-luatex), or use the HTML format.",
                words=words,
            )
            found.append(message)
        if words := _some(self._without_a_font):
            message = _(
                "No font was found with the letters of “{words}”, so their codes are printed. Install CMU Serif (Debian: fonts-cmu; TeX Live: cm-unicode) or Noto Serif, or use the HTML format.",
                words=words,
            )
            found.append(message)
        return found
