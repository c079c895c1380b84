"""An answer key in LaTeX: compact, or with a marking scheme."""

from collections.abc import Iterator

from ..derivation import Relation
from ..messages import Listing
from ..messages.message import pieces
from ..render.breaking import Breaker, width
from ..render.latex import Latex
from .content import Problem, Question, Sheet
from .cover import shown_marks
from .page import LINE_WIDTH

# What the indent and the column of marks leave of a line.
_ROOM = LINE_WIDTH - 8


def _formula(node: object, latex: Latex) -> str:
    """A formula that is longer than a line may break wherever a display would."""
    if width(node) <= _ROOM:
        return latex.show(node)
    if isinstance(node, Relation):
        signs = ("", *map(latex.operator, node.signs))
        return "".join(sign + _formula(term, latex) for sign, term in zip(signs, node.terms, strict=True))
    return "\\allowbreak ".join(fragment for fragment, _size in Breaker(latex, _ROOM).fragments(node))


def _text(text: object, latex: Latex, style: str = "") -> str:
    return "".join(
        latex.prose(piece) if isinstance(piece, str) else f"${style}{_formula(piece, latex)}$"
        for piece in pieces(text, latex.lang)
    )


def _compact(number: int, problem: Problem, latex: Latex) -> str:
    answers = (
        f"\\textbf{{({latex.prose(question.label)})}}~{_text(Listing(question.answers, '; '), latex)}"
        for question in problem.questions
    )
    return f"\\hangindent=1.5em \\textbf{{{number}. {latex.prose(problem.title)}}}\\quad\n" + "\\quad\n".join(answers)


def _row(text: str, marks: str, indent: float) -> str:
    """A paragraph with its marks in the right margin of its last line."""
    return (
        f"{{\\leftskip={indent}em \\rightskip=5.5em plus 1fil \\parfillskip=-5.5em\n"
        f"\\leavevmode {text}\\nobreak\\hfill\\makebox[5.5em][r]{{{marks}}}\\par}}"
    )


def _scheme(question: Question, latex: Latex) -> Iterator[str]:
    answer = _text(Listing(question.answers, "; "), latex, "\\displaystyle ")
    label = f"\\llap{{\\textbf{{({latex.prose(question.label)})}}\\enspace}}"
    row = _row(label + answer, f"\\bfseries\\boldmath {latex.prose(question.points)}", 2)
    yield f"\\medskip{row}" + ("\\nopagebreak" if question.scheme else "")
    for award in question.scheme:
        text = _text(Listing((award.reason, Listing(award.relations, "; ")), " "), latex, "\\displaystyle ")
        yield _row(f"\\llap{{--\\enspace}}\\small {text}", latex.prose(shown_marks(award.marks)), 3.5)


def key_in_latex(sheet: Sheet, latex: Latex) -> Iterator[str]:
    yield "\\begingroup\\raggedright\\setlength{\\lineskip}{3pt}\\setlength{\\lineskiplimit}{2pt}"
    if not sheet.with_scheme:
        yield "\\small"
    for number, problem in enumerate(sheet.problems, 1):
        if sheet.with_scheme:
            points = f"\\hfill\\mbox{{\\normalfont\\small[{latex.prose(problem.points)}]}}"
            yield f"\\subsection*{{{number}. {latex.prose(problem.title)} {points}}}"
            yield from (row for question in problem.questions for row in _scheme(question, latex))
        else:
            yield _compact(number, problem, latex)
    yield "\\endgroup"
