"""A derivation as frames for a document of class beamer.

Steps are cut into blocks, and the blocks are dealt over frames by their estimated heights. An estimate may be short,
and a theme may leave less room, so TeX measures each block and each frame too, and scales down what does not fit.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ..derivation import Conclusion, Derivation, Figure, Relation, Step, Table
from ..messages.message import pieces
from .breaking import NUMBER_WIDTH, Display, broken, row_height, runs, width
from .figures import laid_out, tikz
from .latex import Latex
from .latex_steps import BOX_MARGINS, aligned, prose_width, tabulars
from .main_result import with_main_result
from .pasting import Pasting, TextWidth

# The text of a 4:3 slide, and the height under the title of a 16:9 one, so that the same frames suit both.
_SLIDE = TextWidth(28.0, 10.8)
_HEIGHT = 19.5
# A frame may be filled to this, and be scaled down, to keep a sentence with what it introduces.
_FULLEST = 1.15 * _HEIGHT
_MOST_SQUEEZED = 1.25
_BASELINE = 1.25
_GAP = 0.6
# A display, a table or a figure leaves room for the sentence above it.
_TALLEST_BLOCK = _HEIGHT - 2 * (_BASELINE + _GAP)
# Beamer's type is of 11 points.
_CM_PER_EM = 0.385
# A table up to so many times the width is scaled down, and the cells of a wider one are wrapped.
_WIDEST_TABLE = 1.35
_LONGEST_WORD = 24
_WORDS = re.compile(r"\s+|\S+")
_MACROS = r"""\providecommand{\symrelfit}[2][\linewidth]{\resizebox{\ifdim\width>#1#1\else\width\fi}{!}{#2}}
\providecommand{\symrelslide}[1]{\centerline{\resizebox*{!}{%
  \ifdim\totalheight>0.84\textheight 0.84\textheight\else\totalheight\fi}{%
  \begin{minipage}{\linewidth}\raggedright\setlength{\parskip}{1ex}%
  \setlength{\abovedisplayskip}{1ex}\setlength{\belowdisplayskip}{0.5ex}#1\end{minipage}}}}"""


@dataclass(frozen=True)
class _Block:
    """What stands on one frame and is not cut. Its height is in ems."""

    text: str
    height: float


def _centred(content: str, height: float) -> _Block:
    return _Block(f"\\par\\medskip\\centerline{{\\symrelfit{{%\n{content}}}}}\\smallskip", height + _GAP)


class _Cutter:
    """Cuts steps into blocks."""

    def __init__(self, lang: str, how: Pasting) -> None:
        self.latex, self.how = Latex(lang), how
        self.width = how.width or _SLIDE
        self.line = self.width.ems

    def words(self, text: object) -> Iterator[tuple[str, float]]:
        """The words, spaces and formulas of a text, with their widths. TeX cannot be trusted to break a long one."""
        for piece in pieces(text, self.latex.lang):
            for word in _WORDS.findall(piece) if isinstance(piece, str) else [piece]:
                shown, size = self.latex.prose(word), prose_width(word, self.latex.lang)
                is_long = len(word) > _LONGEST_WORD if isinstance(word, str) else width(word) > 0.6 * self.line
                yield f"\\symrelfit[0.94\\linewidth]{{{shown}}}" if is_long else shown, size

    def _sentences(self, text: object) -> Iterator[_Block]:
        words = list(self.words(text))
        if not any(size for _word, size in words):
            return
        for run in runs([size for _word, size in words], self.line * (_HEIGHT / _BASELINE - 2)):
            lines = math.ceil(0.9 * sum(size for _word, size in words[run]) / self.line)
            yield _Block("\\par " + "".join(word for word, _size in words[run]), lines * _BASELINE + _GAP)

    def _display(self, rows: Sequence[str], box: bool, number: bool, label: str | None) -> _Block:
        body = f"\\boxed{{{aligned(rows)}}}" if box else aligned(rows)
        height = sum(map(row_height, rows)) + (0.8 if box else 0)
        if not number:
            return _centred(f"$\\displaystyle {body}$", height)
        mark = f"\\label{{{label}}}" if label else ""
        fitted = f"\\symrelfit[0.86\\linewidth]{{$\\displaystyle {body}$}}"
        return _Block(f"\\begin{{equation}}{mark}\n{fitted}\n\\end{{equation}}", height + _GAP)

    def _relations(self, relations: list[Relation], box: bool, labelled: int | None) -> Iterator[_Block]:
        numbered = self.how.label is not None
        line = self.line - (NUMBER_WIDTH if numbered else 0) - (BOX_MARGINS if box else 0)
        displays = broken(relations, self.latex, line, box or labelled is None, scaling=True)
        if box or not numbered:
            displays = [Display(tuple(row for display in displays for row in display.rows), line)]
            labelled = None if labelled is None else 0
        for index, display in enumerate(displays):
            *first, last = runs(list(map(row_height, display.rows)), _TALLEST_BLOCK)
            for run in first:
                yield self._display(display.rows[run], box, False, None)
            yield self._display(display.rows[last], box, numbered, self.how.label if index == labelled else None)

    def _figure(self, figure: Figure) -> _Block:
        widest, tallest = self.width.centimetres, _TALLEST_BLOCK * _CM_PER_EM
        size = laid_out(figure, self.latex.lang, widest).bounds.size
        height = min(size.imag * min(1, widest / size.real), tallest)
        return _centred(tikz(figure, self.latex.lang, widest, tallest), height / _CM_PER_EM)

    def blocks(self, step: Step, labelled: int | None) -> Iterator[_Block]:
        yield from self._sentences(step.reason)
        for _kind, group in groupby(enumerate(step.lines), lambda placed: type(placed[1])):
            lines = dict(group)
            if relations := [line for line in lines.values() if isinstance(line, Relation)]:
                index = labelled - min(lines) if labelled is not None and labelled in lines else None
                yield from self._relations(relations, isinstance(step, Conclusion), index)
            for line in lines.values():
                if isinstance(line, Table):
                    for tabular in tabulars(line, self.latex, _WIDEST_TABLE * self.line, _TALLEST_BLOCK):
                        yield _centred(tabular.text, tabular.height)
                elif isinstance(line, Figure) and self.how.figures is not False:
                    yield self._figure(line)


def _frames(steps: Iterable[list[_Block]]) -> list[list[_Block]]:
    """A step that fits on a frame is not cut, and a sentence stays with what it introduces."""
    frames: list[list[_Block]] = []

    def fits(height: float) -> bool:
        return bool(frames) and sum(block.height for block in frames[-1]) + height <= _HEIGHT

    for blocks in filter(None, steps):
        height = sum(block.height for block in blocks)
        opening = sum(block.height for block in blocks[:2])
        if len(blocks) > 1 and opening <= _FULLEST:
            blocks[:2] = [replace(blocks[0], text=f"{blocks[0].text}\n{blocks[1].text}", height=opening)]
        if height <= _HEIGHT and not fits(height):
            frames.append([])
        for block in blocks:
            if not frames or (frames[-1] and not fits(block.height)):
                frames.append([])
            frames[-1].append(block)
    if len(frames) > 1 and len(frames[-1]) == 1:
        # A result is better under its work, in slightly smaller type, than alone on a frame.
        joined = frames[-2] + frames[-1]
        if sum(block.height for block in joined) <= _MOST_SQUEEZED * _HEIGHT:
            frames[-2:] = [joined]
    return frames


def slides(steps: Sequence[Step], derivation: Derivation, lang: str, how: Pasting) -> str:
    """The frames of some steps. They have their figures unless `how` says otherwise, and then need TikZ."""
    cutter, places = _Cutter(lang, how), {}
    if how.label is not None:
        steps, index, line = with_main_result(steps, derivation)
        places[index] = line
    frames = _frames(list(cutter.blocks(step, places.get(index))) for index, step in enumerate(steps))
    found = [_MACROS]
    if how.figures is not False and any(isinstance(line, Figure) for step in steps for line in step.lines):
        found = ["% \\usepackage{tikz}\n" + _MACROS]
    for number, blocks in enumerate(frames, 1):
        count = f" ({number}/{len(frames)})" if len(frames) > 1 else ""
        # A title on one line leaves the height that the frames were filled for.
        title = f"\\frametitle{{\\symrelfit[0.95\\linewidth]{{{cutter.latex.prose(derivation.title)}{count}}}}}"
        body = "\n".join(block.text for block in blocks)
        found.append(f"\\begin{{frame}}[t]{title if how.heading else ''}\n\\symrelslide{{%\n{body}\n}}\n\\end{{frame}}")
    return "\n\n".join(found)
