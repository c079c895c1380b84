"""Writes what a user asked for."""

from pathlib import Path

from ..messages import InputError, Place, _


def write_file(path: Path, content: str | bytes) -> Path:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(_("The file cannot be written: {cause}.", cause=error.strerror), Place(str(path))) from None
    return path
