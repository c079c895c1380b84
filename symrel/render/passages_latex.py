"""The blocks of a passage in LaTeX. Tables need the packages array and longtable, and pictures graphicx."""

from collections.abc import Iterable

from ..derivation import Relation
from ..messages import Text
from ..messages.message import pieces
from .breaking import aligned_rows, text_width, width
from .latex import Latex
from .passages import Block, DataTable, Items, Picture

_POINTS = 11
_COLUMN_GAP = 1.2
# A table of more rows may break between pages.
_MOST_ROWS_TOGETHER = 15


def _caption(text: Text, latex: Latex) -> str:
    return f"{{\\small {latex.prose(text)}\\par}}" if text else ""


def _items(block: Items, latex: Latex) -> str:
    name = "enumerate" if block.numbered else "itemize"
    items = "".join(f"\\item {latex.prose(item)}\n" for item in block.items)
    return f"\\begin{{{name}}}\\setlength{{\\itemsep}}{{0pt}}\\setlength{{\\parskip}}{{0.3ex}}\n{items}\\end{{{name}}}"


def _cell_width(cell: object, lang: str) -> float:
    return sum(text_width(piece) if isinstance(piece, str) else width(piece) for piece in pieces(cell, lang))


def _least_width(cell: object, lang: str) -> float:
    """That of its longest word or formula."""
    widths = [0.0]
    for piece in pieces(cell, lang):
        widths += map(text_width, piece.split()) if isinstance(piece, str) else [width(piece)]
    return max(widths)


def _fitted(natural: list[float], least: list[float], room: float) -> list[float]:
    """The widths of the columns, with the widest cut down until they fit or none can be narrower."""
    widths, widest = natural, max(natural)
    while sum(widths) > room and widest > 0:
        widest = min(widest - 0.25, room)
        widths = [max(low, min(high, widest)) for low, high in zip(least, natural, strict=True)]
    return widths


def _column(index: int, size: float, wraps: bool, long: bool) -> str:
    """The first column is set left and the others centred. TeX runs once, so it cannot measure a long table itself."""
    if not wraps and not long:
        return "c" if index else "l"
    alignment = "centering" if index and not wraps else "raggedright"
    return f">{{\\{alignment}\\arraybackslash}}p{{{size:.2f}em}}"


def _table(block: DataTable, latex: Latex, line: float) -> str:
    def row(cells: tuple[object, ...]) -> str:
        return " & ".join(map(latex.prose, cells)) + " \\\\\n"

    table, long = block.table, len(block.table.rows) > _MOST_ROWS_TOGETHER
    cells = list(zip(*([table.headings, *table.rows] if table.headings else table.rows), strict=True))
    natural = [max(_cell_width(cell, latex.lang) for cell in column) for column in cells]
    least = [max(_least_width(cell, latex.lang) for cell in column) for column in cells]
    gaps = _COLUMN_GAP * len(cells)
    widths = _fitted(natural, least, line - gaps)
    columns = "".join(_column(index, size, size < natural[index], long) for index, size in enumerate(widths))
    head = "\\hline\n" + (row(table.headings) + "\\hline\n" if table.headings else "")
    body = "".join(map(row, table.rows))
    style = "\\renewcommand{\\arraystretch}{" + ("1.6" if "\\frac" in head + body else "1.15") + "}"
    if sum(widths) + gaps > line:
        # Smaller letters are wider for their size.
        points = 0.9 * _POINTS * line / (sum(widths) + gaps)
        style += f"\\fontsize{{{points:.1f}}}{{{1.2 * points:.1f}}}\\selectfont\\setlength{{\\tabcolsep}}{{0.5em}}"
    caption = _caption(block.caption, latex)
    if long:
        rows = f"\\begin{{longtable}}{{{columns}}}\n{head}\\endhead\n\\hline\\endfoot\n{body}\\end{{longtable}}"
        return f"\\par\\begingroup\\centering{caption}\\nopagebreak{style}\n{rows}\\endgroup"
    caption += "\\nopagebreak\\smallskip" if caption else ""
    rows = f"\\begin{{tabular}}{{{columns}}}\n{head}{body}\\hline\n\\end{{tabular}}"
    return f"\\begin{{center}}{caption}{style}\n{rows}\n\\end{{center}}"


def _equation(relation: Relation, latex: Latex, line: float) -> str:
    if width(relation) <= line:
        return f"\\[ {latex.show(relation)} \\]"
    rows = " \\\\\n".join(aligned_rows([relation], latex, line))
    return f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"


def _picture(picture: Picture, latex: Latex) -> str:
    size = f"width={picture.width:.2f}\\linewidth,height=0.45\\textheight,keepaspectratio"
    image = f"\\includegraphics[{size}]{{{picture.file_name()}}}"
    return f"\\begin{{center}}\n{image}\\par\\nopagebreak\n{_caption(picture.caption, latex)}\\end{{center}}"


def blocks_in_latex(blocks: Iterable[Block], latex: Latex, line: float) -> str:
    """To follow a paragraph directly: each block brings the break that it needs before it."""
    shown = ""
    for block in blocks:
        if isinstance(block, Items):
            shown += "\n" + _items(block, latex)
        elif isinstance(block, DataTable):
            shown += "\n" + _table(block, latex, line)
        elif isinstance(block, Relation):
            shown += "\n" + _equation(block, latex, line)
        elif isinstance(block, Picture):
            shown += "\n" + _picture(block, latex)
        else:
            shown += "\n\n" + latex.prose(block)
    return shown
