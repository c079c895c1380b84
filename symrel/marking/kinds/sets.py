"""An answer that is a family of sets of components, such as the minimal cuts."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...derivation import Result, Sets
from ...messages import Text, _
from ...reading.sets import read_sets
from ..judgement import Judgement, right, wrong
from .base import Key, Widget


@dataclass(frozen=True)
class Family:
    sets: Sets
    tree = None

    def shown(self) -> list[object]:
        return [self.sets]


@dataclass(frozen=True, kw_only=True)
class SetsKey(Key[Family]):
    """`names` are all that a set may hold."""

    sets: Sets
    names: tuple[str, ...] = ()

    def read(self, text: str, lang: str) -> Family:
        self.check_length(text)
        found = read_sets(text, self.names)
        return Family(Sets(tuple(tuple(name for name in self.names if name in members) for members in found)))

    def judge(self, answer: Family) -> Judgement:
        expected, given = set(map(frozenset, self.sets.members)), set(map(frozenset, answer.sets.members))
        extra = [members for members in answer.sets.members if frozenset(members) not in expected]
        if not extra:
            return right() if given == expected else wrong(_("Each of your sets is right, but there are more."))
        if any(smaller < frozenset(extra[0]) for smaller in expected):
            return wrong(_("{members} is not minimal: it can spare a component.", members=Sets((extra[0],))))
        return wrong(_("{members} is not one of the sets that are asked for.", members=Sets((extra[0],))))

    def fingerprint(self, answer: Family, diagnosis: str | None) -> object:
        return sorted({tuple(sorted(members)) for members in answer.sets.members})

    def instructions(self) -> list[Text]:
        return [_("Write each set in braces, in any order.")]

    def widget(self) -> Widget:
        return Widget(palette=self.names, sets=True)

    def terms(self) -> list[object]:
        return [self.sets]

    def listed(self, results: Sequence[Result]) -> list[object]:
        return [Sets((members,)) for members in self.sets.members]
