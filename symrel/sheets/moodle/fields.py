"""How each part is asked in Moodle, whose core questions can mark a number or a choice and nothing else."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from sympy import Rational, Symbol

from ...algebra.balls import value_at
from ...marking.kinds import ChoiceKey, SetsKey, TableKey, Value, ValueKey
from ...marking.kinds.labels import Naming
from ...marking.kinds.values import cells_of
from ...messages import Listing, Text, _, sentences
from ...models.markov.equations import convention
from ...models.markov.methods import ChainModel
from ...problems.tasks import Task, request_of
from ...reading.vocabulary import canonical
from .choices import Choice, formula_choice, plain_choice, sets_choice
from .mistakes import wrong_answers
from .numbers import NumberBox, number_box

_MOST_BOXES = 100


@dataclass(frozen=True)
class Boxes:
    """A table of numbers, with the names of its rows and columns where it has several."""

    rows: tuple[tuple[NumberBox, ...], ...]
    row_names: Naming
    column_names: Naming


@dataclass(frozen=True)
class Asked:
    """A part as Moodle asks it. `advice` is for the student, and `remark` tells the author what is lost."""

    field: NumberBox | Boxes | Choice | None
    advice: Text = ""
    remark: Text = ""

    @property
    def count(self) -> int:
        """How many of Moodle's fields share the part's points."""
        return sum(map(len, self.field.rows)) if isinstance(self.field, Boxes) else int(self.field is not None)


def _left_out(reason: Text) -> Asked:
    advice = _("Do this part on paper; it is not marked here.")
    return Asked(None, advice, sentences(_("It is not marked in Moodle."), reason))


def _number_boxes(key: ValueKey) -> list[NumberBox]:
    """One for each entry. An entry's wrong number gets feedback only if all the mistakes that give it have the same."""
    others = (key.by_the_same_rules(each) for each in key.alternatives if isinstance(each, ValueKey))
    keys = [key, *(other for other in others if other.number is not None)]
    mistakes = [each for each in wrong_answers(key, in_numbers=True) if each.code]
    assert key.number is not None
    boxes = []
    for index in range(len(cells_of(key.number))):
        own = [each.cell(index) if isinstance(each, TableKey) else each for each in keys]
        said = defaultdict[Rational, set[Text]](set)
        for mistake in mistakes:
            cell = cells_of(mistake.tree)[index]
            if own[0].judge(Value(cell, cell)).outcome == "incorrect":
                said[value_at(cell, {})].add(mistake.feedback)
        boxes.append(number_box(own, {number: texts.pop() for number, texts in said.items() if len(texts) == 1}))
    return boxes


def _naming(namings: Sequence[Naming], count: int) -> Naming:
    """The first that tells them all apart; failing that, their numbers."""
    fitting = (naming for naming in namings if len(naming.names) == len(set(naming.names)) == count)
    return next(fitting, Naming(tuple(map(str, range(1, count + 1))) if count > 1 else ()))


def _table(task: Task, key: TableKey, boxes: Sequence[NumberBox]) -> Boxes:
    height, width = key.shape
    rows = tuple(tuple(boxes[start : start + width]) for start in range(0, len(boxes), width))
    row_names = _naming(key.rows, height)
    if table := task.part.file.table:
        row_names = Naming(row_names.names, Listing((Symbol(canonical(table.over)),)))
    return Boxes(rows, row_names, _naming(key.columns if width > 1 else (), width))


def _convention(task: Task) -> Text:
    """symrel may take a matrix either way round, but each box has one right number."""
    model = task.variant.model(task.part) if task.part.file.convention == "either" else None
    return convention(model.chain_for(request_of(task.part))) if isinstance(model, ChainModel) else ""


def _digits(key: ValueKey, boxes: Sequence[NumberBox]) -> Text:
    if key.count:
        return _("Give a whole number.")
    entries = list(map(key.cell, range(len(boxes)))) if isinstance(key, TableKey) else [key]
    return sentences(
        _("Give {count} significant digits.", count=key.digits),
        _("Near 1, give as many after the nines.") if any(entry.probability for entry in entries) else "",
        _("After “1 −”, give only the distance from 1.") if any(box.from_one for box in boxes) else "",
    )


def _in_numbers(task: Task, key: ValueKey) -> Asked:
    if isinstance(key, TableKey) and prod(key.shape) > _MOST_BOXES:
        return _left_out(_("Its table has more than {limit} entries.", limit=_MOST_BOXES))
    boxes = _number_boxes(key)
    advice = sentences(_digits(key, boxes), *task.accuracy)
    if isinstance(key, TableKey):
        return Asked(_table(task, key, boxes), sentences(_convention(task), advice))
    return Asked(boxes[0], advice)


def asked(task: Task) -> Asked:
    key = task.key
    if key is None:
        return _left_out(_("It is the instructor's to mark."))
    if isinstance(key, ChoiceKey):
        return Asked(plain_choice(key))
    if isinstance(key, SetsKey):
        if choice := sets_choice(key):
            remark = _("Its sets are ticked in a list, among wrong ones.")
            return Asked(choice, _("Tick all that are right."), remark)
        return _left_out(_("Its sets make no list to choose from."))
    if not isinstance(key, ValueKey):
        return _left_out(_("Its answer is a drawing or a system of equations."))
    if key.takes_numbers:
        return _in_numbers(task, key)
    if choice := formula_choice(key):
        remark = _("Its formula is chosen among those of typical mistakes.")
        return Asked(choice, sentences(_("Choose the formula."), *task.accuracy), remark)
    return _left_out(_("Its formula makes no list to choose from. With a value for each symbol, it would be a number."))
