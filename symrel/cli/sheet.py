"""`symrel sheet`"""

from pathlib import Path
from typing import Any

import click

from ..messages import _, say
from . import options
from .waiting import watched


@click.command()
@click.argument("exercises", nargs=-1, required=True)
@click.option("--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder to write to.")
@click.option("--solutions", is_flag=True, help="Also write the solution sheet and the answer key.")
@click.option("--simulate", type=int, metavar="N", help="Check each solution by a Monte Carlo of N histories.")
@click.option("--variants", type=int, help="So many sheets, each with its own numbers.")
@click.option("--roster", type=click.Path(path_type=Path), help="A CSV class list: one variant for each student.")
@click.option(
    "--seed", type=click.IntRange(min=0), help="The variant, or where those of --variants and --roster start."
)
@click.option(
    "--format",
    type=click.Choice(["pdf", "tex", "html", "moodle"]),
    default="pdf",
    help="pdf writes the .tex too; moodle writes a question bank.",
)
@options.language
def sheet(exercises: tuple[str, ...], **how: Any) -> None:
    """Print EXERCISES: ids such as appendix/14, groups such as appendix, files, or a set file."""
    from ..api.printing import write_sheets
    from ..sheets.tex import find_engine, how_to_get_a_pdf

    with watched(_("Writing the sheets"), how["lang"]):
        paths, warnings = write_sheets(list(exercises), **how)
    for path in paths:
        click.echo(path)
    for warning in warnings:
        click.echo(say(warning, how["lang"]), err=True)
    if how["format"] == "pdf" and not find_engine():
        click.echo(say(how_to_get_a_pdf(), how["lang"]), err=True)
