"""The problem sheet and the solution sheet."""

from collections.abc import Sequence

from pylatex import Command, Document, NoEscape

from ..messages import Text, _
from ..problems.exercise import Variant
from ..problems.tasks import task_of
from ..render.latex import Latex
from .page import add_steps, new_document


def _add_problem(document: Document, number: int, variant: Variant, latex: Latex, solutions: bool) -> None:
    def paragraph(text: str) -> None:
        document.append(NoEscape(text + "\n"))

    document.append(Command("subsection*", NoEscape(f"{number}. {latex.prose(variant.title)}")))
    if variant.reference:
        paragraph(f"{{\\small {latex.prose(variant.reference)}}}")
    paragraph(latex.prose(variant.statement))
    if variant.note:
        paragraph(f"{{\\small\\itshape {latex.prose(variant.note)}}}")
    for part in variant.exercise.parts:
        task = task_of(variant, part.id)
        question = f"\\textbf{{({latex.prose(part.id)})}} {latex.prose(variant.question(part))}"
        if solutions:
            paragraph(f"\\medskip {question}\\par\\nopagebreak")
            add_steps(document, task.steps, latex)
        else:
            paragraph(f"{question} {{\\small {latex.prose(task.instructions)}}}")


def sheet_source(variants: Sequence[Variant], lang: str, solutions: bool) -> str:
    document, latex = new_document(lang), Latex(lang)
    title: Text = _("Solutions") if solutions else _("Problems")
    document.append(Command("section*", NoEscape(latex.prose(title))))
    if variants[0].seed is not None:
        document.append(NoEscape(latex.prose(_("Variant {code}", code=variants[0].seed)) + "\n"))
    for number, variant in enumerate(variants, 1):
        _add_problem(document, number, variant, latex, solutions)
    return str(document.dumps())
