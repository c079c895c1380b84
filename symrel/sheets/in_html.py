"""A sheet as one printable HTML file, which needs neither TeX nor a network."""

from collections.abc import Iterator
from html import escape

from ..derivation import Figure
from ..messages import Listing, Text, say
from ..render.figures import svg
from ..render.formats import steps_in_html
from ..render.mathml import MathML
from ..render.passages import blocks_of, opening
from ..render.passages_html import blocks_in_html
from .content import Problem, Sheet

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
ul, ol { margin: 0.4em 0; }
.equation { text-align: center; margin: 0.7em 0; }
.given table { border-block: 1px solid; }
.given :is(th, td):not(:first-child) { text-align: center; }
caption, .picture figcaption, .note { font-size: smaller; }
.picture img { max-height: 11cm; object-fit: contain; }
"""


def _passage(text: Text, mathml: MathML) -> str:
    return blocks_in_html(blocks_of(text, mathml.lang), mathml)


def _problem(number: int, problem: Problem, mathml: MathML) -> Iterator[str]:
    note = f'<div class="note">{_passage(problem.note, mathml)}</div>' if problem.note else ""

    def points(text: Text) -> str:
        return f'<span class="points">[{mathml.prose(text)}]</span>' if text else ""

    def figure(drawn: Figure | None) -> str:
        return f"<figure>{svg(drawn, mathml.lang)}<figcaption>{note}</figcaption></figure>" if drawn else ""

    yield f"<h2>{number}. {mathml.prose(problem.title)}{points(problem.points)}</h2>"
    yield f"<p><small>{mathml.prose(problem.reference)}</small></p>{_passage(problem.statement, mathml)}{figure(problem.figure)}"
    for question in problem.questions:
        own = points(question.points) if len(problem.questions) > 1 else ""
        first, rest = opening(question.text, mathml.lang)
        asked = f"{own}<b>({escape(question.id)})</b> {mathml.prose(first)}"
        advice = f"<small>{mathml.prose(question.instructions)}</small>"
        yield f"<p>{asked}</p>{blocks_in_html(rest, mathml)}<p>{advice}</p>" if rest else f"<p>{asked} {advice}</p>"
        yield figure(question.figure)
        yield from steps_in_html(question.steps, mathml)
    if not problem.figure and not any(question.figure for question in problem.questions):
        yield note


def _key(number: int, problem: Problem, mathml: MathML) -> Iterator[str]:
    answers = (f"<b>({escape(q.id)})</b>&#160;{mathml.prose(Listing(q.answers, '; '))}" for q in problem.questions)
    yield f"<p><b>{number}. {mathml.prose(problem.title)}</b>&#8195;{'&#8195;'.join(answers)}</p>"


def sheet_in_html(sheet: Sheet, lang: str) -> str:
    mathml, each = MathML(lang), _key if sheet.kind == "key" else _problem
    lines = [
        f'<!doctype html>\n<html lang="{lang}">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">',
        f"<title>{escape(say(sheet.title, lang))}</title>\n<style>{_STYLE}</style>",
        f"<header><p>{mathml.prose(sheet.course)}</p><h1>{mathml.prose(sheet.title)}</h1><p>{mathml.prose(sheet.holder)}</p></header>",
        _passage(sheet.instructions, mathml),
        *(line for number, problem in enumerate(sheet.problems, 1) for line in each(number, problem, mathml)),
    ]
    return "\n".join(filter(None, lines)) + "\n</html>\n"
