"""Nested calls over names, such as `series(A, parallel(B, C))` and `weibull(2, scale=1000 h)`."""

import re
from dataclasses import dataclass

from ..messages import ReadError, _
from .source import MAX_DEPTH

_TOKEN = re.compile(r"[(),;]|[^(),;]+")


@dataclass(frozen=True)
class Nested:
    """A name; with `arguments`, a call."""

    name: str
    arguments: tuple["Nested", ...] | None = None


def read_nested(text: str) -> Nested:
    """Commas separate, unless the text has semicolons, which then separate in their place."""
    pattern = re.compile(r"[();]|[^();]+") if ";" in text and not re.search(r",(?![0-9])", text) else _TOKEN
    tokens = [(m.group().strip(), m.start()) for m in pattern.finditer(text) if m.group().strip()] + [("", len(text))]

    def parse(index: int, depth: int) -> tuple[Nested, int]:
        name, position = tokens[index]
        if name in ("", "(", ")", ",", ";"):
            raise ReadError(_("A name is missing at character {position}.", position=position + 1), position)
        if tokens[index + 1][0] != "(":
            return Nested(" ".join(name.split())), index + 1
        if depth >= 4 * MAX_DEPTH:
            raise ReadError(_("This is nested deeper than the limit of {limit}.", limit=4 * MAX_DEPTH), position)
        arguments, index = list[Nested](), index + 1
        while tokens[index][0] != ")":
            if arguments and tokens[index][0] not in (",", ";"):
                raise ReadError(_("“{name}(” needs a comma or its closing bracket.", name=name), tokens[index][1])
            argument, index = parse(index + 1, depth + 1)
            arguments.append(argument)
        return Nested(name, tuple(arguments)), index + 1

    nested, end = parse(0, 0)
    if tokens[end][0]:
        message = _("“{text}” is not expected here. Remove it, or complete the formula.", text=tokens[end][0])
        raise ReadError(message, tokens[end][1])
    return nested
