"""A whole derivation in each output format. `brief` gives the results alone."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from sympy import Rational

from ..algebra.written import Factors, Grid
from ..derivation import (
    Conclusion,
    Derivation,
    Estimate,
    Figure,
    Heading,
    Line,
    Measure,
    Opening,
    Relation,
    Result,
    Step,
    Table,
)
from ..derivation.presenting import in_full
from ..messages import Listing
from ..messages.message import pieces
from .breaking import aligned_rows
from .excerpts import numbered
from .figures import svg
from .latex import Latex
from .linear import Calculator, Unicode
from .mathml import MathML
from .notes import Fragment
from .pasting import AS_IT_COMES, Pasting
from .slides import slides

_COLUMNS = 100


def shown_steps(derivation: Derivation, brief: bool, figures: bool = False) -> tuple[Step, ...]:
    if not brief:
        return tuple(step for step in in_full(derivation) if figures or not step.is_figure)
    if remarked := [result for result in derivation.results if result.remark]:
        return tuple(Step(Listing((result.line, " (", result.remark, ")"), "")) for result in remarked)
    lines = (result.line for result in derivation.results if not result.is_comparison)
    return (Step("", *lines), *map(Step, derivation.warnings))


def _length(text: str) -> int:
    """A hat takes no room of its own."""
    return len(text) - text.count("\u0302")


def _padded(text: str, size: int) -> str:
    return text + " " * (size - _length(text))


def _columns(rows: list[list[str]], gap: str) -> list[str]:
    widths = [max(map(_length, column)) for column in zip(*rows, strict=True)]
    return [gap.join(_padded(cell, size) for cell, size in zip(row, widths, strict=True)) for row in rows]


def _block(term: object, unicode: Unicode) -> list[str]:
    """A term in as many rows as its matrices have."""
    if isinstance(term, Grid):
        return [f"[ {row} ]" for row in _columns([[unicode.show(cell) for cell in row] for row in term.rows], "   ")]
    if isinstance(term, Measure) and isinstance(term.number, Grid):
        return _beside([_block(term.number, unicode), [" " + term.unit.text(unicode.lang, plural=True)]])
    if isinstance(term, Factors) and any(isinstance(part, Grid) for part in term.args):
        blocks = [_block(part, unicode) if isinstance(part, Grid) else [unicode.factor(part)] for part in term.args]
        return _beside([block for factor in blocks for block in ([" · "], factor)][1:])
    return [unicode.show(term)]


def _beside(blocks: list[list[str]]) -> list[str]:
    rows = zip_longest(*blocks, fillvalue="")
    return ["".join(part.ljust(max(map(len, block))) for part, block in zip(row, blocks, strict=True)) for row in rows]


def _relation_text(relation: Relation, unicode: Unicode) -> Iterator[str]:
    rows = _block(relation.terms[0], unicode)
    indent = [" " * min(len(rows[0]), 12)]
    for index, (sign, term) in enumerate(zip(relation.signs, relation.terms[1:], strict=True)):
        added = _beside([[unicode.operator(sign)], _block(term, unicode)])
        if index and len(rows[0] + added[0]) > _COLUMNS:
            yield from map(str.rstrip, rows)
            rows = indent
        rows = _beside([rows, added])
    yield from map(str.rstrip, rows)


def _line_text(line: Line, unicode: Unicode) -> list[str]:
    if isinstance(line, Table):
        rows = [[unicode.prose(cell) for cell in row] for row in (line.headings, *line.rows)]
        return [row.rstrip() for row in _columns(rows, "   ")]
    return list(_relation_text(line, unicode)) if isinstance(line, Relation) else []


def as_text(
    derivation: Derivation, lang: str = "en", brief: bool = False, numbers: Sequence[int] = (), heading: bool = True
) -> str:
    """`numbers` are those of the steps, where they are an excerpt."""
    unicode = Unicode(lang)
    if brief:
        rows = []
        for step in shown_steps(derivation, brief):
            rows += [row for line in step.lines for row in _line_text(line, unicode)] or [unicode.prose(step.reason)]
        return "\n".join(rows)
    blocks = [unicode.prose(derivation.title)] if heading else []
    for number, step in numbered(shown_steps(derivation, brief), numbers):
        reason = textwrap.fill(f"{number}. {unicode.prose(step.reason)}", _COLUMNS, subsequent_indent="   ")
        rows = [row for line in step.lines for row in _line_text(line, unicode)]
        blocks.append("\n".join([reason, *("     " + row for row in rows)]))
    return "\n\n".join(blocks)


def as_latex(derivation: Derivation, lang: str = "en", brief: bool = False, how: Pasting = AS_IT_COMES) -> str:
    """A fragment for notes that load amsmath. If it needs another package, a comment in its first line says so."""
    fragment = Fragment(lang, how)
    body = fragment.steps(shown_steps(derivation, brief, bool(how.figures)), derivation)
    if brief:
        return fragment.needs() + body
    heading = f"\\noindent\\textbf{{{fragment.latex.prose(derivation.title)}}}\n\n" if how.heading else ""
    return f"{fragment.needs()}\\begingroup\\allowdisplaybreaks\\sloppy\n{heading}{body}\n\\par\\endgroup"


def as_beamer(derivation: Derivation, lang: str = "en", brief: bool = False, how: Pasting = AS_IT_COMES) -> str:
    """Frames for a document of class beamer."""
    return slides(shown_steps(derivation, brief, how.figures is not False), derivation, lang, how)


def _markdown_prose(text: object, latex: Latex) -> str:
    return "".join(
        re.sub(r"([\\`*_{}\[\]<>#|$&~!])", r"\\\1", re.sub(r"\s+", " ", piece))
        if isinstance(piece, str)
        else f"${latex.show(piece)}$"
        for piece in pieces(text, latex.lang)
    )


def _aligned(relations: list[Relation], latex: Latex) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(aligned_rows(relations, latex, 44)) + "\n\\end{aligned}"


def as_markdown(derivation: Derivation, lang: str = "en", brief: bool = False, heading: bool = True) -> str:
    latex = Latex(lang)
    blocks = [] if brief or not heading else [f"### {_markdown_prose(derivation.title, latex)}"]
    for step in shown_steps(derivation, brief):
        blocks.append(_markdown_prose(step.reason, latex))
        for table in (line for line in step.lines if isinstance(line, Table)):
            rows = [[_markdown_prose(cell, latex) for cell in row] for row in (table.headings, *table.rows)]
            rows.insert(1, ["---"] * len(table.headings))
            blocks.append("\n".join("| " + " | ".join(row) + " |" for row in rows))
        if relations := [line for line in step.lines if isinstance(line, Relation)]:
            shown = _aligned(relations, latex)
            blocks.append(f"$$\n\\boxed{{{shown}}}\n$$" if isinstance(step, Conclusion) else f"$$\n{shown}\n$$")
    return "\n\n".join(filter(None, blocks))


def _line_html(line: Line, mathml: MathML) -> str:
    if isinstance(line, Figure):
        return f"<figure>{svg(line, mathml.lang)}</figure>"
    if isinstance(line, Relation):
        return f'<p class="relation">{mathml.breakable(line)}</p>'
    rows = [("th", line.headings), *(("td", row) for row in line.rows)]
    cells = ("".join(f"<{tag}>{mathml.prose(cell)}</{tag}>" for cell in row) for tag, row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def steps_in_html(steps: Iterable[Step], mathml: MathML) -> list[str]:
    def shown(step: Step) -> str:
        lines = "".join(_line_html(line, mathml) for line in step.lines)
        return f'<div class="result">{lines}</div>' if isinstance(step, Conclusion) else lines

    def reason(step: Step) -> str:
        tag = {Opening: "em", Heading: "strong"}.get(type(step))
        return f"<{tag}>{mathml.prose(step.reason)}</{tag}>" if tag else mathml.prose(step.reason)

    return [f"<p>{reason(step)}</p>{shown(step)}" for step in steps]


def as_html(
    derivation: Derivation, lang: str = "en", brief: bool = False, numbers: Sequence[int] = (), heading: bool = True
) -> str:
    """A fragment with MathML and SVG. Its steps have the numbers that they have in text."""
    mathml, steps = MathML(lang), shown_steps(derivation, brief, figures=True)
    items = steps_in_html(steps, mathml)
    if brief:
        return "".join(items)
    tags = (f'<li value="{number}">' if number else '<li type="none">' for number, _step in numbered(steps, numbers))
    title = f"<h3>{mathml.prose(derivation.title)}</h3>" if heading else ""
    return f"{title}<ol>" + "".join(f"{tag}{item}</li>" for tag, item in zip(tags, items, strict=True)) + "</ol>"


def plain_value(value: Any) -> Any:
    if isinstance(value, tuple):
        return [plain_value(item) for item in value]
    return float(value) if isinstance(value, Rational) else value


def result_as_data(result: Result, lang: str) -> dict[str, Any]:
    data = {
        "name": result.name,
        "expression": Calculator().show(result.form),
        "latex": Latex(lang).show(result.form),
        "value": plain_value(result.value),
        "unit": result.unit.text() or None,
    }
    if isinstance(result, Estimate):
        data |= {"interval": [result.band.low, result.band.high], "confidence": result.confidence}
        data |= {"histories": result.histories, "exact": result.exact}
        if result.over_time:
            data["over_time"] = [{"t": t, "value": b.value, "interval": [b.low, b.high]} for t, b in result.over_time]
            data["histogram"] = list(result.histogram)
    return data


def _step_latex(step: Step, latex: Latex) -> str:
    """The mathematics of a step, to be set in math mode."""
    blocks = []
    for table in (line for line in step.lines if isinstance(line, Table)):
        rows = [
            " & ".join(
                "".join(
                    f"\\text{{{latex.prose(piece)}}}" if isinstance(piece, str) else latex.show(piece)
                    for piece in pieces(cell, latex.lang)
                    if piece != ""
                )
                for cell in row
            )
            for row in (table.headings, *table.rows)
        ]
        blocks.append(f"\\begin{{array}}{{{'l' * len(table.headings)}}} " + r" \\ ".join(rows) + r" \end{array}")
    if relations := [line for line in step.lines if isinstance(line, Relation)]:
        blocks.append(latex.show(relations[0]) if len(relations) == 1 else _aligned(relations, latex))
    return r" \qquad ".join(blocks)


def as_data(derivation: Derivation, lang: str = "en", brief: bool = False) -> dict[str, Any]:
    steps = () if brief else shown_steps(derivation, brief)
    data: dict[str, Any] = {
        "results": [result_as_data(result, lang) for result in derivation.results],
        "steps": [{"reason": Unicode(lang).prose(s.reason), "latex": _step_latex(s, Latex(lang))} for s in steps],
    }
    if derivation.warnings:
        data["warnings"] = [Unicode(lang).prose(warning) for warning in derivation.warnings]
    return data
