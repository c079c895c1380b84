"""`symrel draw`"""

from pathlib import Path

import click

from ..messages import _
from . import options
from .waiting import watched


@click.command()
@click.argument("model", type=click.Path(path_type=Path))
@click.option("--format", "form", type=click.Choice(["svg", "tikz"]), help="By default that of --out, or svg.")
@click.option(
    "--view", type=click.Choice(["model", "blocks", "states", "tree", "curve"]), default="model", help="Which picture."
)
@options.settings
@options.thousands
@options.top
@options.include
@options.notation
@options.out
@options.language
def draw(
    model: Path,
    form: str | None,
    view: str,
    settings: dict[str, str],
    thousands: str | None,
    top: str | None,
    include: tuple[Path, ...],
    notation: Path | None,
    out: Path | None,
    lang: str,
) -> None:
    """Draw MODEL as SVG or TikZ."""
    from ..api.deriving import load

    form = form or ("tikz" if out and out.suffix in (".tex", ".tikz") else "svg")
    with watched(_("Drawing"), lang):
        loaded = load(model, set=settings, thousands=thousands, top=top, include=include)
        figure = loaded.draw(format=form, view=view, lang=lang, notation=notation)
    options.deliver(figure, out)
