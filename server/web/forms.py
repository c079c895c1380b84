"""Reads what a form or a script sends. An error names the field as the page does."""

import json
import re
from datetime import UTC, datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from flask import request

from symrel.messages import InputError, Place, Text, _, say

from .context import language
from .visit import visit

Option = TypeVar("Option", bound=str)

LONGEST_NAME = 200
LONGEST_NOTATION = 2000
LONGEST_REASON = 4000
_YEARS = range(2000, 2200)
# Neither database stores these.
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
# What the pages call each field, by its name in a form.
_LABELS = {
    "access_code": _("Access code"),
    "after": _("After"),
    "answer": _("Your answer"),
    "attempt_limit": _("Attempts for each part"),
    "by": _("Identify students by"),
    "counts": _("Which attempt counts"),
    "due_at": _("Due"),
    "email": _("Email"),
    "extra_attempts": _("Extra attempts"),
    "extra_minutes": _("Extra minutes"),
    "format": _("Format"),
    "hint_penalty": _("Penalty for each hint (%)"),
    "history": _("Show one history"),
    "kind": _("Sheet"),
    "late_penalty": _("Penalty for each day late (%)"),
    "minutes": _("Duration in minutes"),
    "model": _("Model"),
    "name": _("Name"),
    "new_password": _("New password"),
    "number": _("Student number"),
    "opens_at": _("Opens"),
    "out_of": _("Full marks are"),
    "part": _("Part"),
    "password": _("Password"),
    "points": _("Points"),
    "quantity": _("Quantity"),
    "reason": _("Reason, which the student sees"),
    "release_at": _("Solutions are released"),
    "score": _("Score (%)"),
    "seed": _("Variant"),
    "text": _("Exercise (YAML)"),
    "time_zone": _("Time zone"),
    "title": _("Title"),
    "values": _("Other values"),
}


def json_body() -> Any:
    """Decimals stay text, so that 0.1 is exactly a tenth. What is not JSON is None."""
    try:
        return json.loads(request.get_data(), parse_float=str)
    except (ValueError, RecursionError):
        return None


def fault(name: str, cause: Text) -> InputError:
    return InputError(cause, Place(say(_LABELS.get(name, name), language())))


def storable(name: str, given: str, longest: int) -> str:
    if len(given) > longest:
        raise fault(name, _("This is longer than the limit of {limit} characters.", limit=longest))
    if _NOT_TEXT.search(given):
        raise fault(name, _("This holds a character that is not text."))
    return given


def exact(name: str, longest: int = LONGEST_NAME) -> str:
    """With its spaces."""
    given = (own.form if (own := visit()).method == "POST" else own.args).get(name, "")
    return storable(name, given.replace("\r\n", "\n"), longest)


def text(name: str, longest: int = LONGEST_NAME, required: bool = True) -> str:
    given = exact(name, longest).strip()
    if required and not given:
        raise fault(name, _("This must be filled in."))
    return given


def choice(name: str, options: tuple[Option, ...]) -> Option:
    """The first is the default."""
    given = exact(name) or options[0]
    if given not in options:
        raise fault(name, _("Choose from: {names}.", names=options))
    return options[options.index(given)]


def number(name: str, high: float, low: float = 0) -> float | None:
    """With a decimal point or comma."""
    given = text(name, required=False).removesuffix("%").strip()
    if not given:
        return None
    if not re.fullmatch(r"[0-9]*[.,]?[0-9]+", given) or not low <= (value := float(given.replace(",", "."))) <= high:
        raise fault(name, _("Give a number from {low} to {high}.", low=f"{low:g}", high=f"{high:.12g}"))
    return value


def whole(name: str, high: int, low: int = 0) -> int | None:
    value = number(name, high, low)
    if value is not None and not value.is_integer():
        raise fault(name, _("Give a whole number."))
    return None if value is None else int(value)


def seed() -> int | None:
    given = request.args.get("seed", "").strip()
    if given and not re.fullmatch(r"[0-9]{1,12}", given):
        raise InputError(_("A seed is a whole number from 0 to {limit}.", limit=10**12 - 1))
    return int(given) if given else None


def time(name: str, zone: str) -> float | None:
    """A date and time on the class's clocks."""
    given = text(name, required=False)
    if not given:
        return None
    try:
        local = datetime.fromisoformat(given)
    except ValueError:
        local = None
    if local is None or local.tzinfo or local.year not in _YEARS or ":" not in given:
        raise fault(name, _("Give a date and a time, such as 2030-03-15 23:59."))
    first, second = (local.replace(tzinfo=ZoneInfo(zone), fold=fold).astimezone(UTC) for fold in (0, 1))
    if first != second:
        raise fault(name, _("The clocks change then, so this time comes twice or not at all. Choose another."))
    return first.timestamp()
