"""Signing in through a platform: the request that sends a browser to it, and the check of what comes back.

The browser keeps a secret in a cookie, from which both the state and the nonce follow. So a launch is good only in the
browser that began it, and nothing is stored until the platform's signature has been checked.
"""

import threading
import time
from typing import Any
from urllib.parse import urlencode

from pydantic import ValidationError
from pylti1p3.exception import LtiException, LtiKeyException
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.registration import Registration
from sqlalchemy import delete, select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from symrel.messages import InputError, Text, _

from ..course import tokens
from ..course.refusals import Conflict
from ..storage.database import writing
from ..storage.platform_tables import Launch, Platform
from ..storage.tables import now
from . import platforms
from .calls import Confined, PlatformFault, calling
from .claims import Claims

LIFE_SECONDS = 600
# An instructor may make an assignment while the platform waits for their choice.
CHOOSING_SECONDS = 7200
_CLOCKS_DIFFER_SECONDS = 60
_KEYS_KEPT_SECONDS = 3600
# Anyone can send a token with an unknown key, and that must not become a flood of requests to the platform.
KEYS_ASKED_AGAIN_SECONDS = 5.0
# These are checked here instead, where clocks may differ a little.
_NOT_FOR_THE_LIBRARY: Any = {f"verify_{claim}": False for claim in ("aud", "exp", "iat", "nbf", "sub")}

USED = _("This launch has been used or has expired. Open the activity again from your learning platform.")


def state_of(secret: str) -> str:
    return tokens.digest("state " + secret)


def _nonce_of(secret: str) -> str:
    return tokens.digest("nonce " + secret)


def sign_in_address(platform: Platform, secret: str, launch_url: str, login_hint: str, message_hint: str) -> str:
    """Where the platform is asked, by OpenID Connect, to say who the user is."""
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": launch_url,
        "state": state_of(secret),
        "nonce": _nonce_of(secret),
        "login_hint": login_hint,
    } | ({"lti_message_hint": message_hint} if message_hint else {})
    return platform.auth_url + ("&" if "?" in platform.auth_url else "?") + urlencode(query)


class _PlatformKeys:
    """One platform's public keys. They are fetched again after an hour, or when it signs with a new one."""

    def __init__(self) -> None:
        self._keys: list[dict[str, Any]] = []
        self._asked_at = self._fetched_at = float("-inf")
        self._fault: PlatformFault | None = None
        self._lock = threading.Lock()

    def _fetch(self, platform: Platform) -> None:
        try:
            with calling(), Confined(platforms.origins_of(platform)) as session:
                reply = session.get(platform.keys_url)
                if not reply.ok:
                    raise PlatformFault(str(reply.status_code))
                self._keys = [key for key in reply.json()["keys"] if key.get("kty") == "RSA"]
            self._fetched_at, self._fault = time.monotonic(), None
        except PlatformFault as fault:
            self._fault = fault
        self._asked_at = time.monotonic()

    def _has(self, key_id: object) -> bool:
        return any(key.get("kid") == key_id for key in self._keys)

    def including(self, key_id: object, platform: Platform) -> Any:
        """While the platform is away, the keys that it gave last stay good."""
        if not self._has(key_id) or time.monotonic() > self._fetched_at + _KEYS_KEPT_SECONDS:
            with self._lock:
                if time.monotonic() >= self._asked_at + KEYS_ASKED_AGAIN_SECONDS:
                    self._fetch(platform)
        if self._fault and not self._has(key_id):
            raise _refused(_("Its keys could not be fetched. {cause}", cause=self._fault.message))
        return {"keys": self._keys}


_KEYS: dict[str, _PlatformKeys] = {}


class _Token(MessageLaunch[Any, Any, Any, Any]):
    """The library's checks of a launch's form, signature and message, without its cookies and sessions."""

    def __init__(self, text: str) -> None:
        super().__init__(None, None, session_service=NotImplemented, cookie_service=NotImplemented)
        self._text = text
        self.set_auto_validation(False).set_jwt_verify_options(_NOT_FOR_THE_LIBRARY).validate_jwt_format()
        self.body: dict[str, Any] = {**self.get_launch_data()}

    def _get_request_param(self, key: str) -> str:
        return self._text

    def check_against(self, platform: Platform) -> None:
        keys = _KEYS.setdefault(platform.keys_url, _PlatformKeys())
        self._registration = Registration().set_key_set(keys.including(self._jwt["header"].get("kid"), platform))
        self.validate_jwt_signature().validate_message()


