"""A derivation as a LaTeX fragment for an author's own notes."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..derivation import Conclusion, Derivation, Figure, Relation, Step, Table
from .breaking import LINE_WIDTH, NUMBER_WIDTH, Display, broken, row_height, runs
from .figures import tikz
from .latex import Latex
from .latex_steps import BOX_MARGINS, aligned, tabulars
from .main_result import with_main_result
from .pasting import Pasting, TextWidth

# That of LaTeX's plain article.
_ARTICLE = TextWidth(34.5, 12.1)
# In a narrow column, a table up to so many times its width is scaled down, and not wrapped.
_WIDEST_TABLE = 1.2
_TALLEST_BLOCK = 20.0
_SLACK = LINE_WIDTH / _ARTICLE.ems


def shrunk(content: str, room: str = r"\linewidth") -> str:
    """A box that TeX scales down if it finds it too wide. It needs graphicx."""
    return f"\\resizebox{{\\ifdim\\width>{room}{room}\\else\\width\\fi}}{{!}}{{{content}}}"


def _equation(body: str, numbered: bool, label: str | None) -> str:
    if not numbered:
        return f"\\[{body}\\]"
    mark = f"\\label{{{label}}}" if label else ""
    return f"\\begin{{equation}}{mark}\n{body}\n\\end{{equation}}"


class Fragment:
    """Sets steps for one width of text. `packages` are those that what it has set so far needs."""

    def __init__(self, lang: str, how: Pasting, usual: TextWidth = _ARTICLE) -> None:
        self.latex, self.how = Latex(lang), how
        self.width = how.width or usual
        self.line = self.width.ems * _SLACK
        self.numbered = how.label is not None
        self.packages = {"amsmath"}

    def _shrunk(self, content: str, room: str = r"\linewidth") -> str:
        self.packages.add("graphicx")
        return shrunk(content, room)

    def _is_too_wide(self, size: float, line: float) -> bool:
        """Without a width, a fragment needs no package for scaling: all that symrel derives fits a plain article."""
        return self.how.width is not None and size > line

    def _whole(self, displays: Sequence[Display], line: float, box: bool, label: str | None) -> str:
        """Relations as one block, with one number. TeX cannot break it across pages, so a tall one is set in pieces."""
        rows = [row for display in displays for row in display.rows]
        bodies = [aligned(rows[run]) for run in runs(list(map(row_height, rows)), _TALLEST_BLOCK)]
        if box:
            bodies = [f"\\boxed{{{body}}}" for body in bodies]
        if self._is_too_wide(max(display.width for display in displays), line):
            room = r"0.84\linewidth" if self.numbered else r"\linewidth"
            bodies = [self._shrunk(f"$\\displaystyle {body}$", room) for body in bodies]
        *first, last = bodies
        return "\n".join([*(_equation(body, False, None) for body in first), _equation(last, self.numbered, label)])

    def _align(self, displays: Sequence[Display], labelled: int | None) -> str:
        rows: list[str] = []
        for index, display in enumerate(displays):
            *first, last = display.rows
            rows += [row + r" \notag" if self.numbered else row for row in first]
            rows.append(f"{last} \\label{{{self.how.label}}}" if index == labelled else last)
        environment = "align" if self.numbered else "align*"
        return f"\\begin{{{environment}}}\n" + " \\\\\n".join("  " + row for row in rows) + f"\n\\end{{{environment}}}"

    def _relations(self, relations: list[Relation], box: bool, labelled: int | None) -> Iterator[str]:
        line = self.line - (NUMBER_WIDTH if self.numbered else 0) - (BOX_MARGINS if box else 0)
        displays = broken(relations, self.latex, line, box or labelled is None, self.how.width is not None)
        if box:
            yield self._whole(displays, line, True, None if labelled is None else self.how.label)
        elif not self._is_too_wide(max(display.width for display in displays), line):
            yield self._align(displays, labelled)
        else:
            for index, relation in enumerate(relations):
                alone = broken([relation], self.latex, line, scaling=True)
                if self._is_too_wide(alone[0].width, line):
                    yield self._whole(alone, line, False, self.how.label if index == labelled else None)
                else:
                    yield self._align(alone, 0 if index == labelled else None)

    def _table(self, table: Table) -> Iterator[str]:
        for tabular in tabulars(table, self.latex, self.line * (_WIDEST_TABLE if self.how.width else 1)):
            body = self._shrunk(tabular.text) if self._is_too_wide(tabular.width, self.line) else tabular.text
            yield f"\\begin{{center}}{body}\n\\end{{center}}"

    def _figure(self, figure: Figure) -> str:
        self.packages.add("tikz")
        # Its labels are in the reader's type, so only TeX knows its width to the point.
        picture = shrunk(f"%\n{tikz(figure, self.latex.lang, self.width.centimetres)}")
        # As a display, it stays on the page of the sentence that introduces it.
        return f"\\[{picture}\\]"

    def step(self, step: Step, labelled: int | None = None) -> str:
        """`labelled` is the position of the line that gets the label."""
        blocks = [self.latex.prose(step.reason)]
        for _kind, group in groupby(enumerate(step.lines), lambda placed: type(placed[1])):
            lines = dict(group)
            if relations := [line for line in lines.values() if isinstance(line, Relation)]:
                index = labelled - min(lines) if labelled is not None and labelled in lines else None
                blocks += self._relations(relations, isinstance(step, Conclusion), index)
            for line in lines.values():
                if isinstance(line, Table):
                    blocks += self._table(line)
                elif isinstance(line, Figure) and self.how.figures:
                    blocks.append(self._figure(line))
        return "\n".join(filter(None, blocks))

    def steps(self, steps: Sequence[Step], derivation: Derivation) -> str:
        if not self.numbered:
            return "\n\n".join(map(self.step, steps))
        main = with_main_result(steps, derivation)
        return "\n\n".join(
            self.step(step, main.line if index == main.step else None) for index, step in enumerate(main.steps)
        )

    def needs(self) -> str:
        """A comment that names the packages, unless amsmath is all."""
        if self.packages == {"amsmath"}:
            return ""
        # TikZ loads graphicx.
        packages = self.packages - {"graphicx"} if "tikz" in self.packages else self.packages
        return f"% \\usepackage{{{','.join(sorted(packages))}}}\n"
