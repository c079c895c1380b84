"""Prints the letters that plain LaTeX lacks.

Most Latin letters are in pdfTeX's T1 fonts. The others, and Greek and Cyrillic, need LuaTeX and a font that has them.
A document that holds such letters still compiles with pdfTeX, which shows their codes instead.
"""

import unicodedata
from itertools import groupby

from ..render.escaping import escaped
from .misprints import CODE, CODES, decoded
from .tex import ASKS_FOR_LUATEX

# Đ is left out, since T1 has only Ð for it.
_IN_T1 = frozenset(
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿ"
    "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻİŒăąćčďđěęğĺľłńňŋőŕřśšşťţűůźžżıœ"
)
_SCRIPTS = ("LATIN", "GREEK", "CYRILLIC", "COMBINING", "MODIFIER")
_COMMAND = r"\symrelletters"

# The first font that has every letter of a word sets it. CMU Serif has the same design as the rest of the sheet.
_DEFINITION = r"""\newcommand{\symrelletters}[2]{\typeout{symrel: lualatex is needed to print every letter.}#2}
\makeatletter
\newif\ifsymrel@set
\ifPDFTeX\else
\usepackage{fontspec}
\newcommand{\symrel@try}[2]{\ifsymrel@set\else\begingroup#1\global\symrel@settrue
  \@tfor\symrel@letter:=#2\do{\iffontchar\font\expandafter`\symrel@letter\else\global\symrel@setfalse\fi}%
  \ifsymrel@set#2\fi\endgroup\fi}
\newcommand{\symrel@font}[2]{\ifsymrel@set\else\IfFontExistsTF{#1}{\symrel@try{\fontspec{#1}}{#2}}{}\fi}
\DeclareRobustCommand{\symrelletters}[2]{\leavevmode\global\symrel@setfalse\symrel@try{}{#1}%
  \symrel@font{CMU Serif}{#1}\symrel@font{Noto Serif}{#1}\symrel@font{DejaVu Serif}{#1}%
  \symrel@font{Times New Roman}{#1}\symrel@font{DejaVu Sans}{#1}%
  \ifsymrel@set\else\typeout{symrel: no font has #1}#2\fi}
\fi
\makeatother
"""


def _is_letter(character: str) -> bool:
    """Of the three alphabets, or an accent on one."""
    is_written = unicodedata.category(character)[0] in "LM"
    return is_written and unicodedata.name(character, "").startswith(_SCRIPTS)


def _word(letters: str) -> str:
    if all(letter.isascii() or letter in _IN_T1 for letter in letters):
        return letters
    # In other braces, these codes are not taken for ones that are still to be printed.
    instead = CODE.sub(r"{[}U+\1{]}", escaped(letters))
    return f"{_COMMAND}{{{letters}}}{{{instead}}}"


def _by_words(text: str) -> str:
    runs = (("".join(run), letters) for letters, run in groupby(text, _is_letter))
    return "".join(_word(run) if letters else escaped(run) for run, letters in runs)


def name_in_latex(name: str) -> str:
    """Unlike other text, a name has its Greek letters upright, and each accented letter in one piece."""
    return _by_words(unicodedata.normalize("NFC", name))


def with_all_letters(document: str) -> str:
    """A LaTeX document, with letters in place of the codes that `escaped` has left, and what it takes to print them."""
    preamble, begin, body = document.partition("\\begin{document}")
    body = CODES.sub(lambda codes: _by_words(decoded(codes.group())), body)
    if _COMMAND not in body:
        return preamble + begin + body
    return ASKS_FOR_LUATEX + preamble + _DEFINITION + begin + body
