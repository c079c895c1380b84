"""Hands uvicorn's requests to the Flask application, on threads.

A request is read whole before it gets a thread, and its reply is sent after the thread has left it, so a slow client
holds none. The adapters that exist stream the body from within the thread.
"""

import asyncio
import re
import sys
import threading
import time
from contextlib import suppress
from io import BytesIO
from queue import SimpleQueue
from tempfile import SpooledTemporaryFile
from typing import IO, Any, NamedTuple
from urllib.parse import unquote_to_bytes
from wsgiref.types import WSGIApplication

from .web.context import ARRIVED
from .web.pictures import MAX_UPLOAD_BYTES

# The key of a request's state that has its connection.
CONNECTION = "connection"
# The application has lower limits of its own, and says in the visitor's language what is too large.
LONGEST_BODY = 2 * MAX_UPLOAD_BYTES
_LONGEST_IN_MEMORY = 64 << 10
_WITH_A_PORT = re.compile(r"\[(.*)\](?::\d+)?|([^:]*):\d+")
_CLOSE = (b"connection", b"close")


class _Reply(NamedTuple):
    status: int
    headers: list[tuple[bytes, bytes]]
    body: bytes


def _refusal(status: int, text: bytes) -> _Reply:
    return _Reply(status, [(b"content-type", b"text/plain"), (b"content-length", b"%d" % len(text)), _CLOSE], text)


_TOO_LARGE = _refusal(413, b"This is larger than the service takes.")
_STOPPING = _refusal(503, b"The service is stopping.")


def _environ(scope: dict[str, Any], proxy: str | None) -> dict[str, Any]:
    (host, port), client = scope["server"] or ("", 0), (scope["client"] or ("",))[0]
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": client,
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": "http",
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for name, value in scope["headers"]:
        # With an underscore, a client's header could pass for one that the proxy has set.
        if b"_" not in name:
            key, text = "HTTP_" + name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1")
            environ[key] = f"{environ[key]}, {text}" if key in environ else text
    if "HTTP_CONTENT_TYPE" in environ:
        environ["CONTENT_TYPE"] = environ.pop("HTTP_CONTENT_TYPE")
    environ.pop("HTTP_TRANSFER_ENCODING", None)
    sender, scheme = (environ.pop(f"HTTP_X_FORWARDED_{name}", "") for name in ("FOR", "PROTO"))
    if proxy in (client, "*"):
        # The proxy adds the last address; any before it are the client's own claim.
        last = sender.rpartition(",")[2].strip()
        environ["REMOTE_ADDR"] = _WITH_A_PORT.sub(r"\1\2", last) if _WITH_A_PORT.fullmatch(last) else last or client
        environ["wsgi.url_scheme"] = "https" if scheme.lower() == "https" else "http"
    return environ


def _reply_of(app: WSGIApplication, environ: dict[str, Any]) -> _Reply:
    begun, pieces = list[Any](), list[bytes]()

    def start(status: str, headers: list[tuple[str, str]], _error: object = None) -> Any:
        begun[:] = int(status[:3]), [(name.encode("latin-1"), value.encode("latin-1")) for name, value in headers]
        return pieces.append

    body = app(environ, start)
    try:
        pieces.extend(body)
    finally:
        if hasattr(body, "close"):
            body.close()
    return _Reply(begun[0], begun[1], b"".join(pieces))


def _settle(future: asyncio.Future[Any], outcome: object) -> None:
    if not future.cancelled():
        future.set_result(outcome)


class _Thread(threading.Thread):
    """Runs the application on one request after another. It does not keep a service that stops from ending."""

    def __init__(self, app: WSGIApplication) -> None:
        super().__init__(daemon=True)
        self._app, self._requests = app, SimpleQueue[tuple[dict[str, Any], asyncio.Future[Any]]]()
        self.start()

    def run(self) -> None:
        while True:
            self._serve(*self._requests.get())

    def _serve(self, environ: dict[str, Any], future: asyncio.Future[Any]) -> None:
        try:
            outcome: object = _reply_of(self._app, environ)
        except BaseException as error:
            outcome = error
        # The loop may have closed.
        with suppress(RuntimeError):
            future.get_loop().call_soon_threadsafe(_settle, future, outcome)

    async def reply(self, environ: dict[str, Any]) -> _Reply:
        self._requests.put((environ, future := asyncio.get_running_loop().create_future()))
        if isinstance(outcome := await future, BaseException):
            raise outcome
        return _Reply(*outcome)


class Gateway:
    """A WSGI application as an ASGI one. `waiting` counts the requests that wait for one of its `threads`."""

    def __init__(self, app: WSGIApplication, threads: int, proxy: str | None) -> None:
        self._app, self._proxy = app, proxy
        self._turns, self._idle = asyncio.Semaphore(threads), list[_Thread]()
        self.waiting = 0

    async def _on_a_thread(self, environ: dict[str, Any]) -> _Reply:
        self.waiting += 1
        async with self._turns:
            self.waiting -= 1
            # The one that worked last is still in the processor's cache.
            thread = self._idle.pop() if self._idle else _Thread(self._app)
            try:
                return await thread.reply(environ)
            finally:
                self._idle.append(thread)

    async def _reply(self, scope: dict[str, Any], receive: Any) -> _Reply | None:
        """None if the client has left."""
        environ, connection = _environ(scope, self._proxy), scope["state"][CONNECTION]
        announced = int(environ.pop("HTTP_CONTENT_LENGTH", -1))
        if announced > LONGEST_BODY:
            return _TOO_LARGE
        body: IO[bytes]
        with BytesIO() if 0 <= announced <= _LONGEST_IN_MEMORY else SpooledTemporaryFile(_LONGEST_IN_MEMORY) as body:
            message = {"more_body": True}
            while message.get("more_body"):
                if (message := await receive())["type"] == "http.disconnect":
                    return None
                body.write(message["body"])
                if body.tell() > LONGEST_BODY:
                    return _TOO_LARGE
            environ |= {"wsgi.input": body, "CONTENT_LENGTH": str(body.tell()), ARRIVED: time.monotonic()}
            body.seek(0)
            connection.is_served = True
            try:
                reply = await self._on_a_thread(environ)
            finally:
                connection.is_served = False
        return reply if connection.may_stay else reply._replace(headers=[*reply.headers, _CLOSE])

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        try:
            reply = await self._reply(scope, receive)
        except asyncio.CancelledError:
            reply = _STOPPING
        if reply:
            await send({"type": "http.response.start", "status": reply.status, "headers": reply.headers})
            await send({"type": "http.response.body", "body": reply.body})
