"""`symrel lint`"""

import click

from ..messages import _, plural, say
from . import options
from .waiting import watched

_MOST_SEEDS_SHOWN = 6


@click.command()
@click.argument("exercises", nargs=-1, required=True)
@click.option(
    "--seeds", type=click.IntRange(0, 10_000), default=50, show_default=True, help="How many variants to try."
)
@options.language
@click.pass_context
def lint(ctx: click.Context, exercises: tuple[str, ...], seeds: int, lang: str) -> None:
    """Report variants of EXERCISES that fail, are degenerate, or let a typical mistake pass. Exits with 1 if any do."""
    from ..problems.lint import lint as faults_of
    from ..problems.sets import find_set

    with watched(_("Reading the model"), lang):
        chosen = find_set(list(exercises)).exercises
        found = [(exercise, fault) for exercise in chosen for fault in faults_of(exercise, seeds)]
    for exercise, fault in found:
        shown = [_("none") if seed is None else seed for seed in fault.seeds[:_MOST_SEEDS_SHOWN]]
        more = ["…"] if len(fault.seeds) > _MOST_SEEDS_SHOWN else []
        message = _("part {part}, seed {seeds}: {cause}", part=fault.part, seeds=[*shown, *more], cause=fault.message)
        click.echo(f"{exercise.document.place(*exercise.part(fault.part).key)}: {say(message, lang)}")
    if not found:
        message = plural("No fault was found in {count} seed.", "No fault was found in {count} seeds.", seeds)
        click.echo(say(message, lang))
    ctx.exit(1 if found else 0)
