"""`symrel generate`"""

from pathlib import Path

import click

from . import options


@click.command()
@click.argument("topic", type=click.Choice(["blocks", "network", "fault-tree", "markov"]))
@click.option("--size", type=int, help="The number of components, links, basic events or states.")
@click.option("--seed", type=click.IntRange(min=0), default=1, show_default=True)
@options.out
def generate(topic: str, size: int | None, seed: int, out: Path | None) -> None:
    """Invent an exercise on TOPIC. `symrel sheet FILE --solutions` prints it with its solution."""
    from ..problems.generating import generated

    options.deliver(generated(topic, size, seed).rstrip(), out, overwrite=False)
