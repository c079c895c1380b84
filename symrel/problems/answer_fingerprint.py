"""A short text that is the same for equivalent wrong answers, so that a class's answers can be grouped."""

import hashlib
from contextlib import suppress

from ..marking.kinds import Key
from ..marking.marker import Marked
from ..messages import SymrelError


def answer_fingerprint(key: Key, found: Marked) -> str:
    content: object = "".join(found.script.text.split())
    with suppress(SymrelError, ArithmeticError):
        content = key.fingerprint(found.final.answer, found.judgement.code) if found.final else content
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:32]
