import hashlib
import http.client
import json
import random
import socket
import sys
import threading
import time
from contextlib import ExitStack, closing, contextmanager

import pytest
from classroom import wait_until
from symrel_server import listening
from symrel_server.capacity import Capacity
from symrel_server.gateway import LONGEST_BODY
from symrel_server.listening import LONGEST_HEAD, Listener, bound
from symrel_server.web.context import ARRIVED

from symrel.messages import InputError

ROOMY = Capacity(threads=4, connections=100)


@pytest.fixture(autouse=True, params=["uvloop", "the loop that Windows has"])
def loop(request, monkeypatch):
    if request.param != "uvloop":
        monkeypatch.setitem(sys.modules, "uvloop", None)


def echo(environ, start):
    told = {name: value for name, value in environ.items() if isinstance(value, str | float)}
    sent = environ["wsgi.input"].read(int(environ["CONTENT_LENGTH"]))
    body = json.dumps(told | {"digest": hashlib.sha256(sent).hexdigest()}).encode()
    start("200 OK", [("Content-Length", str(len(body)))])
    return [body]


@contextmanager
def serving(app=echo, capacity=ROOMY, proxy=None):
    """Gives the listener, and a function that makes a connection to it."""
    sockets = bound("127.0.0.1", 0)
    port, listener = sockets[0].getsockname()[1], Listener(app, sockets, capacity, proxy)
    (loop := threading.Thread(target=listener.run)).start()
    try:
        with ExitStack() as stack:

            def connect():
                connection = stack.enter_context(closing(http.client.HTTPConnection("127.0.0.1", port, timeout=20)))
                connection.connect()
                return connection

            yield listener, connect
    finally:
        listener.should_exit = True
        loop.join()


def told(connection, path="/", body=None, headers=None):
    connection.request("GET" if body is None else "POST", path, body, headers or {})
    return json.load(connection.getresponse())


@pytest.mark.parametrize("size", [10, 2 << 20, 20 << 20])
def test_replies_of_any_size_arrive_whole_on_one_connection(size):
    pieces = [random.Random(seed).randbytes(size) for seed in range(3)]

    def app(_environ, start):
        start("200 OK", [("Content-Length", str(3 * size))])
        return pieces

    with serving(app) as (_listener, connect):
        connection = connect()
        for _request in range(2):
            connection.request("GET", "/")
            assert connection.getresponse().read() == b"".join(pieces)


@pytest.mark.parametrize("size", [0, 100, 3 << 20])
@pytest.mark.parametrize("way", ["with its length", "in chunks", "with an offer of HTTP/2"])
def test_a_body_arrives_whole(size, way):
    body = (b"\r\nUpgrade: x\r\n\r\n" + random.Random(1).randbytes(size))[:size]
    headers = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c"} if "offer" in way else {}
    with serving() as (_listener, connect):
        connection = connect()
        for _request in range(2):
            sent = iter([body[:50], body[50:]]) if way == "in chunks" else body
            assert told(connection, "/", sent, headers)["digest"] == hashlib.sha256(body).hexdigest()


def test_a_request_keeps_its_address_and_says_when_it_arrived():
    with serving() as (_listener, connect):
        before, found = time.monotonic(), told(connect(), "/caf%C3%A9%20x?a=%26")
        assert before <= found[ARRIVED] <= time.monotonic()
        assert (found["PATH_INFO"].encode("latin-1").decode(), found["QUERY_STRING"]) == ("/café x", "a=%26")


