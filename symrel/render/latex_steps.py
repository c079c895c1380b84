"""The steps of a derivation as LaTeX paragraphs and displays."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby

from ..derivation import Conclusion, Figure, Line, Relation, Step, Table
from ..messages.message import pieces
from .breaking import LINE_WIDTH, aligned_rows, width
from .figures import tikz
from .latex import Latex

_ROWS_PER_TABLE = 24
_BOX_MARGINS = 2
_MOST_WRAPPED_COLUMNS = 4


def _cell_width(cell: object, lang: str) -> float:
    return sum(0.53 * len(piece) if isinstance(piece, str) else width(piece) for piece in pieces(cell, lang))


def _table(table: Table, latex: Latex, line: float) -> Iterator[str]:
    columns = zip(table.headings, *table.rows, strict=True)
    widths = [max(_cell_width(cell, latex.lang) for cell in column) + 1.2 for column in columns]
    if sum(widths) > line and len(widths) > _MOST_WRAPPED_COLUMNS:
        middle = (len(widths) + 1) // 2
        for part in (slice(1, middle), slice(middle, None)):
            headings, *rows = ((row[0], *row[part]) for row in (table.headings, *table.rows))
            yield from _table(Table(headings, tuple(rows)), latex, line)
        return
    formats = ["l"] * len(widths)
    if sum(widths) > line:
        narrow = [size for size in widths if size <= line / len(widths)]
        share = (line - sum(narrow)) / (len(widths) - len(narrow)) - 1.2
        formats = ["l" if size in narrow else f"p{{{share:.1f}em}}" for size in widths]

    def row(cells: tuple[object, ...]) -> str:
        shown = [latex.prose(cell) for cell in cells]
        shown = [cell if kind == "l" else r"\raggedright " + cell for cell, kind in zip(shown, formats, strict=True)]
        return " & ".join(shown) + (r" \\" if formats[-1] == "l" else r" \tabularnewline")

    tall = any("\\frac" in row(cells) for cells in table.rows)
    stretch = r"\renewcommand{\arraystretch}{1.6}" if tall else ""
    # A tabular cannot break across pages, so a long one is set in pieces.
    for start in range(0, len(table.rows), _ROWS_PER_TABLE):
        yield "\n".join(
            [
                r"\begin{center}" + stretch,
                f"\\begin{{tabular}}{{{''.join(formats)}}}",
                row(table.headings) + r" \hline",
                *map(row, table.rows[start : start + _ROWS_PER_TABLE]),
                r"\end{tabular}",
                r"\end{center}",
            ]
        )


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
                blocks += _table(item, latex, line)
            elif figures:
                blocks.append(centred(item, latex.lang))
        if relations:
            rows = " \\\\\n".join("  " + row for row in aligned_rows(relations, latex, line))
            blocks.append(f"\\begin{{align*}}\n{rows}\n\\end{{align*}}")
    return "\n".join(blocks)


def boxed(conclusion: Conclusion, latex: Latex, line: float = LINE_WIDTH) -> str:
    relations = [each for each in conclusion.lines if isinstance(each, Relation)]
    rows = " \\\\\n".join("  " + row for row in aligned_rows(relations, latex, line - _BOX_MARGINS))
    return f"\\[\\boxed{{\\begin{{aligned}}\n{rows}\n\\end{{aligned}}}}\\]"


@lru_cache(maxsize=4096)
def _step(step: Step, lang: str, line: float, figures: bool) -> str:
    """The variants of a sheet share most of their steps."""
    latex = Latex(lang)
    shown = (
        boxed(step, latex, line) if isinstance(step, Conclusion) else lines_in_latex(step.lines, latex, line, figures)
    )
    return "\n".join(filter(None, (latex.prose(step.reason), shown)))


def steps_in_latex(steps: Iterable[Step], latex: Latex, line: float = LINE_WIDTH, figures: bool = False) -> str:
    return "\n\n".join(_step(step, latex.lang, line, figures) for step in steps if figures or not step.is_figure)
