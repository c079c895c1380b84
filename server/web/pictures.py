"""Uploading a class's pictures, and showing them to those who may see their exercise."""

from flask import Flask, Response, abort, g, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup, escape

from symrel.jobs.exercises import CleanPicture, NamePictures
from symrel.messages import InputError, Place, _
from symrel.reading.pictures import MAX_BYTES, TOO_MANY_BYTES

from ..course import pictures
from ..course.library import source_of
from ..course.sheets import KEPT_PICTURE
from ..storage.database import before_waiting
from ..storage.tables import Course, Item, Picture
from . import forms
from .access import routes_for, visitor
from .context import db, fragment, language, service

routes = routes_for("instructor", "pictures")
student_routes = routes_for("student", "shown_pictures", "/my")

# With room for the rest of the form.
MAX_UPLOAD_BYTES = MAX_BYTES + 100_000


@routes.url_value_preprocessor
def _allow_an_upload(endpoint: str | None, _values: object) -> None:
    if endpoint == "pictures.upload":
        request.max_content_length = MAX_UPLOAD_BYTES


def _listed(course_id: int, fresh: str | None = None) -> ResponseReturnValue:
    return fragment("teaching/pictures.html", pictures=pictures.pictures_of(db(), course_id), fresh=fresh)


@routes.post("/classes/<id:course>/pictures")
def upload(course: Course) -> ResponseReturnValue:
    file = request.files.get("picture")
    if file is None or not file.filename:
        raise InputError(_("Choose a PNG or JPEG file."))
    name, content = file.filename[: forms.LONGEST_NAME], file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise InputError(TOO_MANY_BYTES, Place(name))
    before_waiting(db())
    bitmap = service().workers.slowly(CleanPicture(content, name, lang=language()))
    return _listed(course.id, pictures.store(db(), course.id, name, bitmap))


@routes.post("/pictures/<id:picture>/delete")
def remove(picture: Picture) -> ResponseReturnValue:
    course_id = picture.course_id
    pictures.remove(db(), picture)
    return _listed(course_id)


def _sent(course_id: int, name: str) -> Response:
    bitmap = pictures.bitmaps(db(), course_id, [name]).get(name) if name.isprintable() else None
    if bitmap is None:
        abort(404)
    return Response(bitmap.content, mimetype=bitmap.media_type)


@routes.get("/classes/<id:course>/pictures/<picture_name>")
def of_class(course: Course, picture_name: str) -> Response:
    return _sent(course.id, picture_name)


@student_routes.get("/items/<id:item>/pictures/<picture_name>")
def of_item(item: Item, picture_name: str) -> Response:
    """Only those of this exercise: the class's others may belong to an exam that is still to come."""
    job = NamePictures(item.revision.exercise.name, source_of(item.revision))
    before_waiting(db())
    if picture_name not in service().workers.shown(job):
        abort(404)
    return _sent(item.assignment.course_id, picture_name)


def _address(name: str) -> str:
    if visitor().student:
        return url_for("shown_pictures.of_item", item=(request.view_args or {})["item"].id, picture_name=name)
    return url_for("pictures.of_class", course=g.course.id, picture_name=name)


def _with_pictures(html: str) -> Markup:
    """A text that a worker has set, with each kept picture at the address that this visitor may ask for."""
    return Markup(KEPT_PICTURE.sub(lambda image: f'<img src="{escape(_address(image[1]))}"', html))


def install(app: Flask) -> None:
    app.jinja_env.filters["with_pictures"] = _with_pictures
    app.register_blueprint(student_routes)
