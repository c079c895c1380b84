"""Where a request may find its exercise."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class ExerciseSource:
    """The exercises that a request may name. The bundled ones are always among them."""

    # Whether any file may be named by its path: never for a request from the network.
    paths: bool = False
    # Its files have the ids `course/NAME`.
    folder: Path | None = None
    # Exercises that are given whole, each as its id and its text.
    texts: tuple[tuple[str, str], ...] = ()
