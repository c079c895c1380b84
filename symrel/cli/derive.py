"""`symrel derive`"""

import json
import sys
from pathlib import Path
from typing import Any

import click

from ..messages import say
from . import options


@click.command()
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("quantity", required=False)
@options.settings
@click.option("--approximate", is_flag=True, help="Keep the leading order in the failure rates.")
@click.option("--method", help="How to derive it, where there is a choice.")
@click.option(
    "--states", multiple=True, metavar="STATE", help="A state, by name or number, in place of the down states."
)
@click.option(
    "--truncate", type=click.IntRange(min=0), metavar="K", help="Keep the states with at most K components down."
)
@click.option("--convention", type=click.Choice(["columns", "rows"]), help="How matrices are written.")
@click.option("--brief", is_flag=True, help="The result alone.")
@click.option("--format", "form", type=click.Choice(["text", "latex", "markdown", "json", "pdf"]), default="text")
@options.out
@options.language
def derive(
    model: Path, quantity: str | None, settings: dict[str, str], form: str, out: Path | None, **how: Any
) -> None:
    """Derive QUANTITY step by step. With no quantity, list those that MODEL has."""
    from ..api.deriving import load
    from ..api.files import write_file
    from ..models.quantities import QUANTITIES

    loaded = load(model, set=settings)
    if quantity is None:
        titles = {name: say(QUANTITIES[name].title, how["lang"]) for name in loaded.quantities()}
        listing = "\n".join(f"{name:20}{title}" for name, title in titles.items())
        click.echo(json.dumps({"quantities": list(titles)}) if form == "json" else listing)
        return
    derivation = loaded.derive(quantity, **how)
    if form == "pdf":
        from ..sheets.tex import find_engine

        if out is None and not sys.stdout.isatty() and find_engine():
            click.echo(derivation.pdf(), nl=False)
            return
        out = out or Path(f"{model.stem}-{derivation.json()['results'][0]['name']}.pdf".replace("*", ""))
        if not find_engine():
            click.echo(write_file(out.with_suffix(".tex"), derivation.tex()))
        click.echo(write_file(out, derivation.pdf()))
        return
    text = (
        json.dumps(derivation.json(), ensure_ascii=False, indent=2) if form == "json" else getattr(derivation, form)()
    )
    options.deliver(text, out)
