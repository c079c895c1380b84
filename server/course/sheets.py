"""Sheets to download: one, or a whole class's in one file."""

import io
import re
import threading
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from symrel.jobs.exercises import PrintSheet
from symrel.jobs.replies import PrintedSheet
from symrel.jobs.worker_queue import Busy
from symrel.messages import Message
from symrel.problems import roster
from symrel.problems.source import ExerciseSource
from symrel.reading.pictures import Bitmap
from symrel.sheets.misprints import Misprints
from symrel.sheets.tex import typeset

from ..storage.tables import Student
from ..workers import Workers

Kind = Literal["problems", "solutions", "key"]
Format = Literal["pdf", "tex", "html"]
MEDIA_TYPES = {"pdf": "application/pdf", "tex": "application/x-tex", "html": "text/html"}
ZIP = "application/zip"
# How a worker's HTML shows a picture that the class keeps. A user's text is escaped, so it cannot look like this.
KEPT_PICTURE = re.compile(r'<img src="([\w.-]+)"')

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
    notation: str = ""


@dataclass(frozen=True)
class Printout:
    """The file to download, and warnings on what it does not print as typed."""

    content: bytes
    name: str
    media_type: str
    warnings: Sequence[Message] = ()


def _joined(documents: list[str], start: str, end: str, between: str) -> str:
    """Users' text is escaped, so it holds none of the three."""
    bodies = (document.partition(start)[2].rpartition(end)[0] for document in documents)
    # The heads differ only in that one student's name may need more fonts.
    head = max((document.partition(start)[0] for document in documents), key=len)
    return head + start + between.join(bodies) + end + "\n"


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def _sheets(workers: Workers, source: ExerciseSource, order: Order) -> Iterator[PrintedSheet]:
    for seed, student in order.copies:
        holder = roster.Student(student.name, student.number, student.email) if student else None
        job = PrintSheet(
            tuple(order.exercises),
            source,
            order.kind,
            order.format == "html",
            seed,
            holder,
            order.title,
            order.course,
            order.scored,
            order.notation,
            lang=order.lang,
        )
        yield workers.slowly(job)


def _printout(text: str, pictures: dict[str, Bitmap], order: Order) -> Printout:
    """LaTeX comes in a zip file with its pictures. So does a class's HTML, which would hold each once for every student."""
    name, misprints = f"{order.kind}.{order.format}", Misprints()
    files = {file_name: bitmap.content for file_name, bitmap in pictures.items()}
    if order.format == "pdf":
        pdf, log = typeset(text, f"{order.kind}.tex", confined=True, pictures=files)
        misprints.note(text, log)
        return Printout(pdf, name, MEDIA_TYPES["pdf"], misprints.warnings())
    if order.format == "tex":
        misprints.note(text)
    elif len(order.copies) == 1:
        text, files = KEPT_PICTURE.sub(lambda image: f'<img src="{pictures[image[1]].data_address}"', text), {}
    if files:
        return Printout(_zipped({name: text.encode(), **files}), f"{order.kind}.zip", ZIP, misprints.warnings())
    return Printout(text.encode(), name, MEDIA_TYPES[order.format], misprints.warnings())


def printed(
    workers: Workers,
    source: ExerciseSource,
    order: Order,
    kept: Callable[[list[str]], dict[str, Bitmap]] = lambda _names: {},
) -> Printout:
    """`kept` fetches the class's pictures of those names."""
    if not _PRINTING.acquire(blocking=False):
        raise Busy
    try:
        sheets = list(_sheets(workers, source, order))
        text = _joined([sheet.text for sheet in sheets], *(_HTML if order.format == "html" else _TEX))
        named = sheets[0].pictures
        files = {name: bitmap for name, bitmap in named.items() if bitmap}
        return _printout(text, files | kept([name for name in named if name not in files]), order)
    finally:
        _PRINTING.release()
