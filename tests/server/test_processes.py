"""`symrel serve` within the limits of its computer, and in several processes."""

import http.client
import importlib
import multiprocessing
import os
import resource
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import psutil
import pytest
from classroom import PUMPS, UNAVAILABILITY, started, wait_until
from click.testing import CliRunner
from symrel_server import capacity, counters
from symrel_server.command import serve
from symrel_server.counters import Counters
from symrel_server.web import rates


def limited_to(soft, hard):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))}


@pytest.mark.parametrize("hard", [256, 1024])
def test_more_clients_than_open_files_are_all_served(tmp_path, hard):
    with started(tmp_path / "log", **limited_to(256, hard)) as instance, ExitStack() as stack:
        place = urlsplit(instance.ready().address).netloc
        assert psutil.Process(instance.process.pid).rlimit(resource.RLIMIT_NOFILE) == (hard, hard)
        clients = [stack.enter_context(closing(http.client.HTTPConnection(place, timeout=25))) for _each in range(300)]
        for index, client in enumerate(clients):
            client.request("GET", ("/sign-in", "/static/common.js", "/api/v1/health")[index % 3])
        assert {client.getresponse().status for client in clients} == {200}
    assert len(instance.log.read_text().splitlines()) == 1


def test_macos_is_asked_for_no_more_files_than_it_grants(monkeypatch):
    asked = []
    monkeypatch.setattr(resource, "getrlimit", lambda _which: (256, resource.RLIM_INFINITY))
    monkeypatch.setattr(resource, "setrlimit", lambda _which, limits: asked.append(limits))
    assert capacity.claim_capacity().connections > 1000
    assert asked == [(10_240, resource.RLIM_INFINITY)]


def test_windows_has_one_process_and_fewer_sockets_than_select_takes(monkeypatch):
    monkeypatch.setattr(capacity, "_cores", lambda: 8)
    assert (capacity.usual_processes(), capacity.cores_of_each(4)) == (4, 2)
    # What the command loads must be loaded as on this system.
    importlib.import_module("symrel_server.instance")
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setitem(sys.modules, "resource", None)
    assert (capacity.usual_processes(), capacity.claim_capacity().connections < 512) == (1, True)
    assert "On Windows" in CliRunner().invoke(serve, ["--processes", "2"]).exception.text("en")


def test_sqlite_asks_the_drive_itself_to_write(service):
    with service.engine.connect() as connection:
        assert connection.exec_driver_sql("PRAGMA fullfsync").scalar() == 1


def test_senders_whose_slots_collide_keep_counts_of_their_own(monkeypatch):
    monkeypatch.setattr(counters, "_SLOTS", 50)
    counts = Counters(multiprocessing.get_context("spawn"))
    waits = [[counts.seconds_to_wait(("student", who), 2) for who in range(50)] for _round in range(3)]
    assert not any(waits[0] + waits[1]) and all(waits[2])


def serving_processes(instance):
    """Waits until the second one has its workers."""
    first = psutil.Process(instance.process.pid)
    (second,) = (child for child in first.children() if "spawn_main" in " ".join(child.cmdline()))
    wait_until(lambda: len(second.children(recursive=True)) >= 3)
    return first, second


def have_ended(family):
    def is_alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return not any(map(is_alive, family))


def test_two_processes_share_the_limits_and_stop_together(tmp_path):
    with started(tmp_path / "log", "--processes", 2) as instance:
        teacher = instance.ready().first_instructor().new_class()
        teacher.write(PUMPS)
        (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", attempt_limit=1)
        processes, family, connections = serving_processes(instance), instance.family(), []
        for paused in processes:
            # So that the other one takes the connection.
            paused.suspend()
            connections.append(student.at(instance.address))
            try:
                assert connections[-1].api("health").ok
            finally:
                paused.resume()
        with ThreadPoolExecutor(2) as threads:
            raced = threads.map(lambda each, text: each.answer(item, "a", text), connections, [UNAVAILABILITY, "λ/μ"])
            assert sorted(reply.ok for reply in raced) == [False, True]
        statuses = [connections[turn % 2].answer(item, "a", "λ").status_code for turn in range(rates.ANSWERS)]
        assert statuses == [409] * (rates.ANSWERS - 2) + [429] * 2
    assert (instance.process.returncode, instance.log.read_text().count("\n")) == (0, 1)
    wait_until(lambda: have_ended(family))


@pytest.mark.parametrize(("ending", "code"), [("first killed", -signal.SIGKILL), ("second killed", 2), ("Ctrl+C", 0)])
def test_no_process_outlives_another(tmp_path, ending, code):
    with started(tmp_path / "log", "--processes", 2, start_new_session=True) as instance:
        processes, family = serving_processes(instance.ready()), instance.family()
        if ending == "Ctrl+C":
            os.killpg(instance.process.pid, signal.SIGINT)
        else:
            processes[ending == "second killed"].kill()
        assert instance.process.wait(30) == code
        wait_until(lambda: have_ended(family))
    log = instance.log.read_text()
    assert "Traceback" not in log and ("has died" in log) == (ending == "second killed")
