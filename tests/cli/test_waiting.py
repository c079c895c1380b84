"""Long work says what it is doing."""

import threading

from helpers import derive

from symrel.cli import waiting
from symrel.messages import _, say
from symrel.messages.progress import listening, report


def test_a_decision_diagram_reports_its_share():
    heard = []
    with listening(lambda work, share: heard.append((say(work, "en"), share))):
        derive("kind: fault_tree\ntop: T\ngates: {T: 'or(and(a, b), and(b, c), and(c, a))'}", "cuts")
    shares = [share for work, share in heard if work == "Building a decision diagram"]
    assert shares == sorted(shares) and 0 < shares[0] < shares[-1] <= 1
    assert heard[-1][0] == "Finding the minimal sets"


def test_a_wait_is_shown_on_standard_error_and_quick_work_is_not(monkeypatch, capsys):
    with waiting.watched(_("Deriving"), "en"):
        pass
    assert capsys.readouterr() == ("", "")
    shown, status = threading.Event(), waiting._Watch.status
    monkeypatch.setattr(waiting, "_LINE_SECONDS", 0.001)
    monkeypatch.setattr(waiting._Watch, "status", lambda watch: (status(watch), watch.share and shown.set())[0])
    with waiting.watched(_("Deriving"), "pt"):
        report(_("Simulating"), 0.25)
        shown.wait()
    printed = capsys.readouterr()
    assert printed.out == "" and "A simular (25%, " in printed.err
