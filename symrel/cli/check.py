"""`symrel check`"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ..messages import InputError, Place, _, say
from ..problems.shelf import Shelf
from . import options

_MAX_BATCH_BYTES = 200_000_000
_VERDICTS = {"correct": _("correct"), "incorrect": _("incorrect"), "invalid": _("invalid"), "undecided": _("undecided")}


def _requests(path: Path) -> Iterator[tuple[int, Any]]:
    from ..reading.files import decoded, read_text

    text = decoded(sys.stdin.buffer.read()) if str(path) == "-" else read_text(path, _MAX_BATCH_BYTES)
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        if line.strip(" \t\x1a"):
            try:
                yield number, json.loads(line, parse_float=str)
            except (ValueError, RecursionError):
                yield number, None


def _batch(path: Path, lang: str) -> int:
    """A faulty line gets a line of its own, so that the verdicts stay in step with the requests."""
    from ..api.pool import Pool

    numbered, status = list(_requests(path)), 0
    requests = [{"lang": lang, **request} if isinstance(request, dict) else request for _number, request in numbered]
    with Pool(Shelf(paths=True)) as pool:
        for (number, _request), reply in zip(numbered, pool.check_all(requests), strict=True):
            if "error" in reply:
                click.echo(f"{Place(str(path), number)}: {reply['error']}", err=True)
                status = 2
            click.echo(json.dumps(reply, ensure_ascii=False))
    return status


def _described(reply: dict[str, Any], answer: str, lang: str) -> str:
    lines = [f"{say(_VERDICTS[reply['verdict']], lang)}: {reply['message']}"]
    if reply["position"] is not None and "\n" not in answer and len(answer) < 200:
        lines += [f"  {answer}", "  " + " " * reply["position"] + "^"]
    if reply["counterexample"]:
        values = [f"{name} = {value}" for name, value in reply["counterexample"].items()]
        lines.append(say(_("They differ at: {values}.", values=values), lang))
    return "\n".join(lines)


# Unknown options pass as arguments, since an answer may start with a minus sign.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("answer", nargs=-1)
@click.option("--expected", metavar="KEY", help="The right answer.")
@click.option("--exercise", help="An exercise, by id or path.")
@click.option("--part", help="The part of the exercise.")
@click.option("--seed", type=int, help="The variant of the exercise.")
@click.option("--working", is_flag=True, help="Take each ANSWER as a line of a derivation.")
@click.option("--tolerance", help="Relative, for a key that is a number; 0.5% by default.")
@click.option("--probability", is_flag=True, help="Apply the tolerance to the smaller of p and 1 − p.")
@click.option("--batch", type=click.Path(path_type=Path, allow_dash=True), help="A file with one JSON request a line.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole reply.")
@options.language
@click.pass_context
def check(
    ctx: click.Context, /, answer: tuple[str, ...], working: bool, batch: Path | None, as_json: bool, **fields: Any
) -> None:
    """Mark ANSWER. Exits with 0 if it is correct, and 1 otherwise."""
    if flags := [text for text in answer if text.startswith("--") and text[2:3].isalpha()]:
        raise click.NoSuchOption(flags[0])
    if batch is not None:
        if answer or fields["expected"] or fields["exercise"]:
            raise click.UsageError("--batch takes its keys and answers from the file.")
        ctx.exit(_batch(batch, fields["lang"]))
    if not answer or (len(answer) > 1 and not working):
        raise click.UsageError("Give one answer, in quotes.")
    from ..api.pool import Pool

    request = {name: value for name, value in fields.items() if value is not None and value is not False}
    with Pool(Shelf(paths=True), workers=1) as pool:
        reply = pool.check(request | ({"working": list(answer)} if working else {"answer": answer[0]}))
    if "error" in reply:
        raise InputError(reply["error"])
    click.echo(
        json.dumps(reply, ensure_ascii=False) if as_json else _described(reply, "\n".join(answer), fields["lang"])
    )
    ctx.exit(int(reply["verdict"] != "correct"))
