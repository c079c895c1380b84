"""Where a request may find its exercise, and what it may not have."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..messages import SymrelError


class Withheld(SymrelError):
    """What is asked for would give away an assignment."""


class Shape(NamedTuple):
    """What is left of a model without its names and numbers, and the quantity that is asked of it."""

    structure: str | None
    chain: str | None
    ask: str = ""

    def resembles(self, other: "Shape") -> bool:
        """Series and parallel have one state diagram, so that counts only where a model is nothing but its diagram."""
        if self.structure and other.structure:
            return self.structure == other.structure
        return self.chain is not None and self.chain == other.chain


@dataclass(frozen=True)
class Shelf:
    """The bundled exercises, those of `folder`, and with `paths` any file: never that for a request from the network.

    `texts` are exercises given whole, by id. The exercises `assigned` are withheld, and so is whatever has one of
    `shapes`.
    """

    paths: bool = False
    folder: Path | None = None
    texts: tuple[tuple[str, str], ...] = ()
    assigned: frozenset[str] = frozenset()
    shapes: frozenset[Shape] = frozenset()
