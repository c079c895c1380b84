"""Which sites may show a page in a frame: the registered platforms, and no other."""

import time
from collections.abc import Set

from flask import Response, current_app, g, request
from sqlalchemy.exc import SQLAlchemyError

from ..lti import platforms
from ..storage.database import new_session
from .context import close_db, service

# Another process may register a platform.
_KEPT_SECONDS = 5


def _registered_origins() -> Set[str]:
    """A frame is always entered by a launch, so the routes of launches look afresh."""
    origins, until = current_app.extensions.get("symrel.framing", (frozenset(), 0.0))
    if request.blueprint == "lti" or time.monotonic() > until:
        # Requests that each held a connection and waited for a second could take all that the pool has.
        close_db(None)
        try:
            with new_session(service().engine) as db:
                origins = frozenset().union(*map(platforms.origins_of, platforms.registered(db)))
        except SQLAlchemyError:
            # The page that says that the database is away must still be sent.
            pass
        current_app.extensions["symrel.framing"] = origins, time.monotonic() + _KEPT_SECONDS
    return frozenset(origins)


def allow_frame_of(origin: str) -> None:
    """For this reply alone."""
    g.framed_by = origin


def allow_forms_to(origins: Set[str]) -> None:
    """For this reply alone."""
    g.forms_go_to = origins


def directives(response: Response) -> str:
    """The part of the content security policy that concerns other sites."""
    ancestors = set(_registered_origins()) if response.mimetype == "text/html" else set()
    if "framed_by" in g:
        ancestors.add(g.framed_by)
    framers = " ".join(sorted(ancestors)) or "'none'"
    targets = " ".join(["'self'", *sorted(g.get("forms_go_to", ()))])
    return f"frame-ancestors {framers}; form-action {targets}"
