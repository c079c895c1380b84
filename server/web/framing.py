"""Which sites may show a page in a frame: the registered platforms, and no other."""

import time
from collections.abc import Set
from contextlib import suppress

from flask import Response, current_app, request
from sqlalchemy.exc import SQLAlchemyError

from ..lti import platforms
from .context import close_db, db
from .visit import visit

# Another process may register a platform.
_KEPT_SECONDS = 5


def _registered_origins() -> Set[str]:
    """A frame is always entered by a launch, so the routes of launches look afresh."""
    origins, until = current_app.extensions.get("symrel.framing", (frozenset(), 0.0))
    if request.blueprint == "lti" or time.monotonic() > until:
        # The request's own session may have failed, or be of an earlier moment.
        close_db(None)
        # The page that says that the database is away must still be sent.
        with suppress(SQLAlchemyError):
            origins = frozenset().union(*map(platforms.origins_of, platforms.registered(db())))
        current_app.extensions["symrel.framing"] = origins, time.monotonic() + _KEPT_SECONDS
    return frozenset(origins)


def allow_frame_of(origin: str) -> None:
    """For this reply alone."""
    visit().framed_by = {origin}


def allow_forms_to(origins: Set[str]) -> None:
    """For this reply alone."""
    visit().forms_go_to = origins


def directives(response: Response) -> str:
    """The part of the content security policy that concerns other sites."""
    own = visit()
    ancestors = own.framed_by | _registered_origins() if response.mimetype == "text/html" else own.framed_by
    framers = " ".join(sorted(ancestors)) or "'none'"
    targets = " ".join(["'self'", *sorted(own.forms_go_to)])
    return f"frame-ancestors {framers}; form-action {targets}"
