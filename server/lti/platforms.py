"""The platforms that are registered, where each of them is, and this service's own key."""

import ipaddress
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from urllib.parse import urlsplit

from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, Place, _

from ..storage.database import erase_deleted, writing
from ..storage.platform_tables import Platform, SigningKey

_KEY_BITS = 2048
_LONGEST_ADDRESS = 2000
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}
# An origin goes into a header, and libraries disagree on what a backslash or an @ in an address means. So only the
# plainest form is taken.
_ADDRESS = re.compile(r"(https?)://([a-z0-9._-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?([/?#][!-~]*)?", re.IGNORECASE | re.ASCII)


def origin_of(address: str) -> str | None:
    """The scheme, host and port of an address, as a browser writes them. None for what is no address of the web."""
    if len(address) > _LONGEST_ADDRESS or not (parts := _ADDRESS.fullmatch(address)):
        return None
    scheme, port = parts[1].lower(), parts[3] or ""
    return f"{scheme}://{parts[2].lower()}{'' if port == _DEFAULT_PORTS[scheme] else port}"


def is_on_this_computer(address: str) -> bool:
    try:
        host = urlsplit(address).hostname or ""
        return host == "localhost" or host.endswith(".localhost") or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def checked_origin(address: str, place: str) -> str:
    """Over plain HTTP, anyone on the way could put their own key in place of the platform's, and sign in as anybody."""
    origin = origin_of(address)
    if origin is None or not (origin.startswith("https:") or is_on_this_computer(origin)):
        message = _(
            "“{text}” is not an address that begins with https://. Only a platform on this computer may have http://.",
            text=ascii(address[:100])[1:-1],
        )
        raise InputError(message, Place(place))
    return origin


def origins_of(platform: Platform) -> frozenset[str]:
    """The only places that may frame the service for this platform, or get a request from it."""
    addresses = (platform.issuer, platform.auth_url, platform.token_url, platform.keys_url, *platform.other_origins)
    return frozenset(filter(None, map(origin_of, addresses)))


def registered(db: Session) -> Sequence[Platform]:
    return db.scalars(select(Platform).order_by(Platform.id)).all()


def find(db: Session, issuer: str, client_id: str | None) -> Platform:
    """A platform may leave out the client's id, which will do if it has only one."""
    fitting = [
        platform for platform in registered(db) if platform.issuer == issuer and client_id in (None, platform.client_id)
    ]
    if len(fitting) > 1:
        raise InputError(_("The platform {issuer} is registered twice, and did not send its client ID.", issuer=issuer))
    if not fitting:
        message = _(
            "No platform is registered here with the issuer “{issuer}” and the client ID “{client}”.",
            issuer=issuer[:200],
            client=(client_id or "")[:200],
        )
        raise InputError(message)
    return fitting[0]


def store(db: Session, given: Platform) -> Platform:
    """Within a transaction that writes. To register a client again changes its addresses, and adds to its deployments."""
    known = db.scalar(select(Platform).filter_by(issuer=given.issuer, client_id=given.client_id))
    if known is None:
        db.add(given)
        return given
    known.auth_url, known.token_url, known.keys_url = given.auth_url, given.token_url, given.keys_url
    known.audience = given.audience or known.audience
    known.deployments = _joined(known.deployments, given.deployments)
    known.other_origins = _joined(known.other_origins, given.other_origins)
    return known


def _joined(first: Iterable[str], second: Iterable[str]) -> list[str]:
    return list(dict.fromkeys((*first, *second)))


def remove(db: Session, platform: Platform) -> None:
    """Classes, students and their work stay."""
    with writing(db):
        db.execute(delete(Platform).where(Platform.id == platform.id))
    erase_deleted(db)


def _own_key(db: Session) -> SigningKey:
    """It is made when it is first wanted. If two instances make one at once, both go on with the first."""
    first = select(SigningKey).order_by(SigningKey.id).limit(1)
    if key := db.scalar(first):
        return key
    private, public = generate_key_pair(_KEY_BITS)
    with writing(db):
        db.add(SigningKey(private=private, public=public))
    return db.scalars(first).one()


def public_keys(db: Session) -> list[Mapping[str, Any]]:
    """As JSON Web Keys."""
    return [Registration.get_jwk(_own_key(db).public)]


def registration_of(db: Session, platform: Platform) -> Registration:
    """A platform as the library wants it, with the key that signs for this service."""
    key = _own_key(db)
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.audience or platform.token_url)
        .set_tool_private_key(key.private)
        .set_tool_public_key(key.public)
    )
