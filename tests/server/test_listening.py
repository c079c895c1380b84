import http.client
import random
import threading
from contextlib import closing, contextmanager

import pytest
from symrel_server.listening import listen
from waitress import wasyncore


@contextmanager
def connected_to(app):
    server = listen(app, "127.0.0.1", 0)
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    with closing(http.client.HTTPConnection("127.0.0.1", int(server.effective_port), timeout=30)) as connection:
        yield server, connection
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
    loop.join()


def test_the_loop_leaves_a_reply_to_the_thread_that_is_writing_it():
    body, written, seen = bytes(12 << 20), threading.Event(), threading.Event()

    def app(_environ, start):
        start("200 OK", [("Content-Length", str(len(body)))])
        yield body
        written.set()
        seen.wait(30)

    with connected_to(app) as (server, connection):
        connection.request("GET", "/")
        assert written.wait(30)
        (channel,) = server.active_channels.values()
        waiting, polled = channel.total_outbufs_len, channel.writable()
        seen.set()
        assert waiting and not polled
        assert connection.getresponse().read() == body


@pytest.mark.parametrize("size", [10, 2 << 20, 20 << 20])
def test_replies_of_any_size_arrive_whole_on_one_connection(size):
    pieces = [random.Random(seed).randbytes(size) for seed in range(3)]

    def app(_environ, start):
        start("200 OK", [("Content-Length", str(3 * size))])
        return pieces

    with connected_to(app) as (_server, connection):
        for _request in range(2):
            connection.request("GET", "/")
            assert connection.getresponse().read() == b"".join(pieces)
