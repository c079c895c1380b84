"""Turns every refusal into a reply: JSON with `error` for programs and scripts, and otherwise a page."""

import logging

from flask import Flask, Response, jsonify, make_response, render_template, request
from sqlalchemy import exc
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError
from werkzeug.exceptions import HTTPException

from symrel.jobs.worker_queue import Busy
from symrel.messages import SymrelError, Text, _, say
from symrel.problems.withholding import Withheld

from ..course.refusals import Conflict, TooMany
from .access import Forbidden, SignInFirst
from .context import from_script, language

_STATUS = {SignInFirst: 401, Forbidden: 403, Withheld: 403, Conflict: 409, TooMany: 429}
_CAUSES = {
    404: _("There is nothing here."),
    413: _("This is larger than the service takes."),
    500: _("symrel failed on this. The cause is in the log of the service."),
}
_BUSY = _("The service is busy. Try again in a few seconds.")
_BUSY_SECONDS = 3


def refusal(cause: Text, status: int, retry_after: int | None = None) -> Response:
    text, for_programs = say(cause, language()), request.path.startswith("/api/")
    body = (
        jsonify(error=text)
        if for_programs or from_script()
        else render_template("error.html", cause=text, status=status)
    )
    response = make_response(body, status)
    if retry_after:
        response.headers["Retry-After"] = str(retry_after)
    if status == 401 and for_programs:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _of_symrel(error: SymrelError) -> Response:
    status = next((status for kind, status in _STATUS.items() if isinstance(error, kind)), 400)
    return refusal(error.text(language()), status, error.seconds if isinstance(error, TooMany) else None)


def _of_http(error: HTTPException) -> Response:
    response = refusal(_CAUSES.get(error.code or 500, error.description or ""), error.code or 500)
    response.headers.extend(header for header in error.get_headers() if header[0] == "Allow")
    return response


def _of_the_database(error: Exception) -> Response:
    logging.getLogger("symrel").error("the database did not answer: %s", error)
    return refusal(_BUSY, 503, _BUSY_SECONDS)


def _of_a_race(_error: Exception) -> Response:
    return refusal(_("Someone changed this at the same moment. Reload the page."), 409)


def install(app: Flask) -> None:
    app.register_error_handler(SymrelError, _of_symrel)
    app.register_error_handler(HTTPException, _of_http)
    app.register_error_handler(Busy, lambda _error: refusal(_BUSY, 503, _BUSY_SECONDS))
    for away in (exc.OperationalError, exc.InterfaceError, exc.TimeoutError):
        app.register_error_handler(away, _of_the_database)
    for raced in (exc.IntegrityError, ObjectDeletedError, StaleDataError):
        app.register_error_handler(raced, _of_a_race)
