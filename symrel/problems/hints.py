"""The hints of a part, as a ladder: which idea applies, how to set it up, and the next step.

They come from the part's own solution. None holds a key, and each says something that those before it do not.
"""

import re
from collections.abc import Iterator, Sequence

from ..derivation import Aside, Data, Figure, Line, Opening, Relation, Step
from ..derivation.presenting import without_restatements
from ..messages import Text, _
from ..messages.message import pieces
from ..models.results import NUMBERS_IN
from .drawing_solutions import HINTS
from .drawings import DRAWINGS, STATE_DIAGRAM
from .exercise import Part
from .secrets import Secrets, Values, symbols_in
from .tasks import Task
from .trimming import without_arithmetic, without_stated_data

MOST_HINTS = 3
# A sentence without mathematics is a hint only if it has so many words that no earlier hint has.
_FEWEST_NEW_WORDS = 5
# A sentence that makes no sense without the lines that follow it: "The steady state is:", "These are the cuts."
_POINTS_AT_LINES = re.compile(r":\s*$|\b[Tt]hese\b")

Hint = tuple[Step, ...]


def _works_out_a_number(line: Relation) -> bool:
    return (len(line.terms) > 2 or "≈" in line.signs) and not symbols_in(line.terms[-1])


def _harmless_steps(task: Task, others: Sequence[Task]) -> Iterator[Step]:
    """The steps before the result without any line that gives a key away, and then the bare reason of the last."""
    key, derivation, file = task.key, task.derivation, task.part.file
    assert key is not None and derivation is not None
    own, every = Secrets([key]), Secrets([key, *(other.key for other in others if other.key)])
    values, name = Values(key), derivation.results[0].line.terms[0]
    figures = task.variant.exercise.file.figure if file.figure is None else file.figure
    # Where several derivations are compared, the numbers of each give the outcome away.
    compared = bool(key.widget().options or file.table or file.cases or file.solve)
    steps = list(without_restatements(derivation.steps[:-1] if compared else derivation.steps, task.figures))
    for step in without_stated_data(steps, key.setting):
        lines, arrived = list[Line](), step is derivation.steps[-1]
        for line in step.lines:
            if isinstance(line, Relation) and len(line.terms) > 1:
                label, first = line.terms[:2]
                if label in derivation.values and len(line.terms) == 2 and not symbols_in(first):
                    # The data are in the statement, even where one of them happens to be a key.
                    lines.append(line)
                    continue
                if label not in symbols_in(first):
                    values.define(label, first)
                    arrived |= label == name or (compared and _works_out_a_number(line) and not isinstance(step, Data))
            if isinstance(line, Figure) and not figures:
                continue
            if not every.shown_in(line, values):
                lines.append(line if isinstance(step, Data) else without_arithmetic(line))
            elif not isinstance(line, Figure):
                arrived |= own.shown_in(line, values)
        if every.shown_in(step.reason, values):
            arrived |= own.shown_in(step.reason, values)
        elif not isinstance(step, Aside) and (lines or not step.is_figure):
            yield step.with_lines([] if arrived else lines)
        if arrived:
            return


def _in_english(text: Text) -> str:
    return "".join(piece for piece in pieces(text, "en") if isinstance(piece, str))


def _words(steps: Sequence[Step]) -> set[str]:
    """The stems of the words that carry meaning."""
    return {word[:5] for step in steps for word in re.findall(r"[a-z]{4,}", _in_english(step.reason).lower())}


def _beside_a_drawing(task: Task, drawn: Sequence[Part]) -> list[Hint]:
    """Every step works on the model, and so shows it. Even a plan may tell what kind of structure it has."""
    assert task.derivation is not None
    ladder: list[Hint] = []
    if task.derivation.plan and all(part.file.ask == STATE_DIAGRAM for part in drawn):
        ladder.append((Opening(task.derivation.plan),))
    if before := [part for part in drawn if part.index < task.part.index]:
        ladder.append((Step(_("Work from your own drawing in ({part}).", part=before[-1].label)),))
    return ladder


def has_hints(task: Task, others: Sequence[Task]) -> bool:
    """A plan is always one, and finding the others takes several times as long as solving the part."""
    has_a_drawing = any(part.file.ask in DRAWINGS for part in task.variant.exercise.parts)
    has_a_plan = task.key is not None and task.derivation is not None and task.derivation.plan
    return bool((has_a_plan and not has_a_drawing) or hints(task, others))


def hints(task: Task, others: Sequence[Task]) -> list[Hint]:
    """Up to three. No hint shows this part's key, nor that of one of `others`."""
    if task.key is None:
        return []
    if task.part.file.ask in DRAWINGS:
        plan, *more = HINTS[task.part.file.ask]
        return [(Opening(plan),), *((Step(sentence),) for sentence in more)]
    assert task.derivation is not None
    if drawn := [part for part in task.variant.exercise.parts if part.file.ask in DRAWINGS]:
        return _beside_a_drawing(task, drawn)
    ladder: list[Hint] = [(Opening(task.derivation.plan),)] if task.derivation.plan else []
    pending: list[Step] = []
    for step in dict.fromkeys(_harmless_steps(task, others)):
        points_at_lines = _POINTS_AT_LINES.search(_in_english(step.reason))
        if step.reason == NUMBERS_IN or (points_at_lines and not step.lines):
            continue
        if step.is_figure and points_at_lines and not pending and len(ladder) > 1:
            # The figure only shows the outcome of the last hint.
            ladder[-1] += (step,)
            continue
        if len(ladder) == MOST_HINTS:
            return ladder
        pending.append(step)
        if not isinstance(step, Data) and step.lines:
            ladder.append(tuple(pending))
            pending = []
    sentences = [step for step in pending if not isinstance(step, Data)]
    if len(_words(sentences) - _words([step for hint in ladder for step in hint])) >= _FEWEST_NEW_WORDS:
        ladder.append(tuple(pending))
    return ladder
