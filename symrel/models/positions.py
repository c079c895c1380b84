"""Reads `positions`, the places that an author gives to the states of a chain or the nodes of a network."""

from collections.abc import Sequence
from itertools import combinations

from ..messages import _, suggestion
from ..reading.documents import Document

PositionsFile = dict[str, list[str]]

_LARGEST = 1e100
# Two places that are closer than this share of the whole figure cannot both be read on a page.
_CLOSEST = 1 / 40
# No figure has more nodes than this, so a longer list is not searched for close pairs.
_MOST_COMPARED = 100


def _point(texts: Sequence[str]) -> complex | None:
    try:
        x, y = (float(text.replace("−", "-").replace(",", ".")) for text in texts)
    except ValueError:
        return None
    if abs(x) < _LARGEST and abs(y) < _LARGEST:
        return complex(x, y)
    return None


def _require_apart(points: dict[str, complex], document: Document) -> None:
    pairs = list(combinations(points, 2))
    extent = max((abs(points[a] - points[b]) for a, b in pairs), default=0)
    for first, second in pairs:
        if abs(points[first] - points[second]) <= _CLOSEST * extent:
            message = _(
                "“{second}” is at the same place as “{first}”, or too close to it to be drawn. Move one of them.",
                first=first,
                second=second,
            )
            raise document.error(message, "positions", second)


def read_positions(given: PositionsFile, names: Sequence[str], document: Document) -> dict[str, complex]:
    """The place x + yj of each name, in the order of `names`; nothing if the file gives no positions."""
    if not given:
        return {}
    known, points = set(names), {}
    for name, texts in given.items():
        if name not in known:
            message = _("There is no “{name}” to place. {hint}", name=name, hint=suggestion(name, names))
            raise document.error(message, "positions", name)
        if (point := _point(texts)) is None:
            message = _("The position of “{name}” must be two numbers, as in [2, -1].", name=name)
            raise document.error(message, "positions", name)
        points[name] = point
    if missing := [name for name in names if name not in points]:
        message = _("“{name}” has no position. Give all the positions, or none.", name=missing[0])
        raise document.error(message, "positions")
    if len(points) <= _MOST_COMPARED:
        _require_apart(points, document)
    return {name: points[name] for name in names}
