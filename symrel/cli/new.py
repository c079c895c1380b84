"""`symrel new`"""

from importlib.resources import files
from pathlib import Path

import click

from . import options


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path), required=False)
def new(file: Path | None) -> None:
    """Start the exercise FILE from a commented template."""
    template = files("symrel_exercises").joinpath("template.yaml").read_text(encoding="utf-8")
    options.deliver(template.rstrip(), file and (file if file.suffix else file.with_suffix(".yaml")), overwrite=False)
