"""What a sheet says, whatever it is set in."""

from dataclasses import dataclass
from typing import Literal

from sympy import Rational

from ..algebra.numerals import numeral
from ..derivation import Figure, Step
from ..messages import Listing, SymrelError, Text, _
from ..problems.exercise import Variant
from ..problems.roster import Student
from ..problems.sets import ProblemSet
from ..problems.solutions import solutions_of
from ..problems.tasks import Task, task_of
from ..render.passages import Picture, pictures_in

Kind = Literal["problems", "solutions", "key"]
_TITLES = {"problems": _("Problems"), "solutions": _("Solutions"), "key": _("Answer key")}


@dataclass(frozen=True)
class Question:
    """One part of a problem on a sheet. A solution has `steps`, a key `answers`, and a problem sheet `instructions`."""

    id: str
    text: Text
    points: Text
    figure: Figure | None = None
    instructions: Text = ""
    steps: tuple[Step, ...] = ()
    answers: tuple[object, ...] = ()


@dataclass(frozen=True)
class Problem:
    """One variant of an exercise on a sheet."""

    title: Text
    points: Text
    reference: Text
    statement: Text
    figure: Figure | None
    note: Text
    questions: tuple[Question, ...]


@dataclass(frozen=True)
class Sheet:
    """All that a sheet says, before it is set in LaTeX or HTML. The `holder` is whose copy it is."""

    kind: Kind
    course: Text
    title: Text
    holder: Text
    instructions: Text
    problems: tuple[Problem, ...]
    preamble: str

    def pictures(self) -> list[Picture]:
        """Those that it shows. A key shows no statement."""
        texts = [self.instructions]
        for problem in self.problems if self.kind != "key" else ():
            texts += [problem.statement, problem.note, *(question.text for question in problem.questions)]
        return [picture for text in texts for picture in pictures_in(text)]


def _points(points: Rational, scored: bool) -> Text:
    return "" if not scored else _("1 point") if points == 1 else _("{count} points", count=numeral(points, 3))


def _answers(task: Task) -> list[object]:
    if task.key is None or task.derivation is None:
        return [_("a comment")]
    return task.key.listed(task.derivation.results)


def _checked(task: Task, histories: int | None) -> tuple[Step, ...]:
    """A check by Monte Carlo, where the part has none of its own and can have one."""
    try:
        return task.simulation(histories) if histories and not task.part.file.simulate else ()
    except SymrelError:
        return ()


def _problem(variant: Variant, kind: Kind, scored: bool, histories: int | None) -> Problem:
    questions, solutions = [], solutions_of(variant) if kind == "solutions" else {}
    figure = last = variant.figure(None)
    told: Text = ""
    for part in variant.exercise.parts:
        task, own = task_of(variant, part.id), None if kind == "key" else variant.figure(part)
        questions.append(
            Question(
                part.id,
                variant.question(part),
                _points(part.points, scored),
                own if own not in (figure, last) else None,
                task.instructions if kind == "problems" and task.instructions != told else "",
                (*solutions[part.id], *_checked(task, histories)) if kind == "solutions" else (),
                tuple(_answers(task)) if kind == "key" else (),
            )
        )
        last, told = own or last, task.instructions
    total = _points(sum(part.points for part in variant.exercise.parts), scored)
    return Problem(variant.title, total, variant.reference, variant.statement, figure, variant.note, tuple(questions))


def sheet_content(
    problems: ProblemSet, kind: Kind, seed: int | None, student: Student | None = None, histories: int | None = None
) -> Sheet:
    """With `histories`, solutions are checked by a simulation of so many."""
    title = (
        _TITLES[kind]
        if not problems.title
        else problems.title
        if kind == "problems"
        else Listing((problems.title, _TITLES[kind]), " · ")
    )
    holder = [
        *filter(None, (student.name, student.number) if student else ()),
        *([] if seed is None else [_("Variant {code}", code=seed)]),
    ]
    return Sheet(
        kind,
        problems.course,
        title,
        Listing(tuple(holder), " · ") if holder else "",
        problems.instructions if kind == "problems" else "",
        tuple(_problem(Variant(exercise, seed), kind, problems.scored, histories) for exercise in problems.exercises),
        problems.preamble,
    )
