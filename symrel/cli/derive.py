"""`symrel derive`"""

import json
from pathlib import Path
from typing import Any

import click

from ..messages import _, say
from . import options
from .waiting import watched


@click.command()
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("quantity", required=False)
@options.settings
@click.option("--approximate", is_flag=True, help="Keep the leading term of each way of failing.")
@click.option("--method", help="How to derive it, where there is a choice.")
@options.states
@options.at
@options.outcome
@click.option(
    "--truncate", type=click.IntRange(min=0), metavar="K", help="Keep the states with at most K components down."
)
@click.option("--convention", type=click.Choice(["columns", "rows"]), help="How matrices are written.")
@options.thousands
@options.top
@options.include
@options.brief
@options.for_notes
@options.form
@options.out
@options.language
def derive(
    model: Path, quantity: str | None, settings: dict[str, str], form: str, out: Path | None, **how: Any
) -> None:
    """Derive QUANTITY step by step. With no quantity, list those that MODEL has."""
    from ..api.deriving import load
    from ..models.quantities import QUANTITIES
    from .delivering import deliver_derivation

    with watched(_("Reading the model"), how["lang"]):
        loaded = load(
            model, set=settings, thousands=how.pop("thousands"), top=how.pop("top"), include=how.pop("include")
        )
    if quantity is None:
        titles = {name: say(QUANTITIES[name].title, how["lang"]) for name in loaded.quantities(states=how["states"])}
        width = max(map(len, titles), default=0)
        listing = "\n".join(f"{name:{width}}  {title}" for name, title in titles.items())
        click.echo(json.dumps({"quantities": list(titles)}) if form == "json" else listing)
        return
    with watched(_("Deriving"), how["lang"]):
        derivation = loaded.derive(quantity, **how)
    options.warn_of_unused(form, how)
    deliver_derivation(derivation, form, out, model, how["lang"])
