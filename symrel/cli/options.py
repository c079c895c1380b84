"""Options that several commands share."""

import click

from ..messages import LANGUAGES, InputError, Place, _

LANGUAGE_KEY = "symrel.lang"


def _remember(ctx: click.Context, _parameter: click.Parameter, lang: str) -> str:
    ctx.meta[LANGUAGE_KEY] = lang
    return lang


def assignments(ctx: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    found = {}
    for text in texts:
        name, sign, value = text.partition("=")
        if not sign or not name.strip():
            raise InputError(_("Write NAME=VALUE, not “{text}”.", text=text), Place(parameter.opts[0]))
        found[name.strip()] = value.strip()
    return found


language = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    default="en",
    is_eager=True,
    callback=_remember,
    help="English or Portuguese.",
)
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=assignments,
    help="Give or change a value: t=1000h.",
)
