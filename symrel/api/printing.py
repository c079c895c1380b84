"""Writes sheets to a folder."""

import os
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import PathLike
from pathlib import Path

from ..messages import InputError, Message, Place, _, say
from ..messages.progress import report
from ..problems.roster import Student, read_roster
from ..problems.sets import find_set
from ..problems.variants import distinct_seeds
from ..render.spreadsheet import BYTE_ORDER_MARK, as_csv
from ..sheets.content import Kind, sheet_content
from ..sheets.in_html import sheet_in_html
from ..sheets.in_latex import sheet_in_latex
from ..sheets.misprints import Misprints
from ..sheets.moodle.bank import question_bank
from ..sheets.tex import find_engine, typeset
from .deriving import checked_language
from .files import write_file

MAX_VARIANTS = 5000
_MOST_HISTORIES = 10**8
FORMATS = ("pdf", "tex", "html", "moodle")


def _codes(copies: dict[int | None, Student | None]) -> str:
    rows = [[code, s.name, s.number, s.email] for code, s in copies.items() if s]
    return BYTE_ORDER_MARK + as_csv([["code", "name", "number", "email"], *rows])


def _compiled(path: Path, pictures: dict[str, bytes]) -> tuple[Path, str]:
    """The PDF, and TeX's log."""
    pdf, log = typeset(path.read_text(encoding="utf-8"), str(path), pictures=pictures)
    return write_file(path.with_suffix(".pdf"), pdf), log


def write_sheets(
    names: list[str],
    out: Path,
    *,
    solutions: bool,
    variants: int | None,
    seed: int | None,
    roster: str | PathLike[str] | None,
    format: str,
    lang: str,
    simulate: int | None = None,
) -> tuple[list[Path], list[Message]]:
    """The files, and warnings on what they do not print as typed or do not carry over."""
    if format not in FORMATS:
        raise InputError(_("“{name}” must be one of: {choices}.", name="format", choices=FORMATS))
    if variants is not None and roster is not None:
        raise InputError(_("Give “{first}” or “{second}”, not both.", first="variants", second="roster"))
    if variants is not None and not 1 <= variants <= MAX_VARIANTS:
        raise InputError(_("“{name}” is out of range; the limit is {limit}.", name="variants", limit=MAX_VARIANTS))
    if simulate is not None and not (solutions and 1 <= simulate <= _MOST_HISTORIES):
        raise InputError(
            _("“simulate” goes with “solutions”, and takes up to {limit} histories.", limit=_MOST_HISTORIES)
        )
    problems, lang, first = find_set(names), checked_language(lang), 1 if seed is None else seed
    if format == "moodle":
        if roster is not None:
            raise InputError(_("Moodle deals out the variants itself, so give “variants” in place of “roster”."))
        bank, remarks = question_bank(problems, seed, variants, lang, simulate)
        return [write_file(out / "questions.xml", bank)], remarks
    copies: dict[int | None, Student | None] = {seed: None}
    if variants is not None:
        copies = dict.fromkeys(
            distinct_seeds([p for exercise in problems.exercises for p in exercise.parameters], first, variants)
        )
    elif roster is not None:
        students = read_roster(Path(roster))
        copies = {student.code(first): student for student in students}
        if len(copies) < len(students):
            raise InputError(_("Two students would get the same code. Choose another seed."), Place(str(roster)))
    kinds: tuple[Kind, ...] = ("problems", "solutions", "key") if solutions else ("problems",)
    html = format == "html" or (format == "pdf" and not find_engine())
    texts, pictures = {}, dict[str, bytes]()
    for done, (code, student) in enumerate(copies.items()):
        report(_("Writing the sheets"), done / len(copies))
        for kind in kinds:
            content = sheet_content(problems, kind, code, student, simulate)
            name = kind if variants is None and roster is None else f"{kind}-{code}"
            if format != "html":
                texts[out / f"{name}.tex"] = sheet_in_latex(content, lang)
                pictures |= {each.file_name(): file.content for each in content.pictures() if (file := each.bitmap())}
            if html:
                texts[out / f"{name}.html"] = sheet_in_html(content, lang)
    if roster is not None:
        texts[out / "codes.csv"] = _codes(copies)
    written = [write_file(path, text) for path, text in texts.items()]
    written += [write_file(out / name, picture) for name, picture in pictures.items()]
    sources, logs = [path for path in written if path.suffix == ".tex"], {}
    if format == "pdf" and not html:
        with ThreadPoolExecutor(os.cpu_count()) as threads:
            for done, (pdf, log) in enumerate(threads.map(partial(_compiled, pictures=pictures), sources), 1):
                report(_("Typesetting"), done / len(sources))
                written.append(pdf)
                logs[pdf.with_suffix(".tex")] = log
    misprints = Misprints()
    for path in sources:
        misprints.note(texts[path], logs.get(path))
    return written, misprints.warnings()


def sheet(
    *exercises: str | PathLike[str],
    out: str | PathLike[str],
    solutions: bool = False,
    variants: int | None = None,
    seed: int | None = None,
    roster: str | PathLike[str] | None = None,
    format: str = "pdf",
    lang: str = "en",
    simulate: int | None = None,
) -> list[Path]:
    """Write the problem sheet, and with `solutions` the solution sheet and the key. Returns the files.

    The options are those of `symrel sheet`. Without TeX, "pdf" gives `.tex` and `.html`.
    A name or a text that cannot be printed as it was typed gives a UserWarning with the remedy.
    "moodle" gives a question bank, which always has the solutions, and a UserWarning for each part that it changes or leaves out.
    """
    names = [str(name) for name in exercises]
    paths, misprints = write_sheets(
        names,
        Path(out),
        solutions=solutions,
        variants=variants,
        seed=seed,
        roster=roster,
        format=format,
        lang=lang,
        simulate=simulate,
    )
    for misprint in misprints:
        warnings.warn(say(misprint, lang), stacklevel=2)
    return paths
