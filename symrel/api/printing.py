"""Writes sheets to a folder."""

from os import PathLike
from pathlib import Path

from ..problems.catalogue import find_exercises
from ..problems.exercise import Variant
from ..sheets.sheet import sheet_source
from ..sheets.tex import find_engine, typeset
from .deriving import checked_language
from .files import write_file


def sheet(
    *exercises: str | PathLike[str],
    out: str | PathLike[str],
    solutions: bool = False,
    variants: int | None = None,
    seed: int | None = None,
    lang: str = "en",
) -> list[Path]:
    """Write the problem sheet, and with `solutions` the solution sheet, as `.tex` and where TeX is installed `.pdf`.

    Returns the files that were written.
    """
    found = [exercise for name in exercises for exercise in find_exercises(str(name))]
    seeds = [seed] if variants is None else [(1 if seed is None else seed) + index for index in range(variants)]
    sources = {}
    for each in seeds:
        for name in ("problems", "solutions")[: 1 + solutions]:
            source = sheet_source(
                [Variant(exercise, each) for exercise in found], checked_language(lang), name == "solutions"
            )
            sources[Path(out, name + ("" if variants is None else f"-{each}") + ".tex")] = source
    written = [write_file(path, source) for path, source in sources.items()]
    if find_engine():
        written += [
            write_file(path.with_suffix(".pdf"), typeset(source, str(path))[0]) for path, source in sources.items()
        ]
    return written
