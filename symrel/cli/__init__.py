"""The `symrel` command."""

import atexit
import gc
import sys
from typing import Any

import click

from ..messages import SymrelError, unloadable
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

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def _plugins() -> Any:
    from importlib.metadata import entry_points

    return entry_points(group="symrel.commands")


class _Commands(click.Group):
    """Adds the commands of other packages, and shows a user's fault without a traceback."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """As a whole process, in which looking for garbage among sympy's modules would take a quarter of the time."""
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
        return super().__call__(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted({*self.commands, *_plugins().names})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.commands:
            return self.commands[cmd_name]
        return next((entry.load() for entry in _plugins().select(name=cmd_name)), None)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (SymrelError, ImportError) as error:
            fault = unloadable(error) if isinstance(error, ImportError) else error
            click.echo(fault.text(ctx.meta.get(LANGUAGE_KEY, "en")), err=True)
            ctx.exit(2)


@click.group(cls=_Commands, commands=[check, derive, draw, generate, lint, new, schema, sheet, simulate])
@click.version_option(package_name="symrel")
def main() -> None:
    """Derive reliability formulas, print problem sheets and mark answers."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
