"""A sheet as one printable HTML file, which needs neither TeX nor a network."""

from collections.abc import Iterator
from html import escape

from ..algebra.written import Factors, Over, Terms
from ..derivation import Figure, Relation
from ..messages import Listing, Text, say
from ..messages.message import pieces
from ..render.breaking import width
from ..render.figures import svg
from ..render.formats import steps_in_html
from ..render.mathml import MathML
from ..render.passages import DataTable, blocks_of, opening
from ..render.passages_html import blocks_in_html
from .content import Problem, Question, Sheet
from .cover import NAME, NUMBER, RULES, Cover, shown_marks

_KEY_WIDTH = 36
_STYLE = """
@page { size: A4; margin: 22mm; }
body { max-width: 46em; margin: 1em auto; padding: 0 1em; font: 11pt/1.4 "Latin Modern Roman", Georgia, serif; hyphens: auto; }
header { border-bottom: 1px solid; }
h1 { font-size: 1.5em; margin: 0.2em 0; }
h2 { font-size: 1.15em; margin: 1.2em 0 0.3em; break-after: avoid; }
p { margin: 0.4em 0; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
.relation { margin-left: 2em; line-height: 1.9; }
.result { width: fit-content; margin: 0.5em auto; border: 1px solid; break-inside: avoid; }
.result .relation { margin: 0.1em 0.6em; }
.points { float: right; font-size: 10pt; font-weight: normal; }
figure, table { margin: 0.6em auto; break-inside: avoid; text-align: center; }
svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; }
th { border-bottom: 1px solid; font-weight: normal; }
th, td { padding: 0.1em 0.7em; text-align: left; }
ul, ol { margin: 0.4em 0; text-align: left; }
.equation { text-align: center; margin: 0.7em 0; }
.given table { border-block: 1px solid; }
.given :is(th, td):not(:first-child) { text-align: center; }
caption, .picture figcaption, .note { font-size: smaller; }
.room { border: 1px solid; margin: 0.4em 0 0.8em; break-inside: avoid; break-before: avoid; }
.cover { break-after: page; margin-bottom: 3em; }
.cover header { text-align: center; }
.line { display: flex; gap: 0.5em; margin-top: 1.6em; }
.line span:empty { flex: 1; border-bottom: 1px solid; }
.marks table { margin-top: 2em; }
.marks :is(th, td) { border: 1px solid; padding: 0.4em 1em; }
.scheme { width: 100%; }
.scheme th { border: 0; padding-left: 0; }
.scheme td:first-child { padding-left: 2em; font-size: smaller; }
.scheme td:last-child { text-align: right; white-space: nowrap; vertical-align: bottom; padding-right: 0; }
.picture img { max-height: 11cm; object-fit: contain; }
"""


def _passage(text: Text, mathml: MathML) -> str:
    return blocks_in_html(blocks_of(text, mathml.lang), mathml)


def _points(text: Text, mathml: MathML) -> str:
    return f'<span class="points">[{mathml.prose(text)}]</span>' if text else ""


def _problem(number: int, problem: Problem, mathml: MathML) -> Iterator[str]:
    note = f'<div class="note">{_passage(problem.note, mathml)}</div>' if problem.note else ""

    # The note is about the figures, and stands once, under the first.
    first_figure = next(filter(None, (problem.figure, *(question.figure for question in problem.questions))), None)

    def figure(drawn: Figure | None) -> str:
        caption = f"<figcaption>{note}</figcaption>" if drawn is first_figure else ""
        return f"<figure>{svg(drawn, mathml.lang)}{caption}</figure>" if drawn else ""

    yield f"<h2>{number}. {mathml.prose(problem.title)}{_points(problem.points, mathml)}</h2>"
    yield f"<p><small>{mathml.prose(problem.reference)}</small></p>{_passage(problem.statement, mathml)}{figure(problem.figure)}"
    for question in problem.questions:
        own = _points(question.points, mathml) if len(problem.questions) > 1 else ""
        first, rest = opening(question.text, mathml.lang)
        asked = f"{own}<b>({escape(question.label)})</b> {mathml.prose(first)}"
        advice = f"<small>{mathml.prose(question.instructions)}</small>"
        yield f"<p>{asked}</p>{blocks_in_html(rest, mathml)}<p>{advice}</p>" if rest else f"<p>{asked} {advice}</p>"
        yield figure(question.figure)
        if question.space:
            yield f'<div class="room" style="height: {question.space:g}mm"></div>'
        yield from steps_in_html(question.steps, mathml)
    if first_figure is None:
        yield note