@pytest.mark.parametrize(
    ("proxy", "forwarded", "sender", "scheme"),
    [
        (None, "192.0.2.1", "127.0.0.1", "http"),
        ("192.0.2.9", "192.0.2.1", "127.0.0.1", "http"),
        ("127.0.0.1", "192.0.2.7, 192.0.2.1", "192.0.2.1", "https"),
        ("*", "192.0.2.7, 192.0.2.1:5678", "192.0.2.1", "https"),
        ("127.0.0.1", "2001:db8::1", "2001:db8::1", "https"),
        ("127.0.0.1", "[2001:db8::1]:5678", "2001:db8::1", "https"),
        ("127.0.0.1", "", "127.0.0.1", "https"),
    ],
)
def test_the_sender_is_the_last_one_that_the_named_proxy_gives(proxy, forwarded, sender, scheme):
    headers = {"X-Forwarded-For": forwarded, "X-Forwarded-Proto": "https", "X_Forwarded_For": "192.0.2.66"}
    with serving(proxy=proxy) as (_listener, connect):
        found = told(connect(), headers=headers)
    assert (found["REMOTE_ADDR"], found["wsgi.url_scheme"]) == (sender, scheme)


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (b"POST / HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % (LONGEST_BODY + 1), b"413"),
        (b"POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n" % (2 * LONGEST_BODY) + bytes(LONGEST_BODY + 1), b"413"),
        (b"GET / HTTP/1.1\r\nX: ".ljust(LONGEST_HEAD + 1, b"x"), b"400"),
        (b"POST / HTTP/1.1\r\nContent-Length: -1\r\n\r\n", b"400"),
        (b"\x16\x03\x01 not HTTP", b"400"),
    ],
    ids=["announced body", "endless body", "endless header", "false length", "no request"],
)  # fmt: skip
def test_what_is_too_long_or_no_request_is_refused_before_its_end(sent, status):
    with serving() as (_listener, connect):
        (client := connect().sock).sendall(sent)
        with client.makefile("rb") as reply:
            assert reply.read().split()[1] == status


def test_slow_clients_hold_no_thread_and_are_dropped_when_silent_but_one_that_waits_is_not(monkeypatch):
    monkeypatch.setattr(listening, "SILENT_SECONDS", 1)
    released = threading.Event()

    def app(environ, start):
        if environ["PATH_INFO"] == "/large":
            start("200 OK", [])
            return [bytes(40 << 20)]
        released.wait(20)
        return echo(environ, start)

    with serving(app, Capacity(threads=1, connections=100)) as (listener, connect):
        beginnings = (
            b"",
            b"GET / HT",
            b"POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\nab",
            b"GET /large HTTP/1.1\r\n\r\n",
        )
        for sent in beginnings:
            (slow := connect().sock).sendall(sent)
        assert slow.recv(1)
        (patient := connect()).request("GET", "/")
        wait_until(lambda: len(listener.server_state.connections) == 1)
        time.sleep(0.5)
        released.set()
        assert patient.getresponse().status == 200


def test_requests_wait_for_a_thread_in_their_order_and_are_counted():
    released, served = threading.Event(), []

    def app(environ, start):
        released.wait(20)
        served.append(environ["PATH_INFO"])
        return echo(environ, start)

    with serving(app, Capacity(threads=1, connections=100)) as (listener, connect):
        connections = [connect() for _client in range(4)]
        for number, connection in enumerate(connections):
            connection.request("GET", f"/{number}")
            wait_until(lambda number=number: len(listener.server_state.tasks) > number == listener.gateway.waiting)
        released.set()
        assert [connection.getresponse().status for connection in connections] == [200] * 4
        assert (served, listener.gateway.waiting) == (["/0", "/1", "/2", "/3"], 0)


def test_clients_who_keep_their_connections_do_not_shut_out_more_than_there_is_room_for():
    with serving(capacity=Capacity(threads=2, connections=8)) as (listener, connect):
        connections = [connect() for _client in range(30)]
        wait_until(lambda: len(listener.server_state.connections) == 8)
        time.sleep(0.1)
        assert len(listener.server_state.connections) == 8
        assert [told(connection)["PATH_INFO"] for connection in connections] == ["/"] * 30


def test_a_request_that_is_being_served_is_answered_before_the_stop():
    begun = threading.Event()

    def app(environ, start):
        begun.set()
        time.sleep(0.5)
        return echo(environ, start)

    with serving(app) as (listener, connect):
        (connection := connect()).request("GET", "/")
        assert begun.wait(20)
        listener.should_exit = True
        assert connection.getresponse().status == 200


def test_a_port_that_is_taken_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError) as refusal:
        bound("127.0.0.1", port := taken.getsockname()[1])
    assert f"127.0.0.1:{port}" in refusal.value.text("en")
