"""The steps of a derivation as LaTeX paragraphs and displays."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ..derivation import Conclusion, Figure, Heading, Line, Opening, Relation, Step, Table
from ..messages.message import pieces
from .breaking import LINE_WIDTH, aligned_rows, runs, width
from .figures import tikz
from .latex import Latex

BOX_MARGINS = 2
_TALLEST_TABLE = 36.0
_MOST_WRAPPED_COLUMNS = 4
_COLUMN_GAP = 1.2
_MOST_LINES_KEPT = 10
_UNBROKEN = r"\interdisplaylinepenalty=10000 \postdisplaypenalty=10000 \csname @endparpenalty\endcsname=10000"


class Tabular(NamedTuple):
    """A table, or a piece of one, with the size in ems that it is thought to need."""

    text: str
    width: float
    height: float


def prose_width(text: object, lang: str) -> float:
    return sum(0.53 * len(piece) if isinstance(piece, str) else width(piece) for piece in pieces(text, lang))


def _unbreakable_width(cell: object, lang: str) -> float:
    words = (word for piece in pieces(cell, lang) for word in (piece.split() if isinstance(piece, str) else [piece]))
    return max((prose_width(word, lang) for word in words), default=0)


def tabulars(table: Table, latex: Latex, line: float, tallest: float = _TALLEST_TABLE) -> Iterator[Tabular]:
    """A tabular cannot break across pages, so a table that is long or wide is set in pieces."""
    columns = list(zip(table.headings, *table.rows, strict=True))
    widths = [max(prose_width(cell, latex.lang) for cell in column) + _COLUMN_GAP for column in columns]
    if sum(widths) > line and len(widths) > _MOST_WRAPPED_COLUMNS:
        middle = (len(widths) + 1) // 2
        for part in (slice(1, middle), slice(middle, None)):
            headings, *rows = ((row[0], *row[part]) for row in (table.headings, *table.rows))
            yield from tabulars(Table(headings, tuple(rows)), latex, line, tallest)
        return
    formats = ["l"] * len(widths)
    if sum(widths) > line:
        narrow = [size for size in widths if size <= line / len(widths)]
        share = (line - sum(narrow)) / (len(widths) - len(narrow)) - _COLUMN_GAP
        for index, column in enumerate(columns):
            if widths[index] not in narrow:
                size = max(share, *(_unbreakable_width(cell, latex.lang) for cell in column))
                formats[index], widths[index] = f"p{{{size:.1f}em}}", size + _COLUMN_GAP

    def row(cells: tuple[object, ...]) -> str:
        shown = [latex.prose(cell) for cell in cells]
        shown = [cell if kind == "l" else r"\raggedright " + cell for cell, kind in zip(shown, formats, strict=True)]
        return " & ".join(shown) + (r" \\" if formats[-1] == "l" else r" \tabularnewline")

    tall = any("\\frac" in row(cells) for cells in table.rows)
    stretch = r"\renewcommand{\arraystretch}{1.6}" if tall else ""

    def height(cells: tuple[object, ...]) -> float:
        lines = max(math.ceil(prose_width(cell, latex.lang) / size) for cell, size in zip(cells, widths, strict=True))
        return 1.25 * (max(lines, 1) + (0.6 if tall else 0))

    head = f"{stretch}%\n\\begin{{tabular}}{{{''.join(formats)}}}\n{row(table.headings)} \\hline"
    heights = list(map(height, table.rows))
    for run in runs(heights, max(tallest - height(table.headings), 1)) if heights else ():
        text = "\n".join([head, *map(row, table.rows[run]), r"\end{tabular}"])
        yield Tabular(text, round(sum(widths), 6), height(table.headings) + sum(heights[run]))


def aligned(rows: Sequence[str]) -> str:
    if len(rows) == 1 and rows[0].count("&") == 1:
        # `aligned` leaves a gap after it, which shows in a box.
        return rows[0].replace("&", "")
    return "\\begin{aligned}\n" + " \\\\\n".join("  " + row for row in rows) + "\n\\end{aligned}"


def centred(figure: Figure, lang: str) -> str:
    return f"\\begin{{center}}\n{tikz(figure, lang)}\n\\end{{center}}"


def lines_in_latex(lines: Iterable[Line], latex: Latex, line: float = LINE_WIDTH, figures: bool = False) -> str:
    """`figures` draws figures, which need TikZ."""
    blocks: list[str] = []
    for _kind, group in groupby(lines, type):
        relations = []
        for item in group:
            if isinstance(item, Relation):
                relations.append(item)
            elif isinstance(item, Table):
                blocks += [f"\\begin{{center}}{each.text}\n\\end{{center}}" for each in tabulars(item, latex, line)]
            elif figures:
                blocks.append(centred(item, latex.lang))
        if relations:
            rows = " \\\\\n".join("  " + row for row in aligned_rows(relations, latex, line))
            blocks.append(f"\\begin{{align*}}\n{rows}\n\\end{{align*}}")
    return "\n".join(blocks)


def framed(relations: Sequence[Relation], rows: Sequence[str], latex: Latex) -> str:
    """Some relations in a box, broken into `rows`. One row needs no alignment, which would leave a gap in the frame."""
    return f"\\boxed{{{latex.show(relations[0]) if len(relations) == len(rows) == 1 else aligned(rows)}}}"


def boxed(conclusion: Conclusion, latex: Latex, line: float = LINE_WIDTH) -> str:
    relations = [each for each in conclusion.lines if isinstance(each, Relation)]
    box = framed(relations, aligned_rows(relations, latex, line - BOX_MARGINS), latex)
    # A display with no sentence before it would stand under an empty line.
    return f"\\[{box}\\]" if conclusion.reason else f"\\smallskip\\centerline{{$\\displaystyle{box}$}}\\medskip"


def reason_in_latex(step: Step, latex: Latex) -> str:
    """The plan is set in italics, and the sentence that begins a case in bold."""
    shape = {Opening: "textit", Heading: "textbf"}.get(type(step))
    return f"\\{shape}{{{latex.prose(step.reason)}}}" if shape else latex.prose(step.reason)


@lru_cache(maxsize=4096)
def _step(step: Step, lang: str, line: float, figures: bool) -> str:
    """The variants of a sheet share most of their steps."""
    latex = Latex(lang)
    shown = (
        boxed(step, latex, line) if isinstance(step, Conclusion) else lines_in_latex(step.lines, latex, line, figures)
    )
    return "\n".join(filter(None, (reason_in_latex(step, latex), shown)))


def steps_in_latex(steps: Iterable[Step], latex: Latex, line: float = LINE_WIDTH, figures: bool = False) -> str:
    shown = [step for step in steps if figures or not step.is_figure]
    texts = [_step(step, latex.lang, line, figures) for step in shown]
    for index, (step, following) in enumerate(pairwise(shown)):
        # No box, plan or heading is left alone on a page. A long display must still be free to break.
        short = texts[index].count("\n") <= _MOST_LINES_KEPT or not any(isinstance(x, Relation) for x in step.lines)
        if (isinstance(following, Conclusion) and short) or isinstance(step, Heading | Opening):
            texts[index] = f"{{{_UNBROKEN} {texts[index]}\\par}}\\nopagebreak"
    return "\n\n".join(texts)
