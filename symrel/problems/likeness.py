"""A short text that is the same for equivalent wrong answers, so that a class's answers can be grouped."""

import hashlib

from ..marking.kinds import Key
from ..messages import SymrelError


def likeness(text: str, key: Key, lang: str, diagnosis: str | None) -> str:
    try:
        content = key.fingerprint(key.read(text, lang), diagnosis)
    except (SymrelError, ArithmeticError):
        content = "".join(text.split())
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:32]
