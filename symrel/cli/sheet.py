"""`symrel sheet`"""

from pathlib import Path
from typing import Any

import click

from ..messages import say
from . import options


@click.command()
@click.argument("exercises", nargs=-1, required=True)
@click.option("--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder to write to.")
@click.option("--solutions", is_flag=True, help="Also write the solution sheet.")
@click.option("--variants", type=click.IntRange(1, 5000), help="So many sheets, each with its own numbers.")
@click.option("--seed", type=click.IntRange(min=0), help="The variant, or the first of several.")
@options.language
def sheet(exercises: tuple[str, ...], **how: Any) -> None:
    """Print EXERCISES (ids such as appendix/14, groups such as appendix, or files) as .tex and .pdf."""
    from ..api import printing
    from ..sheets.tex import find_engine, how_to_get_a_pdf

    for path in printing.sheet(*exercises, **how):
        click.echo(path)
    if not find_engine():
        click.echo(say(how_to_get_a_pdf(), how["lang"]), err=True)
