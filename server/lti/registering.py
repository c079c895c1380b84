"""Dynamic registration: a platform's administrator pastes a one-time link, and the two sides tell each other the rest."""

from dataclasses import dataclass
from typing import Any

from pydantic import AliasPath, BaseModel, Field
from pylti1p3.dynamic_registration import DynamicRegistration
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..course import tokens
from ..course.accounts import INVITATION_DAYS, SPENT
from ..course.refusals import Conflict
from ..storage.database import writing
from ..storage.platform_tables import Platform
from . import platforms
from .calls import Confined, PlatformFault, calling
from .claims import COLUMN_SCOPE, ROSTER_SCOPE, SCORE_SCOPE, Address, Id

_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"


@dataclass(frozen=True)
class Tool:
    """The addresses that a platform needs of the service at `address`."""

    address: str

    @property
    def login_url(self) -> str:
        return f"{self.address}/lti/login"

    @property
    def launch_url(self) -> str:
        return f"{self.address}/lti/launch"

    @property
    def keys_url(self) -> str:
        return f"{self.address}/lti/jwks"

    def new_link(self, db: Session) -> str:
        """One platform can register with it."""
        with writing(db):
            return f"{self.address}/lti/register?token={tokens.issue(db, 'registration', INVITATION_DAYS)}"


class _Configuration(BaseModel):
    """What a platform publishes of itself."""

    issuer: Address
    authorization_endpoint: Address
    token_endpoint: Address
    jwks_uri: Address
    registration_endpoint: Address
    authorization_server: Address | None = None


class _Client(BaseModel):
    """What a platform answers to a registration."""

    client_id: Id
    deployment: Id | None = Field(None, validation_alias=AliasPath(_TOOL, "deployment_id"))


class _Request(DynamicRegistration):
    """What symrel tells a platform of itself."""

    client_name = "symrel"
    description = "Reliability exercises, with a variant for each student, marked line by line."

    def __init__(self, tool: Tool) -> None:
        self._tool = tool

    def get_initiate_login_uri(self) -> str:
        return self._tool.login_url

    def get_jwks_uri(self) -> str:
        return self._tool.keys_url

    def get_redirect_uris(self) -> list[str]:
        return [self._tool.launch_url]

    def get_target_link_uri(self) -> str:
        return self._tool.launch_url

    def get_domain(self) -> str:
        return self._tool.address.partition("://")[2]

    def get_logo_uri(self) -> str:
        return f"{self._tool.address}/static/logo.svg"

    def get_scopes(self) -> list[str]:
        return [SCORE_SCOPE, COLUMN_SCOPE, ROSTER_SCOPE]

    def get_claims(self) -> list[str]:
        return ["iss", "sub", "name", "given_name", "family_name", "email"]

    def get_messages(self) -> list[dict[str, str]]:
        kinds = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
        return [{"type": kind, "target_link_uri": self._tool.launch_url, "label": "symrel"} for kind in kinds]


def _checked_origin(address: str, name: str, tool: Tool) -> str:
    origin = platforms.checked_origin(address, name)
    if platforms.is_on_this_computer(origin) and not platforms.is_on_this_computer(tool.address):
        raise InputError(_("A platform on the service's own computer must be registered with “symrel lti add”."))
    return origin


def _content(reply: Any) -> Any:
    if not reply.ok:
        message = _(
            "The platform refused the registration, with the status {status}. Paste the link there again.",
            status=reply.status_code,
        )
        raise InputError(message)
    return reply.json()


def _asked_of_the_platform(tool: Tool, configuration_url: str, token: str) -> Platform:
    """The library's own `register` would follow any address, and believe any issuer."""
    origin = _checked_origin(configuration_url, "openid_configuration", tool)
    with calling(), Confined([origin]) as session:
        found = _Configuration.model_validate(_content(session.get(configuration_url)))
        if platforms.origin_of(found.issuer) != origin:
            message = _("The platform at {origin} claims to be {issuer}.", origin=origin, issuer=found.issuer[:200])
            raise InputError(message)
        for name in ("authorization_endpoint", "token_endpoint", "jwks_uri"):
            _checked_origin(getattr(found, name), name, tool)
        headers = {"Accept": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        reply = session.post(found.registration_endpoint, json=_Request(tool).lti_registration_data(), headers=headers)
        client = _Client.model_validate(_content(reply))
    return Platform(
        issuer=found.issuer,
        client_id=client.client_id,
        deployments=[client.deployment] if client.deployment else [],
        auth_url=found.authorization_endpoint,
        token_url=found.token_endpoint,
        keys_url=found.jwks_uri,
        audience=found.authorization_server,
        other_origins=[],
    )


def check_link(db: Session, secret: str) -> None:
    if tokens.find(db, "registration", secret) is None:
        raise Conflict(SPENT)


def register(db: Session, secret: str, tool: Tool, configuration_url: str, token: str) -> Platform:
    """`secret` is that of the link, which stays good until a registration succeeds. `token` is the platform's."""
    check_link(db, secret)
    db.commit()
    try:
        platform = _asked_of_the_platform(tool, configuration_url, token)
    except PlatformFault as fault:
        raise InputError(_("The platform could not be registered. {cause}", cause=fault.message)) from fault
    with writing(db):
        if not tokens.spend(db, secret, "registration"):
            raise Conflict(SPENT)
        return platforms.store(db, platform)
