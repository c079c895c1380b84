"""The page that every sheet is set on."""

from dataclasses import replace

from pylatex import Command, Document, NoEscape, Package

from ..derivation import Derivation
from ..messages import language_of
from ..render.formats import shown_steps
from ..render.notes import Fragment
from ..render.pasting import AS_IT_COMES, Pasting, TextWidth

# A4 with margins of 22 mm is 43 em wide at 11 points.
LINE_WIDTH = 41.5
_TEXT = TextWidth(43.0, 16.0)
_PREAMBLE = r"""\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\fi
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\setlength{\emergencystretch}{3em}
\raggedbottom
\binoppenalty=10000 \clubpenalty=10000 \widowpenalty=10000 \displaywidowpenalty=10000
\makeatletter\@beginparpenalty=10000\makeatother
\AtBeginDocument{\setlength{\abovedisplayskip}{0.6ex}\setlength{\belowdisplayskip}{0.6ex}}"""


def new_document(lang: str, preamble: str = "") -> Document:
    document = Document(
        document_options=["11pt", "a4paper"],
        fontenc=None,
        inputenc=None,
        lmodern=False,
        textcomp=False,
        page_numbers=True,
        geometry_options={"margin": "22mm"},
    )
    document.packages.discard(Package("lastpage"))
    for package in (
        Package("iftex"),
        Package("amsmath"),
        Package("array"),
        Package("longtable"),
        # It loads graphicx too.
        Package("tikz"),
        Package("babel", options=[language_of(lang).latex_name, "shorthands=off"]),
    ):
        document.packages.append(package)
    document.preamble.append(NoEscape(_PREAMBLE))
    if preamble:
        document.preamble.append(NoEscape(preamble))
    document.content_separator = "\n"
    return document


def derivation_document(derivation: Derivation, lang: str, brief: bool = False, how: Pasting = AS_IT_COMES) -> str:
    document, fragment = new_document(lang), Fragment(lang, replace(how, figures=how.figures is not False), _TEXT)
    if how.heading:
        document.append(Command("section*", NoEscape(fragment.latex.prose(derivation.title))))
    steps = shown_steps(derivation, brief, figures=how.figures is not False)
    document.append(NoEscape(fragment.steps(steps, derivation)))
    return str(document.dumps())
