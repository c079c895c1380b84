"""Text files, in the encodings that people save them in."""

import codecs
import re
import unicodedata
from pathlib import Path

from ..messages import InputError, Place, _

MAX_BYTES = 2_000_000
_SAMPLE_BYTES = 200_000
_PIECE_BYTES = 1 << 18
_ACCENTED = "àáâãäåæçèéêëìíîïñòóôõöøùúûüÿß"
# Signs and rarer letters speak neither for nor against an encoding; nor does the í that is the apostrophe of D’Alva.
_NEUTRAL = r"[\xa0ºª°–“”’€šžœŠ]|(?<=\b[ODL])í"


def decoded(content: bytes) -> str:
    """Text as editors save it: UTF-8 or UTF-16 with or without a mark, or else Windows-1252."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _likeness_to_names(text: str) -> int:
    """Counts the words whose accented letters sit in them as letters do, less those that cannot be meant."""
    score = 0
    for word in re.findall(r"[A-Za-z\x80-\U0010ffff]+", re.sub(_NEUTRAL, " ", text)):
        if not word.isascii():
            is_a_word = len(word) > 1 and word in (word.lower(), word.upper(), word.capitalize())
            is_a_word = is_a_word and all(each.isascii() or each.lower() in _ACCENTED for each in word)
            # A name begins with a capital.
            score += -2 if not is_a_word else 1 if word.islower() else 2
    return score


def decoded_names(content: bytes) -> str:
    """The same for a list of people, which Excel on a Mac may have saved in Mac Roman. The names tell which it is."""
    usual = decoded(content)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or usual.encode().endswith(
        content.removeprefix(codecs.BOM_UTF8)
    ):
        return usual
    sample = content[:_SAMPLE_BYTES]
    is_from_a_mac = _likeness_to_names(sample.decode("mac_roman")) > _likeness_to_names(
        sample.decode("cp1252", "replace")
    )
    return content.decode("mac_roman") if is_from_a_mac else usual


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    """In pieces: one read would set aside memory for the whole limit, which on Windows is slow."""
    content = bytearray()
    try:
        with path.open("rb") as stream:
            while len(content) <= limit and (piece := stream.read(_PIECE_BYTES)):
                content += piece
    except OSError as error:
        raise InputError(_("The file cannot be read: {cause}.", cause=error.strerror), Place(str(path))) from None
    if len(content) > limit:
        raise InputError(_("The file is larger than the limit of {limit} bytes.", limit=limit), Place(str(path)))
    return bytes(content)


def read_text(path: Path, limit: int = MAX_BYTES) -> str:
    # macOS may save é as two characters, and a name must not depend on that.
    return unicodedata.normalize("NFC", decoded(read_bytes(path, limit)))
