"""What a view has at hand: the service, a session of the database, and ways to reply."""

import time
from functools import lru_cache
from typing import Any, cast

from flask import Response, current_app, g, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from sqlalchemy.orm import Session
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header

from symrel.messages import LANGUAGES, Text, say

from ..service import Service
from ..storage.database import new_session
from ..storage.tables import now
from . import cookies

LANGUAGE_COOKIE = "symrel-lang"
# The key under which the server gives the `time.monotonic` at which it had read a whole request.
ARRIVED = "symrel.arrived"
_LONGEST_PREFERENCE = 500


def service() -> Service:
    return cast(Service, current_app.extensions["symrel"])


def db() -> Session:
    if "db" not in g:
        g.db = new_session(service().engine)
    return cast(Session, g.db)


def close_db(_error: BaseException | None) -> None:
    if "db" in g:
        g.pop("db").close()


@lru_cache(maxsize=256)
def _preferred(accepted: str, languages: tuple[str, ...]) -> str:
    return parse_accept_header(accepted, LanguageAccept).best_match(languages) or "en"


def _language_asked() -> str:
    for asked in (request.args.get("lang"), cookies.read(LANGUAGE_COOKIE)):
        if asked is not None and asked in LANGUAGES:
            return asked
    return _preferred(request.headers.get("Accept-Language", "")[:_LONGEST_PREFERENCE], tuple(LANGUAGES))


def language() -> str:
    if "language" not in g:
        g.language = _language_asked()
    return cast(str, g.language)


def arrival() -> float:
    """When the request came in. Under load it may have waited for a thread, and that must not make an answer late."""
    arrived = request.environ.get(ARRIVED)
    return now() if arrived is None else now() - (time.monotonic() - arrived)


def is_secure() -> bool:
    return request.is_secure or (service().url or "").startswith("https:")


def public_link(endpoint: str, **values: Any) -> str:
    return (service().url or request.host_url.rstrip("/")) + url_for(endpoint, **values)


def from_script() -> bool:
    """A page's script sends its forms, so that a refusal leaves what was typed in place."""
    return request.headers.get("Accept") == "application/json"


def done(endpoint: str, notice: Text = "", **values: Any) -> ResponseReturnValue:
    """Leads on to a page."""
    return led_to(url_for(endpoint, **values), notice)


def led_to(location: str, notice: Text = "") -> ResponseReturnValue:
    return jsonify(location=location, notice=say(notice, language())) if from_script() else redirect(location, 303)


def fragment(template: str, **values: Any) -> ResponseReturnValue:
    """A piece for the script to put in the page; without a script, a page of its own."""
    html = render_template(template, **values)
    return jsonify(html=html) if from_script() else render_template("fragment.html", html=Markup(html))


def download(content: str | bytes, name: str, media_type: str) -> Response:
    return Response(content, mimetype=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})
