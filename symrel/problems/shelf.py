"""Where a request may find its exercise."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Shelf:
    """The bundled exercises, those of `folder`, and with `paths` any file: never that for a request from the network."""

    paths: bool = False
    folder: Path | None = None
