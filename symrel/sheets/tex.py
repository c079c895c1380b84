"""Runs TeX, with a time limit and without shell escape."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ..messages import Message, Place, SymrelError, _

ENGINES = ("pdflatex", "lualatex")
# The first line of a document that is best set by LuaTeX. Many editors obey it too.
ASKS_FOR_LUATEX = "% !TeX program = lualatex\n"
_SECONDS = 120


class TexError(SymrelError):
    """TeX is missing, or did not finish."""


def find_engine(*names: str) -> str | None:
    """The first of these that is installed; by default, of `ENGINES`."""
    return next(filter(None, map(shutil.which, names or ENGINES)), None)


def how_to_get_a_pdf() -> Message:
    return _(
        "No TeX was found, so there is no PDF. Install TeX Live or MiKTeX and run pdflatex on the .tex file, "
        "or upload that file to an online LaTeX editor."
    )


def typeset(
    source: str,
    name: str,
    engine: str | None = None,
    confined: bool = False,
    pictures: Mapping[str, bytes] | None = None,
) -> tuple[bytes, str]:
    """The PDF and the log of a document. `name` is what errors call it, and `pictures` are the files that it includes.

    A `confined` document reads no file outside its own folder and TeX's.
    """
    if engine is None:
        engine = find_engine("lualatex", *ENGINES) if source.startswith(ASKS_FOR_LUATEX) else find_engine()
    if engine is None:
        raise TexError(how_to_get_a_pdf())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sheet.tex").write_text(source, encoding="utf-8")
        for file_name, content in (pictures or {}).items():
            Path(folder, file_name).write_bytes(content)
        command = [engine, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "sheet.tex"]
        # Paranoid mode: a document may write only beside itself.
        environment = {**os.environ, "openout_any": "p", "max_print_line": "1000"}
        if confined:
            environment |= {"openin_any": "p", "TEXMFOUTPUT": folder}
        try:
            run = subprocess.run(
                command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise TexError(_("TeX did not finish in {seconds} seconds.", seconds=_SECONDS), Place(name)) from None
        log, pdf = run.stdout.decode("utf-8", "replace"), Path(folder, "sheet.pdf")
        if run.returncode or not pdf.exists():
            cause, line = re.search(r"^! *(.*)", log, re.MULTILINE), re.search(r"^l\.(\d+)", log, re.MULTILINE)
            message = _("TeX stopped: {cause}", cause=cause[1] if cause else log[-200:])
            raise TexError(message, Place(name, int(line[1]) if line else None))
        return pdf.read_bytes(), log
