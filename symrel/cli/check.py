"""`symrel check`"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from ..jobs.answers import CheckAnswer
from ..jobs.job import Refusal, accepted
from ..marking.verdict import Verdict
from ..messages import Place, _, say
from ..problems.source import ExerciseSource
from . import options

_ANY_FILE = ExerciseSource(paths=True)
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


def _batch(path: Path, usual: dict[str, Any]) -> int:
    """A faulty line gets a line of its own, so that the verdicts stay in step with the requests."""
    from ..jobs.pool import Pool

    numbered, status = list(_requests(path)), 0
    requests = [{**usual, **request} if isinstance(request, dict) else request for _number, request in numbered]
    with Pool() as pool:
        outcomes = pool.run_all(CheckAnswer(request, _ANY_FILE) for request in requests)
        for (number, _request), outcome in zip(numbered, outcomes, strict=True):
            if isinstance(outcome, Refusal):
                click.echo(f"{Place(str(path), number)}: {outcome.cause}", err=True)
                reply, status = Verdict("invalid", outcome.cause).json() | {"error": outcome.cause}, 2
            else:
                reply = outcome.json()
            click.echo(json.dumps(reply, ensure_ascii=False))
    return status


def _described(verdict: Verdict, answer: str, lang: str) -> str:
    lines = [f"{say(_VERDICTS[verdict.verdict], lang)}: {verdict.message}"]
    if verdict.position is not None and "\n" not in answer and len(answer) < 200:
        lines += [f"  {answer}", "  " + " " * verdict.position + "^"]
    if verdict.counterexample:
        values = [f"{name} = {value}" for name, value in verdict.counterexample.items()]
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
@options.notation
@options.language
@click.pass_context
def check(
    ctx: click.Context, /, answer: tuple[str, ...], working: bool, batch: Path | None, as_json: bool, **fields: Any
) -> None:
    """Mark ANSWER. Exits with 0 if it is correct, and 1 otherwise."""
    if flags := [text for text in answer if text.startswith("--") and text[2:3].isalpha()]:
        raise click.NoSuchOption(flags[0])
    if fields["notation"]:
        from ..reading.notations import read_notation

        fields["notation"] = dict(read_notation(fields["notation"]).pairs)
    if batch is not None:
        if answer or fields["expected"] or fields["exercise"]:
            raise click.UsageError("--batch takes its keys and answers from the file.")
        ctx.exit(_batch(batch, {name: fields[name] for name in ("lang", "notation") if fields[name]}))
    if not answer or (len(answer) > 1 and not working):
        raise click.UsageError("Give one answer, in quotes.")
    from ..jobs.pool import Pool

    request = {name: value for name, value in fields.items() if value is not None and value is not False}
    request |= {"working": list(answer)} if working else {"answer": answer[0]}
    with Pool(workers=1) as pool:
        verdict = accepted(pool.run(CheckAnswer(request, _ANY_FILE)))
    if as_json:
        click.echo(json.dumps(verdict.json(), ensure_ascii=False))
    else:
        click.echo(_described(verdict, "\n".join(answer), fields["lang"]))
    ctx.exit(0 if verdict.verdict == "correct" else 1)
