"""Puts the application on a port, with uvicorn.

uvicorn takes every connection that comes, and waits for a request as long as it takes. So the connections are accepted
here, as many as there is room for, and those that fall silent are dropped.
"""

import asyncio
import re
import socket
import time
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

from uvicorn import Config, Server
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from symrel.messages import InputError, Place, _

from .capacity import Capacity
from .gateway import CONNECTION, Gateway

SILENT_SECONDS = 30.0
LONGEST_HEAD = 256 << 10
_MOST_SENT_AHEAD = 16
_STOPPING_SECONDS = 5
_WAITING_TO_CONNECT = 4096
# Beyond this share of the connections none is kept for a next request, so idle ones cannot shut anybody out.
_MOST_KEPT = 0.75
_UPGRADE = re.compile(rb"\r\nupgrade:[^\r]*", re.IGNORECASE)


def bound(host: str, port: int) -> list[socket.socket]:
    """A listening socket for each of the host's addresses, all on one port. The host `*` is every address."""
    sockets: list[socket.socket] = []
    try:
        name = None if host == "*" else host.strip("[]")
        found = socket.getaddrinfo(name, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        for family, address in dict.fromkeys((each[0], each[4]) for each in found):
            own = (address[0], sockets[0].getsockname()[1] if sockets else port, *address[2:])
            sockets.append(socket.create_server(own, family=family, backlog=_WAITING_TO_CONNECT))
    except (OSError, ValueError) as error:
        for each in sockets:
            each.close()
        message = _("The service cannot listen here: {cause}. Choose another --port.", cause=str(error))
        raise InputError(message, Place(f"{host}:{port}")) from None
    return sockets


def _without_upgrade(request: bytes) -> bytes:
    """Java's client offers HTTP/2 with each request, and httptools skips the body of a request that has such an offer."""
    head, blank_line, body = request.partition(b"\r\n\r\n")
    return _UPGRADE.sub(b"", head) + blank_line + body if blank_line else request


class _Connection(HttpToolsProtocol):
    """One client's connection, with limits on how long it may be silent and on what it may send besides bodies."""

    def __init__(self, listener: "Listener") -> None:
        super().__init__(listener.config, listener.server_state, {CONNECTION: self})
        self._listener = listener
        self.is_served = False
        self._heard, self._unsent, self._head_bytes = time.monotonic(), 0, 0

    @property
    def may_stay(self) -> bool:
        return len(self._listener.server_state.connections) <= _MOST_KEPT * self._listener.capacity.connections

    def data_received(self, data: bytes) -> None:
        self._heard = time.monotonic()
        if not self._head_bytes:
            data = _without_upgrade(data)
        self._head_bytes += len(data)
        super().data_received(data)
        if self._head_bytes > LONGEST_HEAD:
            self.send_400_response("The request's headers are too long.")
        elif len(self.pipeline) > _MOST_SENT_AHEAD:
            self.transport.abort()

    def on_headers_complete(self) -> None:
        if self.parser.should_upgrade():
            # The reply is then 400. Otherwise the body would be taken for another request.
            raise ValueError("no other protocol is spoken here")
        super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        self._head_bytes -= len(body)
        super().on_body(body)

    def on_message_complete(self) -> None:
        self._head_bytes = 0
        super().on_message_complete()

    def drop_if_silent(self) -> None:
        """A client is silent while it neither sends, nor reads, nor waits for a reply."""
        unsent = self.transport.get_write_buffer_size()
        if self.is_served or unsent != self._unsent:
            self._heard, self._unsent = time.monotonic(), unsent
        elif time.monotonic() - self._heard > SILENT_SECONDS:
            self.transport.abort()

    def connection_lost(self, exc: Exception | None) -> None:
        self._listener.room.release()
        super().connection_lost(exc)


class Listener(Server):
    """Serves an application on some sockets, from `run` until a signal comes or `should_exit` is set."""

    def __init__(
        self, app: WSGIApplication, sockets: list[socket.socket], capacity: Capacity, proxy: str | None = None
    ) -> None:
        self.gateway = Gateway(app, capacity.threads, proxy)
        config = Config(
            self.gateway,
            loop="auto",
            ws="none",
            lifespan="off",
            interface="asgi3",
            workers=1,
            log_config=None,
            log_level="error",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=int(SILENT_SECONDS),
            timeout_graceful_shutdown=_STOPPING_SECONDS,
        )
        super().__init__(config)
        self.capacity, self.room = capacity, asyncio.Semaphore(capacity.connections)
        self._sockets, self._chores = sockets, set[asyncio.Task[None]]()

    def _begin(self, chore: Any) -> None:
        self._chores.add(task := asyncio.create_task(chore))
        task.add_done_callback(self._chores.discard)

    async def _connect(self, client: socket.socket) -> None:
        try:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await asyncio.get_running_loop().connect_accepted_socket(lambda: _Connection(self), client)
        except OSError:
            client.close()
            self.room.release()

    async def _accept(self, listening: socket.socket) -> None:
        listening.setblocking(False)
        while True:
            await self.room.acquire()
            try:
                client, _address = await asyncio.get_running_loop().sock_accept(listening)
            except OSError:
                # The client has gone already, or the whole machine is out of files for now.
                self.room.release()
                await asyncio.sleep(0.05)
            else:
                self._begin(self._connect(client))

    async def _drop_the_silent(self) -> None:
        while True:
            await asyncio.sleep(SILENT_SECONDS / 6)
            for connection in list(self.server_state.connections):
                assert isinstance(connection, _Connection)
                connection.drop_if_silent()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets=[])
        for chore in (*map(self._accept, self._sockets), self._drop_the_silent()):
            self._begin(chore)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        for chore in self._chores:
            chore.cancel()
        await asyncio.gather(*self._chores, return_exceptions=True)
        await super().shutdown(self._sockets)

    def run(self, sockets: list[socket.socket] | None = None) -> None:
        # uvicorn raises the signal again once it has stopped, and Ctrl+C is the usual way to stop, not a failure.
        with suppress(KeyboardInterrupt):
            super().run()
