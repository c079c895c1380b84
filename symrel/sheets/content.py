"""What a sheet says, whatever it is set in."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from sympy import Rational

from ..derivation import Figure, Relation, Step
from ..derivation.renamed import renamed
from ..messages import Listing, SymrelError, Text, _
from ..problems.exercise import Variant
from ..problems.notations import renaming_for
from ..problems.roster import Student
from ..problems.sets import ProblemSet
from ..problems.solutions import solutions_of
from ..problems.tasks import Task, task_of
from ..render.passages import Picture, pictures_in
from .cover import Cover, cover_of, shown_marks
from .scheme import Award, marking_scheme

Kind = Literal["problems", "solutions", "key"]
_TITLES = {"problems": _("Problems"), "solutions": _("Solutions"), "key": _("Answer key")}


@dataclass(frozen=True)
class Question:
    """One part of a problem on a sheet. A solution has `steps`, a key `answers`, and a problem sheet `instructions`."""

    label: str
    text: Text
    points: Text
    figure: Figure | None = None
    instructions: Text = ""
    steps: tuple[Step, ...] = ()
    answers: tuple[object, ...] = ()
    scheme: tuple[Award, ...] = ()
    # The room for an answer, in millimetres.
    space: float = 0
    # The sentence of the instructions that points to an earlier part's figure.
    same_figure: Text = ""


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
    """All that a sheet says, before it is set in LaTeX or HTML. `name` and `number` say whose copy it is."""

    kind: Kind
    course: Text
    title: Text
    name: str
    number: str
    variant: Text
    instructions: Text
    problems: tuple[Problem, ...]
    preamble: str
    cover: Cover | None
    with_scheme: bool

    def pictures(self) -> list[Picture]:
        texts = [self.instructions, self.cover.rules if self.cover else ""]
        for problem in self.problems:
            texts += [problem.statement, problem.note, *(question.text for question in problem.questions)]
        return [picture for text in texts for picture in pictures_in(text)]


def _points(points: Rational, scored: bool) -> Text:
    return "" if not scored else _("1 point") if points == 1 else _("{count} points", count=shown_marks(points))


def _answers(task: Task) -> list[object]:
    """For a part that the instructor marks, the author's comment, or else whatever symrel has derived."""
    part = task.part
    if task.key:
        return task.key.listed(task.derivation.results if task.derivation else ())
    if part.file.comment or task.derivation is None:
        return [task.variant.prose(part.file.comment, *part.key, "comment", part=part)]
    lines = [result.line for result in task.derivation.results]
    return [Relation((line.terms[0], line.terms[-1]), line.signs[-1:]) if line.signs else line for line in lines]


def _checked(task: Task, histories: int | None) -> tuple[Step, ...]:
    """A check by Monte Carlo, where the part has none of its own and can have one."""
    try:
        return task.simulation(histories) if histories and not task.part.file.simulate else ()
    except SymrelError:
        return ()


def _instructions(task: Task, hidden: frozenset[str]) -> Text:
    """Without the advice on typing, what is left is what the part demands."""
    if "advice" not in hidden or task.key is None:
        return task.instructions
    advice = [sentence for sentence in task.key.instructions() if sentence not in task.key.demands()]
    sentences = task.instructions.items if isinstance(task.instructions, Listing) else (task.instructions,)
    return Listing(tuple(sentence for sentence in sentences if sentence not in advice), " ")


def _with_new_figures(steps: Iterable[Step], drawn: set[Figure]) -> Iterator[Step]:
    """The steps without the figures that are `drawn` already, to which their own are added."""
    for step in steps:
        lines = [line for line in step.lines if not (isinstance(line, Figure) and line in drawn)]
        drawn.update(line for line in lines if isinstance(line, Figure))
        if len(lines) == len(step.lines):
            yield step
        elif lines:
            yield type(step)(step.reason, *lines)


def _questions(variant: Variant, problems: ProblemSet, kind: Kind, histories: int | None) -> Iterator[Question]:
    """The parts on a problem sheet or a solution sheet. No diagram stands twice among them."""
    solutions = solutions_of(variant) if kind == "solutions" else {}
    last = first = variant.figure(None)
    drawn, part_of = {first} if first else set[Figure](), dict[Figure, str]()
    told: Text = ""
    for part in variant.exercise.parts:
        task, own = task_of(variant, part.id), variant.figure(part)
        same_figure: Text = ""
        if own and own != last and own in part_of:
            same_figure = _("The diagram is that of ({part}).", part=part_of[own])
        remarks = [same_figure]
        new = None if own in drawn else own
        if new:
            drawn.add(new)
            part_of[new] = part.label
        instructions = _instructions(task, problems.hidden) if kind == "problems" else ""
        # A demand is repeated for each part that it holds for; advice is not.
        if instructions != told or "advice" in problems.hidden:
            remarks.append(instructions)
        steps = (*solutions[part.id], *_checked(task, histories)) if kind == "solutions" else ()
        steps = tuple(_with_new_figures(steps, drawn))
        part_of |= dict.fromkeys(drawn - part_of.keys() - {first}, part.label)
        yield Question(
            part.label,
            variant.question(part),
            _points(part.points, problems.scored),
            new,
            Listing(tuple(filter(None, remarks)), " "),
            steps,
            space=part.space if kind == "problems" else 0,
            same_figure=same_figure,
        )
        last, told = own or last, instructions


def _answered(variant: Variant, problems: ProblemSet) -> Iterator[Question]:
    """The parts on a key."""
    rewarded: set[Step] = set()
    for part in variant.exercise.parts:
        task = task_of(variant, part.id)
        scheme = marking_scheme(task, rewarded) if problems.marking_scheme else ()
        if scheme:
            rewarded.update(task.steps)
        yield Question(
            part.label, "", _points(part.points, problems.scored), answers=tuple(_answers(task)), scheme=scheme
        )


def _problem(variant: Variant, problems: ProblemSet, kind: Kind, histories: int | None) -> Problem:
    total = _points(sum(part.points for part in variant.exercise.parts), problems.scored)
    if kind == "key":
        return Problem(variant.title, total, "", "", None, "", tuple(_answered(variant, problems)))
    return Problem(
        variant.title,
        total,
        "" if "references" in problems.hidden else variant.reference,
        variant.statement,
        variant.figure(None),
        "" if "notes" in problems.hidden else variant.note,
        tuple(_questions(variant, problems, kind, histories)),
    )


def _in_notation(variant: Variant, problems: ProblemSet, kind: Kind, histories: int | None) -> Problem:
    renaming = renaming_for(variant, problems.notation, problems.refuses_clashes)
    return renamed(_problem(variant, problems, kind, histories), renaming)


def sheet_content(
    problems: ProblemSet, kind: Kind, seed: int | None, student: Student | None = None, histories: int | None = None
) -> Sheet:
    """With `histories`, solutions are checked by a simulation of so many."""
    title = problems.title or _TITLES[kind]
    if problems.title and kind != "problems":
        title = Listing((problems.title, _TITLES[kind]), " · ")
    return Sheet(
        kind,
        problems.course,
        title,
        student.name if student else "",
        student.number if student else "",
        "" if seed is None else _("Variant {code}", code=seed),
        problems.instructions if kind == "problems" else "",
        tuple(_in_notation(Variant(exercise, seed), problems, kind, histories) for exercise in problems.exercises),
        problems.preamble,
        cover_of(problems, problems.cover) if problems.cover and kind == "problems" else None,
        problems.marking_scheme,
    )