def _formula(node: object, mathml: MathML) -> str:
    """A browser never breaks one element, so a formula that is longer than a line is given to it in several."""
    if width(node) <= _KEY_WIDTH:
        return mathml.element(node, display=True)
    if isinstance(node, Relation):
        signs = ("", *(f" {escape(sign)} " for sign in node.signs))
        return "".join(sign + _formula(term, mathml) for sign, term in zip(signs, node.terms, strict=True))
    if isinstance(node, Over | Factors):
        sign = " / " if isinstance(node, Over) else " · "
        return sign.join(f"({_formula(part, mathml)})" for part in node.args)
    return mathml.breakable(Relation((node,))) if isinstance(node, Terms) else mathml.element(node, display=True)


def _breakable(text: object, mathml: MathML) -> str:
    return "".join(
        escape(piece) if isinstance(piece, str) else _formula(piece, mathml) for piece in pieces(text, mathml.lang)
    )


def _answer(question: Question, mathml: MathML) -> str:
    return f"<b>({escape(question.label)})</b>&#160;{_breakable(Listing(question.answers, '; '), mathml)}"


def _key(number: int, problem: Problem, mathml: MathML) -> Iterator[str]:
    answers = "&#8195;".join(_answer(question, mathml) for question in problem.questions)
    yield f"<p><b>{number}. {mathml.prose(problem.title)}</b>&#8195;{answers}</p>"


def _scheme(number: int, problem: Problem, mathml: MathML) -> Iterator[str]:
    yield f"<h2>{number}. {mathml.prose(problem.title)}{_points(problem.points, mathml)}</h2>"
    for question in problem.questions:
        yield f'<table class="scheme"><tr><th>{_answer(question, mathml)}</th><td><b>{mathml.prose(question.points)}</b></td></tr>'
        for award in question.scheme:
            text = _breakable(Listing((award.reason, Listing(award.relations, "; ")), " "), mathml)
            yield f"<tr><td>{text}</td><td>{mathml.prose(shown_marks(award.marks))}</td></tr>"
        yield "</table>"


def _cover(sheet: Sheet, cover: Cover, mathml: MathML) -> Iterator[str]:
    facts = [Listing(fact, ": ") for fact in cover.facts]
    told = mathml.prose(Listing(tuple(filter(None, (*facts, sheet.variant))), "\u2003\u2003"))
    yield f'<section class="cover"><header><p>{mathml.prose(sheet.course)}</p><h1>{mathml.prose(sheet.title)}</h1><p>{told}</p></header>'
    for label, filled in ((NAME, sheet.name), (NUMBER, sheet.number), *((label, "") for label in cover.lines)):
        yield f'<p class="line">{mathml.prose(label)}: <span>{escape(filled)}</span></p>'
    if cover.rules:
        yield f"<h2>{mathml.prose(RULES)}</h2>{_passage(cover.rules, mathml)}"
    if cover.marks:
        yield f'<div class="marks">{blocks_in_html([DataTable(cover.marks, "")], mathml)}</div>'
    yield "</section>"


def _heading(sheet: Sheet, mathml: MathML) -> Iterator[str]:
    if sheet.cover:
        yield from _cover(sheet, sheet.cover, mathml)
        return
    holder = mathml.prose(Listing(tuple(filter(None, (sheet.name, sheet.number, sheet.variant))), " · "))
    yield f"<header><p>{mathml.prose(sheet.course)}</p><h1>{mathml.prose(sheet.title)}</h1><p>{holder}</p></header>"


def sheet_in_html(sheet: Sheet, lang: str) -> str:
    mathml, each = MathML(lang), _problem
    if sheet.kind == "key":
        each = _scheme if sheet.with_scheme else _key
    lines = [
        f'<!doctype html>\n<html lang="{lang}">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">',
        f"<title>{escape(say(sheet.title, lang))}</title>\n<style>{_STYLE}</style>",
        *_heading(sheet, mathml),
        _passage(sheet.instructions, mathml),
        *(line for number, problem in enumerate(sheet.problems, 1) for line in each(number, problem, mathml)),
    ]
    return "\n".join(filter(None, lines)) + "\n</html>\n"
