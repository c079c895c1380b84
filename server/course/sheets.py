"""Sheets to download: one, or a whole class's in one file."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from symrel.jobs.exercises import PrintSheet
from symrel.jobs.worker_queue import Busy
from symrel.problems import roster
from symrel.problems.source import ExerciseSource

from ..storage.tables import Student
from ..workers import Workers

Kind = Literal["problems", "solutions", "key"]
Format = Literal["pdf", "tex", "html"]
MEDIA_TYPES = {"pdf": "application/pdf", "tex": "application/x-tex", "html": "text/html"}

# What starts and ends the body of a document, and what parts two bodies.
_TEX = ("\\begin{document}", "\\end{document}", "\n\\clearpage\\setcounter{page}{1}\n")
_HTML = ("</style>", "</html>", '\n<div style="break-before: page"></div>\n')
_PRINTING = threading.BoundedSemaphore(2)


@dataclass(frozen=True)
class Order:
    """The sheets to print in one file. Each copy has a seed, and perhaps a student's name."""

    exercises: Sequence[str]
    copies: Sequence[tuple[int | None, Student | None]]
    kind: Kind
    format: Format
    lang: str
    title: str = ""
    course: str = ""
    scored: bool = False


def _joined(documents: list[str], start: str, end: str, between: str) -> str:
    """Users' text is escaped, so it holds none of the three."""
    bodies = (document.partition(start)[2].rpartition(end)[0] for document in documents)
    return documents[0].partition(start)[0] + start + between.join(bodies) + end + "\n"


def printed(workers: Workers, source: ExerciseSource, order: Order) -> bytes:
    from symrel.sheets.tex import typeset

    if not _PRINTING.acquire(blocking=False):
        raise Busy
    try:
        documents, html = [], order.format == "html"
        for seed, student in order.copies:
            holder = roster.Student(student.name, student.number, student.email) if student else None
            job = PrintSheet(
                tuple(order.exercises),
                source,
                order.kind,
                html,
                seed,
                holder,
                order.title,
                order.course,
                order.scored,
                lang=order.lang,
            )
            documents.append(workers.slowly(job))
        text = _joined(documents, *(_HTML if html else _TEX))
        return typeset(text, f"{order.kind}.tex", confined=True)[0] if order.format == "pdf" else text.encode()
    finally:
        _PRINTING.release()
