"""An answer that is one of some options."""

import re
from dataclasses import dataclass

from ...derivation import Sets
from ...messages import ReadError, Text, _
from ...reading.words import NEGATION, words_in
from ..judgement import Judgement, right, wrong
from ..script import Script
from .base import Final, Key, Widget

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_CONCLUSION = re.compile(r"[:=→⇒]|->|\b(?:so|then|thus|hence|therefore|is|logo|portanto|então|é)\b")
_DENIALS = NEGATION | {"than", "que"}


@dataclass(frozen=True)
class Option:
    """The option that a student has chosen."""

    name: str
    tree = None

    def shown(self) -> list[object]:
        return [Sets(((self.name,),))]


def _bare(option: str) -> str:
    return re.sub(r"^[\s($]+|[\s).$]+$", "", option)


@dataclass(frozen=True, kw_only=True)
class ChoiceKey(Key[Option]):
    """Any of the `right` options will do."""

    right: frozenset[str]
    options: tuple[str, ...]

    def _mentioned(self, text: str) -> set[str]:
        """The options that a text names, but for those after a “not”."""
        found: dict[str, bool] = {}
        spellings = {_bare(option): option for option in self.options}
        if set(spellings) <= set(_ROMAN):
            spellings |= {
                rf"(?:^ *|(?<=grade )|(?<=grau )){_ROMAN.index(option) + 1}(?![.,][0-9])": option
                for option in spellings
            }
        else:
            spellings = {re.escape(spelt): option for spelt, option in spellings.items()}
        for spelt, option in spellings.items():
            for match in re.finditer(rf"(?<![\w'])(?:{spelt})(?![\w'])", text, re.IGNORECASE if len(option) > 1 else 0):
                before = words_in(text[: match.start()])
                if not _DENIALS.intersection(before[-2:]):
                    # Such an option may as well be the pronoun or the article.
                    is_word = option in ("I", "a", "A") and re.match(r" (?!or |ou |and )[a-z]{2}", text[match.end() :])
                    found[option] = found.get(option, False) or not is_word or before[-1:] in (("grade",), ("grau",))
        return {option for option, sure in found.items() if sure}

    def read(self, script: Script) -> Final[Option]:
        """The option alone, or the one that the last line to name any concludes with."""
        for fold in (str, str.casefold):
            found = [option for option in self.options if fold(_bare(option)) == fold(_bare(script.text))]
            if len(found) == 1:
                return Final(Option(found[0]), script.last_line)
        for number, line in reversed(list(enumerate(script.lines, 1))):
            if not self._mentioned(line):
                continue
            main = re.split(r"\(|\b(?:because|since|as|porque|pois)\b", line)[0]
            for stretch in (line, main, _CONCLUSION.split(main)[-1], _CONCLUSION.split(line)[-1]):
                if len(named := self._mentioned(stretch)) == 1:
                    return Final(Option(named.pop()), number)
            break
        raise ReadError(_("Choose from: {names}.", names=self.options))

    def judge(self, answer: Option) -> Judgement:
        return right() if answer.name in self.right else wrong(_("That is not the right choice."))

    def fingerprint(self, answer: Option, diagnosis: str | None) -> object:
        return [answer.name]

    def instructions(self) -> list[Text]:
        return [_("Choose from: {names}.", names=self.options)]

    def demands(self) -> list[Text]:
        return self.instructions()

    def widget(self) -> Widget:
        return Widget(options=self.options)

    def flaw(self) -> Text | None:
        return _("Several cases tie for the best.") if len(self.right) > 1 else None
