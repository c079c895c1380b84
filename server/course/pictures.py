"""A class's pictures. A name never comes to mean another picture, so no upload changes what has been assigned."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, Place, _, suggestion
from symrel.reading.pictures import Bitmap

from ..storage.database import writing
from ..storage.tables import Course, Exercise, Picture, Revision
from .refusals import Conflict

MOST_BYTES = 200_000_000
_LONGEST_STEM = 50


def pictures_of(db: Session, course_id: int) -> list[Picture]:
    return list(db.scalars(select(Picture).where(Picture.course_id == course_id).order_by(Picture.name)))


def bitmaps(db: Session, course_id: int, names: Iterable[str]) -> dict[str, Bitmap]:
    query = select(Picture.name, Picture.content).where(Picture.course_id == course_id, Picture.name.in_(list(names)))
    return {name: Bitmap(content) for name, content in db.execute(query)}


def require(db: Session, course_id: int, named: Mapping[str, Place | None]) -> None:
    """Refuses an exercise that names a picture which the class does not have."""
    kept = [picture.name for picture in pictures_of(db, course_id)] if named else []
    for name in (name for name in named if name not in kept):
        message = _(
            "The class has no picture “{name}”. Upload it first. {hint}", name=name, hint=suggestion(name, kept)
        )
        raise InputError(message, named[name])


def _stem(file_name: str) -> str:
    """What is safe of it in an address, in LaTeX and in a zip file."""
    unaccented = unicodedata.normalize("NFKD", PurePosixPath(file_name).stem).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9_]+", "-", unaccented).strip("-_")[:_LONGEST_STEM] or "picture"


def store(db: Session, course_id: int, file_name: str, bitmap: Bitmap) -> str:
    """Returns the name that it has in the class: that of its file, unless another picture has that."""
    suffix = ".jpeg" if file_name.endswith(".jpeg") and bitmap.suffix == ".jpg" else bitmap.suffix
    name = _stem(file_name) + suffix
    with writing(db):
        db.execute(select(Course.id).where(Course.id == course_id).with_for_update(key_share=True))
        if bitmaps(db, course_id, [name]).get(name, bitmap) != bitmap:
            name = f"{_stem(file_name)}-{bitmap.digest}{suffix}"
        if not bitmaps(db, course_id, [name]):
            used = db.scalar(select(func.sum(func.length(Picture.content))).where(Picture.course_id == course_id))
            if (used or 0) + len(bitmap.content) > MOST_BYTES:
                raise Conflict(_("A class keeps up to {limit} MB of pictures. Delete some.", limit=MOST_BYTES // 10**6))
            db.add(Picture(course_id=course_id, name=name, content=bitmap.content))
    return name


def remove(db: Session, picture: Picture) -> None:
    """An earlier version of an exercise may still be assigned, so it holds its pictures too."""
    with writing(db):
        db.execute(select(Course.id).where(Course.id == picture.course_id).with_for_update(key_share=True))
        names_it = Revision.text.contains(picture.name, autoescape=True)
        query = select(Exercise.name).join(Revision).where(Exercise.course_id == picture.course_id, names_it)
        if user := db.scalar(query.limit(1)):
            raise Conflict(_("A version of the exercise “{name}” shows this picture, so it is kept.", name=user))
        db.delete(picture)
