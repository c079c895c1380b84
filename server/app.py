"""Builds the Flask application."""

import mimetypes

from flask import Flask, Response
from jinja2 import StrictUndefined
from werkzeug.routing import BaseConverter

from .service import Service
from .web import (
    access,
    accounts,
    api,
    assignments,
    classes,
    diagrams,
    editor,
    errors,
    fonts,
    framing,
    invigilating,
    lti,
    pictures,
    platform,
    practice,
    results,
    sitting,
    standings,
    students,
    studying,
    wording,
    workbench,
)
from .web.context import close_db, is_secure
from .web.visit import Application, visit

MAX_REQUEST_BYTES = 500_000
# On Windows, Python takes these from the registry, where some programs make a script plain text. Browsers then refuse it.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "font-src 'self'; base-uri 'none'"
)


class _Id(BaseConverter):
    """Fits any database's integer."""

    regex = "[1-9][0-9]{0,8}"


def _confine(response: Response) -> Response:
    response.headers.add("Content-Security-Policy", f"{_POLICY}; {framing.directives(response)}")
    response.headers.add("X-Content-Type-Options", "nosniff")
    # The address of a page may be a student's link.
    response.headers.add("Referrer-Policy", "no-referrer")
    if visit().endpoint not in ("static", "fonts.mathematics"):
        response.headers["Cache-Control"] = "no-store"
    if is_secure():
        response.headers["Strict-Transport-Security"] = "max-age=15552000"
    return response


def create_app(service: Service) -> Flask:
    for ending, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, ending)
    app = Application(__name__, service)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.converters["id"] = _Id
    app.jinja_env.undefined = StrictUndefined
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.teardown_request(close_db)
    app.after_request(_confine)
    for part in (access, wording, errors, pictures, platform, standings):
        part.install(app)
    for pages in (
        sitting,
        invigilating,
        api,
        practice,
        accounts,
        studying,
        classes,
        students,
        assignments,
        editor,
        pictures,
        results,
        lti,
        platform,
    ):
        app.register_blueprint(pages.routes)
    app.register_blueprint(fonts.routes)
    for drawing in (diagrams.routes, workbench.routes, workbench.for_instructors):
        app.register_blueprint(drawing)
    return app
