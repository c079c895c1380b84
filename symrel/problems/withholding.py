"""What a request may not have, because it would give away an assignment."""

from dataclasses import dataclass
from typing import NamedTuple

from ..messages import SymrelError


class Withheld(SymrelError):
    """What is asked for would give away an assignment."""


class PartFingerprint(NamedTuple):
    """The fingerprint of a part's model, and the quantity that is asked of it.

    It is plain strings, so that the service can hold it without loading the models.
    """

    structure: str | None
    chain: str | None
    ask: str = ""

    def resembles(self, other: "PartFingerprint") -> bool:
        """Series and parallel have one state diagram, so that counts only where a model is nothing but its diagram."""
        if self.structure and other.structure:
            return self.structure == other.structure
        return self.chain is not None and self.chain == other.chain


@dataclass(frozen=True)
class Withholding:
    """What is kept back: the `assigned` exercises, by id, and any model that resembles one of `fingerprints`."""

    assigned: frozenset[str] = frozenset()
    fingerprints: frozenset[PartFingerprint] = frozenset()


NOTHING_WITHHELD = Withholding()
