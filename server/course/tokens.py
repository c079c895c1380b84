"""Secrets that stand for a person. Each is shown once, and only its hash is stored."""

import hashlib
import secrets
from typing import Any, Literal

from sqlalchemy import bindparam, delete
from sqlalchemy.orm import Session

from ..storage.prepared import Lookup
from ..storage.tables import Token, now

Kind = Literal["session", "link", "invitation", "script", "registration"]
DAY = 86_400
_BY_DIGEST = Lookup(Token, Token.digest == bindparam("digest"), Token.kind == bindparam("kind"))


def digest(secret: str) -> str:
    """A secret has 256 random bits, so a fast hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def issue(db: Session, kind: Kind, days: float | None = None, **columns: Any) -> str:
    secret = new_secret()
    db.add(Token(kind=kind, digest=digest(secret), expires_at=None if days is None else now() + days * DAY, **columns))
    return secret


def find(db: Session, kind: Kind, secret: str) -> Token | None:
    token = _BY_DIGEST.first(db, digest=digest(secret), kind=kind)
    return token if token and (token.expires_at is None or token.expires_at > now()) else None


def spend(db: Session, secret: str, kind: Kind) -> bool:
    """Of two who race for a token, one gets True."""
    return (
        db.scalar(delete(Token).where(Token.digest == digest(secret), Token.kind == kind).returning(Token.id))
        is not None
    )


def drop_expired(db: Session) -> None:
    db.execute(delete(Token).where(Token.expires_at < now()))
