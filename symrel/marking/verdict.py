"""The reply to a check."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

Outcome = Literal["correct", "incorrect", "invalid", "undecided"]


@dataclass(frozen=True)
class Verdict:
    """True only when correct. `position` counts characters from 0, `first_wrong_line` lines from 1."""

    verdict: Outcome
    message: str
    score: float = 0.0
    certainty: Literal["proved", "tested"] | None = None
    read_as: str | None = None
    position: int | None = None
    diagnosis: str | None = None
    counterexample: dict[str, float] | None = None
    first_wrong_line: int | None = None

    def __bool__(self) -> bool:
        return self.verdict == "correct"

    def json(self) -> dict[str, Any]:
        return asdict(self)
