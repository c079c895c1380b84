"""A sheet as a LaTeX document."""

from collections.abc import Iterator
from typing import TypeAlias

from pylatex import Command, NoEscape
from pylatex.base_classes import LatexObject

from ..derivation import Figure
from ..messages import Text
from ..render.latex import Latex
from ..render.latex_steps import centred, steps_in_latex
from ..render.passages import DataTable, Passage, blocks_of, opening
from ..render.passages_latex import blocks_in_latex
from .alphabets import name_in_latex, with_all_letters
from .content import Problem, Sheet
from .cover_latex import cover_in_latex
from .key_latex import key_in_latex
from .page import LINE_WIDTH, new_document

Block: TypeAlias = str | LatexObject

# Keeps a figure on the page of the text that it belongs to.
_TOGETHER = "\\noindent\\begin{{minipage}}{{\\linewidth}}\\setlength{{\\parskip}}{{0.6ex}}\n{}\n\\end{{minipage}}"
# A question and its box. The box is cut down if the two would not fit on a page.
_ANSWER_BOX = r"""\newsavebox{\symrelquestion}\newlength{\symrelroom}
\newcommand{\symrelanswer}[2]{\par
  \sbox{\symrelquestion}{\begin{minipage}[t]{\linewidth}\setlength{\parskip}{0.6ex}#1\end{minipage}}%
  \setlength{\symrelroom}{\dimexpr\textheight-\ht\symrelquestion-\dp\symrelquestion-10mm\relax}%
  \ifdim\symrelroom>#2\setlength{\symrelroom}{#2}\fi
  \usebox{\symrelquestion}\par\nopagebreak\smallskip\framebox[\linewidth]{\rule{0pt}{\symrelroom}}\par}"""
_HALF_A_PAGE = 140
_MOST_ROWS = 15


def _small(text: Text, latex: Latex, shape: str = "") -> str:
    shown = latex.prose(text)
    return f"{{\\small{shape} {shown}}}" if shown else ""


def _passage(text: Text, latex: Latex) -> str:
    return blocks_in_latex(blocks_of(text, latex.lang), latex, LINE_WIDTH).lstrip("\n")


def _note(text: Text, latex: Latex) -> str:
    if isinstance(text, Passage):
        return f"{{\\small\\itshape {_passage(text, latex)}\\par}}"
    return _small(text, latex, "\\itshape")


def _with_figure(text: str, figure: Figure | None, note: str, latex: Latex, long: bool) -> str:
    """A `long` text may take more than a page, so it is not boxed with its figure."""
    if figure is None:
        return text
    drawn = "\n".join(filter(None, (centred(figure, latex.lang), note)))
    if long:
        return f"{text}\n\n\\medskip{_TOGETHER.format(drawn)}"
    return _TOGETHER.format(f"{text}\n{drawn}")


def _points(points: Text, latex: Latex) -> str:
    return f"\\hspace*{{\\fill}}\\mbox{{\\normalfont\\small[{latex.prose(points)}]}}" if points else ""


def _with_room(question: str, millimetres: float, long: bool) -> str:
    """A question with a box for its answer, on one page. A `long` question may itself need more than a page."""
    if long:
        return f"{question}\n\n\\symrelanswer{{}}{{{millimetres:g}mm}}"
    return f"\\symrelanswer{{{question}}}{{{millimetres:g}mm}}"


def _problem(number: int, problem: Problem, latex: Latex) -> Iterator[Block]:
    yield Command(
        "subsection*", NoEscape(f"{number}. {latex.prose(problem.title)} {_points(problem.points, latex)}".rstrip())
    )
    note = _note(problem.note, latex)
    stated = "\\par\\nopagebreak\n".join(
        filter(None, (_small(problem.reference, latex), _passage(problem.statement, latex)))
    )
    stated = _with_figure(stated, problem.figure, note, latex, long=isinstance(problem.statement, Passage))
    # The box of the first answer would otherwise take its question to the next page, away from the statement.
    yield stated + "\\par\\nopagebreak" if 0 < problem.questions[0].space <= _HALF_A_PAGE else stated
    # The note is about the figures, and stands once, under the first.
    noted = None if problem.figure else next((question for question in problem.questions if question.figure), None)
    for question in problem.questions:
        label = f"\\textbf{{({latex.prose(question.label)})}}"
        points = _points(question.points, latex) if len(problem.questions) > 1 else ""
        (first, rest), advice = opening(question.text, latex.lang), _small(question.instructions, latex)
        asked = " ".join(filter(None, (label, latex.prose(first), "" if rest else advice, points)))
        if rest:
            asked += blocks_in_latex(rest, latex, LINE_WIDTH) + (f"\\par\\nopagebreak {advice}" if advice else "")
        block = _with_figure(asked, question.figure, note if question is noted else "", latex, long=bool(rest))
        if question.space:
            tables = [each.table for each in rest if isinstance(each, DataTable)]
            block = _with_room(block, question.space, long=sum(len(table.rows) for table in tables) > _MOST_ROWS)
        block = "\\medskip\n" + block
        if question.steps:
            block += "\\par\\nopagebreak\\medskip" if question.figure else "\\par\\nopagebreak"
        yield block
        if question.steps:
            yield steps_in_latex(question.steps, latex, LINE_WIDTH, figures=True)
    if not problem.figure and not any(question.figure for question in problem.questions):
        yield note


def _heading(sheet: Sheet, latex: Latex) -> Iterator[str]:
    if sheet.cover:
        yield from cover_in_latex(sheet, sheet.cover, latex)
        return
    holder = (name_in_latex(sheet.name), latex.prose(sheet.number), latex.prose(sheet.variant))
    yield latex.prose(sheet.course)
    yield f"{{\\Large\\bfseries {latex.prose(sheet.title)}\\par}}"
    yield latex.prose(" · ").join(filter(None, holder))
    yield "\\smallskip\\hrule"


def sheet_in_latex(sheet: Sheet, lang: str) -> str:
    document, latex = new_document(lang, sheet.preamble), Latex(lang)
    if any(question.space for problem in sheet.problems for question in problem.questions):
        document.preamble.append(NoEscape(_ANSWER_BOX))
    blocks: list[Block] = [*_heading(sheet, latex), _passage(sheet.instructions, latex)]
    if sheet.kind == "key":
        blocks += key_in_latex(sheet, latex)
    else:
        for number, problem in enumerate(sheet.problems, 1):
            blocks += _problem(number, problem, latex)
    for block in filter(None, blocks):
        document.append(NoEscape(block + "\n") if isinstance(block, str) else block)
    return with_all_letters(document.dumps())
