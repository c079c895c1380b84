"""A request with all that belongs to it, and Flask without the steps that this service has no use for.

Flask's general way through a request takes about as long as marking and storing an answer.
"""

import re
from collections.abc import Callable, MutableMapping, Set
from io import BytesIO
from typing import Any, cast
from urllib.parse import parse_qsl
from wsgiref.types import WSGIEnvironment

from flask import Flask, Request, Response, request
from flask.ctx import RequestContext
from flask.sessions import NullSession, SessionInterface, SessionMixin
from flask.templating import Environment
from sqlalchemy.orm import Session
from werkzeug.datastructures import Headers, ImmutableMultiDict
from werkzeug.routing import MapAdapter
from werkzeug.sansio.http import parse_cookie
from werkzeug.utils import cached_property

from ..service import Service

_FORM = "application/x-www-form-urlencoded"
# Far below every limit on the size of a request.
_SHORT_LENGTH = re.compile("[0-9]{1,4}")
_NO_FILES = ImmutableMultiDict[str, Any]()


class Visit(Request):
    """A request, with what has been found out about it and what its reply must say."""

    service: Service
    db: Session | None = None
    language: str | None = None
    visitor: Any = None
    # The session's new cookie, with its seconds.
    new_cookie: tuple[str, int | None] | None = None
    # The other sites that may frame the reply, and that its forms may go to.
    framed_by: Set[str] = frozenset()
    forms_go_to: Set[str] = frozenset()

    @cached_property
    def cookies(self) -> ImmutableMultiDict[str, str]:
        """werkzeug would go through all the headers for them."""
        found = parse_cookie(self.environ.get("HTTP_COOKIE", ""), cls=ImmutableMultiDict)
        return cast("ImmutableMultiDict[str, str]", found)

    def _load_form_data(self) -> None:
        """A short form without files needs no parser."""
        environ, loaded = self.environ, vars(self)
        is_plain = environ.get("CONTENT_TYPE", "").partition(";")[0] == _FORM and "stream" not in loaded
        if not is_plain or not _SHORT_LENGTH.fullmatch(length := environ.get("CONTENT_LENGTH", "")):
            super()._load_form_data()
            return
        try:
            text = environ["wsgi.input"].read(int(length)).decode()
        except UnicodeDecodeError:
            text = ""
        form = ImmutableMultiDict(parse_qsl(text, keep_blank_values=True, errors="werkzeug.url_quote"))
        loaded.update(stream=BytesIO(), form=form, files=_NO_FILES)


# The present request itself. Each use of Flask's `request` or `g` looks it up anew.
visit: Callable[[], Visit] = request._get_current_object  # type: ignore[attr-defined]


class _Reply(Response):
    def get_wsgi_headers(self, environ: WSGIEnvironment) -> Headers:
        """werkzeug copies them, in order to mend those of a redirect or of a reply without a body or a length."""
        is_whole = self.status_code in (200, 201, 202) and "Content-Length" in self.headers
        return self.headers if is_whole else super().get_wsgi_headers(environ)


class _NoSessions(SessionInterface):
    """Sessions are in the database, and Flask's own stays empty."""

    _EMPTY = NullSession()

    def open_session(self, app: Flask, request: Request) -> SessionMixin:
        return self._EMPTY


class _Templates(Environment):
    def make_globals(self, own: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Jinja's chain of the two is slow to go through, and the globals are all set before any template is loaded."""
        return {**self.globals, **(own or {})}


class Application(Flask):
    """Flask for one service, with `Visit` for its requests."""

    request_class, response_class, jinja_environment = Visit, _Reply, _Templates
    session_interface = _NoSessions()

    def __init__(self, import_name: str, service: Service) -> None:
        super().__init__(import_name)
        self.extensions["symrel"] = service
        self._last_host: tuple[object, str] = None, ""

    def request_context(self, environ: WSGIEnvironment) -> RequestContext:
        context = super().request_context(environ)
        cast(Visit, context.request).service = self.extensions["symrel"]
        return context

    def create_url_adapter(self, request: Request | None) -> MapAdapter | None:
        """Flask checks and encodes the host's name anew for each request."""
        if request is None:
            return None
        origin, query = (request.scheme, request.environ.get("HTTP_HOST"), request.server), request.query_string
        if (known := self._last_host)[0] != origin:
            known = self._last_host = origin, cast(MapAdapter, super().create_url_adapter(request)).server_name
        asked = request.scheme, request.path, request.method, query.decode(errors="replace")
        return MapAdapter(self.url_map, known[1], request.root_path, "", *asked)

    def ensure_sync(self, func: Callable[..., Any]) -> Callable[..., Any]:
        """No view is a coroutine."""
        return func
