"""Hands a derivation over in the format that was asked for."""

import json
import sys
from pathlib import Path

import click

from ..api.deriving import Derivation
from ..api.files import write_file
from ..messages import _
from . import options
from .waiting import watched


def _pdf(derivation: Derivation, out: Path | None, model: Path) -> None:
    from ..sheets.tex import find_engine

    if out is None and not sys.stdout.isatty() and find_engine():
        click.echo(derivation.pdf(), nl=False)
        return
    name = "".join(c for c in derivation.json()["results"][0]["name"] if c.isalnum() or c in "-_ ")
    out = out or Path(f"{model.stem}-{name}.pdf")
    if not find_engine():
        click.echo(write_file(out.with_suffix(".tex"), derivation.tex()))
    click.echo(write_file(out, derivation.pdf()))


def deliver_derivation(derivation: Derivation, form: str, out: Path | None, model: Path, lang: str) -> None:
    if form == "pdf":
        _pdf(derivation, out, model)
    elif form == "csv" and out is not None:
        from ..render.spreadsheet import BYTE_ORDER_MARK

        click.echo(write_file(out, BYTE_ORDER_MARK + derivation.csv()))
    elif form == "csv":
        click.echo(derivation.csv().encode(), nl=False)
    else:
        with watched(_("Writing the result"), lang):
            written = getattr(derivation, form)()
            text = json.dumps(written, ensure_ascii=False, indent=2) if form == "json" else written
        options.deliver(text, out)
