"""`symrel schema`"""

import json
from pathlib import Path

import click

from . import options


@click.command()
@options.out
def schema(out: Path | None) -> None:
    """Print the JSON Schema of model, exercise and set files, for an editor."""
    from ..problems.json_schema import json_schema

    options.deliver(json.dumps(json_schema(), indent=1), out)
