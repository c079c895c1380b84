"""An answer that is one of some options."""

import re
from dataclasses import dataclass

from ...derivation import Sets
from ...messages import ReadError, Text, _
from ..judgement import Judgement, right, wrong
from .base import Key, Widget


@dataclass(frozen=True)
class Option:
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

    def read(self, text: str, lang: str) -> Option:
        self.check_length(text)
        for fold in (str, str.casefold):
            found = [option for option in self.options if fold(_bare(option)) == fold(_bare(text))]
            if len(found) == 1:
                return Option(found[0])
        raise ReadError(_("Choose from: {names}.", names=self.options))

    def judge(self, answer: Option) -> Judgement:
        return right() if answer.name in self.right else wrong(_("That is not the right choice."))

    def fingerprint(self, answer: Option, diagnosis: str | None) -> object:
        return [answer.name]

    def instructions(self) -> list[Text]:
        return [_("Choose from: {names}.", names=self.options)]

    def widget(self) -> Widget:
        return Widget(options=self.options)

    def flaw(self) -> Text | None:
        return _("Several cases tie for the best.") if len(self.right) > 1 else None
