"""Texts, mathematics and figures as the HTML that Moodle shows.

Moodle's cleaner and its editors can drop MathML and inline SVG. So mathematics is TeX for its MathJax filter, and a figure
is a file of the question. Styles are inline, since a question has no style sheet.
"""

import hashlib
import re
from collections.abc import Iterable, Sequence
from html import escape

from ...algebra.written import Terms
from ...derivation import Conclusion, Figure, Heading, Line, Opening, Relation, Step
from ...messages import Listing, Text
from ...messages.message import pieces
from ...render.figures import svg
from ...render.figures.alternatives import alternative
from ...render.latex import Latex
from ...render.linear import Unicode
from ...render.passages import Block, DataTable, Items, Picture

_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
# What could start a field, a file's address, or a smiley such as (h).
_MOODLE_SYNTAX = re.compile(r"[{}@\[]|\((?=\w\))")
# MathJax reads entities too, but finds no delimiter that an element cuts in two.
_MATHJAX_SYNTAX = re.compile(r"[\\$]")
# Inside \text, the versions of MathJax differ on these. A colon there could make “{:” the start of a field.
_OUTSIDE_TEXT = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\backslash ",
    "~": r"{\sim}",
    "^": r"{\wedge}",
    ":": "{:}",
    "@": "{@}",
}
_WORD_BREAK = re.compile(f"([{re.escape(''.join(_OUTSIDE_TEXT))}])")
_SCROLLING = "overflow-x: auto; overflow-y: hidden"
_CELL = "padding: 0.2em 0.7em; border: 1px solid #ccc"


class MathJax(Latex):
    """The LaTeX that MathJax 2, 3 and 4 read alike."""

    # Moodle's filter would take the \[ of \\[1ex] for the start of a display.
    tall_row_end = r" \\ "

    def word(self, text: str) -> str:
        runs = _WORD_BREAK.split(_NOT_IN_XML.sub(" ", text))
        return "".join(_OUTSIDE_TEXT.get(run) or f"\\text{{{run}}}" for run in runs if run)


def _inert(text: str) -> str:
    """A user's text, for an attribute."""
    return _MOODLE_SYNTAX.sub(lambda match: f"&#{ord(match.group())};", escape(_NOT_IN_XML.sub(" ", text)))


def _words(text: str) -> str:
    return _MATHJAX_SYNTAX.sub(lambda match: f"<span>&#{ord(match.group())};</span>", _inert(text))


def _inline(tex: str) -> str:
    return rf"\({escape(tex, quote=False)}\)"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], named_rows: bool = False, caption: str = "") -> str:
    """The cells are HTML. With `named_rows`, the first of each row is its heading."""

    def cell(content: str, scope: str | None) -> str:
        if scope and content:
            return f'<th scope="{scope}" style="{_CELL}">{content}</th>'
        return f'<td style="{_CELL}">{content}</td>'

    lines = ["".join(cell(heading, "col") for heading in headings)] if headings else []
    lines += [
        "".join(cell(each, "row" if named_rows and not at else None) for at, each in enumerate(row)) for row in rows
    ]
    body = (f"<caption>{caption}</caption>" if caption else "") + "".join(f"<tr>{line}</tr>" for line in lines)
    return (
        f'<div style="{_SCROLLING}; margin-bottom: 1em"><table style="border-collapse: collapse">{body}</table></div>'
    )


class Markup:
    """Writes one text of a question, and keeps the `files` that it shows, by name."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.files: dict[str, bytes] = {}
        self._tex = MathJax(lang)

    def prose(self, text: object, large: bool = False) -> str:
        style = r"\displaystyle " if large else ""
        return "".join(
            _words(piece) if isinstance(piece, str) else _inline(style + self._tex.show(piece))
            for piece in pieces(text, self.lang)
        )

    def option(self, text: Text) -> str:
        """With room around it, so that the fractions of two options do not touch."""
        return f'<span style="display: inline-block; padding-bottom: 0.5em">{self.prose(text, large=True)}</span>'

    def _relation(self, relation: Relation) -> str:
        """Each side, and each term of a sum, is a formula of its own, so that the line can break between them."""
        tex, parts = self._tex, list[str]()
        for sign, term in zip(("", *relation.signs), relation.terms, strict=True):
            for index, (own, part) in enumerate(tex.signed(term) if isinstance(term, Terms) else [("", term)]):
                signs = "".join(tex.operator(mark) for mark in (sign if index == 0 else "", own) if mark)
                shown = tex.summand(part) if isinstance(term, Terms) else tex.show(part)
                # An empty operand before a sign makes TeX space it as a binary one.
                parts.append(_inline(r"\displaystyle " + ("{}" if parts else "") + signs + shown))
        return f'<div style="{_SCROLLING}; padding: 0.3em 1em; line-height: 2">{"<wbr>".join(parts)}</div>'

    def _image(self, name: str, content: bytes, words: Text, style: str) -> str:
        self.files[name] = content
        described = _inert(Unicode(self.lang).prose(words)).replace("\\", "&#92;").replace("$", "&#36;")
        return f'<p><img src="@@PLUGINFILE@@/{name}" alt="{described}" style="{style}"></p>'

    def figure(self, figure: Figure | None) -> str:
        if figure is None:
            return ""
        content, words = svg(figure, self.lang).encode(), alternative(figure)
        name = f"figure-{hashlib.sha256(content).hexdigest()[:12]}.svg"
        described = Listing((words.name, Listing(tuple(words.content), " ")), ". ")
        return self._image(name, content, described, "max-width: 100%; height: auto; background: #fff")

    def _line(self, line: Line, caption: Text = "") -> str:
        if isinstance(line, Figure):
            return self.figure(line)
        if isinstance(line, Relation):
            return self._relation(line)
        rows = ([self.prose(cell) for cell in row] for row in line.rows)
        return table([self.prose(cell) for cell in line.headings], rows, caption=self.prose(caption))

    def _block(self, block: Block) -> str:
        if isinstance(block, Items):
            tag = "ol" if block.numbered else "ul"
            return f"<{tag}>" + "".join(f"<li>{self.prose(item)}</li>" for item in block.items) + f"</{tag}>"
        if isinstance(block, DataTable):
            return self._line(block.table, block.caption)
        if isinstance(block, Relation):
            return self._relation(block)
        if isinstance(block, Picture):
            bitmap, style = block.bitmap(), f"width: {round(100 * block.width)}%"
            image = self._image(block.file_name(), bitmap.content, block.caption or block.name, style) if bitmap else ""
            return image + self.aside(block.caption)
        return f"<p>{self.prose(block)}</p>"

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "".join(map(self._block, blocks))

    def aside(self, text: Text) -> str:
        return f"<p><small>{self.prose(text)}</small></p>" if text else ""

    def step(self, step: Step) -> str:
        tag = {Opening: "em", Heading: "strong"}.get(type(step))
        reason, lines = self.prose(step.reason), "".join(map(self._line, step.lines))
        if isinstance(step, Conclusion):
            lines = f'<div style="display: inline-block; max-width: 100%; border: 1px solid">{lines}</div>'
        reason = f"<{tag}>{reason}</{tag}>" if tag else reason
        return (f'<p style="margin: 0.6em 0 0.2em">{reason}</p>' if reason else "") + lines
