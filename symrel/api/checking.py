"""Checks an answer in this process."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

from ..jobs.answers import CheckAnswer
from ..marking.verdict import Verdict
from ..problems.source import ExerciseSource
from ..reading.notations import read_notation


def check(expected: str | None, answer: str | Sequence[str], **fields: Any) -> Verdict:
    """Mark an answer, or a list of lines of working, against a key.

    `fields` are those of `POST /api/v1/check`; with `exercise` and `part`, `expected` is None.
    `notation` is a mapping, or the path of a notation file or a set file.
    `check("mu/(lambda+mu)", "1 - λ/(λ+μ)").verdict` is `"correct"`.
    """
    given = {"working": list(answer)} if isinstance(answer, list | tuple) else {"answer": answer}
    if isinstance(fields.get("notation"), str | PathLike):
        fields["notation"] = dict(read_notation(fields["notation"]).pairs)
    return CheckAnswer({"expected": expected, **given, **fields}, ExerciseSource(paths=True)).run()
