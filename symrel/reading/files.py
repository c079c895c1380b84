"""Text files, in the encodings that people save them in."""

import codecs
import unicodedata
from pathlib import Path

from ..messages import InputError, Place, _

MAX_BYTES = 2_000_000


def decoded(content: bytes) -> str:
    """Text as editors save it: UTF-8 or UTF-16 with or without a mark, or else Windows-1252."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def read_text(path: Path, limit: int = MAX_BYTES) -> str:
    try:
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except OSError as error:
        raise InputError(_("The file cannot be read: {cause}.", cause=error.strerror), Place(str(path))) from None
    if len(content) > limit:
        raise InputError(_("The file is larger than the limit of {limit} bytes.", limit=limit), Place(str(path)))
    # macOS may save é as two characters, and a name must not depend on that.
    return unicodedata.normalize("NFC", decoded(content))
