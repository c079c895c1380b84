"""Every request that this service makes. Each goes to a registered platform, and is bounded in time and in size."""

import io
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import requests
import urllib3
from pylti1p3.exception import LtiException, LtiServiceException
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse
from sqlalchemy.orm import Session

from symrel.messages import SymrelError, Text, _

from ..storage.platform_tables import Platform
from .platforms import origin_of, origins_of, registration_of

# For connecting, for the first byte of the reply, and for the rest of it.
TIMEOUT_SECONDS = 10.0
LARGEST_REPLY = 20_000_000
_MOST_PAGES = 500
_TOKEN_MARGIN_SECONDS = 60

_EXPLANATIONS = {
    "away": _("The platform did not answer."),
    "certificate": _("The platform's certificate is not trusted."),
    "elsewhere": _("The platform named an address outside its registration, so nothing was sent there."),
    "unreadable": _("The platform's reply could not be read."),
    "token": _("The platform refused symrel's key. It must be able to fetch the public keyset from this service."),
    "not offered": _("The platform does not allow this. Its administrator can switch it on in the tool's services."),
    "too many": _("The class would have more students than the limit."),
    "400": _("The platform refused it. Moodle takes a grade only for a user who is enrolled as a student."),
    "404": _("The platform no longer has this. It may have been deleted there."),
    "409": _("The platform has a grade with a later time. Check that its clock and this service's are right."),
}


def explanation_of(code: str) -> Text:
    return _EXPLANATIONS.get(code) or _("The platform answered with the status {status}.", status=code)


class PlatformFault(SymrelError):
    """A request to a platform has failed. Its `code`, a word or an HTTP status, can be stored and explained later."""

    def __init__(self, code: str) -> None:
        super().__init__(explanation_of(code))
        self.code = code

    @property
    def concerns_all(self) -> bool:
        """Whether the next request would fail too, whatever it asked."""
        return self.code in ("away", "certificate", "token", "401", "429", "502", "503", "504")


class Confined(requests.Session):
    """A session that reaches only the given origins, and follows no redirection."""

    def __init__(self, origins: Collection[str]) -> None:
        super().__init__()
        self._origins = origins
        self.headers["User-Agent"] = "symrel"
        # Without this, a password in ~/.netrc would take the place of the token.
        self.auth = lambda request: request
        self.hooks["response"].append(_read_body)
        self.latest: requests.Response | None = None

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        if origin_of(request.url or "") not in self._origins:
            raise PlatformFault("elsewhere")
        self.latest = super().send(request, **options | {"timeout": TIMEOUT_SECONDS, "allow_redirects": False})
        return self.latest


def _read_body(reply: requests.Response, **_options: Any) -> None:
    """The library's timeout is for each piece of a reply, so it would wait for ever on one that trickles."""
    deadline, body = time.monotonic() + TIMEOUT_SECONDS, bytearray()
    with reply.raw:
        if 300 <= reply.status_code < 400:
            raise PlatformFault(str(reply.status_code))
        while piece := reply.raw.read1(65_536, decode_content=True):
            body += piece
            if len(body) > LARGEST_REPLY:
                raise PlatformFault("unreadable")
            if time.monotonic() > deadline:
                raise PlatformFault("away")
    reply.raw = io.BytesIO(body)


@contextmanager
def calling() -> Iterator[None]:
    """Turns whatever goes wrong between here and a platform into a PlatformFault."""
    try:
        yield
    except LtiServiceException as error:
        raise PlatformFault("unreadable" if error.response.ok else str(error.response.status_code)) from error
    except requests.exceptions.SSLError as error:
        raise PlatformFault("certificate") from error
    except (LtiException, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        # The library takes a reply to have the right shape, and fails in any of these ways on one that has not.
        raise PlatformFault("unreadable") from error
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise PlatformFault("away") from error


class Connector(ServiceConnector):
    """Calls the services of one platform, with access tokens that this process keeps while they last."""

    _requests_session: Confined
    _tokens: dict[tuple[str | None, ...], tuple[str, float]] = {}  # noqa: RUF012

    def __init__(self, db: Session, platform: Platform) -> None:
        super().__init__(registration_of(db, platform), Confined(origins_of(platform)))

    def close(self) -> None:
        self._requests_session.close()

    def _token_key(self, scope_key: str) -> tuple[str | None, ...]:
        # The library's key lacks the client, of which one issuer may have several.
        return scope_key, self._registration.get_client_id(), self._registration.get_tool_public_key()

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        token, until = self._tokens.get(self._token_key(scope_key), (None, 0.0))
        return token if time.time() < until else None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        until = time.time() + float(expires_in) - _TOKEN_MARGIN_SECONDS
        self._tokens[self._token_key(scope_key)] = access_token, until

    def get_access_token(self, scopes: Sequence[str]) -> str:
        try:
            return super().get_access_token(scopes)
        except LtiServiceException as error:
            raise PlatformFault("away" if error.response.status_code >= 500 else "token") from error

    def make_service_request(self, scopes: Sequence[str], url: str, **options: Any) -> TServiceConnectorResponse:
        try:
            reply = super().make_service_request(scopes, url, **options)
        except LtiServiceException as error:
            if error.response.status_code != 401:
                raise
            # A platform may forget a token before its time.
            self._tokens.pop(self._token_key(self._scope_key(scopes)), None)
            reply = super().make_service_request(scopes, url, **options)
        # The library misses a link whose `rel` has no quotes, and would take the first page for the whole.
        assert self._requests_session.latest is not None
        reply["next_page_url"] = self._requests_session.latest.links.get("next", {}).get("url")
        return reply

    def get_paginated_data(self, scopes: Sequence[str], url: str | None, *_more: Any, **options: Any) -> Any:
        seen: set[str] = set()
        while url:
            if url in seen or len(seen) >= _MOST_PAGES:
                raise PlatformFault("unreadable")
            seen.add(url)
            page = self.make_service_request(scopes, url, **options)
            yield page
            url = page["next_page_url"]
