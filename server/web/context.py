"""What a view has at hand: the service, a session of the database, and ways to reply."""

import time
from functools import lru_cache
from typing import Any

from flask import Response, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from sqlalchemy.orm import Session
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header

from symrel.messages import LANGUAGES, Text, say

from ..service import Service
from ..storage.tables import now
from . import cookies
from .visit import Visit, visit

LANGUAGE_COOKIE = "symrel-lang"
# The key under which the server gives the `time.monotonic` at which it had read a whole request.
ARRIVED = "symrel.arrived"
_LONGEST_PREFERENCE = 500


def service() -> Service:
    return visit().service


def db() -> Session:
    if (own := visit()).db is None:
        own.db = own.service.sessions.take()
    return own.db


def close_db(_error: BaseException | None) -> None:
    if (own := visit()).db is not None:
        session, own.db = own.db, None
        own.service.sessions.give_back(session)


@lru_cache(maxsize=256)
def _preferred(accepted: str, languages: tuple[str, ...]) -> str:
    return parse_accept_header(accepted, LanguageAccept).best_match(languages) or "en"


def _language_asked(own: Visit) -> str:
    for asked in (own.args.get("lang") if own.query_string else None, cookies.read(LANGUAGE_COOKIE)):
        if asked is not None and asked in LANGUAGES:
            return asked
    return _preferred(own.environ.get("HTTP_ACCEPT_LANGUAGE", "")[:_LONGEST_PREFERENCE], tuple(LANGUAGES))


def language() -> str:
    if (own := visit()).language is None:
        own.language = _language_asked(own)
    return own.language


def arrival() -> float:
    """When the request came in. Under load it may have waited for a thread, and that must not make an answer late."""
    arrived = visit().environ.get(ARRIVED)
    return now() if arrived is None else now() - (time.monotonic() - arrived)


def is_secure() -> bool:
    return visit().is_secure or (service().url or "").startswith("https:")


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
