"""The cover of an exam in LaTeX."""

from collections.abc import Iterator

from ..derivation import Table
from ..render.latex import Latex
from ..render.passages import blocks_of
from ..render.passages_latex import blocks_in_latex
from .alphabets import name_in_latex
from .content import Sheet
from .cover import NAME, NUMBER, RULES, Cover
from .page import LINE_WIDTH


def _line(label: str, filled: str) -> str:
    """A rule to write on, unless the roster has filled it in."""
    rest = f"{{\\large {filled}}}" if filled else "\\hrulefill"
    return f"\\vspace{{5mm}}{label}:\\enspace {rest}\\mbox{{}}"


def _marks(table: Table, latex: Latex) -> str:
    def row(cells: tuple[object, ...]) -> str:
        return " & ".join(map(latex.prose, cells)) + " \\\\ \\hline\n"

    columns = "|c|>{\\raggedright\\arraybackslash}p{0.45\\linewidth}|c|>{\\centering\\arraybackslash}p{6em}|"
    body = "".join(map(row, table.rows[:-1])) + "\\hline\n" + row(table.rows[-1])
    return (
        "\\bigskip\\begingroup\\renewcommand{\\arraystretch}{1.6}\n"
        f"\\begin{{longtable}}{{{columns}}}\n\\hline\n{row(table.headings)}\\endhead\n{body}\\end{{longtable}}\\endgroup"
    )


def cover_in_latex(sheet: Sheet, cover: Cover, latex: Latex) -> Iterator[str]:
    facts = [f"{latex.prose(label)}: {latex.prose(fact)}" for label, fact in cover.facts]
    yield "\\begin{center}"
    yield f"{{\\Large {latex.prose(sheet.course)}\\par}}\\bigskip"
    yield f"{{\\LARGE\\bfseries {latex.prose(sheet.title)}\\par}}\\bigskip"
    yield "\\qquad ".join(filter(None, (*facts, latex.prose(sheet.variant))))
    yield "\\end{center}\\hrule\\bigskip"
    yield _line(latex.prose(NAME), name_in_latex(sheet.name))
    yield _line(latex.prose(NUMBER), latex.prose(sheet.number))
    yield from (_line(latex.prose(label), "") for label in cover.lines)
    if cover.rules:
        yield f"\\subsection*{{{latex.prose(RULES)}}}" + blocks_in_latex(
            blocks_of(cover.rules, latex.lang), latex, LINE_WIDTH
        )
    if cover.marks:
        yield _marks(cover.marks, latex)
    yield "\\clearpage"
