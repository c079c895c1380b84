"""An author's picture, decoded and written anew so that only its pixels remain."""

import base64
import hashlib
import io
import warnings
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ..messages import InputError, Place, _

if TYPE_CHECKING:
    from PIL import Image

MAX_BYTES = 8_000_000
MAX_PIXELS = 25_000_000
# Across an A4 page this is 300 dots to the inch.
LONGEST_SIDE = 2000
SUFFIXES = (".png", ".jpg", ".jpeg")
TOO_MANY_BYTES = _("The file is larger than the limit of {limit} bytes.", limit=MAX_BYTES)
_TOO_MANY_PIXELS = _("The picture has more than {limit} million pixels. Scale it down.", limit=MAX_PIXELS // 10**6)


@dataclass(frozen=True)
class Bitmap:
    """The bytes of a PNG or JPEG file that symrel has written."""

    content: bytes

    @property
    def suffix(self) -> str:
        return ".png" if self.content.startswith(b"\x89PNG") else ".jpg"

    @property
    def media_type(self) -> str:
        return "image/png" if self.suffix == ".png" else "image/jpeg"

    @property
    def data_address(self) -> str:
        """The address by which a page holds it whole."""
        return f"data:{self.media_type};base64,{base64.b64encode(self.content).decode()}"

    @cached_property
    def digest(self) -> str:
        """Short enough for a file's name."""
        return hashlib.sha256(self.content).hexdigest()[:12]


def _on_white(image: "Image.Image") -> "Image.Image":
    """In 8-bit colour, without transparency, as it would look on paper."""
    from PIL import Image

    if image.mode.startswith("I"):
        # Pillow would clip 16-bit greys, not scale them.
        image = image.point(lambda grey: grey / 257).convert("L")
    coloured = image.convert("RGBA")
    paper = Image.new("RGB", image.size, "white")
    paper.paste(coloured, mask=coloured)
    return paper


def _rewritten(content: bytes) -> bytes:
    from PIL import Image, ImageOps

    with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
        # So far only the header has been read.
        if image.width * image.height > MAX_PIXELS:
            raise InputError(_TOO_MANY_PIXELS)
        image.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
        # A new image has none of the old one's metadata, so the camera's rotation is applied first.
        pixels, written = _on_white(ImageOps.exif_transpose(image)), io.BytesIO()
        pixels.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
        if image.format == "PNG":
            pixels.save(written, "PNG")
        else:
            pixels.save(written, "JPEG", quality=90)
    return written.getvalue()


def clean_picture(content: bytes, place: Place | None) -> Bitmap:
    from PIL import Image

    if len(content) > MAX_BYTES:
        raise InputError(TOO_MANY_BYTES, place)
    try:
        return Bitmap(_rewritten(content))
    except InputError as error:
        raise InputError(error.message, place) from None
    except Image.DecompressionBombError:
        raise InputError(_TOO_MANY_PIXELS, place) from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(_("This is not a whole PNG or JPEG picture. Save it again as one of those."), place) from None


@lru_cache(maxsize=32)
def _read(path: Path, _changed: int, _size: int, place: Place | None) -> Bitmap:
    with path.open("rb") as stream:
        return clean_picture(stream.read(MAX_BYTES + 1), place)


def read_picture(path: Path, place: Place | None) -> Bitmap:
    """A file is decoded once while it stays the same. `place` is where it is named."""
    try:
        status = path.stat()
        return _read(path, status.st_mtime_ns, status.st_size, place)
    except OSError as error:
        raise InputError(_("The file cannot be read: {cause}.", cause=error.strerror), place) from None
