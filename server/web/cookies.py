"""Cookies, which in a learning platform's frame are of another kind.

A browser keeps an ordinary cookie from a frame that stands in another site's page. There it takes only a partitioned one,
which it shows to no other site's frames. That has a name of its own, since a browser may hold both and send both.
"""

from flask import Response, request

from .visit import visit

_FRAMED = "-framed"


def in_frame() -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def read(name: str) -> str | None:
    """Once there is a framed one, `write` changes only that. So it is the later of the two."""
    sent = visit().cookies
    return next((sent[each] for each in (name + _FRAMED, name) if each in sent), None)


def write_partitioned(response: Response, name: str, value: str, seconds: int | None, path: str = "/") -> None:
    """It is sent with requests from other sites too. Browsers take it over HTTPS, and from their own computer."""
    response.set_cookie(name, value, seconds, path=path, secure=True, httponly=True, samesite="None", partitioned=True)


def write(response: Response, name: str, value: str, seconds: int | None, secure: bool) -> None:
    """Without `seconds`, it lasts until the browser is closed."""
    if in_frame() or name + _FRAMED in request.cookies:
        write_partitioned(response, name + _FRAMED, value, seconds)
    else:
        response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite="Lax")
