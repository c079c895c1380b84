"""An answer that is a family of sets of components, such as the minimal cuts."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...derivation import Result, Sets
from ...messages import Text, _
from ...reading.set_solutions import sets_by_line
from ...reading.sets import read_sets
from ..judgement import Judgement, right, wrong
from ..script import Script
from ..solutions.mending import Blame
from .base import Final, Key, Widget


@dataclass(frozen=True)
class Family:
    """The sets of components that a student has given."""

    sets: Sets
    tree = None

    def shown(self) -> list[object]:
        return [self.sets]


@dataclass(frozen=True, kw_only=True)
class SetsKey(Key[Family]):
    """The key of a question that asks for a family of sets, such as the minimal cuts.

    `names` are all that a set may hold.
    """

    sets: Sets
    names: tuple[str, ...] = ()

    def _in_order(self, family: Iterable[frozenset[str]]) -> Sets:
        return Sets(tuple(tuple(name for name in self.names if name in members) for members in dict.fromkeys(family)))

    def read(self, script: Script) -> Final[Family]:
        by_line = sets_by_line(script.lines, self.names)
        in_braces = "{" in script.text and not re.search(
            r"[^\W\d]{3}|[+∪]|^\W*\w+\W*\{", re.sub(r"\{[^{}]*\}|\\\w+", "{}", script.text)
        )
        if not by_line or (in_braces and not script.has_lines):
            # Here a name that is none of the components is a fault, and not a word of the sentence.
            by_line = {script.last_line: read_sets(script.text, self.names)}
        shown = {line: [self._in_order(family)] for line, family in by_line.items()}
        family = self._in_order(members for each in by_line.values() for members in each)
        return Final(Family(family), max(by_line), shown=shown)

    def blame(self, script: Script, final: Final[Family], judgement: Judgement) -> Blame | None:
        """The first line that lists a set which is none of the key's."""
        expected = set(map(frozenset, self.sets.members))
        for line, (family,) in final.shown.items() if len(final.shown) > 1 else ():
            if isinstance(family, Sets) and not expected.issuperset(map(frozenset, family.members)):
                return Blame(line, None)
        return None

    def evident_mistakes(self, answer: Family) -> set[str]:
        expected, given = set(map(frozenset, self.sets.members)), set(map(frozenset, answer.sets.members))
        if given < expected:
            return {"set_missing"}
        if given > expected and all(any(smaller <= members for smaller in expected) for members in given):
            return {"set_not_minimal"}
        return set()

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
