"""What is asked of a model."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Request:
    """`states` stand in for the down states; `truncate` keeps the states with at most so many components down."""

    quantity: str
    approximate: bool = False
    method: str | None = None
    states: tuple[str, ...] = ()
    truncate: int | None = None
    convention: str | None = None
