"""The `symrel` command."""

import sys
from importlib.metadata import entry_points
from typing import Any

import click

from ..messages import SymrelError
from .check import check
from .derive import derive
from .draw import draw
from .generate import generate
from .lint import lint
from .new import new
from .options import LANGUAGE_KEY
from .schema import schema
from .sheet import sheet
from .simulate import simulate


class _Commands(click.Group):
    """Adds the commands of other packages, and shows a user's fault without a traceback."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted({*self.commands, *entry_points(group="symrel.commands").names})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.commands:
            return self.commands[cmd_name]
        return next((entry.load() for entry in entry_points(group="symrel.commands", name=cmd_name)), None)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except SymrelError as error:
            click.echo(error.text(ctx.meta.get(LANGUAGE_KEY, "en")), err=True)
            ctx.exit(2)


@click.group(cls=_Commands, commands=[check, derive, draw, generate, lint, new, schema, sheet, simulate])
@click.version_option(package_name="symrel")
def main() -> None:
    """Derive reliability formulas, print problem sheets and mark answers."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
