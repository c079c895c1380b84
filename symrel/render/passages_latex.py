"""The blocks of a passage in LaTeX. Tables need the packages array and longtable, and pictures graphicx."""

from collections.abc import Iterable

from ..derivation import Relation
from ..messages import Text
from ..messages.message import pieces
from .breaking import aligned_rows, text_width, width
from .latex import Latex
from .passages import Block, DataTable, Items, Picture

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
    return sum(0.9 * text_width(piece) if isinstance(piece, str) else width(piece) for piece in pieces(cell, lang))


def _columns(widths: list[float], line: float) -> str:
    """The first column is set left and the others centred. If they pass the line, the widest wrap in equal shares."""
    room, share = line - _COLUMN_GAP * len(widths), max(widths)
    for done, size in enumerate(sorted(widths)):
        if size > room / (len(widths) - done):
            share = room / (len(widths) - done)
            break
        room -= size
    formats = []
    for index, size in enumerate(widths):
        if size > share:
            formats.append(f">{{\\raggedright\\arraybackslash\\hspace{{0pt}}}}p{{{share:.1f}em}}")
        else:
            formats.append("c" if index else "l")
    return "".join(formats)


def _table(block: DataTable, latex: Latex, line: float) -> str:
    def row(cells: tuple[object, ...]) -> str:
        return " & ".join(map(latex.prose, cells)) + " \\\\\n"

    table = block.table
    every_row = [table.headings, *table.rows] if table.headings else table.rows
    widths = [max(_cell_width(cell, latex.lang) for cell in column) for column in zip(*every_row, strict=True)]
    head = "\\hline\n" + (row(table.headings) + "\\hline\n" if table.headings else "")
    body = "".join(map(row, table.rows))
    stretch = "\\renewcommand{\\arraystretch}{" + ("1.6" if "\\frac" in head + body else "1.15") + "}"
    columns, caption = _columns(widths, line), _caption(block.caption, latex)
    if len(table.rows) > _MOST_ROWS_TOGETHER:
        long = f"\\begin{{longtable}}{{{columns}}}\n{head}\\endhead\n\\hline\\endfoot\n{body}\\end{{longtable}}"
        return f"\\par\\begingroup\\centering{stretch}{caption}\\nopagebreak\n{long}\\endgroup"
    caption += "\\nopagebreak\\smallskip" if caption else ""
    short = f"\\begin{{tabular}}{{{columns}}}\n{head}{body}\\hline\n\\end{{tabular}}"
    return f"\\begin{{center}}{stretch}{caption}\n{short}\n\\end{{center}}"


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