def _refused(cause: Text) -> InputError:
    return InputError(_("The platform's launch was refused. {cause}", cause=cause))


def _sender(db: Session, body: dict[str, Any]) -> Platform:
    """A token for several audiences says in `azp` which of them it was issued to."""
    audiences = body["aud"] if isinstance(body["aud"], list) else [body["aud"]]
    client = body.get("azp") or (audiences[0] if len(audiences) == 1 else None)
    if client not in audiences:
        raise _refused(_("It is meant for another tool."))
    return platforms.find(db, str(body["iss"]), str(client))


def _check_times(body: dict[str, Any]) -> None:
    issued = float(body["iat"])
    first, last = max(issued, float(body.get("nbf", issued))), min(float(body["exp"]), issued + LIFE_SECONDS)
    if not first - _CLOCKS_DIFFER_SECONDS <= time.time() <= last + _CLOCKS_DIFFER_SECONDS:
        raise _refused(_("It has expired, or the platform's clock and this service's disagree."))


def _verified(db: Session, id_token: str, secret: str) -> tuple[Platform, dict[str, Any]]:
    try:
        token = _Token(id_token)
        platform = _sender(db, token.body)
        db.commit()
        if token.body["nonce"] != _nonce_of(secret):
            raise _refused(_("It answers another request than this browser's."))
        token.check_against(platform)
        _check_times(token.body)
        claims = Claims.model_validate(token.body)
    except ValidationError as error:
        claim = ".".join(str(part).rpartition("/")[2] for part in error.errors()[0]["loc"])
        raise _refused(_("Its claim “{name}” is missing or cannot be read.", name=claim)) from None
    except KeyError as error:
        raise _refused(_("Its claim “{name}” is missing or cannot be read.", name=error.args[0])) from None
    except LtiKeyException:
        raise _refused(_("It is not signed with one of the platform's keys.")) from None
    except LtiException as error:
        raise _refused(_("It is not a valid LTI 1.3 message: {cause}", cause=str(error)[:200])) from None
    except (ValueError, TypeError, AttributeError, OverflowError):
        raise _refused(_("It cannot be read.")) from None
    if platform.deployments and claims.deployment not in platform.deployments:
        raise _refused(_("The deployment “{name}” is not registered.", name=claims.deployment))
    if not (claims.asks_for_content or claims.kind == "LtiResourceLinkRequest"):
        raise _refused(_("symrel does not take messages of the type “{name}”.", name=claims.kind[:100]))
    return platform, token.body


def receive(db: Session, id_token: str, secret: str) -> None:
    """Checks a launch, and keeps it for the browser that has `secret`."""
    platform, body = _verified(db, id_token, secret)
    try:
        with writing(db):
            db.add(Launch(platform_id=platform.id, nonce=_nonce_of(secret), claims=body))
    except IntegrityError:
        raise Conflict(USED) from None


def take(db: Session, secret: str) -> tuple[Launch, Claims]:
    """The launch that this browser has brought, once. What it says of the user is then no longer stored."""
    unused = Launch.nonce == _nonce_of(secret), ~Launch.entered, Launch.created_at > now() - LIFE_SECONDS
    launch = db.scalar(select(Launch).where(*unused))
    if launch is None:
        raise Conflict(USED)
    claims = Claims.model_validate(launch.claims)
    kept = launch.claims if claims.teaches else {}
    with writing(db, durable=False):
        if not db.scalar(update(Launch).where(*unused).values(entered=True, claims=kept).returning(Launch.id)):
            raise Conflict(USED)
    return launch, claims


def is_open(launch: Launch) -> bool:
    """Whether its instructor may still choose a class or content."""
    return bool(launch.claims) and launch.created_at > now() - CHOOSING_SECONDS


def close(db: Session, launch: Launch) -> None:
    """Only its nonce stays."""
    with writing(db):
        launch.claims, launch.instructor_id = {}, None


def drop_old(db: Session) -> None:
    """By then a launch is too old to be replayed."""
    with writing(db, durable=False):
        db.execute(delete(Launch).where(Launch.created_at < now() - CHOOSING_SECONDS))
